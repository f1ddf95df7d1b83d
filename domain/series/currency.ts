import { DomainError } from "../errors.ts";

/** An ISO 4217 code in capitals, or the code of a minor unit such as GBX. */
export type Currency = string;

/**
 * ISO 4217, then codes that it has withdrawn but old data carry, then the market's name for the offshore yuan.
 * Listed here because `Intl` knows other codes in each runtime.
 */
const CODES = new Set(
  `AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLF CLP CNY
   COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS
   INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP
   MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR
   SDG SEK SGD SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VED VES VND
   VUV WST XAF XAG XAU XCD XCG XDR XOF XPD XPF XPT YER ZAR ZMW ZWG
   ANG ATS BEF BGN CYP DEM EEK ESP FIM FRF GRD HRK IEP ITL LTL LUF LVL MTL NLG PTE SIT SKK SLL VEF ZWL
   CNH`.split(/\s+/),
);

/** Units that exchanges quote in, with how many make one of the currency. */
const MINOR_UNITS = new Map([
  ["GBX", { major: "GBP", perMajor: 100 }],
  ["ILA", { major: "ILS", perMajor: 100 }],
  ["KWF", { major: "KWD", perMajor: 1000 }],
  ["USX", { major: "USD", perMajor: 100 }],
  ["ZAC", { major: "ZAR", perMajor: 100 }],
]);

/** Providers tell these from the currency itself by one small letter. */
const BY_LETTER_CASE = new Map([
  ["GBp", "GBX"],
  ["ILs", "ILA"],
  ["USd", "USX"],
  ["ZAr", "ZAC"],
]);

/** The code as it is stored, or null. Letter case is free, except that GBp is pence. */
export function parseCurrency(text: string): Currency | null {
  const code = BY_LETTER_CASE.get(text.trim()) ?? text.trim().toUpperCase();
  return CODES.has(code) || MINOR_UNITS.has(code) ? code : null;
}

export function checkCurrency(text: string): Currency {
  const currency = parseCurrency(text);
  if (currency) return currency;
  throw new DomainError(
    "UNKNOWN_CURRENCY",
    `${JSON.stringify(text.slice(0, 40))} is not a currency. Give an ISO 4217 code such as USD, or GBX for pence.`,
  );
}

/** GBP for GBX, and a currency for itself. */
export const majorOf = (currency: Currency): Currency => MINOR_UNITS.get(currency)?.major ?? currency;

const perMajor = (currency: Currency) => MINOR_UNITS.get(currency)?.perMajor ?? 1;

/** Two codes, base then quote: the price of EURUSD is dollars for one euro. */
export type CurrencyPair = string;

export const baseOf = (pair: CurrencyPair): Currency => pair.slice(0, 3);
export const quoteOf = (pair: CurrencyPair): Currency => pair.slice(3);

/** Reads EURUSD or EUR/USD. Null unless it names two different currencies, neither a minor unit. */
export function parsePair(text: string): CurrencyPair | null {
  const parts = /^([a-z]{3})[/ ._-]?([a-z]{3})$/i.exec(text.trim());
  const [base, quote] = parts ? parts.slice(1).map(parseCurrency) : [];
  return base && quote && base !== quote && CODES.has(base) && CODES.has(quote) ? base + quote : null;
}

export function checkPair(text: string): CurrencyPair {
  const pair = parsePair(text);
  if (pair) return pair;
  throw new DomainError(
    "BAD_CURRENCY_PAIR",
    `${JSON.stringify(text.slice(0, 40))} is not a currency pair. ` +
      "Give two different ISO 4217 codes: EURUSD is dollars for one euro.",
  );
}

/** A series whose closes are an exchange rate. */
export interface Rate {
  readonly symbol: string;
  readonly pair: CurrencyPair;
}

export interface Leg {
  readonly symbol: string;
  readonly exponent: 1 | -1;
}

/** One unit of a currency is worth `factor` times the product of each leg's close to its exponent, in another. */
export interface RateRoute {
  readonly factor: number;
  readonly legs: readonly Leg[];
}

export const NO_CONVERSION: RateRoute = { factor: 1, legs: [] };

/** The currencies that crosses are quoted through, the most traded first. */
const VEHICLES = ["USD", "EUR"];

/** The shortest chain of rates, by a search in breadth. */
function legsBetween(from: Currency, to: Currency, rates: readonly Rate[]): Leg[] | null {
  const steps = [
    ...rates.map(({ symbol, pair }) => ({ start: baseOf(pair), end: quoteOf(pair), symbol, exponent: 1 as const })),
    ...rates.map(({ symbol, pair }) => ({ start: quoteOf(pair), end: baseOf(pair), symbol, exponent: -1 as const })),
  ];
  const rank = (currency: Currency) => (VEHICLES.includes(currency) ? VEHICLES.indexOf(currency) : VEHICLES.length);
  steps.sort((a, b) => rank(a.end) - rank(b.end));
  const reached = new Map<Currency, Leg[]>([[from, []]]);
  // A Map's iterator also visits what is added on the way, so the map is its own queue.
  for (const [currency, legs] of reached) {
    if (currency === to) return legs;
    for (const { start, end, symbol, exponent } of steps) {
      if (start === currency && !reached.has(end)) reached.set(end, [...legs, { symbol, exponent }]);
    }
  }
  return null;
}

/** The market writes a pair with whichever of these comes first as its base. */
const BASE_ORDER = ["XAU", "XAG", "XPT", "XPD", "EUR", "GBP", "AUD", "NZD", "USD", "CAD", "CHF"];

function usualPair(one: Currency, other: Currency): CurrencyPair {
  const base = BASE_ORDER.find((currency) => currency === one || currency === other) ?? one;
  return base === one ? one + other : other + one;
}

/**
 * How to turn `from` into `to`: by the pair itself, its inverse, or the shortest cross. Of several series of one pair,
 * the first in `rates` serves.
 */
export function routeBetween(from: Currency, to: Currency, rates: readonly Rate[]): RateRoute {
  const [source, target] = [majorOf(from), majorOf(to)];
  const legs = legsBetween(source, target, rates);
  if (legs) return { factor: perMajor(to) / perMajor(from), legs };
  const pair = usualPair(source, target);
  throw new DomainError(
    "MISSING_EXCHANGE_RATE",
    `No stored exchange rate turns ${source} into ${target}. Import ${pair} (or ${quoteOf(pair)}${baseOf(pair)}) ` +
      "and mark it with `currencyPair`.",
  );
}

import { type CurrencyPair, parsePair } from "./currency.ts";

/** The countries of the Federal Reserve's H.10 rates. Venezuela's is left out, since it spans several currencies. */
const FRED_CURRENCIES = new Map(
  Object.entries({
    AL: "AUD",
    BZ: "BRL",
    CA: "CAD",
    CH: "CNY",
    DN: "DKK",
    EU: "EUR",
    HK: "HKD",
    IN: "INR",
    JP: "JPY",
    KO: "KRW",
    MA: "MYR",
    MX: "MXN",
    NO: "NOK",
    NZ: "NZD",
    SD: "SEK",
    SF: "ZAR",
    SI: "SGD",
    SL: "LKR",
    SZ: "CHF",
    TA: "TWD",
    TH: "THB",
    UK: "GBP",
    US: "USD",
  }),
);

/**
 * The pair that a provider's symbol stands for. Yahoo's EURUSD=X is EURUSD, and its JPY=X is USDJPY. FRED writes the
 * quote first: DEXUSEU is dollars for one euro.
 */
export function pairOfSymbol(symbol: string): CurrencyPair | null {
  const yahoo = /^([A-Z]{3})?([A-Z]{3})=X$/.exec(symbol);
  if (yahoo) return parsePair((yahoo[1] ?? "USD") + yahoo[2]);
  const [quote, base] =
    /^DEX(..)(..)$/
      .exec(symbol)
      ?.slice(1)
      .map((country) => FRED_CURRENCIES.get(country)) ?? [];
  return base && quote ? parsePair(base + quote) : null;
}

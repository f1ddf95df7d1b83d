import { type Cell, folded } from "../../ingest/grid.ts";
import { type Currency, parseCurrency } from "../../series/currency.ts";

// The words of brokers' and spreadsheets' lists of positions.

/** The headers of each role, without spaces or punctuation. After a bar come those of other languages than English. */
const HEADERS = {
  symbol: `symbol ticker tickersymbol symbolticker tickercode sym stocksymbol securitysymbol symbolcusip symbolisin epic ric
    bloombergticker bbgticker code instrument financialinstrument securityid series security stock asset contract isin
    product holding name | symbole símbolo simbolo kürzel wertpapier titre titolo produkt 代码 コード`,
  quantity: `quantity qty netquantity netqty shares sharesheld numberofshares noofshares units unitsheld contracts lots
    netposition position pos quantityheld | anzahl stück stückzahl stücknominale menge bestand quantité qté cantidad
    quantità quantidade aantal antal ilość 数量`,
  value: `value marketvalue mktvalue mktval marketval mv netmarketvalue currentvalue positionvalue totalvalue valuation
    netexposure exposure notional | marktwert kurswert wert valeur valorisation valor controvalore valore waarde värde
    wartość 市值 評価額`,
  /** A quantity to some, and money to others. */
  amount: "amount balance size nominal | betrag montant importe importo saldo",
  dv01: "dv01 pv01 bpv",
  long: "long longquantity longqty quantitylong longshares longposition",
  short: "short shortquantity shortqty quantityshort shortshares shortposition",
  longValue: "longvalue longmarketvalue longmv longexposure",
  shortValue: "shortvalue shortmarketvalue shortmv shortexposure",
  multiplier: "multiplier mult contractmultiplier contractsize pointvalue | multiplikator kontraktgröße",
  currency: `currency ccy cur curr currencycode currencyprimary localcurrency tradingcurrency | währung whg devise moneda
    divisa moeda valuta waluta 币种 通貨`,
  side: "side longshort ls direction buysell positionside | richtung sens",
  type: "securitytype instrumenttype assettype producttype sectype type assetcategory assetclass kind | typ gattung",
  price:
    "price lastprice last markprice marketprice currentprice shareprice closeprice close | kurs cours precio prezzo koers",
  strike: "strike strikeprice putcall callput",
  coupon: "coupon couponrate | kupon",
};

export type PositionRole = keyof typeof HEADERS;

export const SIZE_ROLES = ["quantity", "value", "amount", "dv01", "long", "short", "longValue", "shortValue"] as const;
export type SizeRole = (typeof SIZE_ROLES)[number];

export interface PositionHeader {
  readonly role: PositionRole;
  /** Lower is better, among the columns of one role. */
  readonly rank: number;
  readonly isForeign: boolean;
  /** What stands beside the role's word: USD in "Value (USD)", or "base" in "Base Market Value". */
  readonly unit: string;
}

const keyOf = (text: string) => folded(text).replace(/[^\p{L}\p{N}]/gu, "");

const BY_KEY = new Map(
  Object.entries(HEADERS).flatMap(([role, text]) => {
    const words = text.split(/\s+/);
    const bar = words.includes("|") ? words.indexOf("|") : Infinity;
    return words.flatMap((word, rank) =>
      word === "|" ? [] : [[keyOf(word), { role: role as PositionRole, rank, isForeign: rank > bar }] as const],
    );
  }),
);

const SCALE = /(?<![\d,.])000(?!\d)|\b(thousands?|millions?|billions?|k|m|mm|mn|mio|tsd|bn)\b/i;
const isUnitWord = (word: string) =>
  /^(in|en|base|local|ccy|currency|\p{Sc}+)$/iu.test(word) || SCALE.test(word) || parseCurrency(word) !== null;

/** Whether a header's unit says that its numbers are in thousands or millions. */
export const isScaled = (unit: string) => SCALE.test(unit);

/** What a header says that its column holds, or null where it is not a known one. */
export function headerOf(cell: Cell): PositionHeader | null {
  if (typeof cell !== "string" || cell.length > 80 || cell.includes("%")) return null;
  const [, title, bracketed = ""] = /^(.+?)(?:[([](.*)[)\]])?$/s.exec(cell.normalize("NFKC")) ?? ["", ""];
  const words = title.replace(/([a-z])([A-Z])/g, "$1 $2").split(/[\s_]+/);
  const whole = BY_KEY.get(keyOf(title));
  const known = whole ?? BY_KEY.get(keyOf(words.filter((word) => !isUnitWord(word)).join("")));
  const unitWords = whole ? (title.match(/\p{Sc}/gu) ?? []) : words.filter(isUnitWord);
  return known ? { ...known, unit: [...unitWords, bracketed].join(" ").trim() } : null;
}

/** The currencies that each sign may stand for. Longer signs come first. */
const SIGNS: readonly (readonly [RegExp, string])[] = [
  [/US\$/, "USD"],
  [/CA?\$/, "CAD"],
  [/AU?\$/, "AUD"],
  [/HK\$/, "HKD"],
  [/NZ\$/, "NZD"],
  [/SG?\$/, "SGD"],
  [/R\$/, "BRL"],
  [/\$/, "USD CAD AUD NZD HKD SGD TWD MXN ARS CLP COP"],
  [/€/, "EUR"],
  [/£/, "GBP"],
  [/[¥￥円元]/, "JPY CNY CNH"],
  [/₹/, "INR"],
  [/[₩원]/, "KRW"],
  [/₪/, "ILS"],
  [/₺/, "TRY"],
  [/₽/, "RUB"],
  [/zł/, "PLN"],
  [/Kč/, "CZK"],
  [/\bkr\b/, "SEK NOK DKK ISK"],
];

/** The currencies that a code or a sign in the text may mean, the likeliest first. */
export function currenciesIn(cell: Cell): Currency[] {
  const text = String(cell);
  const codes = (text.match(/(?<![a-z])[a-z]{3}(?![a-z])/gi) ?? []).flatMap((word) => parseCurrency(word) ?? []);
  return codes.length > 0 ? codes.slice(0, 1) : (SIGNS.find(([sign]) => sign.test(text))?.[1].split(" ") ?? []);
}

/** 1 for long, -1 for short, and null for any other text. */
export function sideOf(cell: Cell): 1 | -1 | null {
  const word = keyOf(String(cell)).replace(/positions?$/, "");
  if (/^(longs?|l|buy|b|bought|kauf|achat|compra)$/.test(word)) return 1;
  return /^(shorts?|s|sell|sold|sellshort|shortsell|verkauf|vente|venta)$/.test(word) ? -1 : null;
}

const INSTRUMENTS = {
  option:
    /^((equity|index|stock|futures?|fx|equityandindex|call|put)?options?|opt|fop|calls?|puts?|warrants?|optionen)$/,
  future: /^((equity|index|bond|commodity)?futures?|fut)$/,
  bond: /^((government|corporate|govt|corp|treasury)?bonds?|anleihen?|obligations?)$/,
  cash: /^(cash|cash(and)?(cash)?(equivalents?|investments|moneymarket)|currency|currencies)$/,
  other: /^(equity|equities|stocks?|stk|shares|etfs?|funds?|mutualfunds?|fixedincome|rates|commodities|aktien?)$/,
};
export type Instrument = keyof typeof INSTRUMENTS;

/** What a cell of a column of types, or a section's heading, calls a position. */
export function instrumentOf(cell: Cell): Instrument | null {
  const word = keyOf(String(cell));
  return (Object.keys(INSTRUMENTS) as Instrument[]).find((name) => INSTRUMENTS[name].test(word)) ?? null;
}

const CASH_WORD = /^(cash|cur|bargeld|barbestand|guthaben|liquiditat|liquidites|especes|efectivo|liquidita)$/;
const BESIDE_CASH = /^(and|in|balance|account|equivalents?|investments?|money|market|fund|net|free|settled)$/;

/** "Cash", "USD cash", "CUR:EUR" or "Cash & cash equivalents", but not "Cash America". */
export function isCashLabel(cell: Cell): boolean {
  const words = folded(String(cell)).match(/\p{L}+/gu) ?? [];
  const others = words.filter((word) => !CASH_WORD.test(word));
  return others.length < words.length && others.every((word) => BESIDE_CASH.test(word) || parseCurrency(word));
}

const TOTAL = "(sub ?)?totals?|sum|summe|(gesamt|zwischen)(summe|wert)?|totale|totaal|totalt|razem|合计|合計";
const BARE_TOTAL = new RegExp(`^((grand|account|portfolio|net) )?(${TOTAL})( (portfolio|value|general))?$`);
const WITH_TOTAL = new RegExp(`^(${TOTAL}) | (${TOTAL})$|^net (asset|liquidation) value$`);

/** "Total" surely names a sum. "Total equities" may, but so begins "Total Return Fund". */
export function totalLabelOf(cell: Cell): "sure" | "possible" | null {
  const text = (folded(String(cell)).match(/[\p{L}\p{N}]+/gu) ?? []).join(" ");
  // SUM is also a ticker.
  if (BARE_TOTAL.test(text)) return cell === "SUM" ? "possible" : "sure";
  return WITH_TOTAL.test(text) ? "possible" : null;
}

/** Headers of figures that change with the market, and so make no tags. */
export const FIGURE = /%|\b(price|cost|gain|loss|change|chg|pnl|p ?[&/] ?l|profit|unreali[sz]ed|weight|percent)\b/i;

/** Headers of the list of past trades that some brokers put below the positions. */
export const OF_TRADES = /^(trade ?date|transaction ?(type|date)|settlement ?date)$/i;

import { mean, quantile, sum } from "../numerics/statistics.ts";
import { folded, quoted } from "./grid.ts";

/** What a file calls a series. */
export interface Labels {
  /** Its symbol, its header, and the cells above that. */
  readonly own: readonly string[];
  /** The file's name and title, which may be about other columns too. */
  readonly file: readonly string[];
  /** The headers of all columns. */
  readonly titles: readonly string[];
  /** Whether its header or its cells carry a percent sign. */
  readonly inPercent: boolean;
}

export interface YieldEvidence {
  /** Enough to store the series as a LEVEL. Otherwise it is worth a question. */
  readonly isEnough: boolean;
  readonly reason: string;
}

const anyOf = (patterns: string) => new RegExp(patterns.trim().split(/\s+/).join("|"), "u");

// The patterns are matched against `wordsOf` a label, where `_` parts the words and stands at both ends.
const wordsOf = (label: string) =>
  folded(` ${label} `)
    .normalize("NFC")
    .replace(/[^\p{L}\p{N}]+/gu, "_");

const COUNTRIES = "(us|ust|de|uk|gb|jp|fr|it|es|ca|au|cn|in|ch|br|kr|nz|eu|nl|se|no|mx|za|pl|tr|pt|gr)";
const RATE_WORDS = anyOf(String.raw`
  yields?_ _ytm_ rendite rendement rendim[i]?ento rentownosc доходност 收益率 殖利率 利率 利回り 金利 금리 수익률 _zins leitzins
  _taux_d_interet _tasa_de_interes _juros_ _faiz _per_?cent(_per_annum|_per_year)?_ _constant_maturity_ _breakeven _oas_
  _bank_discount_ _coupon_equivalent_
  _(interest|policy|swap|bank|repo|deposit|lending|discount|overnight|funds|bill|mortgage|prime|spot_interest|par|zero|cash)_?rates?_
  (eur|l|sh|h|t|st|n|w|pr|c)ibor _(sofr|sonia|estr|eonia|saron|tonar?|corra|effr|selic|fed_?funds)(\d|_)`);
/** The codes of FRED, the Federal Reserve, the ECB, the Bank of England, Yahoo, Bloomberg, Reuters and Stooq. */
const RATE_CODES = anyOf(String.raw`
  ^_(dgs|gs|dtb|tb|dfii|fii|wgs|dswp|mortgage|sveny|svenpy|svenf|threefy|tcmnom_y)\d+(mo|ms|wk|yr|us)?_$
  ^_(dff|[dw]aaa|[dw]baa|dprime|iorb|tedrate|dfedtar[ul]?|ecbdfr|[ab]aa10y)_$ ^_t\d+y(\d+[ym]|ie|ifr|ff)_$ ^_baml(?!\w*triv)
  ^_(irltlt|ir3tib|rifl|rifsp|iud[msab]) ^_yc_b_u2_ ^_bc_\d+(month|year)_ ^_(tnx|tyx|fvx|irx)_ _(usgg|gdbr|gukg|gjgb|gfrn|gbtpgr)\d
  _${COUNTRIES}_?\d\d?_?(y|yr|yt|mt|my)_ _\d\d?[ym]?${COUNTRIES}y_b_`);
const DATASTREAM_RATE = /\((RY|IR|IO|IB)\)$/;
/** These may head a price as well. */
const BOND_WORDS = anyOf(
  `_treasur _t_?(bill|note|bond)s?_ _(bonds?|bunds?|gilts?|jgb|btp|govt|swaps?|ois|cmt)_ 国债 国債 公債`,
);
const LOOSE_WORDS = anyOf("_rates?_ _spreads?_ _taux_ _tasa_ _taxa_");
const PRICE_WORDS = anyOf(`
  _(futures?|etf|fund|trust|nav|shares|inc|corp|plc|ltd|clean|dirty|total_return|price_index|fx|forex|exchange|currency|cambio|change)_
  _high_yield_(?!.*(yield|spread|oas)) ^_dex[a-z]{4}_ _(usd|eur|gbp|jpy|chf|aud|cad)_?(usd|eur|gbp|jpy|chf|aud|cad|nzd|cny|hkd|sek|nok|pln|brl|mxn|zar|try)_`);
/** Only in the name or title of a file, since Investing.com heads even a yield "Price". */
const OF_PRICES = anyOf("_(prices|stocks?|equities|share|penny)_");
const YEARS = String.raw`\d+(_\d+)?_?(y|yrs?|years?|年|년|jahre?|ans?|anos?)|(y|yr|year)_?\d\d?`;
const MONTHS = String.raw`\d+(_\d+)?_?(m|mo|mos|months?|w|wk|weeks?|月|个月)`;
const TENOR = new RegExp(`_(${YEARS}|${MONTHS})_`, "u");
const TENOR_ALONE = new RegExp(`^_x?(${YEARS}|${MONTHS})_$`, "u");
const YEARS_ALONE = new RegExp(`^_x?(${YEARS})_$`, "u");

/** In percent. A bond's price is near 100, and the yields of all but a few countries are below `usual`. */
const RANGE = { least: -5, usual: 20, unusual: 50 };
/** So many days below zero are no accident of a price. */
const NEGATIVE_DAYS = 20;

/** A price's moves shrink with it. A yield moves about as many basis points at 1% as at 4%. */
function movesIgnoreLevel(values: Float64Array): boolean {
  if (values.length < 250) return false;
  const rows = [...values.keys()].slice(1).sort((a, b) => values[a - 1] - values[b - 1]);
  const quarter = Math.floor(rows.length / 4);
  const [low, high] = [rows.slice(0, quarter), rows.slice(-quarter)].map((part) => ({
    level: sum(part.map((t) => values[t - 1])) / quarter,
    move: sum(part.map((t) => Math.abs(values[t] - values[t - 1]))) / quarter,
  }));
  const levels = high.level / low.level;
  return levels > 2 && high.level < 10 && high.move < 0.1 && high.move / low.move < levels ** 0.4;
}

/** The mean daily move of a government yield, in points and as a share of itself. */
const USUAL_MOVE = { least: 0.012, most: 0.07, ofLevel: 0.016 };
const PLAIN_HEADER = /^(close|value|last|px_last)$/i;

/** A share that is so cheap moves by more of its price, and an exchange rate is written with more decimals. */
function movesLikeYield(values: Float64Array, level: number): boolean {
  if (values.length < 20 || values.some((value) => Number(value.toFixed(3)) !== value)) return false;
  const move = mean(values.subarray(1).map((value, t) => Math.abs(value - values[t])));
  return move > USUAL_MOVE.least && move < Math.min(USUAL_MOVE.most, USUAL_MOVE.ofLevel * level);
}

/** Why values that keep their level from day to day may be a yield or an interest rate; null where nothing says so. */
export function yieldEvidence(values: Float64Array, labels: Labels): YieldEvidence | null {
  const median = quantile(values, 0.5);
  if (!(median < RANGE.unusual) || values.some((value) => value < RANGE.least)) return null;
  const all = [...labels.own, ...labels.file];
  const find = (among: readonly string[], pattern: RegExp) => among.find((label) => pattern.test(wordsOf(label)));
  const named = (isEnough: boolean, label: string) => ({ isEnough, reason: `it is labelled ${quoted(label)}` });
  const rateIn = (among: readonly string[]) => find(among, RATE_WORDS) ?? find(among, RATE_CODES);

  const negatives = values.filter((value) => value < 0).length;
  if (find(labels.own, PRICE_WORDS)) return null;
  const own = rateIn(labels.own) ?? labels.own.find((label) => DATASTREAM_RATE.test(label));
  if (own) return named(true, own);
  if (labels.inPercent) return { isEnough: true, reason: "it is in percent" };
  if (negatives >= NEGATIVE_DAYS) return { isEnough: true, reason: `it is small, and below zero on ${negatives} days` };
  if (find(labels.file, PRICE_WORDS) ?? find(labels.file, OF_PRICES)) return null;
  const ofFile = rateIn(labels.file);
  if (ofFile) return named(true, ofFile);

  const bond = find(all, BOND_WORDS);
  const tenor = find(labels.own, TENOR);
  // Months alone also head the contracts of a commodity.
  const isOnCurve = find(labels.own, TENOR_ALONE) && find(labels.titles, YEARS_ALONE);
  if (tenor && isOnCurve) return named(true, tenor);
  if (median >= RANGE.usual) return null;
  if (bond && find(all, TENOR)) return named(true, bond);
  if (tenor && find(labels.own, YEARS_ALONE) && find(all, LOOSE_WORDS)) return named(true, tenor);
  const hint = bond ?? tenor ?? find(all, LOOSE_WORDS);
  if (hint) return named(negatives > 0, hint);
  if (movesIgnoreLevel(values)) return { isEnough: false, reason: "its moves do not shrink with its level" };
  const isLike = PLAIN_HEADER.test(labels.own[0] ?? "") && movesLikeYield(values, median);
  return isLike ? { isEnough: false, reason: "it is small, and moves by a few hundredths a day" } : null;
}

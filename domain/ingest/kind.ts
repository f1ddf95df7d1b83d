import { DomainError, type Notice } from "../errors.ts";
import { quantile, sum } from "../numerics/statistics.ts";
import { noticeOfDays } from "../series/findings.ts";
import { isPercentKind, isSimpleKind, returnKind, toLogReturns } from "../series/return-kinds.ts";
import { isReturnKind, type Series, type SeriesKind } from "../series/series.ts";
import { quoted } from "./grid.ts";
import type { Description } from "./labels.ts";
import { option } from "./options.ts";
import { yieldEvidence } from "./yields.ts";

/** The typical size of a daily return of anything traded, in natural units and in percent. */
const NATURAL = { least: 0.0015, most: 0.04 };
const PERCENT = { least: 0.15, most: 5 };
/** A daily volatility of 10%. */
const LARGE_VARIANCE = 0.01;

const present = (values: Float64Array) => values.filter(Number.isFinite);
const typicalSize = (values: Float64Array) =>
  quantile(
    values.map(Math.abs).filter((size) => size > 0),
    0.5,
  );

/** Prices and levels keep their sign for long; returns change it about every other day. */
function looksLikeReturns(values: Float64Array): boolean {
  const signed = values.filter((value) => value !== 0);
  const turns = signed.filter((value, t) => value * signed[t - 1] < 0).length;
  return signed.length >= 8 ? turns >= signed.length / 4 : turns > 0 && values.every((value) => Math.abs(value) < 3);
}

/** The mean size of a change, against that of a value, is far below 1 for a level and about 1.4 for returns. */
function keepsItsLevel(values: Float64Array): boolean {
  const changes = values.slice(1).map((value, t) => Math.abs(value - values[t]));
  return sum(changes) <= 0.5 * sum(values.map(Math.abs));
}

/** For values that have no header to say what they are. */
export function arePlainlyReturns(values: Float64Array): boolean {
  return looksLikeReturns(present(values)) && !keepsItsLevel(present(values));
}

const askForKind = (fault: string) =>
  new DomainError(
    "AMBIGUOUS_KIND",
    `${fault} Set ${option("kind")} to RETURN (0.01 is 1%) or PERCENT_RETURN (1 is 1%) for log returns, ` +
      "to SIMPLE_RETURN or PERCENT_SIMPLE_RETURN for simple ones, or to LEVEL.",
  );

/** What is known of a series' kind before its values are looked at. */
export interface KindClues extends Description {
  readonly given?: SeriesKind | null;
  /** That of the series that the file will be merged into. */
  readonly stored?: SeriesKind;
}

/** The user's kind holds, except that a percent sign settles the unit. */
function checkedKind(symbol: string, size: number, given: SeriesKind, clues: KindClues, notices: Notice[]): SeriesKind {
  const simple = isSimpleKind(given);
  const percent = isPercentKind(given);
  const kind = returnKind({ simple, percent: percent || clues.inPercent });
  if (kind !== given) notices.push(readAs(symbol, kind));
  else if (percent ? size < NATURAL.most : size > PERCENT.least) {
    const other = returnKind({ simple, percent: !percent });
    const message = `A typical return of ${symbol} is ${size.toPrecision(2)}, which is odd for ${given}. Should ${option("kind")} be ${other}?`;
    if (!clues.unit || (clues.unit === "PERCENT") !== percent) notices.push({ code: "UNUSUAL_SCALE", message });
  }
  if (simple ? /log/i.test(clues.title) : clues.isSimple) {
    const other = returnKind({ simple: !simple, percent: isPercentKind(kind) });
    const message = `${symbol} was read as ${kind}, as asked, but ${quoted(clues.title)} heads ${simple ? "log" : "simple"} returns. Should ${option("kind")} be ${other}?`;
    notices.push({ code: "KIND_UNSURE", message });
  }
  return kind;
}

function readAs(symbol: string, kind: SeriesKind): Notice {
  const unit = isPercentKind(kind) ? "1 is 1%" : "0.01 is 1%";
  const rest = isSimpleKind(kind)
    ? `simple returns, where ${unit}. They are stored as log returns. If not, set ${option("kind")}.`
    : `log returns, where ${unit}. If they are simple returns, set ${option("kind")} to ${returnKind({ simple: true, percent: isPercentKind(kind) })}.`;
  return { code: "KIND_INFERRED", message: `${symbol} was read as ${kind}: ${rest}` };
}

function kindOfReturns(symbol: string, returns: Float64Array, clues: KindClues, notices: Notice[]): SeriesKind {
  const { given, stored, inPercent, unit, title } = clues;
  const size = typicalSize(returns);
  const isIn = ({ least, most }: typeof NATURAL) => size >= least && size <= most;
  if (unit !== "PERCENT" && returns.length >= 8 && returns.every((value) => value > 0.5)) {
    throw new DomainError(
      "WRONG_KIND",
      `The returns of ${symbol} are all above 0.5, like prices. Set ${option("kind")} to PRICE or LEVEL.`,
    );
  }
  if (given && isReturnKind(given)) return checkedKind(symbol, size, given, clues, notices);
  const percent = inPercent || unit === "PERCENT" || isIn(PERCENT);
  if (!percent && !unit && !isIn(NATURAL))
    throw askForKind(`${symbol} has returns, not prices, and their size does not settle their unit.`);
  // Under a header that says neither, more rows of a series are what its earlier ones were.
  const simple = clues.isSimple || (stored !== undefined && isSimpleKind(stored) && !/log/i.test(title));
  const kind = returnKind({ simple, percent });
  notices.push(readAs(symbol, kind));
  return kind;
}

const readAsLevel = (symbol: string, reason: string): Notice => ({
  code: "KIND_INFERRED",
  message: `${symbol} was read as a yield or a rate, of the kind LEVEL, since ${reason}. If it is a price, set ${option("kind")} to PRICE.`,
});

/** PRICE or LEVEL. What the user says comes first, then what is stored, and then what the file suggests. */
function kindOfCloses({ symbol, columns }: Omit<Series, "kind">, clues: KindClues, notices: Notice[]): SeriesKind {
  const { given, stored } = clues;
  if (given === "LEVEL" || stored === "LEVEL") return "LEVEL";
  const close = present(columns.close ?? new Float64Array());
  const isTraded = columns.volume?.some((shares) => shares > 0);
  const evidence = isTraded || (looksLikeReturns(close) && !keepsItsLevel(close)) ? null : yieldEvidence(close, clues);
  if (evidence?.isEnough && !given && stored !== "PRICE") {
    notices.push(readAsLevel(symbol, evidence.reason));
    return "LEVEL";
  }
  if (looksLikeReturns(close)) throw askForKind(`The values of ${symbol} keep changing sign, so they are not prices.`);
  if (evidence && (evidence.isEnough || !given)) {
    const message =
      `${symbol} is kept as a PRICE, but may be a yield or a rate, since ${evidence.reason}. ` +
      `If it is, its returns mean nothing: set ${option("kind")} to LEVEL.`;
    notices.push({ code: "KIND_UNSURE", message });
  }
  return "PRICE";
}

/** Rendite, 收益率 and the like mean a yield as well as a return, and a percent sign may head either. */
function isLevelUnderReturnHeader(symbol: string, values: Float64Array, clues: KindClues, notices: Notice[]): boolean {
  const { given, stored, title, unit } = clues;
  if (given || unit || /return|change|chg/i.test(title)) return given === "LEVEL";
  if (stored) return stored === "LEVEL";
  const evidence = values.length >= 8 && keepsItsLevel(values) ? yieldEvidence(values, clues) : null;
  if (evidence?.isEnough) notices.push(readAsLevel(symbol, evidence.reason));
  return evidence?.isEnough ?? false;
}

/** Gives a series its kind, and makes its returns log returns in natural units. Plain returns overrule PRICE. */
export function withKind(data: Omit<Series, "kind">, clues: KindClues, notices: Notice[]): Series {
  const { symbol, days, columns } = data;
  const { logReturn: written, ...rest } = columns;
  const { realizedVariance } = rest;
  if (realizedVariance && typicalSize(realizedVariance) > LARGE_VARIANCE) {
    const message =
      `A typical realized variance of ${symbol} is ${typicalSize(realizedVariance).toPrecision(2)}. Models expect ` +
      "squared log returns per day, where a volatility of 1% is 0.0001.";
    notices.push({ code: "UNUSUAL_SCALE", message });
  }
  if (!written) return { ...data, kind: rest.close ? kindOfCloses(data, clues, notices) : (clues.given ?? "PRICE") };
  if (isLevelUnderReturnHeader(symbol, present(written), clues, notices))
    return { ...data, kind: "LEVEL", columns: { ...rest, close: written } };
  const kind = kindOfReturns(symbol, present(written), clues, notices);
  const logReturn = toLogReturns({ symbol, kind, days }, written);
  const lost = [...days].filter((_, t) => Number.isNaN(logReturn[t]) && !Number.isNaN(written[t]));
  const say = (when: string) => `${symbol} loses 100% on ${when}. That has no log return, so it is in no figure.`;
  notices.push(...noticeOfDays("TOTAL_LOSS", lost, say));
  return { ...data, kind, columns: { ...rest, logReturn } };
}

import { type Day, formatDay } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import { logReturns, type Series } from "./series.ts";

export interface ShareSplit {
  /** The first day of trading in the new shares. */
  readonly date: Day;
  /** New shares for each old one. If left out, the usual ratio that fits the day's move. */
  readonly ratio?: number | null;
}

const USUAL_RATIOS = [1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100, 1_000];
const USUAL_SIZES = USUAL_RATIOS.map(Math.log);
/** How far, as a log return, the move on the day of a split may be from its ratio. */
const OWN_MOVE = 0.05;
/** A smaller split, such as a stock dividend, can hide in an ordinary day's move. */
const PLAIN_SPLIT = Math.log(1.2);

/** The usual ratio that explains a log return, if there is one. That of a reverse split is below 1. */
export function nearestSplit(move: number): number | undefined {
  const ratio = USUAL_RATIOS.find((_, i) => Math.abs(Math.abs(move) - USUAL_SIZES[i]) < OWN_MOVE);
  return ratio && (move < 0 ? ratio : 1 / ratio);
}

export function splitAdvice(day: Day, move: number): string {
  const [date, ratio = 1] = [formatDay(day), nearestSplit(move)];
  const terms = ratio >= 1 ? `${ratio}-for-1` : `1-for-${Number((1 / ratio).toPrecision(4))}`;
  return (
    `If ${date} was a ${terms} split, correct it with \`split: { date: "${date}" }\` in \`updateIndex\` ` +
    `(volgraph edit --split ${date}), or import adjusted closes.`
  );
}

/** Puts the days before a split in the new shares, as providers do. The latest prices stay as quoted. */
export function correctSplit(series: Series, split: ShareSplit): Series {
  const { symbol, kind, days } = series;
  const date = formatDay(split.date);
  if (kind === "LEVEL") throw new DomainError("KIND_CONFLICT", `${symbol} is a LEVEL, which has no shares to split.`);
  const row = days.indexOf(split.date);
  if (row < 0) throw new DomainError("NO_SUCH_DATE", `${symbol} has no row on ${date}.`);
  const move = logReturns(series)?.[row] ?? NaN;
  if (Number.isNaN(move)) throw new DomainError("BAD_SPLIT", `${symbol} has no return on ${date} to correct.`);
  const moves = `${symbol} moves by ${(100 * Math.expm1(move)).toFixed(1)}% on ${date}`;
  const ratio = split.ratio ?? nearestSplit(move);
  if (ratio === undefined) {
    throw new DomainError("BAD_SPLIT", `${moves}, which is no usual split. Check the date, or give the \`ratio\`.`);
  }
  if (!(ratio > 0 && Number.isFinite(ratio))) {
    throw new DomainError(
      "BAD_SPLIT",
      `A \`ratio\` is the new shares for each old one, such as 2 or 0.1, not ${ratio}.`,
    );
  }
  const step = Math.log(ratio);
  const shows = (own: number) => Math.abs(step) < PLAIN_SPLIT || Math.abs(own + step) < Math.abs(own);
  if (!shows(move)) {
    throw new DomainError(
      "BAD_SPLIT",
      `${moves}, and a ratio of ${ratio} would make that larger. The split may be corrected already, or be on another day.`,
    );
  }
  const columns = { ...series.columns };
  const divided = (values: Float64Array, by: number) => values.map((value, t) => (t < row ? value / by : value));
  columns.logReturn &&= columns.logReturn.with(row, move + step);
  columns.adjustedClose &&= divided(columns.adjustedClose, ratio);
  // A provider may have missed the split in its adjusted closes alone.
  if (columns.close && shows(Math.log(columns.close[row] / columns.close[row - 1]))) {
    for (const name of ["open", "high", "low", "close"] as const) columns[name] &&= divided(columns[name], ratio);
    columns.volume &&= divided(columns.volume, 1 / ratio);
  }
  return { ...series, columns };
}

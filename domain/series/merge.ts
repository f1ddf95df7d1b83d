import type { Day } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { quantile } from "../numerics/statistics.ts";
import { noticeOfDays } from "./findings.ts";
import { isSimpleKind } from "./return-kinds.ts";
import { COLUMN_NAMES, isReturnKind, type Series, type SeriesKind } from "./series.ts";

/** Two downloads of one number differ by this share through rounding alone. */
const ROUNDING = 1e-5;

const hasValues = ({ columns }: Series) => Boolean(columns.close ?? columns.logReturn);
export const differ = (a: number, b: number) => Math.abs(a - b) > ROUNDING * Math.abs(a);

function mergedKind(stored: Series, incoming: Series): SeriesKind {
  if (!hasValues(stored) && hasValues(incoming)) return incoming.kind;
  if (hasValues(incoming) && isReturnKind(stored.kind) !== isReturnKind(incoming.kind)) {
    throw new DomainError(
      "KIND_CONFLICT",
      `${stored.symbol} is a ${stored.kind} series, and the new data are ${incoming.kind}. ` +
        "Give the right `kind`, choose another symbol, or set `replace`.",
    );
  }
  // Returns that take the place of all stored ones bring their kind, unless they are those, exported.
  const [old, fresh] = [stored.columns.logReturn, incoming.columns.logReturn];
  const days = new Set(old && fresh ? incoming.days : []);
  if (stored.days.every((day) => days.has(day))) {
    const first = incoming.days.indexOf(stored.days[0]);
    if (old?.some((value, t) => differ(value, fresh?.[first + t] ?? value))) return incoming.kind;
  }
  // PRICE is what a file is taken for when nothing is said, so it does not undo LEVEL.
  return incoming.kind === "LEVEL" && hasValues(incoming) ? "LEVEL" : stored.kind;
}

/** The columns of `series` on `days`, which hold all of its own. */
function spread(series: Series, days: Int32Array): Series["columns"] {
  const columns: Series["columns"] = {};
  for (const name of COLUMN_NAMES) {
    const values = series.columns[name];
    if (!values) continue;
    const all = new Float64Array(days.length).fill(NaN);
    for (let t = 0, own = 0; own < values.length; t++) if (days[t] === series.days[own]) all[t] = values[own++];
    columns[name] = all;
  }
  return columns;
}

/** Each NaN becomes the value before it, or at the start the first there is, or else `otherwise`. */
function fillGaps(factors: Float64Array, otherwise = 1): Float64Array {
  let latest = factors.find(Number.isFinite) ?? otherwise;
  return factors.map((factor) => {
    if (Number.isFinite(factor)) latest = factor;
    return latest;
  });
}

/**
 * For downloads with no day in common, whose `old` and `fresh` factors adjust their closes. Where the earlier ends on
 * a factor of 1, it knew nothing of the dividends and splits in the later, and takes the factor that the later starts with.
 */
function rescaleAtJoin(old: Float64Array, fresh: Float64Array): number {
  const [oldFirst, freshFirst] = [old, fresh].map((factors) => factors.findIndex(Number.isFinite));
  const [oldLast, freshLast] = [old, fresh].map((factors) => factors.findLastIndex(Number.isFinite));
  if (oldLast < freshFirst && old[oldLast] === 1) return fresh[freshFirst];
  if (freshLast < oldFirst && fresh[freshLast] === 1) return 1 / old[oldFirst];
  return 1;
}

/**
 * A provider rescales all adjusted closes at each dividend, so two downloads cannot simply be joined. The stored
 * ones are put on the new scale, and a close that came without one is adjusted like its neighbours.
 */
function joinAdjusted(old: Series["columns"], fresh: Series["columns"], close: Float64Array): Float64Array {
  const factor = (from: Series["columns"], t: number) => (from.adjustedClose?.[t] ?? NaN) / (from.close?.[t] ?? NaN);
  const [oldFactors, freshFactors] = [old, fresh].map((from) => close.map((_, t) => factor(from, t)));
  const ratios = freshFactors.map((value, t) => value / oldFactors[t]);
  const rescale = fillGaps(ratios, rescaleAtJoin(oldFactors, freshFactors));
  const adjusted = close.map((price, t) => {
    const given = fresh.adjustedClose?.[t] ?? NaN;
    if (!Number.isNaN(given)) return given;
    const kept = price === old.close?.[t] ? (old.adjustedClose?.[t] ?? NaN) : price * factor(old, t);
    return differ(rescale[t], 1) ? kept * rescale[t] : kept;
  });
  const factors = fillGaps(adjusted.map((value, t) => value / close[t]));
  return adjusted.map((value, t) => (Number.isNaN(value) ? close[t] * factors[t] : value));
}

/** Says so where the new closes are on another scale than the stored ones that remain beside them. */
function scaleNotices(symbol: string, old?: Float64Array, fresh?: Float64Array): Notice[] {
  if (!old || !fresh?.some((price, t) => Number.isNaN(price) && old[t] > 0)) return [];
  const ratios = fresh.map((price, t) => price / old[t]).filter((ratio) => ratio > 0);
  const ratio = ratios.length >= 3 ? quantile(ratios, 0.5) : 1;
  if (Math.abs(Math.log(ratio)) < 0.005) return [];
  const message =
    `The new closes of ${symbol} are about ${ratio.toPrecision(4)} times the stored ones of the same dates, as after ` +
    "a split or a dividend, so the return at the join is false. Import the whole history, or set `replace`.";
  return [{ code: "SCALE_CHANGED", message }];
}

/** Joins by date. A new value wins over a stored one; a value that the new data lack is kept. */
export function mergeSeries(stored: Series, incoming: Series): { series: Series; notices: Notice[] } {
  const { symbol } = stored;
  const kind = mergedKind(stored, incoming);
  const days = Int32Array.from(new Set([...stored.days, ...incoming.days])).sort();
  const [old, fresh] = [spread(stored, days), spread(incoming, days)];
  const columns: Series["columns"] = {};
  const changed = new Set<Day>();
  for (const name of COLUMN_NAMES) {
    const [before, after] = [old[name], fresh[name]];
    const values =
      before && after ? after.map((value, t) => (Number.isNaN(value) ? before[t] : value)) : (before ?? after);
    if (!values) continue;
    columns[name] = values;
    if (name === "adjustedClose" || name === "volume") continue;
    before?.forEach((value, t) => {
      if (differ(value, values[t])) changed.add(days[t]);
    });
  }
  if (columns.adjustedClose && columns.close) columns.adjustedClose = joinAdjusted(old, fresh, columns.close);
  const notices = [
    ...noticeOfDays(
      "VALUES_REPLACED",
      [...changed].sort((a, b) => a - b),
      (when) => `The new data replace other values of ${symbol} on ${when}. The revision before keeps them.`,
    ),
    ...scaleNotices(symbol, old.close, fresh.close),
  ];
  if (kind !== stored.kind && hasValues(stored)) {
    notices.push({ code: "KIND_CHANGED", message: `${symbol} was a ${stored.kind} series and is now ${kind}.` });
  }
  if (isSimpleKind(incoming.kind) && isReturnKind(kind) && !isSimpleKind(kind)) {
    const message =
      `The new rows of ${symbol} are simple returns, and the stored ones were read as log returns. ` +
      "If those were simple too, import the whole history again.";
    notices.push({ code: "KIND_UNSURE", message });
  }
  return { series: { symbol, kind, days, columns }, notices };
}

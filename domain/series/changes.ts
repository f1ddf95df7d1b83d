import { type Day, formatDay } from "../calendar/day.ts";
import { counted } from "./findings.ts";
import { differ } from "./merge.ts";
import { COLUMN_NAMES, type Series, type SeriesKind } from "./series.ts";

/** What a new revision does to a series. */
export interface SeriesChange {
  readonly symbol: string;
  readonly kind: SeriesKind;
  /** Null for a new series. */
  readonly kindBefore: SeriesKind | null;
  readonly daysBefore: number;
  readonly daysAdded: number;
  readonly daysChanged: number;
  readonly daysRemoved: number;
  readonly firstChanged: Day | null;
  readonly lastChanged: Day | null;
  /** The largest change of a close, as a share of the stored one. */
  readonly largestChange: number | null;
  readonly rewritesHistory: boolean;
}

/** So many days may be rewritten or removed as a correction, unless they are most of the series. */
const CORRECTION = { days: 10, ofShortSeries: 4 };
/** A smaller difference in a day's return is rounding, or another provider's close. */
const RETURN_TOLERANCE = 0.001;
/** A dividend rescales all earlier closes of some downloads by less than this share, and leaves their returns. */
const SCALE_TOLERANCE = 0.05;

/** Both are without an estimated variance, which only follows their prices. */
export function changeOf(before: Series | undefined, after: Series): SeriesChange {
  const rowOf = new Map(Array.from(before ? after.days : [], (day, row) => [day, row]));
  const [old, fresh] = [before?.columns ?? {}, after.columns];
  // An adjusted close is rescaled at each dividend, and no model reads the volume.
  const compared = COLUMN_NAMES.filter((name) => old[name] && name !== "adjustedClose" && name !== "volume");
  const changed: Day[] = [];
  let [removed, rewritten, largest, lastShift] = [0, 0, 0, 0];
  before?.days.forEach((day, t) => {
    const row = rowOf.get(day);
    if (row === undefined) {
      removed++;
      return;
    }
    const pair = (name: (typeof compared)[number]) => [old[name]?.[t] ?? NaN, fresh[name]?.[row] ?? NaN] as const;
    const shiftOf = ([from, to]: readonly number[]) => (from === to ? 0 : (to - from) / Math.abs(from || to)) || 0;
    const isLost = ([from, to]: readonly number[]) => !Number.isNaN(from) && Number.isNaN(to);
    const shift = shiftOf(pair("close"));
    if (compared.some((name) => differ(...pair(name)) || isLost(pair(name)))) changed.push(day);
    const [oldReturn, newReturn] = pair("logReturn");
    const isRewritten =
      Math.min(Math.abs(shift), Math.abs(shift - lastShift)) > RETURN_TOLERANCE ||
      Math.abs(newReturn - oldReturn) > RETURN_TOLERANCE ||
      Math.max(Math.abs(shift), Math.abs(shiftOf(pair("realizedVariance")))) > SCALE_TOLERANCE ||
      isLost(pair("close")) ||
      isLost(pair("logReturn"));
    if (isRewritten) rewritten++;
    largest = Math.max(largest, Math.abs(shift));
    lastShift = shift;
  });
  const daysBefore = before?.days.length ?? 0;
  const allowed = Math.min(CORRECTION.days, Math.max(CORRECTION.ofShortSeries, daysBefore / 2));
  return {
    symbol: after.symbol,
    kind: after.kind,
    kindBefore: before?.kind ?? null,
    daysBefore,
    daysAdded: after.days.length - (daysBefore - removed),
    daysChanged: changed.length,
    daysRemoved: removed,
    firstChanged: changed[0] ?? null,
    lastChanged: changed.at(-1) ?? null,
    largestChange: changed.length > 0 && largest > 0 ? largest : null,
    rewritesHistory: rewritten + removed > allowed,
  };
}

export function describeChange(change: SeriesChange): string {
  const { symbol, kind, kindBefore, daysBefore, daysAdded, daysChanged, daysRemoved } = change;
  const { firstChanged, lastChanged, largestChange } = change;
  if (!kindBefore) return `${symbol} is a new ${kind} series of ${counted(daysAdded, "day")}.`;
  const parts = [`${counted(daysAdded, "day")} added`];
  if (firstChanged !== null && lastChanged !== null) {
    const size = largestChange === null ? "" : `, closes by up to ${(100 * largestChange).toFixed(1)}%`;
    parts.push(
      `${daysChanged} of ${daysBefore} changed (${formatDay(firstChanged)} to ${formatDay(lastChanged)}${size})`,
    );
  }
  if (daysRemoved > 0) parts.push(`${daysRemoved} removed`);
  if (kind !== kindBefore) parts.push(`${kindBefore} becomes ${kind}`);
  return `${symbol}: ${parts.join(", ")}.`;
}

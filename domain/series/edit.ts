import { type Day, formatDay } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import type { RangeEstimator } from "./range-variance.ts";
import { asWritten, toLogReturns } from "./return-kinds.ts";
import { asImported, finish, type Revised } from "./revise.ts";
import { pickRows } from "./rows.ts";
import { isReturnKind, type Series, type SeriesKind } from "./series.ts";
import { correctSplit, type ShareSplit } from "./splits.ts";

export interface DataEdits {
  readonly kind?: SeriesKind | null;
  /** Null ends the estimate; undefined leaves it as it is. */
  readonly rangeEstimator?: RangeEstimator | null;
  readonly removeDates?: readonly Day[] | null;
  readonly split?: ShareSplit | null;
}

function without(series: Series, dates: readonly Day[]): Series {
  const [present, removed] = [new Set(series.days), new Set(dates)];
  const absent = dates.find((day) => !present.has(day));
  if (absent !== undefined)
    throw new DomainError("NO_SUCH_DATE", `${series.symbol} has no row on ${formatDay(absent)}.`);
  const rows = [...series.days.keys()].filter((row) => !removed.has(series.days[row]));
  if (rows.length === 0)
    throw new DomainError("NO_DATA", `That would leave ${series.symbol} empty. Delete it instead.`);
  return { ...series, ...pickRows(series, rows) };
}

/** Returns are read again: the numbers of the file, as the new kind says that they were meant. */
function asKind(series: Series, kind: SeriesKind): Series {
  if (kind === series.kind) return series;
  if (isReturnKind(kind) !== isReturnKind(series.kind)) {
    throw new DomainError(
      "KIND_CONFLICT",
      `Returns cannot be changed into prices or levels, nor those into returns. Import ${series.symbol} again with \`kind\` and \`replace\`.`,
    );
  }
  const { logReturn } = series.columns;
  if (!logReturn) return { ...series, kind };
  const reread = toLogReturns({ ...series, kind }, asWritten(series.kind, logReturn));
  return { ...series, kind, columns: { ...series.columns, logReturn: reread } };
}

export function edit(stored: Omit<Revised, "notices">, edits: DataEdits): Revised {
  const { kind, rangeEstimator, removeDates, split } = edits;
  let series = asKind(asImported(stored, stored.rangeEstimator), kind ?? stored.kind);
  if (removeDates?.length) series = without(series, removeDates);
  if (split) series = correctSplit(series, split);
  return finish(series, rangeEstimator === undefined ? stored.rangeEstimator : rangeEstimator);
}

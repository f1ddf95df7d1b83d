import { type Day, formatDay } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import type { RangeEstimator } from "./range-variance.ts";
import { asImported, finish, type Revised } from "./revise.ts";
import { pickRows } from "./rows.ts";
import { isReturnKind, type Series, type SeriesKind } from "./series.ts";

export interface DataEdits {
  readonly kind?: SeriesKind | null;
  /** Null ends the estimate; undefined leaves it as it is. */
  readonly rangeEstimator?: RangeEstimator | null;
  readonly removeDates?: readonly Day[] | null;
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

export function edit(stored: Omit<Revised, "notices">, { kind, rangeEstimator, removeDates }: DataEdits): Revised {
  if (kind && kind !== stored.kind && (isReturnKind(kind) || isReturnKind(stored.kind))) {
    throw new DomainError(
      "KIND_CONFLICT",
      `Only PRICE and LEVEL can be changed into each other. Import ${stored.symbol} again with \`kind\` and \`replace\`.`,
    );
  }
  const series = { ...asImported(stored, stored.rangeEstimator), kind: kind ?? stored.kind };
  const estimator = rangeEstimator === undefined ? stored.rangeEstimator : rangeEstimator;
  return finish(removeDates?.length ? without(series, removeDates) : series, estimator);
}

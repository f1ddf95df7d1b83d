import { type Day, dayOf, formatDay } from "../calendar/day.ts";
import { nextTradingDays } from "../calendar/trading-days.ts";
import { checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { finish, type Revised } from "../series/revise.ts";
import { isReturnKind, type SeriesKind } from "../series/series.ts";
import { arePlainlyReturns } from "./kind.ts";
import type { ReadLimits } from "./options.ts";
import { readMarketData } from "./read.ts";

type Column = readonly (number | null | undefined)[];

const OTHER_HEADERS = { open: "open", high: "high", low: "low", realizedVariance: "realized_variance" } as const;
type OtherColumns = { readonly [Name in keyof typeof OTHER_HEADERS]?: Column | null };

/** A series that is sent as columns, not as a file. */
export interface GivenColumns extends OtherColumns {
  readonly values: Column;
  readonly dates?: readonly Day[] | null;
  readonly kind?: SeriesKind | null;
}

/** Rows without dates are the weekdays after this one: too early to be taken for real, with room for 100,000. */
const BEFORE_UNDATED = dayOf(1799, 12, 31) as Day;

function checkColumns(symbol: string, given: GivenColumns, limits: ReadLimits): void {
  const { length } = given.values;
  checkLimit(`The number of days of ${symbol}`, length, limits.days);
  if (given.values.every((value) => value == null)) throw new DomainError("NO_DATA", `${symbol} has no values.`);
  for (const name of ["dates", "open", "high", "low", "realizedVariance"] as const) {
    const other = given[name]?.length ?? length;
    if (other === length) continue;
    throw new DomainError("UNEVEN_COLUMNS", `${symbol} has ${length} \`values\`, but ${other} entries in \`${name}\`.`);
  }
  const repeated = given.dates?.toSorted((a, b) => a - b).find((day, t, sorted) => day === sorted[t - 1]);
  if (repeated === undefined) return;
  const message = `${symbol} has ${formatDay(repeated)} more than once. Give one value for each day.`;
  throw new DomainError("CONFLICTING_DUPLICATE", message);
}

/** The columns go through the reader of files, so that they give the series, notices and refusals of an import. */
export async function readColumns(symbol: string, given: GivenColumns, limits: ReadLimits): Promise<Revised> {
  checkColumns(symbol, given, limits);
  const { values, kind } = given;
  const areReturns = kind ? isReturnKind(kind) : arePlainlyReturns(Float64Array.from(values, (each) => each ?? NaN));
  const columns = new Map<string, Column>([[areReturns ? "return" : "close", values]]);
  for (const [name, header] of Object.entries(OTHER_HEADERS)) {
    const column = given[name as keyof OtherColumns];
    if (column) columns.set(header, column);
  }
  const days = given.dates ?? nextTradingDays(BEFORE_UNDATED, values.length);
  const lists = [...columns.values()];
  const lines = days.map((day, t) => [formatDay(day), ...lists.map((list) => list[t] ?? "")].join(","));
  const bytes = new TextEncoder().encode([["date", ...columns.keys()].join(","), ...lines].join("\n"));
  const { series, notices } = await readMarketData(bytes, {
    symbol,
    kind,
    decimalMark: "POINT",
    limits: { ...limits, uploadBytes: Infinity },
  });
  const revised = finish(series[0], null);
  return { ...revised, notices: [...notices, ...revised.notices] };
}

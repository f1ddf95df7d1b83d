import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { joinColumns } from "../numerics/batches.ts";
import { noticeOfDays } from "../series/findings.ts";
import { rowsIn } from "../series/history.ts";
import { FULL_MODEL, fitMarginal, type Marginal } from "./marginal.ts";

/** One market's fits to many windows, oldest first, as rows of numbers: a study moves tens of thousands of them. */
export type FitTable = Float64Array;

/** A window's first and last days. */
export type WindowSpan = readonly [first: Day, last: Day];

const STATUSES = ["CONVERGED", "NOT_CONVERGED", "KEPT", "NONE"] as const;
const HEAD = 8;
const WIDTH = HEAD + FULL_MODEL.parameters.length;

function rowOf(fit: Marginal): number[] {
  const { firstDay, lastDay, status, arOrder, maOrder, garchOrder, logLikelihood, level, params } = fit;
  return [firstDay, lastDay, STATUSES.indexOf(status), arOrder, maOrder, garchOrder, logLikelihood, level, ...params];
}

export const fitCount = (table: FitTable) => table.length / WIDTH;

export function fitAt(table: FitTable, index: number): Marginal {
  const row = Array.from(table.subarray(index * WIDTH, (index + 1) * WIDTH));
  const [firstDay, lastDay, status, arOrder, maOrder, garchOrder, logLikelihood, level] = row;
  const params = row.slice(HEAD);
  return { firstDay, lastDay, status: STATUSES[status], arOrder, maOrder, garchOrder, logLikelihood, level, params };
}

export function lastDaysOf(table: FitTable): Int32Array {
  return Int32Array.from({ length: fitCount(table) }, (_, index) => table[index * WIDTH + 1]);
}

/** The fits that are in force from one day to another. */
export function fitsInForce(table: FitTable, from: Day, to: Day): FitTable {
  const lastDays = lastDaysOf(table);
  const first = Math.max(countBefore(lastDays, from + 1) - 1, 0);
  return table.subarray(first * WIDTH, Math.max(countBefore(lastDays, to + 1), first + 1) * WIDTH);
}

export function fitWindows(input: { days: Int32Array; returns: Float64Array; spans: readonly WindowSpan[] }): FitTable {
  const { days, returns, spans } = input;
  return Float64Array.from(
    spans.flatMap(([from, to]) => rowOf(fitMarginal(returns.subarray(...rowsIn(days, { from, to })), from, to))),
  );
}

/** Joins the parts of a run. A window without a checked optimum keeps the parameters of the one before. */
export function joinFits(
  symbol: string,
  parts: readonly FitTable[],
): { table: FitTable; failedDays: Day[]; notices: Notice[] } {
  const table = joinColumns(parts);
  const failedDays: Day[] = [];
  for (let index = 0; index < fitCount(table); index++) {
    const { firstDay, lastDay, status } = fitAt(table, index);
    if (status === "CONVERGED") continue;
    failedDays.push(lastDay);
    if (index > 0) {
      const kept: Marginal = { ...fitAt(table, index - 1), firstDay, lastDay, logLikelihood: NaN, status: "KEPT" };
      table.set(rowOf(kept), index * WIDTH);
    } else if (status === "NONE") {
      throw constantError(symbol, [firstDay, lastDay]);
    }
  }
  const message = (when: string) =>
    `${symbol} has no checked optimum in the windows that end on ${when}. The parameters of the window before are ` +
    "kept; for a first window, the best that were found.";
  return { table, failedDays, notices: noticeOfDays("NOT_CONVERGED", failedDays, message) };
}

export function constantError(symbol: string, [first, last]: WindowSpan): DomainError {
  return new DomainError(
    "CONSTANT_SERIES",
    `${symbol} does not move from ${formatDay(first)} to ${formatDay(last)}, so there is no variance to model. ` +
      "Leave it out, or choose other days.",
  );
}

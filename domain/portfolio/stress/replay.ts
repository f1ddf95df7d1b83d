import { type Day, formatDay } from "../../calendar/day.ts";
import { DomainError, type Notice } from "../../errors.ts";
import { sum } from "../../numerics/statistics.ts";
import { dateMissed, groupCautions } from "../../series/cautions.ts";
import { firstFew, noticeOfDays } from "../../series/findings.ts";
import { LONGEST_HOLIDAY } from "../origin.ts";
import { isBookDay } from "../positions.ts";
import { bookProfits, type Scenarios, scenariosAt, scenariosOf } from "../scenarios.ts";
import type { Span } from "./named-spans.ts";
import type { Past } from "./past.ts";
import { type Stress, stressHoldings } from "./result.ts";
import { rowOn } from "./track.ts";

/** One scenario for each pair of rows: every factor's move from `starts[t]` to `ends[t]`. Both ascend. */
export function movesBetween(past: Past, starts: Int32Array, ends: Int32Array): Scenarios {
  const moves = past.book.layout.factors.map((_, f) => {
    const levels = past.levelsOf(f, starts[0], ends[ends.length - 1]);
    const column = new Float64Array(ends.length);
    for (let t = 0; t < ends.length; t++) column[t] = levels[ends[t]] - levels[starts[t]];
    return column;
  });
  return scenariosOf(
    moves,
    ends.map((row) => past.days[row]),
  );
}

/** A date is covered if its latest close is recent, or is followed by another within a holiday. */
function isCovered(past: Past, day: Day): boolean {
  const row = rowOn(past.days, day);
  if (row < 0 || !past.covers(row)) return false;
  return past.days[row + 1] - past.days[row] <= LONGEST_HOLIDAY || dateMissed(past.days[row], day) === undefined;
}

function checkCovered(past: Past, { from, to }: Span): void {
  const missed = [from, to].find((day) => !isCovered(past, day));
  if (missed === undefined) return;
  const covered = past.days.filter((_, row) => past.covers(row));
  const [first, last] = [covered[0], covered[covered.length - 1]];
  const extent = covered.length > 0 ? ` Their closes run from ${formatDay(first)} to ${formatDay(last)}.` : "";
  throw new DomainError(
    "SPAN_NOT_COVERED",
    `None of the holdings has data for ${formatDay(missed)}, so ${formatDay(from)} to ${formatDay(to)} cannot be ` +
      `replayed.${extent} Choose other dates, import more history, or name a longer series in \`proxies\`.`,
  );
}

/** Below this, a stand-in explains under a tenth of a holding's variance. */
const WEAK_CORRELATION = 0.3;

function standInMessage(past: Past, factor: number, first: number): string {
  const { symbol, closes } = past.tracks[factor];
  const lack =
    closes[0] > first ? `begins on ${formatDay(past.days[closes[0]])}` : "has no closes for one end of the span";
  const relation = past.relationAfter(factor, first);
  if (!relation?.related.length) {
    return `${symbol} ${lack}, and no related series can stand in for it. Name one in \`proxies\`.`;
  }
  const { related, correlation, isKnown } = relation;
  const doubt =
    correlation < WEAK_CORRELATION ? " That is too weak to show its risk: name a closer series in `proxies`." : "";
  return (
    `${symbol} ${lack}. Where it has none, its move is that expected from ${firstFew(related, (f) => past.tracks[f].symbol)} ` +
    `(${isKnown ? "a" : "an assumed"} correlation of ${correlation.toFixed(2)}), without any news of its own.${doubt}`
  );
}

function estimateNotices(
  past: Past,
  { holdings }: Pick<Stress, "holdings">,
  factors: readonly number[],
  first: number,
): Notice[] {
  if (factors.length === 0) return [];
  const estimated = holdings.filter((each) => each.estimated);
  const gross = (list: typeof holdings) => sum(list.map(({ profit }) => Math.abs(profit)));
  const share = Math.round((100 * gross(estimated)) / (gross(holdings) || 1));
  const message =
    `The moves of ${estimated.length} of ${holdings.length} positions are estimates. ` +
    `They make ${share}% of the positions' gains and losses.`;
  const each = factors.map((f) => ({ symbol: past.tracks[f].symbol, message: standInMessage(past, f, first) }));
  const code = "MOVES_ESTIMATED";
  return [{ code, message }, ...groupCautions(each.map((caution) => ({ ...caution, code })))];
}

function dataNotices({ book: { asOf }, held, tracks }: Past, { from, to }: Span): Notice[] {
  const notices = held.flatMap((f) =>
    noticeOfDays(
      "NON_POSITIVE_PRICE",
      tracks[f].unpricedDays.filter((day) => day >= from && day <= to),
      (when) =>
        `${tracks[f].symbol} has a price of zero or less on ${when}. The replay keeps its last positive one there.`,
    ),
  );
  if (asOf === null || to <= asOf) return notices;
  const message = `The positions are valued as of ${formatDay(asOf)}, and the moves go on to ${formatDay(to)}, which was not known then.`;
  return [...notices, { code: "SPAN_AFTER_AS_OF", message }];
}

/** The positions as they are valued, held while each series moves from its latest close up to `from` to that up to `to`. */
export function replay(past: Past, span: Span): Stress {
  const { book, days, tracks, held } = past;
  const { from, to } = span;
  if (from >= to) {
    const message = `A replay runs from the close of ${formatDay(from)} to that of a later date; got ${formatDay(to)}.`;
    throw new DomainError("EMPTY_RANGE", `${message} For one day, \`from\` is the day before it.`);
  }
  if (held.length === 0) {
    const still = scenariosOf(book.layout.factors.map(() => new Float64Array(1)));
    const path = [from, to].map((day) => ({ day, profit: 0 }));
    return { ...stressHoldings(book, still, () => false), path, read: null, notices: [] };
  }
  checkCovered(past, span);
  const [first, last] = [rowOn(days, from), rowOn(days, to)];
  if (first === last) {
    const message = `No holding has a close after ${formatDay(from)} and up to ${formatDay(to)}. Choose a span with a trading day.`;
    throw new DomainError("EMPTY_RANGE", message);
  }
  const ends = Int32Array.from({ length: last - first }, (_, i) => first + 1 + i).filter(
    (row) => row === last || isBookDay(book.calendar, days[row]),
  );
  const scenarios = movesBetween(past, new Int32Array(ends.length).fill(first), ends);
  const isEstimated = (f: number) => tracks[f].unknown[first] === 1 || tracks[f].unknown[last] === 1;
  const outcome = stressHoldings(book, scenariosAt(scenarios, Int32Array.of(ends.length - 1)), isEstimated);
  const profits = bookProfits(scenarios, book.layout, book.valuation);
  const path = Array.from(ends, (row, t) => ({ day: days[row], profit: row === last ? outcome.profit : profits[t] }));
  const symbols = [...new Set([...held, ...past.leaders].map((f) => tracks[f].symbol))];
  return {
    ...outcome,
    path: [{ day: from, profit: 0 }, ...path],
    read: { symbols, from: from + 1, to },
    notices: [...estimateNotices(past, outcome, held.filter(isEstimated), first), ...dataNotices(past, span)],
  };
}

import { type Day, formatDay } from "../../calendar/day.ts";
import { DomainError, type Notice } from "../../errors.ts";
import { addScaled } from "../../numerics/columns.ts";
import { dateMissed } from "../../series/cautions.ts";
import { noticeOfDays } from "../../series/findings.ts";
import { LONGEST_HOLIDAY } from "../origin.ts";
import { isBookDay } from "../positions.ts";
import { driverProfits, scenariosOf } from "../scenarios.ts";
import { estimatesIn } from "./estimates.ts";
import type { Span } from "./named-spans.ts";
import type { Past } from "./past.ts";
import { type BookStress, READ_AFTER, READ_BEFORE, stressHoldings } from "./result.ts";
import { rowOn } from "./track.ts";

/** The book's profit from each of the rows `starts` to each of `ends`. It holds one driver's moves at a time. */
export async function profitsBetween(past: Past, starts: Int32Array, ends: Int32Array): Promise<Float64Array> {
  const { layout, valuation } = past.book;
  const profits = new Float64Array(ends.length);
  for (const [d, { legs, linear }] of layout.drivers.entries()) {
    if (valuation.byDriver[d] === 0 || legs.length === 0) continue;
    const moves = await Promise.all(legs.map(({ factor }) => past.movesOf(factor, starts, ends)));
    const driver = { legs: legs.map(({ exponent }, factor) => ({ factor, exponent })), linear };
    addScaled(profits, driverProfits(scenariosOf(moves), [driver], [1]), valuation.byDriver[d]);
  }
  return profits;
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
      `replayed.${extent} Choose other dates, import more history, or name a longer series in \`proxies\` (--proxy).`,
  );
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
export async function replay(past: Past, span: Span): Promise<BookStress> {
  const { book, days, tracks, held } = past;
  const { from, to } = span;
  if (from >= to) {
    const message = `A replay runs from the close of ${formatDay(from)} to that of a later date; got ${formatDay(to)}.`;
    throw new DomainError("EMPTY_RANGE", `${message} For one day, \`from\` is the day before it.`);
  }
  if (held.length === 0) {
    const still = scenariosOf(book.layout.factors.map(() => new Float64Array(1)));
    const path = [from, to].map((day) => ({ day, profit: 0 }));
    return { ...stressHoldings(book, still, () => false), path, explainedShare: 1, read: null, notices: [] };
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
  const profits = await profitsBetween(past, new Int32Array(ends.length).fill(first), ends);
  const moves: Float64Array[] = [];
  for (const f of book.layout.factors.keys())
    moves.push(await past.movesOf(f, Int32Array.of(first), Int32Array.of(last)));
  const isEstimated = (f: number) => tracks[f].unknown[first] === 1 || tracks[f].unknown[last] === 1;
  const outcome = stressHoldings(book, scenariosOf(moves), isEstimated);
  const { explainedShare, notices } = await estimatesIn(past, outcome, held.filter(isEstimated), { first, last });
  const path = Array.from(ends, (row, t) => ({ day: days[row], profit: row === last ? outcome.profit : profits[t] }));
  const symbols = [...new Set([...held, ...past.leaders].map((f) => tracks[f].symbol))];
  return {
    ...outcome,
    path: [{ day: from, profit: 0 }, ...path],
    explainedShare,
    read: { symbols, from: from - READ_BEFORE, to: Math.min(to + READ_AFTER, days[days.length - 1]) },
    notices: [...notices, ...dataNotices(past, span)],
  };
}

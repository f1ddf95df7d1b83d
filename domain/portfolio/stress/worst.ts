import { type Day, formatDay } from "../../calendar/day.ts";
import { DomainError, type Notice } from "../../errors.ts";
import { type TailLoss, tailLosses } from "../../risk/tail-loss.ts";
import { firstFew } from "../../series/findings.ts";
import { LONGEST_HOLIDAY } from "../origin.ts";
import { daysPerYear, isBookDay } from "../positions.ts";
import type { Span } from "./named-spans.ts";
import type { Past } from "./past.ts";
import { profitsBetween, replay } from "./replay.ts";
import type { BookStress } from "./result.ts";

/** The one-day losses of the same positions over a year of the past. */
export interface StressedYear extends Span, TailLoss {
  /** Some of those days have stand-in moves. */
  readonly estimated: boolean;
}

/** Each is null where the history is too short for it. */
export interface WorstPeriods extends Span, Pick<BookStress, "read" | "notices"> {
  readonly day: BookStress | null;
  readonly tenDays: BookStress | null;
  readonly year: BookStress | null;
  readonly confidence: number;
  /** In `year`. */
  readonly inWorstYear: StressedYear | null;
  /** In the year whose ES is highest, as the Basel rules choose a period of stress. */
  readonly inWildestYear: StressedYear | null;
}

/** The rows of the book's days on which a holding, or a proxy, has a close. */
function openRows({ days, tracks, leaders, book }: Past, from: Day | null): Int32Array {
  const isOpen = new Uint8Array(days.length);
  for (const f of leaders) for (const row of tracks[f].closes) isOpen[row] = 1;
  return Int32Array.from(days.keys()).filter(
    (row) => isOpen[row] === 1 && days[row] >= (from ?? -Infinity) && isBookDay(book.calendar, days[row]),
  );
}

/** The profit over every span of `length` days. NaN for one that a gap in the data has stretched. */
async function spanProfits(past: Past, rows: Int32Array, length: number): Promise<Float64Array> {
  if (rows.length <= length) return new Float64Array(0);
  const { days } = past;
  const [starts, ends] = [rows.subarray(0, -length), rows.subarray(length)];
  const longest = 1.6 * length + LONGEST_HOLIDAY;
  const profits = await profitsBetween(past, starts, ends);
  return profits.map((profit, t) => (days[ends[t]] - days[starts[t]] > longest ? NaN : profit));
}

function placeOfLowest(values: Float64Array): number | null {
  let place: number | null = null;
  for (let t = 0; t < values.length; t++) if (values[t] < (place === null ? Infinity : values[place])) place = t;
  return place;
}

function lossIn(daily: Float64Array, start: number, length: number, confidence: number): TailLoss {
  const profits = daily.subarray(start, start + length).filter((profit) => !Number.isNaN(profit));
  return tailLosses(profits, [confidence])[0];
}

const YEARS_PER_TURN = 50;

/** `years` has the profit of each year, which is NaN where a gap rules it out. */
async function wildestStart(past: Past, daily: Float64Array, years: Float64Array, confidence: number) {
  const length = daysPerYear(past.book.calendar);
  let [wildest, highest]: [number | null, number] = [null, -Infinity];
  for (let start = 0; start < years.length; start++) {
    if (start % YEARS_PER_TURN === 0) await past.pause();
    if (Number.isNaN(years[start])) continue;
    const { expectedShortfall } = lossIn(daily, start, length, confidence);
    // Years that share their worst days differ by rounding alone, and the first of them is kept.
    if (wildest === null || expectedShortfall > highest + 1e-12 * Math.abs(highest))
      [wildest, highest] = [start, expectedShortfall];
  }
  return wildest;
}

/** Today's positions over every span of the past from `from` on. Each answer is the `replay` of its dates. */
export async function worstPeriods(
  past: Past,
  { from, confidence }: { from: Day | null; confidence: number },
): Promise<WorstPeriods> {
  const { days, tracks, held } = past;
  if (held.length === 0) throw new DomainError("NO_RISK", "The book has no position that moves, and so no worst day.");
  const rows = openRows(past, from);
  if (rows.length < 2) {
    const message = `The holdings have under two closes${from === null ? "" : ` from ${formatDay(from)} on`}.`;
    throw new DomainError("SPAN_NOT_COVERED", `${message} Choose other dates, or import more history.`);
  }
  const year = daysPerYear(past.book.calendar);
  const spanAt = (start: number, length: number): Span => ({ from: days[rows[start]], to: days[rows[start + length]] });
  const replayAt = (start: number | null, length: number) =>
    start === null ? null : replay(past, spanAt(start, length));
  const estimatedIn = (start: number, length: number) =>
    held.filter((f) => tracks[f].unknown.subarray(rows[start], rows[start + length] + 1).includes(1));
  const [daily, tenDays, years] = await Promise.all([1, 10, year].map((length) => spanProfits(past, rows, length)));
  const yearAt = (start: number | null): StressedYear | null =>
    start === null
      ? null
      : {
          ...spanAt(start, year),
          ...lossIn(daily, start, year, confidence),
          estimated: estimatedIn(start, year).length > 0,
        };

  const worstYear = placeOfLowest(years);
  const searched = spanAt(0, rows.length - 1);
  const estimated = estimatedIn(0, rows.length - 1).map((f) => tracks[f].symbol);
  const spans = {
    day: await replayAt(placeOfLowest(daily), 1),
    tenDays: await replayAt(placeOfLowest(tenDays), 10),
    year: await replayAt(worstYear, year),
  };
  const notices: Notice[] = Object.values(spans).flatMap(
    (span) => span?.notices.filter(({ code }) => code === "REPLAY_UNSURE") ?? [],
  );
  if (estimated.length > 0) {
    const message =
      `The search runs from ${formatDay(searched.from)}, with stand-ins for the days that these lack: ` +
      `${firstFew(estimated, String, 20)}. A stand-in has no news of its own, so it understates a holding's worst days.`;
    notices.push({ code: "MOVES_ESTIMATED", message });
  }
  if (worstYear === null) {
    const message = `The holdings have no ${year} daily moves in a row, so there is no worst year. Import more history.`;
    notices.push({ code: "SHORT_HISTORY", message });
  }
  return {
    ...searched,
    ...spans,
    confidence,
    inWorstYear: yearAt(worstYear),
    inWildestYear: yearAt(await wildestStart(past, daily, years, confidence)),
    read: { ...searched, symbols: held.map((f) => tracks[f].symbol) },
    notices,
  };
}

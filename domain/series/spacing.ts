import { formatDay } from "../calendar/day.ts";
import { type Frequency, frequencyOf, PERIODS, usualStep } from "../calendar/frequency.ts";
import type { Notice } from "../errors.ts";
import { counted, firstFew } from "./findings.ts";
import type { Series } from "./series.ts";

// What to know about the dates of a series' rows, each of which a model takes for one period.

/** Calendar days from one row to the next. The longest regular holidays, in China and Japan, take 11. */
const LONGEST_HOLIDAY = 11;
/** So many steps in a row of another length are another frequency, and no holidays or gaps. */
const OTHER_PACE_STEPS = 10;

function notDaily(symbol: string, frequency: Frequency, usual: number): Notice[] {
  if (frequency === "DAILY") return [];
  const { noun, adjective } = PERIODS[frequency];
  const spacing = frequency === "IRREGULAR" ? `about ${usual} days apart` : adjective;
  const message =
    `The rows of ${symbol} are ${spacing}, so its own results count horizons, windows and half-lives in ${noun}s, ` +
    `and a volatility is that of one ${noun}. A portfolio scales it to days.`;
  return [{ code: "NOT_DAILY", message }];
}

/** The last row of the latest stretch whose steps are over twice the usual one, or under half of it; else -1. */
function endOfOtherPace(days: Int32Array, usual: number): number {
  // A weekend makes a step of 3 in daily rows, and a holiday one of 4.
  const longest = Math.max(2 * usual, 4);
  for (let t = days.length - 1, run = 0; t > 0; t--) {
    const step = days[t] - days[t - 1];
    run = step > longest || step < usual / 2 ? run + 1 : 0;
    if (run === OTHER_PACE_STEPS) return t + run - 1;
  }
  return -1;
}

export function spacingNotices({ symbol, days }: Pick<Series, "symbol" | "days">): Notice[] {
  const frequency = frequencyOf(days);
  const { noun, adjective } = PERIODS[frequency];
  const usual = frequency === "DAILY" ? 1 : usualStep(days);
  const notices = notDaily(symbol, frequency, usual);
  const other = endOfOtherPace(days, usual);
  if (other >= 0) {
    const remedy =
      other + 1 < days.length ? `Set \`from\` to ${formatDay(days[other + 1])}` : "Set `to` to a date before them";
    const message =
      `${symbol} is taken as ${adjective}, but has rows of another frequency up to ${formatDay(days[other])}. ` +
      `Each counts as one ${noun}, so the figures may be far off. ${remedy}.`;
    notices.push({ code: "MIXED_FREQUENCY", message });
  }
  const longest = Math.max(LONGEST_HOLIDAY, Math.floor(1.75 * usual));
  const stepTo = (t: number) => days[t] - days[t - 1];
  const gaps: number[] = [];
  for (let t = Math.max(other, 0) + 1; t < days.length; t++) if (stepTo(t) > longest) gaps.push(t);
  if (gaps.length === 0) return notices;
  gaps.sort((a, b) => stepTo(b) - stepTo(a));
  const list = firstFew(gaps, (t) => `${formatDay(days[t - 1])} to ${formatDay(days[t])}`);
  const message =
    `${symbol} has ${counted(gaps.length, "gap")} of over ${longest} days (${list}). ` +
    `The return across a gap counts as one ${noun}'s.`;
  return [...notices, { code: "GAP", message }];
}

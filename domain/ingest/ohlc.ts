import { quantile, sum } from "../numerics/statistics.ts";

export type Positions = Record<"open" | "high" | "low" | "close", number>;

/** With fewer rows than this, open and close are told apart by custom alone. */
const ENOUGH_ROWS = 12;

/**
 * Which of four columns are the open, high, low and close, from their values alone; null where they are not a bar.
 * `bars` are in date order. The high and low enclose the others, and an open lies near the close before it.
 */
export function recogniseBars(bars: readonly (readonly number[])[], mayBeWide: boolean): Positions | null {
  const share = (holds: (bar: readonly number[]) => boolean) => bars.filter(holds).length / bars.length;
  const sizes = [0, 1, 2, 3].map((i) => sum(bars.map((bar) => bar[i])));
  const [low, ...others] = [0, 1, 2, 3].sort((a, b) => sizes[a] - sizes[b]);
  const high = others[2];
  const [first, second] = others.slice(0, 2).sort();
  if (!(share((bar) => bar[high] >= Math.max(...bar) && bar[low] <= Math.min(...bar)) >= 0.8)) return null;
  const typical = (size: (bar: readonly number[], before: readonly number[]) => number) =>
    quantile(
      bars.slice(1).map((bar, t) => Math.abs(size(bar, bars[t]))),
      0.75,
    );
  const gapIfOpen = typical((bar, before) => bar[first] - before[second]);
  const gapIfClose = typical((bar, before) => bar[second] - before[first]);
  const isEnough = bars.length >= ENOUGH_ROWS;
  // Four related series may keep their order too, but none of them opens where another closed.
  const move = typical((bar, before) => bar[second] - before[second]);
  if (mayBeWide && !(isEnough && Math.min(gapIfOpen, gapIfClose) < 0.8 * move)) return null;
  if (share((bar) => bar[high] < 2 * bar[low]) < 0.8) return null;
  const firstIsOpen = isEnough ? gapIfOpen <= gapIfClose : high < second;
  return { open: firstIsOpen ? first : second, high, low, close: firstIsOpen ? second : first };
}

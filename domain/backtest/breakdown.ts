import { yearOf } from "../calendar/day.ts";
import { dailyLosses, type Forecasts, type Loss, reportedLoss } from "../forecasting/losses.ts";

/** The loss on some of the target dates. */
export interface LossGroup {
  /** The decile, from 1, or the year. */
  readonly group: number;
  readonly observations: number;
  readonly loss: number | null;
  readonly lowestActual: number;
  readonly highestActual: number;
}

function lossesByGroup(kind: Loss, forecasts: Forecasts, groups: Int32Array): LossGroup[] {
  const totals = new Map<
    number,
    { observations: number; total: number; lowestActual: number; highestActual: number }
  >();
  dailyLosses(kind, forecasts).forEach((loss, t) => {
    const actual = forecasts.actual[t];
    const sofar = totals.get(groups[t]) ?? { observations: 0, total: 0, lowestActual: actual, highestActual: actual };
    sofar.observations++;
    sofar.total += loss;
    sofar.lowestActual = Math.min(sofar.lowestActual, actual);
    sofar.highestActual = Math.max(sofar.highestActual, actual);
    totals.set(groups[t], sofar);
  });
  return [...totals]
    .sort(([a], [b]) => a - b)
    .map(([group, { total, ...rest }]) => ({ group, ...rest, loss: reportedLoss(kind, total / rest.observations) }));
}

/** Ten groups of equal size, to within a day, from the lowest realised values to the highest. */
export function lossesByDecile(kind: Loss, forecasts: Forecasts): LossGroup[] {
  const { actual } = forecasts;
  const deciles = new Int32Array(actual.length);
  Int32Array.from(actual.keys())
    .sort((a, b) => actual[a] - actual[b] || a - b)
    .forEach((t, rank) => {
      deciles[t] = 1 + Math.floor((10 * rank) / actual.length);
    });
  return lossesByGroup(kind, forecasts, deciles);
}

export function lossesByYear(kind: Loss, forecasts: Forecasts, targetDays: Int32Array): LossGroup[] {
  return lossesByGroup(kind, forecasts, targetDays.map(yearOf));
}

import { lowestOfSorted } from "../distributions/samplers.ts";
import { joinColumns } from "../numerics/batches.ts";
import { kernels, onCopies } from "../numerics/kernels.ts";
import { normalQuantile } from "../numerics/special.ts";
import { mean, sortedQuantile, variance } from "../numerics/statistics.ts";
import { type Futures, type PathRange, walkPaths } from "../risk/engine.ts";
import { hasEnoughInTail, lossShares, sortedLoss, thinTailNotices } from "../risk/tail-loss.ts";

/** One entry for each path, in log-return units. The start counts as a close. */
export interface Outcomes {
  readonly sums: Float64Array;
  readonly lowest: Float64Array;
  readonly highest: Float64Array;
  /** The largest fall from an earlier close: positive. */
  readonly drawdowns: Float64Array;
}

export function outcomesOf(futures: Futures, range: PathRange): Outcomes {
  const [sums, lowest, highest, drawdowns] = Array.from({ length: 4 }, () => new Float64Array(range.end - range.first));
  walkPaths(futures, range, ({ sums: [today], offset, day }) => {
    if (day === futures.horizon - 1) sums.set(today, offset);
    const extremes = [lowest, highest, drawdowns].map((column) => column.subarray(offset, offset + today.length));
    onCopies([today, ...extremes], [null, ...extremes], (sum, low, high, fall) =>
      kernels.trackExtremes(sum, low, high, fall, today.length),
    );
  });
  return { sums, lowest, highest, drawdowns };
}

/** Joins the parts and sorts each column on its own, after which the order of the paths no longer matters. */
export function sortOutcomes(parts: readonly Outcomes[]): Outcomes {
  const sorted = (name: keyof Outcomes) => joinColumns(parts.map((part) => part[name])).sort();
  return { sums: sorted("sums"), lowest: sorted("lowest"), highest: sorted("highest"), drawdowns: sorted("drawdowns") };
}

/** A figure from simulated paths. */
export interface MonteCarloEstimate {
  readonly estimate: number;
  /** Null where too few paths lie beyond it. */
  readonly standardError: number | null;
}

const Z_95 = normalQuantile(0.975);

/** The error is read from the order statistics that bound a 95% interval, so it needs no density. */
function quantileOf(sorted: Float64Array, probability: number): MonteCarloEstimate {
  const reach = Z_95 * Math.sqrt((probability * (1 - probability)) / sorted.length);
  const at = (offset: number) => sortedQuantile(sorted, probability + offset);
  return {
    estimate: at(0),
    standardError: hasEnoughInTail(sorted.length, probability) ? (at(reach) - at(-reach)) / (2 * Z_95) : null,
  };
}

/** VaR and ES of the summed return, from sorted outcomes. */
export function simulatedRisk({ sums }: Outcomes, confidence: number) {
  const tailProbability = 1 - confidence;
  const quantile = quantileOf(sums, tailProbability);
  const thin = quantile.standardError === null;
  // To first order, the error of ES is that of the mean loss in excess of the VaR.
  const excess = sums.map((sum) => Math.max(quantile.estimate - sum, 0) / tailProbability);
  const loss = sortedLoss(sums, confidence);
  return {
    volatility: sums.length > 1 ? Math.sqrt(variance(sums)) : 0,
    ...loss,
    ...lossShares(loss, lowestOfSorted(sums, tailProbability)),
    valueAtRiskStandardError: quantile.standardError,
    expectedShortfallStandardError: thin ? null : Math.sqrt(variance(excess) / sums.length),
    notices: thinTailNotices(sums.length, confidence, "paths"),
  };
}

/** As a share of the peak price. */
export function drawdownQuantile({ drawdowns }: Outcomes, probability: number): MonteCarloEstimate {
  const { estimate, standardError } = quantileOf(drawdowns, probability);
  return { estimate: -Math.expm1(-estimate), standardError: standardError && standardError * Math.exp(-estimate) };
}

/** The share of paths with a close at or beyond `level`, a log return from the start. */
export function chanceOfTouching({ lowest, highest }: Outcomes, level: number): MonteCarloEstimate {
  const share = mean(
    level < 0 ? lowest.map((low) => Number(low <= level)) : highest.map((high) => Number(high >= level)),
  );
  const standardError = Math.sqrt((share * (1 - share)) / lowest.length);
  return { estimate: share, standardError: hasEnoughInTail(lowest.length, share) ? standardError : null };
}

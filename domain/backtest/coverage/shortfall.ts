import { gammaUpperTail, normalCdf } from "../../numerics/special.ts";
import { dot, sum } from "../../numerics/statistics.ts";
import { type TestResult, testOf, UNDEFINED_TEST } from "../../numerics/test-result.ts";
import type { Overlap } from "./overlap.ts";

/** Parallel columns. VaR and ES are positive losses; `hits` is 1 on a violation. */
export interface ShortfallRecord {
  readonly returns: Float64Array;
  readonly valueAtRisk: Float64Array;
  readonly expectedShortfall: Float64Array;
  readonly hits: Float64Array;
  readonly tailProbability: number;
}

/** The mean loss on the days of violations, less the mean ES forecast for them. NaN where there are none. */
export function shortfallBias({ returns, expectedShortfall, hits }: ShortfallRecord): number {
  return -(dot(hits, returns) + dot(hits, expectedShortfall)) / sum(hits);
}

/**
 * McNeil and Frey (2000): whether losses beyond VaR exceed ES on average; one-sided. As in rugarch, the excesses
 * are not divided by volatility, and the statistic is referred to the normal.
 */
export function mcNeilFreyTest(record: ShortfallRecord, { horizon }: Overlap): TestResult {
  const { returns, expectedShortfall, hits } = record;
  const count = sum(hits);
  if (count < 2) return UNDEFINED_TEST;
  const bias = shortfallBias(record);
  const centred = hits.map((hit, t) => hit * (-returns[t] - expectedShortfall[t] - bias));
  let shared = 0;
  for (let lag = 1; lag < Math.min(horizon, hits.length); lag++) shared += 2 * dot(centred.subarray(lag), centred);
  const variance = (dot(centred, centred) + Math.max(0, shared)) / (count * (count - 1));
  // Equal excesses leave only rounding for a variance.
  if (!(variance > 1e-24 * bias * bias)) return UNDEFINED_TEST;
  return testOf(bias / Math.sqrt(variance), (z) => normalCdf(-z));
}

/**
 * Acerbi and Szekely's (2014) second statistic, of the frequency and the size of violations together: 0 when ES is
 * right, and negative when it is too low. They simulate its law from each day's whole distribution, which VaR and
 * ES do not settle. Here losses beyond VaR are exponential with the forecast ES, and their total is referred to the
 * gamma law with its mean and variance; one-sided.
 */
export function acerbiSzekelyTest(record: ShortfallRecord, { inflation }: Overlap): TestResult {
  const { returns, valueAtRisk, expectedShortfall, hits, tailProbability } = record;
  if (!expectedShortfall.every((loss) => loss > 0)) return UNDEFINED_TEST;
  let [total, variance] = [0, 0];
  for (let t = 0; t < hits.length; t++) {
    total -= (hits[t] * returns[t]) / expectedShortfall[t];
    variance += inflation * tailProbability * (1 - tailProbability + (1 - valueAtRisk[t] / expectedShortfall[t]) ** 2);
  }
  const expected = hits.length * tailProbability;
  return testOf(1 - total / expected, () => gammaUpperTail(total, expected ** 2 / variance, variance / expected));
}

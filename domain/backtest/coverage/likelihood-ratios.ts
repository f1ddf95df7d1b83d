import type { Overlap } from "./overlap.ts";

// Summed in logs: at the 5% level the likelihoods themselves underflow before 4,000 days.
const term = (observed: number, expected: number) => (observed === 0 ? 0 : observed * Math.log(observed / expected));

/** Kupiec (1995): whether violations are as frequent as promised. Chi-squared(1) when they are. */
export function kupiecStatistic(violations: number, days: number, tailProbability: number): number {
  const expected = days * tailProbability;
  return 2 * (term(violations, expected) + term(days - violations, days - expected));
}

/**
 * Christoffersen (1998): whether a violation depends on the latest outcome known at its origin, which is
 * `horizon` days back. Chi-squared(1) when it does not; NaN without a pair of such days.
 */
export function independenceStatistic(hits: Float64Array, { horizon, correlations }: Overlap): number {
  const pairs = hits.length - horizon;
  if (pairs < 1) return NaN;
  const counts = [0, 0, 0, 0];
  for (let t = horizon; t < hits.length; t++) counts[2 * hits[t - horizon] + hits[t]]++;
  const from = [counts[0] + counts[1], counts[2] + counts[3]];
  const to = [counts[0] + counts[2], counts[1] + counts[3]];
  const ratio = 2 * counts.reduce((total, count, i) => total + term(count, (from[i >> 1] * to[i & 1]) / pairs), 0);
  // Bartlett's formula for the variance of an autocorrelation beyond the last lag that is not zero.
  return ratio / (2 * correlations.reduce((total, value) => total + value * value, 0) - 1);
}

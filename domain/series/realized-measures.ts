import type { REALIZED_COLUMNS } from "./series.ts";

export type RealizedMeasures = Record<(typeof REALIZED_COLUMNS)[number], number>;

/**
 * The measures of one day, from its n intraday log returns and without small-sample factors: sum r^2,
 * (pi / 2) sum |r[i] r[i-1]|, (n / 3) sum r^4, and sum r^2 over the gains and over the losses.
 */
export function realizedMeasures(returns: ArrayLike<number>): RealizedMeasures {
  let gains = 0;
  let losses = 0;
  let products = 0;
  let fourthPowers = 0;
  for (let i = 0; i < returns.length; i++) {
    const square = returns[i] * returns[i];
    if (returns[i] > 0) gains += square;
    else losses += square;
    fourthPowers += square * square;
    if (i > 0) products += Math.abs(returns[i] * returns[i - 1]);
  }
  return {
    realizedVariance: gains + losses,
    bipowerVariation: (Math.PI / 2) * products,
    realizedQuarticity: (returns.length / 3) * fourthPowers,
    positiveSemivariance: gains,
    negativeSemivariance: losses,
  };
}

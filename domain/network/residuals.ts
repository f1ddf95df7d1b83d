import { countBefore } from "../calendar/day.ts";
import type { Market } from "./alignment.ts";
import { type FitTable, fitAt, lastDaysOf } from "./fit-table.ts";
import { FULL_MODEL, type Marginal } from "./marginal.ts";

/** A market's days under one fit, from the first day of its window. Entry i depends on no later day. */
export interface Residuals {
  /** The market's row of entry 0. */
  readonly first: number;
  readonly returns: Float64Array;
  /** Standardised residuals. */
  readonly z: Float64Array;
  /** Each day's mean and volatility as known the day before, with one entry more for the day after the last. */
  readonly means: Float64Array;
  readonly volatilities: Float64Array;
}

/** Filters the market's rows up to, not including, `end`. */
export function residualsOf(market: Market, fit: Marginal, end = market.days.length): Residuals {
  const first = countBefore(market.days, fit.firstDay);
  const returns = market.returns.subarray(first, end);
  const { residuals: z, variances: volatilities } = FULL_MODEL.filter(fit, returns);
  const [mu, ar, ma] = fit.params;
  const means = new Float64Array(returns.length + 1);
  means[0] = mu;
  volatilities[0] = Math.sqrt(volatilities[0]);
  for (let t = 0; t < returns.length; t++) {
    means[t + 1] = mu + ar * (returns[t] - mu) + ma * z[t];
    volatilities[t + 1] = Math.sqrt(volatilities[t + 1]);
    z[t] /= volatilities[t];
  }
  return { first, returns, z, means, volatilities };
}

/** Gives a market's residuals as they stood after the close of a row: under the latest fit that ends by then. */
export function residualsThroughTime(market: Market, fits: FitTable): (row: number) => Residuals | null {
  const lastDays = lastDaysOf(fits);
  // Two are kept, since a VAR looks at yesterday's close while the network may look at today's.
  let recent: { index: number; residuals: Residuals }[] = [];
  return (row) => {
    const index = row < 0 ? -1 : countBefore(lastDays, market.days[row] + 1) - 1;
    if (index < 0) return null;
    const known = recent.find((entry) => entry.index === index);
    if (known) return known.residuals;
    const end = index + 1 < lastDays.length ? countBefore(market.days, lastDays[index + 1]) : market.days.length;
    const residuals = residualsOf(market, fitAt(fits, index), end);
    recent = [...recent.slice(-1), { index, residuals }];
    return residuals;
  };
}

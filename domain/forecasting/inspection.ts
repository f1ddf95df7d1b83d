import type { History } from "../series/history.ts";
import { UNIT_PERSISTENCE } from "./fit-notices.ts";
import type { Likelihood } from "./selection.ts";

/** How a variance moves on average. Each is null where it is undefined. */
export interface Dynamics {
  readonly persistence: number | null;
  /** In trading days. */
  readonly halfLife: number | null;
  readonly longRunVariance: number | null;
}

/** What a model knows about its own fit. Columns have an entry for each day of the sample, NaN where there is none. */
export interface Inspection {
  /** Each return less its mean. */
  readonly residuals: Float64Array;
  /** Of the close-to-close return, as forecast the day before. */
  readonly variances: Float64Array;
  /** Realized variance as forecast the day before, in a model of it. */
  readonly realized?: Float64Array;
  /** What the estimation maximised. */
  readonly likelihood: Likelihood;
  /** The counts of ARMA terms, and of alphas and betas, which set the lags of the residual tests. */
  readonly meanTerms: number;
  readonly varianceTerms: number;
  /** Each day's score for each parameter that is off its bounds. */
  scores?(): { name: string; values: Float64Array }[];
  dynamics?(): Dynamics;
  /** Tomorrow's variance after each of today's residuals, with all earlier variance at `usual`. */
  newsImpact?(residuals: Float64Array, usual: number): Float64Array;
}

export type Inspector<Spec, State> = (spec: Spec, state: State, history: History) => Inspection;

/** A forecast that needs longer than this to settle is taken to have no limit. */
const LONGEST_SETTLING = 10_000;

export function dynamicsOf(persistence: number, longRun: () => number | null): Dynamics {
  if (Math.abs(persistence) >= UNIT_PERSISTENCE) return { persistence, halfLife: null, longRunVariance: null };
  const halfLife = persistence > 0 ? -Math.LN2 / Math.log(persistence) : persistence === 0 ? 0 : null;
  return { persistence, halfLife, longRunVariance: longRun() };
}

/** The value at which a variance forecast settles, for a model whose long-run variance has no closed form. */
export function settledValue(persistence: number, forecast: (horizon: number) => Float64Array): number | null {
  const horizon = 40 + Math.ceil(12 / (1 - Math.abs(persistence)));
  if (horizon > LONGEST_SETTLING) return null;
  const variances = forecast(horizon);
  const [earlier, last] = [variances[Math.floor(0.8 * horizon)], variances[horizon - 1]];
  return Math.abs(last / earlier - 1) < 0.05 ? last : null;
}

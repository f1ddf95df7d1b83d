import { isScratch, scratch } from "../numerics/kernels.ts";
import type { ParameterRange } from "../numerics/parameter.ts";
import type { Random } from "../numerics/random.ts";
import type { Vector } from "../numerics/small-matrix.ts";

/** Values with their chances, which sum to 1. */
export interface Atoms {
  readonly values: Float64Array;
  readonly shares: Float64Array;
}

/** What risk needs to know of a standardised shock `z`. */
export interface Innovations {
  quantile(probability: number): number;
  /** E[z | z <= quantile(probability)]: negative in the left tail. */
  tailMean(probability: number): number;
  /** Those that `tailMean` averages, where the distribution rests on a sample. */
  tailAtoms?(probability: number): Atoms;
  /** Fills `out` with independent draws. */
  sample(random: Random, out: Float64Array): void;
}

/** A distribution with its shape fixed. It has mean 0 and variance 1. */
export interface Law extends Innovations {
  logDensity(z: number): number;
  cdf(z: number): number;
  /** E|z|. */
  meanAbs(): number;
  /** E[z^2; z < 0]: one half under symmetry. */
  negativeSecondMoment(): number;
}

/** Residuals with their variances, and room for the derivatives of a log-likelihood by each. */
export interface Shocks {
  readonly residuals: Float64Array;
  readonly variances: Float64Array;
  readonly byResidual: Float64Array;
  readonly byVariance: Float64Array;
}

/** Shocks in the kernels' memory, void after its next use. */
export function scratchShocks(days: number): Shocks {
  const [residuals, variances, byResidual, byVariance] = scratch(4, days);
  return { residuals, variances, byResidual, byVariance };
}

/** Such shocks as the first arguments of a kernel. */
export function termsAt({ residuals: e, variances: h, byResidual, byVariance }: Shocks) {
  return [e.byteOffset, h.byteOffset, byResidual.byteOffset, byVariance.byteOffset, e.length] as const;
}

/** Runs the kernel of a density on shocks that are anywhere. */
export function runDensity(shocks: Shocks, run: (terms: ReturnType<typeof termsAt>) => void): void {
  if (isScratch(shocks.residuals)) {
    run(termsAt(shocks));
    return;
  }
  const days = shocks.residuals.length;
  const copies = scratchShocks(days);
  copies.residuals.set(shocks.residuals);
  copies.variances.set(shocks.variances.subarray(0, days));
  run(termsAt(copies));
  shocks.byResidual.set(copies.byResidual);
  shocks.byVariance.set(copies.byVariance);
}

/** A family of standardised error distributions. */
export interface Distribution {
  readonly parameters: readonly ParameterRange[];
  readonly start: Vector;
  /** Whether the log-density can have a kink at zero. */
  readonly kinked?: boolean;
  law(shape: Vector): Law;
  /**
   * The log-likelihood of the residuals given their variances, every constant included. Overwrites
   * `byResidual`, `byVariance` and `byShape` with its derivatives, which cost next to nothing in the same loop.
   */
  logLikelihood(shape: Vector, shocks: Shocks, byShape: number[]): number;
}

/**
 * The likelihood loops multiply their terms and take one logarithm when the product leaves this range,
 * since a logarithm a day would cost as much as all the rest.
 */
export const PRODUCT_MAX = 1e120;
export const PRODUCT_MIN = 1e-120;

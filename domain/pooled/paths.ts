import type { ReturnPaths } from "../forecasting/forecaster.ts";
import { kernels, onCopies } from "../numerics/kernels.ts";
import { clamp } from "./means.ts";

// On each path a day's variance is the forecast's times a multiplier m, which starts at 1 and moves by
//
//   m' = 1 + PERSISTENCE (m - 1) + REACTION min(m, SATURATION) (z^2 - 1 - 2 asymmetry z).
//
// The last term has mean 0 for any shock of mean 0 and variance 1, so the paths' variance is the forecast's at every
// horizon. It is the news of Engle and Ng's (1993) NGARCH, but above SATURATION shocks add to m instead of multiplying
// it, so no path explodes. The constants give long-horizon returns the tails in docs/models/pooled.md.

const PERSISTENCE = 0.92;
const REACTION = 0.11;
const SATURATION = 6;
/** That of a stock index. m stays positive while REACTION (1 + asymmetry^2) is below PERSISTENCE. */
const GREATEST_ASYMMETRY = 1.2;
/** The leverage from which a series has the greatest asymmetry. */
const FULL_LEVERAGE = 0.7;

export interface PathStart {
  /** The expected return of each day. */
  readonly mean: number;
  /** The forecast for each day; the last holds from there on. */
  readonly variances: Float64Array;
  readonly leverage: number;
}

/** `firstVariance` replaces the first day's, and the gap to the forecast fades as that left by a shock would. */
export function pooledPaths(start: PathStart, paths: number, firstVariance?: number): ReturnPaths {
  const { mean, variances, leverage } = start;
  const twiceAsymmetry = 2 * GREATEST_ASYMMETRY * clamp(leverage / FULL_LEVERAGE, -1, 1);
  const multipliers = new Float64Array(paths).fill((firstVariance ?? variances[0]) / variances[0]);
  let day = 0;
  return {
    step(shocks, out) {
      const variance = variances[Math.min(day++, variances.length - 1)];
      onCopies([shocks, multipliers], [out, multipliers], (z, m) =>
        kernels.pooledStep(z, m, paths, mean, variance, twiceAsymmetry, PERSISTENCE, REACTION, SATURATION),
      );
    },
  };
}

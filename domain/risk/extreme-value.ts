import type { Innovations } from "../distributions/distribution.ts";
import { DomainError } from "../errors.ts";
import { maximise } from "../numerics/likelihood.ts";
import { mean, sortedQuantile, sum } from "../numerics/statistics.ts";

/** The share of residuals in the tail, as in McNeil and Frey (2000). */
const TAIL_SHARE = 0.1;
const LEAST_EXCESSES = 10;

export interface Pareto {
  readonly shape: number;
  readonly scale: number;
}

/**
 * The generalised Pareto law of positive excesses, by maximum likelihood. The shape is kept in [-0.5, 0.9]:
 * below, the estimator is irregular; from 1 on, expected shortfall is infinite.
 */
export function fitPareto(excesses: Float64Array): Pareto {
  const unit = mean(excesses);
  const ranges = [
    { name: "shape", lower: -0.5, upper: 0.9 },
    { name: "scale", lower: 1e-6, upper: 100 },
  ];
  const evaluate = ([shape, scale]: readonly number[], gradient: number[] = []) => {
    let [value, byShape, byScale] = [0, 0, 0];
    for (const excess of excesses) {
      const y = excess / (unit * scale);
      const a = shape * y;
      // ln(1 + a) / a and its derivative, by their series where the shape is near zero.
      const ratio = Math.abs(a) < 1e-4 ? 1 - a / 2 + (a * a) / 3 : Math.log1p(a) / a;
      const slope = Math.abs(a) < 1e-4 ? -0.5 + (2 * a) / 3 : (1 / (1 + a) - ratio) / a;
      value -= (1 + shape) * y * ratio;
      byShape -= y * ratio + (1 + shape) * y * y * slope;
      byScale += (((1 + shape) * y) / (1 + a) - 1) / scale;
    }
    gradient[0] = byShape;
    gradient[1] = byScale;
    return value - excesses.length * Math.log(scale);
  };
  const [shape, scale] = maximise({ ranges, starts: [[0.1, 0.9]], evaluate }).params;
  return { shape, scale: scale * unit };
}

/** The residuals as they are, but for a generalised Pareto law in place of their lowest tenth. */
export function extremeValue(residuals: Float64Array): Innovations {
  const sorted = residuals.slice().sort();
  const n = sorted.length;
  const threshold = sorted[Math.floor(TAIL_SHARE * n)];
  const excesses = sorted.filter((z) => z < threshold).map((z) => threshold - z);
  const count = excesses.length;
  if (count < LEAST_EXCESSES) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `An extreme-value tail needs ${LEAST_EXCESSES} residuals in the lowest tenth; there are ${count}. ` +
        "Fit a longer sample, or choose another tail.",
    );
  }
  const { shape, scale } = fitPareto(excesses);
  const share = count / n;
  const excessAt = (probability: number) => {
    const log = Math.log(share / probability);
    return shape === 0 ? scale * log : (scale * Math.expm1(shape * log)) / shape;
  };
  const paretoMean = (probability: number) => threshold - (excessAt(probability) + scale) / (1 - shape);
  const body = sorted.subarray(count);
  return {
    quantile: (probability) =>
      probability < share
        ? threshold - excessAt(probability)
        : sortedQuantile(body, (probability - share) / (1 - share)),
    tailMean(probability) {
      if (probability <= share) return paretoMean(probability);
      const inBody = probability * n - count;
      const whole = Math.min(Math.floor(inBody), body.length - 1);
      const bodyTotal = sum(body.subarray(0, whole)) + (inBody - whole) * body[whole];
      return (count * paretoMean(share) + bodyTotal) / (probability * n);
    },
    sample(random, out) {
      for (let i = 0; i < out.length; i++) {
        const u = random.uniform();
        out[i] = u < share ? threshold - excessAt(u) : sorted[Math.floor(u * n)];
      }
    },
  };
}

import { cholesky, solveCholesky, zeros } from "../numerics/small-matrix.ts";

/** Rows of inputs, one after another, each with the variance that followed over a forecast made without them. */
export interface Examples {
  readonly width: number;
  readonly inputs: Float32Array;
  /** NaN leaves a row out. */
  readonly ratios: Float64Array;
}

const MOST_STEPS = 100;
/** In mean QLIKE. */
const TOLERANCE = 1e-7;

/** X'X plus the penalty: the expected Hessian of QLIKE, which is the same at every step. */
function information({ width, inputs, ratios }: Examples, penalties: readonly number[]): number[][] {
  const sums = new Float64Array(width * width);
  for (let row = 0; row < ratios.length; row++) {
    if (Number.isNaN(ratios[row])) continue;
    const at = row * width;
    for (let i = 0; i < width; i++) {
      const x = inputs[at + i];
      for (let j = 0; j <= i; j++) sums[i * width + j] += x * inputs[at + j];
    }
  }
  return penalties.map((penalty, i) => penalties.map((_, j) => sums[i * width + j] + (i === j ? penalty : 0)));
}

function lossAt({ width, inputs, ratios }: Examples, penalties: readonly number[], point: readonly number[]) {
  const weights = Float64Array.from(point);
  const descent = weights.map((weight, i) => -penalties[i] * weight);
  let loss = weights.reduce((total, weight, i) => total + (penalties[i] * weight * weight) / 2, 0);
  for (let row = 0; row < ratios.length; row++) {
    if (Number.isNaN(ratios[row])) continue;
    const at = row * width;
    let logForecast = 0;
    for (let i = 0; i < width; i++) logForecast += weights[i] * inputs[at + i];
    const ratio = ratios[row] * Math.exp(-logForecast);
    loss += logForecast + ratio;
    for (let i = 0; i < width; i++) descent[i] += (ratio - 1) * inputs[at + i];
  }
  return { loss, descent: [...descent] };
}

/**
 * The weights that minimise the total QLIKE of `exp(weights . inputs)` plus a ridge penalty, by Fisher's scoring: this is
 * a gamma regression with a log link. The loss is convex, so there is one optimum. The first input is the constant,
 * which is all but free.
 */
export function fitByQlike(examples: Examples, penalty: number): number[] {
  const penalties = zeros(examples.width).map((_, i) => (i === 0 ? 1 : penalty));
  const lower = cholesky(information(examples, penalties));
  if (!lower) throw new Error("A penalised Gram matrix is not positive definite");
  let weights = zeros(examples.width);
  let here = lossAt(examples, penalties, weights);
  for (let step = 0, length = 1; step < MOST_STEPS; step++) {
    const direction = solveCholesky(lower, here.descent);
    const promised = direction.reduce((total, value, i) => total + value * here.descent[i], 0);
    if (promised < TOLERANCE * examples.ratios.length) break;
    const tried = weights.map((weight, i) => weight + length * direction[i]);
    const there = lossAt(examples, penalties, tried);
    if (there.loss < here.loss - 0.1 * length * promised) [weights, here, length] = [tried, there, 1];
    else length /= 2;
  }
  return weights;
}

import { constant, type Tensor } from "../graph/tensor.ts";
import { channelsOf, type TimesFmConfig } from "./config.ts";

/**
 * The loss of each step, [..., step, 1]: the squared error of the mean, plus twice the pinball loss of each quantile.
 * `outputs` is [..., step x channel] and `targets` [..., step], both scaled as the tokens are. `spread`, [..., 1],
 * turns their difference into the loss's units. Beyond `linearFrom`, the squared error goes on as a line (Huber).
 */
export function stepLosses(
  config: TimesFmConfig,
  outputs: Tensor,
  { targets, spread, linearFrom }: { targets: Tensor; spread: Tensor; linearFrom?: number },
): Tensor {
  const errors = targets
    .reshape([...targets.shape, 1])
    .sub(outputs.reshape([...targets.shape, channelsOf(config)]))
    .mul(spread.reshape([...spread.shape, 1]));
  const [ofMean, ofQuantiles] = [errors.slice(-1, 0, 1), errors.slice(-1, 1)];
  // 2 max(q e, (q - 1) e) = |e| + (2 q - 1) e
  const pinball = ofQuantiles.abs().add(ofQuantiles.mul(constant(config.quantiles.map((q) => 2 * q - 1))));
  const squared = ofMean.square();
  const beyond = linearFrom === undefined ? null : ofMean.abs().sub(linearFrom).relu();
  return pinball.sum(-1).add(beyond ? squared.sub(beyond.square()) : squared);
}

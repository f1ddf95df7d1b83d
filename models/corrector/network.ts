import type { Corrector, CorrectorSpec } from "../../domain/neural/corrector.ts";
import { type CorrectorSample, channelCount } from "../../domain/neural/corrector-inputs.ts";
import { SEASON_INPUTS } from "../../domain/neural/seasons.ts";
import { sum } from "../../domain/numerics/statistics.ts";
import { gelu, table } from "../graph/layers.ts";
import { toOnnx } from "../graph/onnx.ts";
import { concat, constant, input, type Tensor } from "../graph/tensor.ts";
import { informerOutput } from "../informer/network.ts";
import { integratedGarch, recur } from "../recurrent/network.ts";
import { dense } from "../training/dense.ts";
import type { Features, NeuralNetwork, Scope } from "../training/network.ts";
import { applyNetwork } from "../training/trace.ts";

/** The logs of the most by which a correction may raise a variance, and lower it. Too low a risk is the worse fault. */
const [HIGHEST, LOWEST] = [2, -1];
const SEASON_WIDTH = 16;
const ZERO = { weight: 0, bias: 0 };

/** What each day ahead counts for in the loss: the inverse square of its distance, since near days can be known best. */
export function dayWeights(horizon: number): Float64Array {
  const weights = new Float64Array(horizon).map((_, k) => 1 / (k + 1) ** 2);
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The recurrent or attention layers, over past [batch, window, channel]. Gives [batch, horizon]. */
function fromPast(scope: Scope, spec: CorrectorSpec, past: Tensor, horizon: number): Tensor {
  if (spec.kind === "informer") return informerOutput(scope, spec, past, horizon);
  const days = past.transpose([1, 0, 2]);
  const shocks = days.slice(2, 0, 1).reshape([spec.window, scope.batch]);
  const garch = spec.coupling === "INTEGRATED" ? integratedGarch(scope, shocks, spec.window) : undefined;
  return dense(scope, "output", recur(scope, spec, days, garch), horizon, ZERO);
}

/**
 * One hidden layer, the same for each day ahead. It is kept apart from the past days, which show whether a series has
 * ranges: in a panel whose shares have none, a network would learn that only such series report earnings.
 */
function fromSeasons(scope: Scope, horizon: number): Tensor {
  const ahead = scope.input("ahead", [horizon, SEASON_INPUTS]).reshape([-1, SEASON_INPUTS]);
  const hidden = gelu(dense(scope, "seasons.hidden", ahead, SEASON_WIDTH));
  return dense(scope, "seasons.output", concat(1, [ahead, hidden]), 1, ZERO).reshape([scope.batch, horizon]);
}

/** Gives [batch, horizon] factors on the base's variance, all 1 before training. */
export function correctorNetwork({ spec, horizon }: Pick<Corrector, "spec" | "horizon">): NeuralNetwork {
  const { training, ...architecture } = spec;
  return {
    key: JSON.stringify(["corrector", architecture, horizon]),
    forward(scope) {
      const past = scope.input("past", [spec.window, channelCount(spec)]);
      // Deep layers overfit before they learn the plain effect of the latest day, so that has a path of its own.
      const direct = dense(scope, "direct", past.slice(1, -1).reshape([scope.batch, -1]), horizon, ZERO);
      // What the base has not drawn from the past soon fades, and neighbouring origins share their later days.
      const fading = table(1, horizon, (_, k) => 1 / (k + 1));
      const logs = fromPast(scope, spec, past, horizon).add(direct).mul(fading).add(fromSeasons(scope, horizon));
      return logs.div(HIGHEST).tanh().mul(HIGHEST).maximum(LOWEST).exp();
    },
    loss(factors, scope) {
      const qlike = scope.input("outcomes", [horizon]).div(factors).add(factors.log());
      return qlike
        .mul(constant(dayWeights(horizon)))
        .sum(1)
        .reshape([scope.batch]);
    },
  };
}

/** The network's inputs, where an example is an origin of one of some samples. */
export function correctorFeatures(
  sampleOf: (example: number) => CorrectorSample,
  originOf: (example: number) => number,
  horizon: number,
): Features {
  return {
    past: (example) => sampleOf(example).past(originOf(example)),
    ahead: (example) => sampleOf(example).seasons.ahead(originOf(example), horizon),
    outcomes: (example) => sampleOf(example).outcomes(originOf(example)),
  };
}

/** The base stays outside: the file takes what `correctorInputs` gives. */
export function exportCorrector(corrector: Corrector): Uint8Array {
  const { spec, horizon, members, seed } = corrector;
  const inputs = {
    past: input("past", [spec.window, channelCount(spec)]).reshape([1, -1]),
    ahead: input("ahead", [horizon, SEASON_INPUTS]),
  };
  const base = input("variancesAhead", [horizon]);
  const network = correctorNetwork(corrector);
  const each = members.map((weights) => applyNetwork(network, weights, inputs, seed));
  const variance = base.mul(each.length > 0 ? concat(0, each).mean(0).reshape([horizon]) : 1);
  return toOnnx({ variance }, { metadata: { spec: JSON.stringify(spec) } });
}

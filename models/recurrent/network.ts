import type { Target } from "../../domain/forecasting/forecaster.ts";
import type { RecurrentSpec, SequenceSpec } from "../../domain/neural/recurrent.ts";
import type { TrainingLoss } from "../../domain/neural/report.ts";
import { table } from "../graph/layers.ts";
import { concat, type Tensor } from "../graph/tensor.ts";
import { dense } from "../training/dense.ts";
import { type Network, type Scope, uniform } from "../training/network.ts";
import { encode } from "../transformer/encoder.ts";
import { gru, lstm, outputGateLstm } from "./cells.ts";
import { fittedGarch, garchVariances, learnedGarch } from "./garch.ts";

/** What a network is trained to forecast. */
export interface Task {
  readonly target: Target;
  readonly horizon: number;
}

/** How many days before the window a pipeline's GARCH filter starts. */
const WARM_UP = 250;
/** Of the training days' variance. It keeps logarithms and roots finite. */
export const VARIANCE_FLOOR = 1e-6;
/** Its softplus is 1, the variance of the scaled returns. */
const UNIT_BIAS = Math.log(Math.E - 1);
/** Adam undoes a gradient's scale, so this only keeps the variance layer from dominating the clipped norm. */
const SIDE_WEIGHT = 0.1;

export function isVariance(target: Target): boolean {
  return target === "SQUARED_RETURN" || target === "REALIZED_VARIANCE";
}

export function lossOf({ loss }: SequenceSpec, target: Target): TrainingLoss {
  return loss ?? (isVariance(target) ? "QLIKE" : "MSE");
}

/** How many returns a forecast reads. */
export function lookback(spec: SequenceSpec): number {
  return spec.window + (spec.kind === "recurrent" && spec.coupling === "PIPELINE" ? WARM_UP : 0);
}

/** The standard deviation of the `span` shocks up to each day; of fewer at the start of the window. */
function recentDeviation(shocks: Tensor, span: number): Tensor {
  const days = shocks.length(0);
  const average = table(days, days, (day, k) => (k <= day && k > day - span ? 1 / Math.min(span, day + 1) : 0));
  return average.matmul(shocks.square()).sub(average.matmul(shocks).square()).maximum(VARIANCE_FLOOR).sqrt();
}

/** Columns [day, batch] side by side: [day, batch, feature]. */
function stack(columns: Tensor[]): Tensor {
  return concat(
    2,
    columns.map((column) => column.reshape([...column.shape, 1])),
  );
}

/** The last state of the top layer, [batch, hidden]. `shocks` and `columns` are [day, batch]. */
function recur(scope: Scope, spec: RecurrentSpec, shocks: Tensor, columns: Tensor[]): Tensor {
  const { cell, coupling, window, hiddenSize: size, layers, dropout } = spec;
  if (coupling === "OUTPUT_GATE") return outputGateLstm(scope, shocks.reshape([-1, 1]), size, learnedGarch(scope));

  const piped = coupling === "PIPELINE" ? [garchVariances(fittedGarch(scope), shocks, window)] : [];
  const garch =
    coupling === "INTEGRATED"
      ? {
          variance: garchVariances(learnedGarch(scope), shocks, window).reshape([-1, 1]),
          gamma: scope.weight("gamma", [1], 0.1),
        }
      : undefined;
  let states: Tensor[] = [];
  for (let layer = 0; layer < layers; layer++) {
    const x = layer === 0 ? stack([...columns, ...piped]) : scope.dropout(concat(0, states), dropout);
    const sequence = x.reshape([window * scope.batch, -1]);
    states = (cell === "GRU" ? gru : lstm)(scope, sequence, { name: `layer${layer}`, size, garch });
  }
  return scope.dropout(states[window - 1], dropout);
}

/**
 * Reads `shocks`, the scaled returns, and gives [batch, 2 * horizon]: the variance of each day ahead, then its
 * target. It learns from `squaredShocks` and `targets`.
 */
export function sequenceNetwork(spec: SequenceSpec, { target, horizon }: Task): Network {
  const { training, search, seeds, ...architecture } = spec;

  function head(scope: Scope, name: string, state: Tensor): Tensor {
    // Small weights start a network at the variance of the training days; a lone state is a variance already.
    const isGarch = spec.kind === "recurrent" && spec.coupling === "OUTPUT_GATE";
    const initial = isGarch
      ? { weight: 1, bias: UNIT_BIAS - 1 }
      : { weight: uniform(state.length(1) * 16), bias: UNIT_BIAS };
    return dense(scope, name, state, horizon, initial).softplus().add(VARIANCE_FLOOR);
  }

  return {
    key: JSON.stringify([architecture, target, horizon]),

    forward(scope) {
      const shocks = scope.input("shocks", [lookback(spec)]).transpose([1, 0]); // [day, batch]
      const recent = shocks.slice(0, -spec.window);
      const columns = [recent, recent.abs(), recentDeviation(recent, 4), recentDeviation(recent, 5)];
      if (target === "REALIZED_VARIANCE") columns.push(scope.input("realized", [spec.window]).transpose([1, 0]).sqrt());
      const state =
        spec.kind === "recurrent"
          ? recur(scope, spec, shocks, columns)
          : encode(scope, stack(columns).transpose([1, 0, 2]), spec);

      const output = head(scope, "output", state);
      if (target === "SQUARED_RETURN") return concat(1, [output, output]);
      // Another target says too little about tomorrow's variance, which gets a layer of its own.
      const variance = head(scope, "variance", state.stopGradient());
      return concat(1, [variance, isVariance(target) ? output : output.sqrt()]);
    },

    loss(output, scope) {
      const [variance, forecast] = output.split(1, 2);
      const qlike = (f: Tensor, a: Tensor) => f.log().add(a.div(f)).mean(1);
      const actual = scope.input("targets", [horizon]);
      const loss = lossOf(spec, target) === "QLIKE" ? qlike(forecast, actual) : forecast.sub(actual).square().mean(1);
      if (target === "SQUARED_RETURN" || !scope.training) return loss;
      // The variance layer learns from this term, whose value is always 0, so the loss reported is the target's.
      const side = qlike(variance, scope.input("squaredShocks", [horizon])).mul(SIDE_WEIGHT);
      return loss.add(side.sub(side.stopGradient()));
    },
  };
}

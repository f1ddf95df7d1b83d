import type { Target } from "../../domain/forecasting/forecaster.ts";
import { ROLLING_DAYS } from "../../domain/forecasting/targets.ts";
import type { RecurrentSpec, SequenceSpec } from "../../domain/neural/recurrent.ts";
import type { TrainingLoss } from "../../domain/neural/report.ts";
import { table } from "../graph/layers.ts";
import { concat, type Tensor } from "../graph/tensor.ts";
import { dense } from "../training/dense.ts";
import { type Initial, type Network, type Scope, uniform } from "../training/network.ts";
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
const VARIANCE_FLOOR = 1e-6;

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

/**
 * The part of each coming 5-day variance that is already fixed, [batch, horizon]: the squared deviations of its
 * known days from their own mean, over 5. Whatever the other days bring can only add to it.
 */
function knownVariance(shocks: Tensor, horizon: number): Tensor {
  const days = ROLLING_DAYS - 1;
  const last = shocks.slice(1, -days);
  const isKnown = table(days, horizon, (day, step) => Number(day >= step));
  const counts = table(1, horizon, (_, step) => Math.max(1, days - step));
  const squares = last.square().matmul(isKnown).sub(last.matmul(isKnown).square().div(counts));
  return squares.relu().div(ROLLING_DAYS);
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

/** What the output layers read, [batch, hidden], from `shocks`, the scaled returns. */
function lastState(scope: Scope, spec: SequenceSpec, target: Target): Tensor {
  const shocks = scope.input("shocks", [lookback(spec)]).transpose([1, 0]); // [day, batch]
  const recent = shocks.slice(0, -spec.window);
  const columns = [recent, recent.abs(), recentDeviation(recent, 4), recentDeviation(recent, 5)];
  if (target === "REALIZED_VARIANCE") columns.push(scope.input("realized", [spec.window]).transpose([1, 0]).sqrt());
  if (spec.kind === "recurrent") return recur(scope, spec, shocks, columns);
  return encode(scope, stack(columns).transpose([1, 0, 2]), spec);
}

/** A variance for each day ahead, [batch, horizon], which starts at about `level`. */
function outputLayer(scope: Scope, name: string, state: Tensor, horizon: number, level = (_step: number) => 1): Tensor {
  // Started far from its level, a network saturates its state to get there. A lone state is taken to be near 1.
  const weight = state.length(1) === 1 ? 1 : uniform(16 * state.length(1));
  const bias: Initial = (_random, step) => Math.log(Math.expm1(level(step))) - Number(weight === 1);
  return dense(scope, name, state, horizon, { weight, bias }).softplus().add(VARIANCE_FLOOR);
}

/** For shocks of variance 1, the mean of what `knownVariance` leaves open. */
function unknownVariance(step: number): number {
  return Math.min(step + 1, ROLLING_DAYS - 1) / ROLLING_DAYS;
}

function qlike(forecast: Tensor, actual: Tensor): Tensor {
  return forecast.log().add(actual.div(forecast)).mean(1);
}

/** Gives [batch, 2 * horizon]: the variance of each day ahead, then its target. It learns from `targets`. */
export function sequenceNetwork(spec: SequenceSpec, { target, horizon }: Task): Network {
  const { training, search, seeds, ...architecture } = spec;
  return {
    key: JSON.stringify([architecture, target, horizon]),

    forward(scope) {
      const state = lastState(scope, spec, target);
      const isRolling = target === "ROLLING_VOLATILITY" && spec.knownDays;
      const output = outputLayer(scope, "output", state, horizon, isRolling ? unknownVariance : undefined);
      if (target === "SQUARED_RETURN") return concat(1, [output, output]);
      const whole = isRolling ? output.add(knownVariance(scope.input("shocks", [lookback(spec)]), horizon)) : output;
      // Another target says too little about the return's variance, which `varianceNetworks` trains afterwards.
      const variance = outputLayer(scope, "variance", state.stopGradient(), horizon);
      return concat(1, [variance, isVariance(target) ? whole : whole.sqrt()]);
    },

    loss(output, scope) {
      const forecast = output.slice(1, horizon);
      const actual = scope.input("targets", [horizon]);
      return lossOf(spec, target) === "QLIKE" ? qlike(forecast, actual) : forecast.sub(actual).square().mean(1);
    },
  };
}

/** The network cut in two: up to its last state, and the variance layer, which learns `squaredShocks` from `state`. */
export function varianceNetworks(spec: SequenceSpec, task: Task, width: number): { trunk: Network; layer: Network } {
  const { key } = sequenceNetwork(spec, task);
  const loss: Network["loss"] = (output, scope) => qlike(output, scope.input("squaredShocks", [task.horizon]));
  return {
    trunk: { key: `trunk of ${key}`, forward: (scope) => lastState(scope, spec, task.target), loss },
    layer: {
      key: `variance layer of ${key}`,
      forward: (scope) => outputLayer(scope, "variance", scope.input("state", [width]), task.horizon),
      loss,
    },
  };
}

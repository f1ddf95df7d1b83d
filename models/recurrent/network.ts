import { isVariance, type Target } from "../../domain/forecasting/forecaster.ts";
import { ROLLING_DAYS } from "../../domain/forecasting/targets.ts";
import type { RecurrentSpec, SequenceSpec } from "../../domain/neural/recurrent.ts";
import type { TrainingLoss } from "../../domain/neural/report.ts";
import { table } from "../graph/layers.ts";
import { concat, type Tensor } from "../graph/tensor.ts";
import { dense } from "../training/dense.ts";
import { type Initial, type NeuralNetwork, type Scope, uniform } from "../training/network.ts";
import { encode } from "../transformer/encoder.ts";
import { gru, type Layer, lstm, outputGateLstm } from "./cells.ts";
import { fittedGarch, garchVariances, learnedGarch } from "./garch.ts";

// In the order of the data: returns become daily features, a recurrent layer or the Transformer's encoder sums them
// up in one state, and output layers read the days ahead from that state.

/** What a network is trained to forecast. */
export interface ForecastGoal {
  readonly target: Target;
  readonly horizon: number;
}

/** How many days before the window a pipeline's GARCH filter starts. */
const WARM_UP = 250;
/** Of the training days' variance. It keeps logarithms and roots finite. */
const VARIANCE_FLOOR = 1e-6;

/** Gives [batch, 2 * horizon]: the variance of each day ahead, then its target. It learns from `targets`. */
export function sequenceNetwork(spec: SequenceSpec, task: ForecastGoal): NeuralNetwork {
  const { training, search, seeds, ...architecture } = spec;
  const { target, horizon } = task;
  return {
    key: JSON.stringify([architecture, target, horizon]),

    forward(scope) {
      const state = lastState(scope, spec, target); // [batch, hidden]
      const forecast = targetForecast(scope, spec, task, state); // [batch, horizon]
      if (target === "SQUARED_RETURN") return concat(1, [forecast, forecast]);
      // Another target says too little about the return's variance, which `varianceNetworks` trains afterwards.
      return concat(1, [outputLayer(scope, "variance", state.stopGradient(), horizon), forecast]);
    },

    loss(output, scope) {
      const forecast = output.slice(1, horizon);
      const actual = scope.input("targets", [horizon]);
      return lossOf(spec, target) === "QLIKE" ? qlike(forecast, actual) : forecast.sub(actual).square().mean(1);
    },
  };
}

/** What the output layers read, [batch, hidden]. The couplings differ only in where the GARCH variance enters. */
function lastState(scope: Scope, spec: SequenceSpec, target: Target): Tensor {
  const shocks = scope.input("shocks", [lookback(spec)]).transpose([1, 0]); // the scaled returns, [day, batch]
  const features = dailyFeatures(scope, shocks.slice(0, -spec.window), target);
  if (spec.kind === "transformer") return encode(scope, stack(features).transpose([1, 0, 2]), spec);

  switch (spec.coupling) {
    case "NONE":
      return recur(scope, spec, stack(features));
    case "PIPELINE":
      return recur(scope, spec, stack([...features, garchVariances(fittedGarch(scope), shocks, spec.window)]));
    case "INTEGRATED":
      return recur(scope, spec, stack(features), integratedGarch(scope, shocks, spec.window));
    case "OUTPUT_GATE":
      return outputGateLstm(scope, shocks.reshape([-1, 1]), spec.hiddenSize, learnedGarch(scope));
  }
}

/** How many returns a forecast reads. */
export function lookback(spec: SequenceSpec): number {
  return spec.window + (spec.kind === "recurrent" && spec.coupling === "PIPELINE" ? WARM_UP : 0);
}

/** What is known of each day of the window. `shocks` and each feature are [day, batch]. */
function dailyFeatures(scope: Scope, shocks: Tensor, target: Target): Tensor[] {
  const features = [shocks, shocks.abs(), recentDeviation(shocks, 4), recentDeviation(shocks, 5)];
  if (target !== "REALIZED_VARIANCE") return features;
  const realized = scope.input("realized", [shocks.length(0)]).transpose([1, 0]);
  return [...features, realized.sqrt()];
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

/** What an integrated cell adds, from shocks [day, batch]. */
export function integratedGarch(scope: Scope, shocks: Tensor, window: number): Layer["garch"] {
  const variance = garchVariances(learnedGarch(scope), shocks, window).reshape([-1, 1]);
  return { variance, gamma: scope.weight("gamma", [1], 0.1) };
}

/** Runs the recurrent layers over [day, batch, feature], and gives the last state of the top one, [batch, hidden]. */
export function recur(scope: Scope, spec: RecurrentSpec, features: Tensor, garch?: Layer["garch"]): Tensor {
  const { window, hiddenSize: size, layers, dropout } = spec;
  const cell = spec.cell === "GRU" ? gru : lstm;
  let states: Tensor[] = []; // one [batch, hidden] for each day
  for (let layer = 0; layer < layers; layer++) {
    const x = layer === 0 ? features : scope.dropout(concat(0, states), dropout);
    states = cell(scope, x.reshape([window * scope.batch, -1]), { name: `layer${layer}`, size, garch });
  }
  return scope.dropout(states[window - 1], dropout);
}

/** The target on each day ahead, [batch, horizon]. The layer gives a variance, so a volatility is its root. */
function targetForecast(scope: Scope, spec: SequenceSpec, { target, horizon }: ForecastGoal, state: Tensor): Tensor {
  if (target === "ROLLING_VOLATILITY" && spec.knownDays) {
    const unknown = outputLayer(scope, "output", state, horizon, unknownVariance);
    return unknown.add(knownVariance(scope.input("shocks", [lookback(spec)]), horizon)).sqrt();
  }
  const variance = outputLayer(scope, "output", state, horizon);
  return isVariance(target) ? variance : variance.sqrt();
}

/** A variance for each day ahead, [batch, horizon], which starts at about `level`. */
function outputLayer(scope: Scope, name: string, state: Tensor, horizon: number, level = (_step: number) => 1): Tensor {
  // Started far from its level, a network saturates its state to get there. A lone state is taken to be near 1.
  const weight = state.length(1) === 1 ? 1 : uniform(16 * state.length(1));
  const bias: Initial = (_random, step) => Math.log(Math.expm1(level(step))) - Number(weight === 1);
  return dense(scope, name, state, horizon, { weight, bias }).softplus().add(VARIANCE_FLOOR);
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

/** For shocks of variance 1, the mean of what `knownVariance` leaves open. */
function unknownVariance(step: number): number {
  return Math.min(step + 1, ROLLING_DAYS - 1) / ROLLING_DAYS;
}

export function lossOf({ loss }: SequenceSpec, target: Target): TrainingLoss {
  return loss ?? (isVariance(target) ? "QLIKE" : "MSE");
}

function qlike(forecast: Tensor, actual: Tensor): Tensor {
  return forecast.log().add(actual.div(forecast)).mean(1);
}

/** The network cut in two: up to its last state, and the variance layer, which learns `squaredShocks` from `state`. */
export function varianceNetworks(
  spec: SequenceSpec,
  task: ForecastGoal,
  width: number,
): { trunk: NeuralNetwork; layer: NeuralNetwork } {
  const { key } = sequenceNetwork(spec, task);
  const loss: NeuralNetwork["loss"] = (output, scope) => qlike(output, scope.input("squaredShocks", [task.horizon]));
  return {
    trunk: { key: `trunk of ${key}`, forward: (scope) => lastState(scope, spec, task.target), loss },
    layer: {
      key: `variance layer of ${key}`,
      forward: (scope) => outputLayer(scope, "variance", scope.input("state", [width]), task.horizon),
      loss,
    },
  };
}

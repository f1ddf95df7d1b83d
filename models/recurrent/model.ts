import type { Notice } from "../../domain/errors.ts";
import { isVariance, type Prediction } from "../../domain/forecasting/forecaster.ts";
import type { SequenceSpec } from "../../domain/neural/recurrent.ts";
import type { Hyperparameters } from "../../domain/neural/report.ts";
import { column, type History } from "../../domain/series/history.ts";
import type { Engine } from "../graph/engine.ts";
import { toOnnx } from "../graph/onnx.ts";
import { input, type Tensor } from "../graph/tensor.ts";
import type { Features, NeuralNetwork, Weights } from "../training/network.ts";
import { evaluator } from "../training/predict.ts";
import { type Scaler, scaled } from "../training/scaler.ts";
import { applyNetwork } from "../training/trace.ts";
import { type ForecastGoal, lookback, sequenceNetwork } from "./network.ts";

/** A trained model: all that it needs to forecast. */
export interface SequenceState extends ForecastGoal {
  readonly hyperparameters: Hyperparameters;
  readonly scaler: Scaler;
  /** The largest mean squared shock of a training window. */
  readonly wildest: number;
  /** The weights of each seed. The forecast is the mean of theirs. */
  readonly members: readonly Weights[];
}

/** The spec with the sizes that were trained, which a search may have changed. */
export function specWith(spec: SequenceSpec, { hiddenSize, layers, dropout }: Hyperparameters): SequenceSpec {
  return { ...spec, hiddenSize, layers, dropout };
}

function networkOf(spec: SequenceSpec, state: SequenceState): NeuralNetwork {
  return sequenceNetwork(specWith(spec, state.hyperparameters), state);
}

/** What turns the network's target back into natural units. */
export function targetUnit({ target, scaler }: Pick<SequenceState, "target" | "scaler">): number {
  return isVariance(target) ? scaler.deviation ** 2 : scaler.deviation;
}

/** The network's inputs, where `historyOf` gives each example's days up to its origin. */
export function inputFeatures(spec: SequenceSpec, scaler: Scaler, historyOf: (example: number) => History): Features {
  const days = lookback(spec);
  return {
    shocks(example) {
      const known = scaled(column(historyOf(example), "returns").subarray(-days), scaler);
      // Only a pipeline's warm-up reaches back before the sample, and there each day counts as an average one.
      const shocks = new Float32Array(days).fill(1);
      shocks.set(known, days - known.length);
      return shocks;
    },
    realized: (example) =>
      scaled(column(historyOf(example), "realizedVariance").subarray(-spec.window), {
        mean: 0,
        deviation: scaler.deviation ** 2,
      }),
  };
}

export function meanSquaredShock(returns: Float64Array, { mean, deviation }: Scaler): number {
  return returns.reduce((total, value) => total + ((value - mean) / deviation) ** 2, 0) / returns.length;
}

function rangeNotices(spec: SequenceSpec, { scaler, wildest }: SequenceState, history: History): Notice[] {
  const ratio = Math.sqrt(meanSquaredShock(column(history, "returns").subarray(-spec.window), scaler) / wildest);
  if (!(ratio > 1)) return [];
  const message =
    `The last ${spec.window} days were more volatile than any that the network was trained on. A network's ` +
    "forecast levels off there and may be far too low: compare it with a GARCH model.";
  return [{ code: "BEYOND_TRAINING_RANGE", message }];
}

export async function forecastEach(
  engine: Engine,
  spec: SequenceSpec,
  state: SequenceState,
  histories: readonly History[],
  horizon: number,
): Promise<Prediction[]> {
  const { scaler, members } = state;
  const evaluate = evaluator(engine, networkOf(spec, state), "output");
  const features = inputFeatures(spec, scaler, (example) => histories[example]);
  const means = histories.map(() => new Float64Array(2 * state.horizon));
  for (const weights of members) {
    const outputs = await evaluate({ weights, features, examples: [...histories.keys()] });
    for (const [example, output] of outputs.entries()) {
      for (const [k, value] of output.entries()) means[example][k] += value / members.length;
    }
  }
  return means.map((output, example) => {
    const part = (start: number, unit: number) => output.slice(start, start + horizon).map((value) => value * unit);
    return {
      mean: new Float64Array(horizon).fill(scaler.mean),
      variance: part(0, scaler.deviation ** 2),
      ...(state.target !== "SQUARED_RETURN" && { target: part(state.horizon, targetUnit(state)) }),
      notices: rangeNotices(spec, state, histories[example]),
    };
  });
}

/** `returns` in, oldest first, and `variance` out; also `target`, unless that is the squared return. */
export function exportModel(spec: SequenceSpec, state: SequenceState): Uint8Array {
  const { scaler, members, target } = state;
  const inputs: Record<string, Tensor> = {
    shocks: input("returns", [lookback(spec)])
      .sub(scaler.mean)
      .div(scaler.deviation)
      .reshape([1, -1]),
    realized: input("realizedVariance", [spec.window]).div(scaler.deviation ** 2),
  };
  const network = networkOf(spec, state);
  const total = members.map((weights) => applyNetwork(network, weights, inputs)).reduce((sum, each) => sum.add(each));
  const [variance, forecast] = total.div(members.length).reshape([-1]).split(0, 2);
  return toOnnx(
    {
      variance: variance.mul(scaler.deviation ** 2),
      ...(target !== "SQUARED_RETURN" && { target: forecast.mul(targetUnit(state)) }),
    },
    { metadata: { target, mean: String(scaler.mean) } },
  );
}

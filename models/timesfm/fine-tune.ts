import { countBefore, type Day } from "../../domain/calendar/day.ts";
import type { TrainingMonitor } from "../../domain/forecasting/forecaster.ts";
import { LEAST_CONTEXT, type TimesFmSpec } from "../../domain/neural/timesfm.ts";
import { originsFrom, type Split, splitOrigins, type TrainingSettings } from "../../domain/neural/training.ts";
import { inBatches } from "../../domain/numerics/batches.ts";
import { variance } from "../../domain/numerics/statistics.ts";
import type { History } from "../../domain/series/history.ts";
import { type Shape, sizeOf } from "../graph/shape.ts";
import type { Features, NeuralNetwork, Weights } from "../training/network.ts";
import { type Trained, train } from "../training/train.ts";
import { type Checkpoint, frozenWeight } from "./checkpoint.ts";
import { checkBatch } from "./config.ts";
import { BLOCKS, weightShapes } from "./layout.ts";
import { stepLosses } from "./loss.ts";
import { encode, lastStates, residualBlock, type WeightOf } from "./network.ts";
import { CHUNK, encodeSeries, makeRoom, type TimesFm } from "./pass.ts";
import { writeTokens } from "./patches.ts";
import { contextAt, type Window, windowOf } from "./variances.ts";

export interface TuningShape {
  /** Linear probing trains all but the transformer, so gradients pass back through it. Otherwise, the output block. */
  readonly probing: boolean;
  readonly patches: number;
  /** Later steps get no gradient, so their rows of the output block are left out. */
  readonly steps: number;
}

/** The learning rate falls to a tenth over this many steps, and stays there. */
const DECAY_STEPS = 40_000;
const ADAM_EPSILON = 1e-7;

function isTuned(weight: string, probing: boolean): boolean {
  return probing ? !weight.startsWith("decoder.layers.") : weight.startsWith("horizon_ff_layer.");
}

/** A 2.0 checkpoint as a network to train. It reads `tokens` and `last` when probing, and `state` otherwise. */
export function tuningNetwork(checkpoint: Checkpoint, { probing, patches, steps }: TuningShape): NeuralNetwork {
  const { config } = checkpoint;
  const shapes = weightShapes(config, steps);
  return {
    key: `timesfm tuning ${checkpoint.key} ${probing && patches} ${steps}`,
    forward(scope) {
      const weight: WeightOf = (name) => {
        const shape = shapes.get(name) as Shape;
        // Training is always given its starting weights. Were it not, NaN would stop it.
        return isTuned(name, probing) ? scope.weight(name, shape, NaN) : frozenWeight(checkpoint, name, shape);
      };
      const stack = () => encode(config, weight, scope.input("tokens", [patches, 2 * config.patchLength]));
      const state = probing ? lastStates(stack(), scope.input("last", [1])) : scope.input("state", [config.width]);
      return residualBlock(state, weight, BLOCKS["timesfm-2.0"].output);
    },
    loss: (outputs, scope) =>
      stepLosses(config, outputs, { targets: scope.input("targets", [steps]), spread: scope.input("spread", [1]) })
        .mean(1)
        .reshape([-1]),
  };
}

/** The checkpoint's own values of the weights that are to be tuned. */
export async function startingWeights(checkpoint: Checkpoint, { probing, steps }: TuningShape): Promise<Weights> {
  const tuned = [...weightShapes(checkpoint.config, steps)].filter(([name]) => isTuned(name, probing));
  const values = await Promise.all(tuned.map(([name, shape]) => checkpoint.read(name, sizeOf(shape))));
  return Object.fromEntries(tuned.map(([name], k) => [name, values[k]]));
}

/**
 * The examples of a first fit, or, after a fit that ended on `tunedThrough`, those whose targets are new: four
 * fifths to train on and the rest to validate on. Null where too few days are new.
 */
export function tuningSplit(
  history: History,
  { validateFrom }: TrainingSettings,
  steps: number,
  tunedThrough: Day | null,
): Split | null {
  if (tunedThrough === null) return splitOrigins(history, { window: LEAST_CONTEXT, horizon: steps, validateFrom });
  const { days } = history;
  const firstNew = Math.max(LEAST_CONTEXT, countBefore(days, tunedThrough + 1));
  const trainingDays = firstNew + Math.round(0.8 * (days.length - firstNew));
  const training = originsFrom(firstNew - 1, trainingDays - 1 - steps);
  const validation = originsFrom(trainingDays - 1, days.length - 1 - steps);
  return training.length >= 8 && validation.length >= 2 ? { trainingDays, training, validation } : null;
}

export interface TuningOptions {
  readonly spec: TimesFmSpec;
  readonly settings: TrainingSettings;
  readonly variances: Float64Array;
  readonly split: Split;
  readonly steps: number;
  readonly seed: number;
  readonly monitor?: TrainingMonitor;
}

interface Example {
  readonly last: number;
  /** Where the stack is frozen from end to end, what it gives is computed once. */
  readonly state?: Float32Array;
  readonly targets: Float64Array;
  readonly spread: number;
}

/** Trains on from `model.tuned`, or from the checkpoint itself. */
export async function fineTune(model: TimesFm, options: TuningOptions): Promise<Trained> {
  const { spec, settings, variances, split, steps, seed, monitor } = options;
  const { config } = model.checkpoint;
  const shape = { probing: spec.fineTuning === "LINEAR_PROBE", patches: spec.context / config.patchLength, steps };
  if (shape.probing) checkBatch(config, spec.context, settings.batchSize);
  const context = (origin: number) => contextAt(variances, origin, spec, config.patchLength);
  const tokensOf = ({ values }: Window) => {
    const tokens = new Float32Array(2 * spec.context);
    return { tokens, ...writeTokens(config, values, tokens) };
  };

  // The loss is in units of the training days' deviation. In raw variances the squared term would be 1e4 times too weak.
  const trainingDays = windowOf(variances, 0, split.trainingDays, spec.log);
  const lossUnit = trainingDays.unit * Math.sqrt(variance(trainingDays.values, 0)) || 1;
  const examples: Example[] = [];
  const origins = [...split.training, ...split.validation];
  for (const chunk of inBatches(origins, CHUNK)) {
    const windows = chunk.map(context);
    const series = windows.map(({ values }) => values);
    const encoded = shape.probing ? [] : await encodeSeries(model, series, shape.patches);
    for (const [i, origin] of chunk.entries()) {
      const { fromVariance, unit } = windows[i];
      const { mean, deviation, last } = tokensOf(windows[i]);
      const ahead = variances.subarray(origin + 1, origin + 1 + steps);
      const targets = ahead.map((value) => (fromVariance(value) - mean) / deviation);
      examples[origin] = { last, state: encoded[i]?.state, targets, spread: (deviation * unit) / lossUnit };
    }
  }
  const features: Features = {
    tokens: (origin) => tokensOf(context(origin)).tokens,
    last: (origin) => [examples[origin].last],
    state: (origin) => examples[origin].state ?? [],
    targets: (origin) => examples[origin].targets,
    spread: (origin) => [examples[origin].spread],
  };

  const network = tuningNetwork(model.checkpoint, shape);
  if (shape.probing) await makeRoom(model, network.key);
  return train(model.engine, network, {
    features,
    split,
    settings,
    seed,
    monitor,
    weights: model.tuned?.weights ?? (await startingWeights(model.checkpoint, shape)),
    epsilon: ADAM_EPSILON,
    schedule: ({ step }) => 0.55 + 0.45 * Math.cos(Math.PI * Math.min(1, step / DECAY_STEPS)),
  });
}

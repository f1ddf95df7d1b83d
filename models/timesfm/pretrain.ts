import { countBefore, type Day, formatDay } from "../../domain/calendar/day.ts";
import { checkSize } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import type { TrainingMonitor } from "../../domain/forecasting/forecaster.ts";
import type { Given } from "../../domain/forecasting/settings.ts";
import { PRETRAINING_DEFAULTS } from "../../domain/neural/checkpoint.ts";
import { resolveTraining } from "../../domain/neural/training.ts";
import { mean, sum } from "../../domain/numerics/statistics.ts";
import type { Engine } from "../graph/engine.ts";
import type { Shape } from "../graph/shape.ts";
import type { StoredTensor } from "../safetensors.ts";
import { type Features, type Initial, type NeuralNetwork, uniform } from "../training/network.ts";
import { cosineSchedule, type Trained, train } from "../training/train.ts";
import { checkBatch, checkContext, DECILES, type TimesFmConfig } from "./config.ts";
import { type DatedVariances, standInNotices } from "./corpus.ts";
import { BLOCKS, FREQUENCY_EMBEDDING, weightShapes } from "./layout.ts";
import { stepLosses } from "./loss.ts";
import { encode, residualBlock, type WeightOf } from "./network.ts";
import { writeTokens } from "./patches.ts";
import { windowOf } from "./variances.ts";

// Trains a small TimesFM 2.0 from nothing. Every patch of a window forecasts the days that follow it, and every window
// is read both in levels and in logs, so that one checkpoint serves any context and either form.

export interface PretrainingOptions extends Given<typeof PRETRAINING_DEFAULTS> {
  /** No later day is read. */
  readonly cutOff: Day;
  readonly monitor?: TrainingMonitor;
}

export interface Pretrained extends Omit<Trained, "weights"> {
  readonly config: TimesFmConfig;
  readonly tensors: Map<string, StoredTensor>;
  /** The series that were used, how many days they have in all, and the last of those days. */
  readonly series: readonly DatedVariances[];
  readonly days: number;
  readonly lastDay: Day;
  readonly validateFrom: Day;
  readonly notices: readonly Notice[];
}

const PATCH = 32;
const HEAD_SIZE = 16;
const LEAST_DAYS = 250;
const VALIDATION_SHARE = 0.1;
const MOST_VALIDATION_WINDOWS = 1_024;
const STEPS_PER_EPOCH = 200;
/** Errors of a variance are so heavy-tailed that a few days would otherwise make the whole gradient. */
const HUBER_FROM = 3;

function smallConfig(width: number, layers: number): TimesFmConfig {
  if (checkSize("width", width, HEAD_SIZE, 512) % HEAD_SIZE !== 0) {
    throw new DomainError("OUT_OF_RANGE", `width must be a multiple of ${HEAD_SIZE}; got ${width}.`);
  }
  return {
    architecture: "timesfm-2.0",
    layers: checkSize("layers", layers, 1, 12),
    heads: width / HEAD_SIZE,
    width,
    innerWidth: width,
    patchLength: PATCH,
    // A quarter of Google's 128 steps, since the output block would otherwise be most of so small a network.
    outputLength: 32,
    quantileLength: 0,
    quantiles: DECILES,
    decodeChannel: 0,
    normEpsilon: 1e-6,
    tolerance: 1e-6,
    positionSignal: false,
  };
}

function initial(name: string, shape: Shape): Initial {
  if (name.endsWith("norm.weight")) return 1;
  if (shape.length === 1 || name === FREQUENCY_EMBEDDING) return 0;
  const { hidden, residual } = BLOCKS["timesfm-2.0"].input;
  const draw = uniform(shape[1]) as Exclude<Initial, number>;
  // No window is padded, so the weights of the padding flags are never trained. At zero they do no harm.
  const readsFlags = name.startsWith(hidden) || name.startsWith(residual);
  return (random, entry) => (readsFlags && entry % shape[1] >= PATCH ? 0 : draw(random, entry));
}

function pretrainingNetwork(config: TimesFmConfig, patches: number): NeuralNetwork {
  const shapes = weightShapes(config);
  const steps = config.outputLength;
  return {
    key: `timesfm pretraining ${JSON.stringify(config)} ${patches}`,
    forward(scope) {
      const weight: WeightOf = (name) => {
        const shape = shapes.get(name) as Shape;
        return scope.weight(name, shape, initial(name, shape));
      };
      const states = encode(config, weight, scope.input("tokens", [patches, 2 * PATCH]));
      return residualBlock(states, weight, BLOCKS["timesfm-2.0"].output); // [batch, patch, step x channel]
    },
    loss(outputs, scope) {
      const [targets, spread] = [scope.input("targets", [patches, steps]), scope.input("spread", [patches, 1])];
      return stepLosses(config, outputs, { targets, spread, linearFrom: HUBER_FROM })
        .mul(scope.input("shares", [patches, steps, 1]))
        .sum([1, 2])
        .reshape([-1]);
    },
  };
}

/** A window that ends before row `end`. Its patches are scored on the rows from `from` up to `to`. */
interface Example {
  readonly variances: Float64Array;
  readonly log: boolean;
  readonly end: number;
  readonly from: number;
  readonly to: number;
}

function exampleInputs(config: TimesFmConfig, patches: number, { variances, log, end, from, to }: Example) {
  const steps = config.outputLength;
  const start = end - PATCH * Math.min(patches, Math.floor(end / PATCH));
  const window = windowOf(variances, start, end, log);
  const tokens = new Float32Array(2 * PATCH * patches);
  const scale = writeTokens(config, window.values, tokens);
  const [targets, shares] = [new Float32Array(patches * steps), new Float32Array(patches * steps)];
  const spread = new Float32Array(patches);
  for (let patch = 0; patch <= scale.last; patch++) {
    const next = (patch + 1) * PATCH;
    // An error counts in logs, or in levels relative to the patch's own mean, so that calm days weigh as much as wild.
    const unit = log ? 1 : mean(window.values.subarray(next - PATCH, next));
    if (!(unit > 0)) continue;
    spread[patch] = scale.deviation / unit;
    for (let k = Math.max(0, from - start - next); k < Math.min(steps, to - start - next); k++) {
      const value = window.values[next + k] ?? window.fromVariance(variances[start + next + k]);
      targets[patch * steps + k] = (value - scale.mean) / scale.deviation;
      shares[patch * steps + k] = 1 / (k + 1);
    }
  }
  const total = sum(shares) || 1;
  return { tokens, targets, spread, shares: shares.map((share) => share / total) };
}

/** Every window, in both forms. The last tenth of the days, by date over all the series, is for validation. */
function splitExamples(series: readonly DatedVariances[]) {
  const pooled = Int32Array.from(series.flatMap(({ days }) => [...days])).sort();
  const validateFrom = pooled[Math.floor((1 - VALIDATION_SHARE) * pooled.length)];
  const [training, validation]: Example[][] = [[], []];
  const stride = Math.ceil((2 * VALIDATION_SHARE * pooled.length) / MOST_VALIDATION_WINDOWS);
  for (const { days, values: variances } of series) {
    const [boundary, length] = [countBefore(days, validateFrom), days.length];
    for (let end = PATCH; end < length; end++) {
      for (const log of [true, false]) {
        if (end < boundary) training.push({ variances, log, end, from: 0, to: boundary });
        else if ((length - 1 - end) % stride === 0)
          validation.push({ variances, log, end, from: boundary, to: length });
      }
    }
  }
  return { training, validation, validateFrom, days: pooled.length, lastDay: pooled[pooled.length - 1] };
}

export async function pretrain(
  engine: Engine,
  all: readonly DatedVariances[],
  options: PretrainingOptions,
): Promise<Pretrained> {
  const setting = (name: keyof typeof PRETRAINING_DEFAULTS) => options[name] ?? PRETRAINING_DEFAULTS[name];
  const config = smallConfig(setting("width"), setting("layers"));
  const patches = checkContext(config, setting("context")) / PATCH;
  const settings = resolveTraining(options, PRETRAINING_DEFAULTS);
  checkBatch(config, PATCH * patches, settings.batchSize);
  const seed = checkSize("seed", setting("seed"), 0, 2 ** 31 - 1);

  const upToCutOff = all.map(({ days, values, ...rest }) => {
    const known = countBefore(days, options.cutOff + 1);
    return { ...rest, days: days.subarray(0, known), values: values.subarray(0, known) };
  });
  const isUsable = ({ values }: DatedVariances) =>
    values.length > 2 * PATCH && values.some((value) => value !== values[0]);
  const series = upToCutOff.filter(isUsable);
  const notices = upToCutOff
    .filter((each) => !isUsable(each))
    .map(({ symbol }) => ({
      code: "SERIES_LEFT_OUT" as const,
      message: `${symbol} was left out: it needs more than ${2 * PATCH} days that vary, up to the cut-off.`,
    }));
  if (!series.some(({ days }) => days.length >= LEAST_DAYS)) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `Pretraining needs a series with at least ${LEAST_DAYS} days that vary, up to the cut-off of ` +
        `${formatDay(options.cutOff)}. Choose a later cut-off, or give more history.`,
    );
  }
  const { training, validation, ...extent } = splitExamples(series);
  const examples = [...training, ...validation];

  // The trainer asks for one input at a time, so a batch's inputs are kept until the next batch.
  const prepared = new Map<number, ReturnType<typeof exampleInputs>>();
  const inputsOf = (example: number) => {
    if (!prepared.has(example) && prepared.size >= 2 * settings.batchSize) prepared.clear();
    const inputs = prepared.get(example) ?? exampleInputs(config, patches, examples[example]);
    prepared.set(example, inputs);
    return inputs;
  };
  const features: Features = Object.fromEntries(
    (["tokens", "targets", "spread", "shares"] as const).map((name) => [name, (k: number) => inputsOf(k)[name]]),
  );
  const { weights, ...run } = await train(engine, pretrainingNetwork(config, patches), {
    features,
    split: { training: [...training.keys()], validation: validation.map((_, k) => training.length + k) },
    settings,
    seed,
    monitor: options.monitor,
    stepsPerEpoch: STEPS_PER_EPOCH,
    schedule: cosineSchedule(0.1),
    averaging: 0.995,
  });
  if (run.bestEpoch === 0) {
    const message = "No epoch did better than random weights, so nothing was installed. Try a lower learning rate.";
    throw new DomainError("NOT_IMPROVED", message);
  }
  const tensors = new Map([...weightShapes(config)].map(([name, shape]) => [name, { shape, data: weights[name] }]));
  return { ...run, ...extent, config, tensors, series, notices: [...notices, ...standInNotices(series)] };
}

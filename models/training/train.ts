import type { Day } from "../../domain/calendar/day.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import type { TrainingMonitor } from "../../domain/forecasting/forecaster.ts";
import type { EpochLosses, SeedRun, TrainingReport } from "../../domain/neural/report.ts";
import type { Split, TrainingSettings } from "../../domain/neural/training.ts";
import { Random } from "../../domain/numerics/random.ts";
import type { Engine } from "../graph/engine.ts";
import type { Features, NeuralNetwork, Weights } from "./network.ts";
import { evaluator } from "./predict.ts";
import { type OptimizerState, type StepSettings, TrainingStep } from "./step.ts";
import { initialWeights } from "./trace.ts";

/** Examples that are in memory together. */
export interface Portion {
  readonly features: Features;
  readonly examples: readonly number[];
}

/** Data that come a portion at a time, so that there may be more than memory holds. */
export interface Portions {
  readonly trainingCount: number;
  /** All of the training examples, grouped as `random` has it. */
  training(random: Random): AsyncIterable<Portion> | Iterable<Portion>;
  validation(): AsyncIterable<Portion> | Iterable<Portion>;
}

export interface TrainOptions extends Pick<StepSettings, "epsilon" | "averaging"> {
  readonly features: Features;
  readonly split: Pick<Split, "training" | "validation">;
  readonly settings: Omit<TrainingSettings, "validateFrom">;
  /** Fixes the starting weights, the order of the examples and every random draw. */
  readonly seed: number;
  /** Where to start, in place of random weights. */
  readonly weights?: Weights;
  /** Multiplies the learning rate. `step` and `epoch` count from 0; `steps` is the most that there can be. */
  readonly schedule?: (progress: { step: number; steps: number; epoch: number }) => number;
  /** An epoch ends after this many batches, even if examples are left. */
  readonly stepsPerEpoch?: number;
  readonly monitor?: TrainingMonitor;
}

/** Plain data. A `bestEpoch` of 0 means that the starting weights were never beaten. */
export interface Trained extends SeedRun {
  /** Those of the best epoch; their moving average, if one was kept. */
  readonly weights: Weights;
  readonly weightCount: number;
  readonly epochs: readonly EpochLosses[];
  /** Whether the validation loss had stopped falling, as against the epochs running out. */
  readonly stoppedEarly: boolean;
}

/** All that an epoch depends on: its random numbers come from the seed and its own number. */
interface Checkpoint {
  readonly state: OptimizerState;
  readonly epochs: readonly EpochLosses[];
  readonly best: { readonly epoch: number; readonly loss: number; readonly weights: Float32Array };
}

/** Falls from 1 to `floor` along half a cosine, over the whole of training. */
export function cosineSchedule(floor: number): TrainOptions["schedule"] {
  return ({ step, steps }) => floor + ((1 - floor) * (1 + Math.cos((Math.PI * step) / steps))) / 2;
}

export function shuffled(examples: readonly number[], random: Random): number[] {
  const order = [...examples];
  for (let k = order.length - 1; k > 0; k--) {
    const other = random.integer(k + 1);
    [order[k], order[other]] = [order[other], order[k]];
  }
  return order;
}

function divergence(epoch: number, what: string, { learningRate }: TrainOptions["settings"]): DomainError {
  return new DomainError(
    "TRAINING_DIVERGED",
    `Training diverged in epoch ${epoch}: ${what}. Choose a learningRate below ${learningRate}, ` +
      "or look for bad prints in the data.",
  );
}

export function onePortion({ features, split }: Pick<TrainOptions, "features" | "split">): Portions {
  return {
    trainingCount: split.training.length,
    training: () => [{ features, examples: split.training }],
    validation: () => [{ features, examples: split.validation }],
  };
}

/** Trains by Adam until the validation loss stops falling, and answers with the best weights seen. */
export function train(engine: Engine, network: NeuralNetwork, options: TrainOptions): Promise<Trained> {
  return trainInPortions(engine, network, onePortion(options), options);
}

export async function trainInPortions(
  engine: Engine,
  network: NeuralNetwork,
  data: Portions,
  options: Omit<TrainOptions, "features" | "split">,
): Promise<Trained> {
  const { settings, seed, monitor, epsilon, averaging } = options;
  const batchSize = Math.min(settings.batchSize, data.trainingCount);
  const batchesOf = (examples: number) => Math.min(Math.ceil(examples / batchSize), options.stepsPerEpoch ?? Infinity);
  const steps = batchesOf(data.trainingCount) * settings.epochs;
  const step = new TrainingStep(network, batchSize);
  const lossesOf = evaluator(engine, network, "loss", batchSize);

  async function validate(weights: Float32Array, epoch: number): Promise<number> {
    let [total, count] = [0, 0];
    for await (const portion of data.validation()) {
      for (const [each] of await lossesOf({ ...portion, weights: step.unpack(weights), seed })) total += each;
      count += portion.examples.length;
    }
    const loss = total / count;
    if (Number.isFinite(loss) && weights.every(Number.isFinite)) return loss;
    throw divergence(epoch, "the validation loss or a weight is not finite", settings);
  }

  async function begin(): Promise<Checkpoint> {
    const state = step.start(options.weights ?? initialWeights(network, seed));
    return { state, epochs: [], best: { epoch: 0, loss: await validate(state.weights, 0), weights: state.weights } };
  }

  async function runEpoch({ state: before, epochs, best }: Checkpoint): Promise<Checkpoint> {
    const epoch = epochs.length + 1;
    const random = new Random(seed, epoch);
    let [state, total] = [before, 0];
    for await (const { features, examples } of data.training(random)) {
      const order = shuffled(examples, random);
      state = await step.run(engine, state, {
        features,
        // Shapes are fixed, so the last batch is filled up from the start of the order.
        batches: Array.from({ length: batchesOf(order.length) }, (_, batch) =>
          Array.from({ length: batchSize }, (_, row) => order[(batch * batchSize + row) % order.length]),
        ),
        random,
        learningRate: settings.learningRate,
        schedule: (taken) => options.schedule?.({ step: taken, steps, epoch: epoch - 1 }) ?? 1,
        clipNorm: settings.clipNorm,
        epsilon,
        averaging,
        onLoss(loss) {
          if (!Number.isFinite(loss)) throw divergence(epoch, `the training loss is ${loss}`, settings);
          total += loss;
        },
      });
    }
    const trainingLoss = total / (state.steps - before.steps);
    const weights = state.average ?? state.weights;
    const validationLoss = await validate(weights, epoch);
    return {
      state,
      epochs: [...epochs, { trainingLoss, validationLoss }],
      best: validationLoss < best.loss ? { epoch, loss: validationLoss, weights } : best,
    };
  }

  const hasStalled = ({ epochs, best }: Checkpoint) => epochs.length - best.epoch >= settings.patience;
  let checkpoint = (monitor?.resumeFrom as Checkpoint | null | undefined) ?? (await begin());
  while (checkpoint.epochs.length < settings.epochs && !hasStalled(checkpoint)) {
    checkpoint = await runEpoch(checkpoint);
    const epoch = checkpoint.epochs.length;
    await monitor?.onEpoch({ epoch, epochs: settings.epochs, ...checkpoint.epochs[epoch - 1] }, checkpoint);
  }

  const { epochs, best } = checkpoint;
  const last = epochs[epochs.length - 1].validationLoss;
  // Saturated units keep a wrecked network's loss finite. Losses of scaled data are of the order of 1.
  if (best.epoch === 0 && last - best.loss > 10 * Math.max(1, Math.abs(best.loss))) {
    const rise = `the validation loss rose from ${best.loss.toPrecision(3)} to ${last.toPrecision(3)}`;
    throw divergence(epochs.length, rise, settings);
  }
  return {
    seed,
    weights: step.unpack(best.weights),
    weightCount: step.weightCount,
    epochs,
    bestEpoch: best.epoch,
    validationLoss: best.loss,
    stoppedEarly: hasStalled(checkpoint),
  };
}

/** The parts of a `NeuralFit` that tell of its training. `runs` has one entry for each seed. */
export function trainingOutcome(
  engine: Engine,
  runs: readonly Trained[],
  validateFrom: Day,
): { converged: boolean; notices: Notice[]; training: TrainingReport } {
  const notices: Notice[] = [];
  if (runs.some(({ bestEpoch }) => bestEpoch === 0)) {
    const message =
      "No epoch beat the starting weights on the validation days, so they were kept. " +
      "Try more epochs, more data or another learningRate.";
    notices.push({ code: "NOT_IMPROVED", message });
  }
  if (runs.some(({ stoppedEarly }) => !stoppedEarly)) {
    const message = "Training used all its epochs before the validation loss had stopped falling. Allow more epochs.";
    notices.push({ code: "EPOCHS_EXHAUSTED", message });
  }
  return {
    converged: notices.length === 0,
    notices: [...notices, ...engine.notices],
    training: {
      engine: `${engine.name} on ${engine.device}`,
      validateFrom,
      weightCount: runs[0].weightCount,
      epochs: runs[0].epochs,
      seeds: runs.map(({ seed, bestEpoch, validationLoss }) => ({ seed, bestEpoch, validationLoss })),
    },
  };
}

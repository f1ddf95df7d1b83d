import { DomainError } from "../../domain/errors.ts";
import type { TrainingMonitor } from "../../domain/forecasting/forecaster.ts";
import { SEARCH_SPACE, type SequenceSpec } from "../../domain/neural/recurrent.ts";
import type { Hyperparameters, Trial } from "../../domain/neural/report.ts";
import { suggest } from "../training/search.ts";
import type { Trained } from "../training/train.ts";

/** The training runs of one fit, as far as they have come. */
export interface Runs {
  readonly trials: readonly Trial[];
  /** The best trial's settings, or the spec's own where there is no search. */
  readonly chosen: Hyperparameters;
  /** One for each seed, with the chosen settings. The best trial serves as the first. */
  readonly trained: readonly Trained[];
}

interface Checkpoint {
  readonly runs: Runs;
  /** The trainer's own, for the run under way. */
  readonly current?: unknown;
}

export type TrainOnce = (settings: Hyperparameters, seed: number, monitor?: TrainingMonitor) => Promise<Trained>;

type RunSettings = Pick<SequenceSpec, "hiddenSize" | "layers" | "dropout" | "training" | "seeds" | "search">;

function nextTrial({ search }: RunSettings, { trials, chosen }: Runs, seed: number): Hyperparameters {
  if (!search || trials.length === 0) return chosen;
  const space = Object.fromEntries(search.over.map((name) => [name, SEARCH_SPACE[name]]));
  const seen = trials.map(({ validationLoss, ...point }) => ({ point: { ...point }, loss: validationLoss }));
  return { ...chosen, ...suggest(space, seen, seed) };
}

/** Runs the search, if there is one, and then each seed. To the monitor they are one long training. */
export async function runAll(
  spec: RunSettings,
  seed: number,
  trainOnce: TrainOnce,
  monitor?: TrainingMonitor,
): Promise<Runs> {
  const { hiddenSize, layers, dropout, training, seeds } = spec;
  const trialCount = spec.search?.trials ?? 0;
  const resumed = monitor?.resumeFrom as Checkpoint | null | undefined;
  let current = resumed?.current;
  let runs: Runs = resumed?.runs ?? {
    trials: [],
    chosen: { hiddenSize, layers, dropout, learningRate: training.learningRate },
    trained: [],
  };

  function trainAs(number: number, settings: Hyperparameters, ownSeed: number): Promise<Trained> {
    const resumeFrom = current;
    current = undefined;
    const epochs = (Math.max(1, trialCount) + seeds - 1) * training.epochs;
    const onEpoch: TrainingMonitor["onEpoch"] = async (report, checkpoint) =>
      monitor?.onEpoch(
        { ...report, epoch: number * training.epochs + report.epoch, epochs },
        { runs, current: checkpoint },
      );
    return trainOnce(settings, ownSeed, { resumeFrom, onEpoch });
  }

  while (runs.trials.length < trialCount) {
    const settings = nextTrial(spec, runs, seed);
    const isLastHope = runs.trained.length === 0 && runs.trials.length === trialCount - 1;
    const result = await trainAs(runs.trials.length, settings, seed).catch((error: unknown) => {
      if (error instanceof DomainError && error.reason === "TRAINING_DIVERGED" && !isLastHope) return null;
      throw error;
    });
    const trials = [...runs.trials, { ...settings, validationLoss: result?.validationLoss ?? null }];
    const isBest = result && result.validationLoss < (runs.trained[0]?.validationLoss ?? Infinity);
    runs = isBest ? { trials, chosen: settings, trained: [result] } : { ...runs, trials };
  }
  while (runs.trained.length < seeds) {
    const done = runs.trained.length;
    const result = await trainAs(Math.max(0, trialCount - 1) + done, runs.chosen, (seed + done) | 0);
    runs = { ...runs, trained: [...runs.trained, result] };
  }
  return runs;
}

import type { Day } from "../../domain/calendar/day.ts";
import type { Notice } from "../../domain/errors.ts";
import type { TrainingMonitor } from "../../domain/forecasting/forecaster.ts";
import { type Corrector, type CorrectorSpec, fellBack } from "../../domain/neural/corrector.ts";
import type { Hyperparameters, TrainingReport } from "../../domain/neural/report.ts";
import { dot } from "../../domain/numerics/statistics.ts";
import type { Engine } from "../graph/engine.ts";
import { runAll, type TrainOnce } from "../recurrent/runs.ts";
import type { Weights } from "../training/network.ts";
import { type Portions, trainInPortions, trainingOutcome } from "../training/train.ts";
import { correctorNetwork, dayWeights } from "./network.ts";

/** The decay of the moving average of the weights, which steadies a network trained on so noisy a target. */
const AVERAGING = 0.99;
/** A loss is summed in float32, so a smaller gain may be rounding. */
const LEAST_GAIN = 1e-5;

export interface CorrectorTraining {
  /** Its members, if it has any, are where each seed starts. */
  readonly start: Corrector;
  readonly data: Portions;
  readonly validateFrom: Day;
  readonly monitor?: TrainingMonitor;
}

export interface TrainedCorrector {
  readonly corrector: Corrector;
  readonly training: TrainingReport;
  /** Those of every seed, whether it was kept or not. */
  readonly weights: readonly Weights[];
  readonly baseLoss: number;
  readonly converged: boolean;
  readonly notices: Notice[];
}

/** The validation loss of factors of 1. */
async function lossOfBase(data: Portions, horizon: number): Promise<number> {
  const weights = dayWeights(horizon);
  let [total, count] = [0, 0];
  for await (const { features, examples } of data.validation()) {
    for (const example of examples) total += dot(Float64Array.from(features.outcomes(example)), weights);
    count += examples.length;
  }
  return total / count;
}

/** Trains each seed, after any search, and keeps those that beat the base on the validation days. */
export async function trainCorrector(engine: Engine, options: CorrectorTraining): Promise<TrainedCorrector> {
  const { start, data, validateFrom, monitor } = options;
  const { spec, horizon, seed } = start;
  const sized = ({ hiddenSize, layers, dropout }: Hyperparameters): CorrectorSpec =>
    spec.kind === "informer" ? spec : { ...spec, hiddenSize, layers, dropout };
  const trainOnce: TrainOnce = (chosen, ownSeed, ownMonitor) =>
    trainInPortions(engine, correctorNetwork({ spec: sized(chosen), horizon }), data, {
      settings: { ...spec.training, learningRate: chosen.learningRate },
      seed: ownSeed,
      weights: start.members[(ownSeed - seed) | 0],
      averaging: AVERAGING,
      monitor: ownMonitor,
    });
  const runs = spec.kind === "informer" ? { ...spec, layers: spec.encoderLayers, seeds: 1, search: null } : spec;
  const { trials, chosen, trained } = await runAll(runs, seed, trainOnce, monitor);

  const baseLoss = await lossOfBase(data, horizon);
  const members = trained.filter(({ validationLoss }) => validationLoss < baseLoss - LEAST_GAIN);
  const { training, converged, notices } = trainingOutcome(engine, trained, validateFrom);
  return {
    corrector: { spec: sized(chosen), horizon, seed, members: members.map(({ weights }) => weights) },
    training: { ...training, ...(spec.kind === "recurrent" && { loss: "QLIKE", hyperparameters: chosen, trials }) },
    weights: trained.map(({ weights }) => weights),
    baseLoss,
    converged,
    notices:
      members.length > 0
        ? notices
        : [fellBack("the pooled model", validateFrom), ...notices.filter(({ code }) => code !== "NOT_IMPROVED")],
  };
}

import { DomainError } from "../../domain/errors.ts";
import type { FitOptions } from "../../domain/forecasting/forecaster.ts";
import { targetValues } from "../../domain/forecasting/targets.ts";
import { fitGarch } from "../../domain/garch/fit.ts";
import { garchSpec } from "../../domain/garch/spec.ts";
import type { SequenceSpec } from "../../domain/neural/recurrent.ts";
import { type NeuralFit, parameterSpreads, type TrainingReport } from "../../domain/neural/report.ts";
import { originsFrom, resolveTraining, splitOrigins } from "../../domain/neural/training.ts";
import { withoutErrors } from "../../domain/numerics/standard-errors.ts";
import { mean, variance } from "../../domain/numerics/statistics.ts";
import { column, type History, sliceHistory } from "../../domain/series/history.ts";
import type { Engine } from "../graph/engine.ts";
import type { Features, Weights } from "../training/network.ts";
import { predict } from "../training/predict.ts";
import { fitScaler, type Scaler, scaled, stepsAfter } from "../training/scaler.ts";
import { initialWeights } from "../training/trace.ts";
import { type Trained, type TrainOptions, train, trainingOutcome } from "../training/train.ts";
import { garchOf } from "./garch.ts";
import { forecastEach, inputFeatures, meanSquaredShock, type SequenceState, specWith, targetUnit } from "./model.ts";
import { type ForecastGoal, lossOf, sequenceNetwork, varianceNetworks } from "./network.ts";
import { runAll, type TrainOnce } from "./runs.ts";

/** The weights are averaged over about the last 100 steps, which takes out most of the noise of the batches. */
const AVERAGING = 0.99;
const VARIANCE_TRAINING = resolveTraining({ epochs: 50, batchSize: 256, learningRate: 0.03 });

/** What is settled from the training days before a network is trained. */
function prepare(spec: SequenceSpec, history: History, trainingDays: number): { scaler: Scaler; fixed: Weights } {
  const returns = column(history, "returns").subarray(0, trainingDays);
  if (!(Math.sqrt(variance(returns)) > 1e-9 * Math.abs(returns[0]))) {
    throw new DomainError(
      "CONSTANT_SERIES",
      `The returns of ${history.symbol} never change on its ${trainingDays} training days. Choose a later start.`,
    );
  }
  const scaler = fitScaler(returns, trainingDays);
  const coupling = spec.kind === "recurrent" ? spec.coupling : "NONE";
  if (coupling !== "PIPELINE")
    return { scaler: coupling === "OUTPUT_GATE" ? { ...scaler, mean: 0 } : scaler, fixed: {} };
  const [mu, omega, alpha, beta] = fitGarch(garchSpec(), returns, { inference: false }).state.params;
  const fittedGarch = Float32Array.of(omega / scaler.deviation ** 2, alpha, beta);
  return { scaler: { ...scaler, mean: mu }, fixed: { fittedGarch } };
}

function trainingFeatures(
  spec: SequenceSpec,
  history: History,
  scaler: Scaler,
  { target, horizon }: ForecastGoal,
): Features {
  const squaredShocks = column(history, "returns").map((value) => (value - scaler.mean) ** 2);
  const ahead = (values: Float64Array, unit: number) =>
    stepsAfter(scaled(values, { mean: 0, deviation: unit }), horizon);
  const upTo = Array.from(history.days, (_, origin) => sliceHistory(history, 0, origin + 1));
  return {
    ...inputFeatures(spec, scaler, (origin) => upTo[origin]),
    targets: ahead(
      target === "SQUARED_RETURN" ? squaredShocks : targetValues(target, history),
      targetUnit({ target, scaler }),
    ),
    squaredShocks: ahead(squaredShocks, scaler.deviation ** 2),
  };
}

/** A run's weights, with the variance layer trained on its finished states: too quick to need checkpoints. */
async function withVarianceLayer(
  engine: Engine,
  spec: SequenceSpec,
  task: ForecastGoal,
  { weights, seed }: Trained,
  { features, split }: Pick<TrainOptions, "features" | "split">,
): Promise<Weights> {
  if (task.target === "SQUARED_RETURN") return weights;
  const { trunk, layer } = varianceNetworks(spec, task, weights["variance.weight"].length / task.horizon);
  const examples = [...split.training, ...split.validation];
  const outputs = await predict(engine, trunk, { weights, features, examples });
  const states = new Map(examples.map((origin, k) => [origin, outputs[k]]));
  const state = (origin: number) => states.get(origin) ?? [];
  const options = { features: { ...features, state }, split, settings: VARIANCE_TRAINING, seed, weights };
  return { ...weights, ...(await train(engine, layer, options)).weights };
}

/** For returns in natural units. */
export function estimatesOf(weights: Weights, scaler: Scaler): Record<string, number> {
  const garch = garchOf(weights);
  const gamma = weights.memoryEffect ? mean(weights.memoryEffect.map(Math.tanh)) : weights.gamma?.[0];
  return {
    mu: scaler.mean,
    ...(garch && { ...garch, omega: garch.omega * scaler.deviation ** 2 }),
    ...(gamma !== undefined && { gamma }),
  };
}

/** A report, with the means of its seeds' estimates as the fit's parameters. */
export function overSeeds(training: TrainingReport): Pick<NeuralFit, "parameters" | "training"> {
  const parameters = parameterSpreads(training.seeds).map(({ name, mean: estimate }) => withoutErrors(name, estimate));
  return { parameters, training };
}

export async function fitSequenceModel(
  engine: Engine,
  spec: SequenceSpec,
  history: History,
  { target, horizon, seed, monitor }: FitOptions,
): Promise<NeuralFit<SequenceState>> {
  const { window } = spec;
  const returns = column(history, "returns");
  const split = splitOrigins(history, { window, horizon, validateFrom: spec.training.validateFrom });
  const { scaler, fixed } = prepare(spec, history, split.trainingDays);
  const features = trainingFeatures(spec, history, scaler, { target, horizon });

  const trainOnce: TrainOnce = (hyperparameters, seed, monitor) => {
    const network = sequenceNetwork(specWith(spec, hyperparameters), { target, horizon });
    const settings = { ...spec.training, learningRate: hyperparameters.learningRate };
    const weights = { ...initialWeights(network, seed), ...fixed };
    return train(engine, network, { features, split, settings, seed, weights, averaging: AVERAGING, monitor });
  };
  const { trials, chosen, trained } = await runAll(spec, seed, trainOnce, monitor);

  const windowAt = (origin: number) => returns.subarray(origin + 1 - window, origin + 1);
  const wildest = split.training.reduce(
    (most, origin) => Math.max(most, meanSquaredShock(windowAt(origin), scaler)),
    0,
  );
  const members: Weights[] = [];
  for (const run of trained) {
    members.push(
      await withVarianceLayer(engine, specWith(spec, chosen), { target, horizon }, run, { features, split }),
    );
  }
  const state: SequenceState = { target, horizon, hyperparameters: chosen, scaler, wildest, members };

  const days = originsFrom(window, returns.length - 1);
  const dayBefore = await forecastEach(
    engine,
    spec,
    state,
    days.map((day) => sliceHistory(history, 0, day)),
    1,
  );
  const { training, ...outcome } = trainingOutcome(engine, trained, history.days[split.trainingDays]);
  const seeds = training.seeds.map((run, k) => ({ ...run, estimates: estimatesOf(members[k], scaler) }));
  return {
    state,
    observations: returns.length,
    logLikelihood: null,
    residuals: Float64Array.from(days, (day, k) => (returns[day] - scaler.mean) / Math.sqrt(dayBefore[k].variance[0])),
    ...outcome,
    ...overSeeds({ ...training, loss: lossOf(spec, target), hyperparameters: chosen, trials, seeds }),
  };
}

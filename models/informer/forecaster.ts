import { checkSample } from "../../domain/catalog/plan.ts";
import type { Notice } from "../../domain/errors.ts";
import type { FitOptions, OnnxForecaster, Prediction, Target } from "../../domain/forecasting/forecaster.ts";
import { garchDefinition, garchForecaster } from "../../domain/garch/forecaster.ts";
import type { GarchState } from "../../domain/garch/model.ts";
import { fellBack } from "../../domain/neural/corrector.ts";
import { type InformerSpec, splitForInformer } from "../../domain/neural/informer.ts";
import type { NeuralFit } from "../../domain/neural/report.ts";
import { originsFrom } from "../../domain/neural/training.ts";
import { inBatches } from "../../domain/numerics/batches.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import { column, type History, sliceHistory } from "../../domain/series/history.ts";
import type { Engine } from "../graph/engine.ts";
import { toOnnx } from "../graph/onnx.ts";
import { input, zeros } from "../graph/tensor.ts";
import type { Weights } from "../training/network.ts";
import { predict } from "../training/predict.ts";
import { applyNetwork, initialWeights } from "../training/trace.ts";
import { train, trainingOutcome } from "../training/train.ts";
import { CALENDAR_FEATURES, informerNetwork } from "./network.ts";
import { featuresOf, fitScalers, InformerSample, impliedNotices, readsImplied } from "./sample.ts";

export interface InformerState {
  readonly format: 1;
  readonly target: Target;
  readonly horizon: number;
  /** Fixes the keys that ProbSparse attention samples. */
  readonly seed: number;
  /** The volatility model, fitted on the training days. */
  readonly garch: GarchState;
  readonly readsImplied: boolean;
  /** The expected size of a return over its volatility. */
  readonly meanAbs: number;
  /** The mean target of the training days, which the published form multiplies. */
  readonly level: number;
  readonly weights: Weights;
}

/** The decay of the moving average of the weights, which steadies a network trained on so noisy a target. */
const AVERAGING = 0.98;
const NORMAL_MEAN_ABS = Math.sqrt(2 / Math.PI);

const measure = (target: Target, x: number) => (target === "ABSOLUTE_RETURN" ? Math.abs(x) : x * x);

/** The forecast of an untrained network, in the target's units, given the volatility model's variance. */
function baseOf({ form }: InformerSpec, state: Omit<InformerState, "weights">, variance: number): number {
  if (form === "PUBLISHED") return state.level;
  return state.target === "ABSOLUTE_RETURN" ? state.meanAbs * Math.sqrt(variance) : variance;
}

function varianceOf({ target, meanAbs }: InformerState, forecast: number): number {
  return target === "ABSOLUTE_RETURN" ? (forecast / meanAbs) ** 2 : forecast;
}

async function fitInformer(engine: Engine, spec: InformerSpec, history: History, options: FitOptions<InformerState>) {
  const { target, horizon, seed, monitor, inference } = options;
  const { volatilityModel, window, form } = spec;
  const split = splitForInformer(spec, history, horizon);
  const { trainingDays } = split;
  const trainingPart = sliceHistory(history, 0, trainingDays);
  checkSample({ spec: volatilityModel, target }, trainingPart);
  const garch = await garchForecaster.fit(volatilityModel, trainingPart, { target, horizon, seed, inference });

  const implied = readsImplied(spec, trainingPart);
  const sample = new InformerSample(spec, garch.state, history, implied);
  // The published form has no mean, so its shocks are the returns themselves.
  const shocks = form === "PUBLISHED" ? column(history, "returns") : sample.filtered.residuals;
  const outcomes = shocks.map((shock) => measure(target, shock));
  const untrained = {
    format: 1,
    target,
    horizon,
    seed,
    garch: garch.state,
    readsImplied: implied,
    meanAbs: form === "PUBLISHED" ? NORMAL_MEAN_ABS : mean(garch.residuals.map(Math.abs)),
    level: mean(outcomes.subarray(0, trainingDays)),
  } as const;
  const ratios = new Map(
    [...split.training, ...split.validation].map((origin) => [
      origin,
      sample.varianceAhead(origin, horizon).map((h, k) => outcomes[origin + 1 + k] / baseOf(spec, untrained, h)),
    ]),
  );

  const network = informerNetwork(spec, horizon);
  const features = featuresOf((origin) => ({ sample, origin }), horizon);
  const trained = await train(engine, network, {
    features: { ...features, outcome: (origin) => ratios.get(origin) ?? [] },
    weights: { ...initialWeights(network, seed), ...(await fitScalers(engine, form, sample, trainingDays)) },
    split,
    settings: spec.training,
    averaging: AVERAGING,
    seed,
    monitor,
  });
  const state: InformerState = { ...untrained, weights: trained.weights };

  const origins = originsFrom(window - 1, history.days.length - 2);
  const factors = await predict(engine, network, { weights: state.weights, features, examples: origins, seed });
  const residuals = Float64Array.from(origins, (origin, k) => {
    const forecast = factors[k][0] * baseOf(spec, state, sample.filtered.variances[origin + 1]);
    return shocks[origin + 1] / Math.sqrt(varianceOf(state, forecast));
  });

  const outcome = trainingOutcome(engine, [trained], history.days[split.trainingDays]);
  const notices: Notice[] = [...garch.notices, ...outcome.notices];
  if (form === "CORRECTION" && trained.bestEpoch === 0) {
    notices.push(fellBack(garchDefinition.describe(volatilityModel), outcome.training.validateFrom));
  }
  if (spec.impliedVolatility && !implied) {
    const message =
      `${history.symbol} has no implied volatility on enough training days, so the network reads zeros in its place. ` +
      "To use one, import it and name it in the index's `impliedVolatility`.";
    notices.push({ code: "NO_IMPLIED_VOLATILITY", message });
  }
  return {
    ...outcome,
    state,
    observations: history.days.length,
    converged: garch.converged && outcome.converged,
    parameters: garch.parameters,
    logLikelihood: null,
    residuals,
    notices,
  } satisfies NeuralFit<InformerState>;
}

async function forecastBatch(
  engine: Engine,
  spec: InformerSpec,
  state: InformerState,
  histories: readonly History[],
  horizon: number,
): Promise<Prediction[]> {
  const predictions: Prediction[] = [];
  // A few at a time, since each sample holds its whole filtered history.
  for (const some of inBatches(histories, 64)) {
    const samples = some.map((history) => new InformerSample(spec, state.garch, history, state.readsImplied));
    const factors = await predict(engine, informerNetwork(spec, state.horizon), {
      weights: state.weights,
      features: featuresOf((k) => ({ sample: samples[k], origin: some[k].days.length - 1 }), state.horizon),
      examples: [...some.keys()],
      seed: state.seed,
    });
    for (const [k, history] of some.entries()) {
      const garch = await garchForecaster.forecast(spec.volatilityModel, state.garch, history, horizon);
      const forecast = garch.variance.map((variance, day) => factors[k][day] * baseOf(spec, state, variance));
      predictions.push({
        ...(spec.form === "PUBLISHED" ? { mean: new Float64Array(horizon) } : garch),
        variance: forecast.map((value) => varianceOf(state, value)),
        ...(state.target === "ABSOLUTE_RETURN" && { target: forecast }),
        notices: [...(garch.notices ?? []), ...(state.readsImplied ? impliedNotices(history) : [])],
      });
    }
  }
  return predictions;
}

/** The volatility model stays outside: its variances are inputs of the file. */
function exportInformer(spec: InformerSpec, state: InformerState): Uint8Array {
  const { horizon, meanAbs, garch } = state;
  const row = (name: string) => input(name, [spec.window]).reshape([1, -1]);
  const inputs = {
    returns: row("returns").div(Math.sqrt(garch.level)),
    variances: row("variances").div(garch.level),
    impliedVolatility: state.readsImplied ? row("impliedVolatility") : zeros([1, spec.window]),
    calendar: input("calendar", [spec.window + horizon, CALENDAR_FEATURES]),
  };
  const factors = applyNetwork(informerNetwork(spec, horizon), state.weights, inputs, state.seed).reshape([horizon]);
  const ahead = input("variancesAhead", [horizon]);
  const isAbsolute = state.target === "ABSOLUTE_RETURN";
  const base = spec.form === "PUBLISHED" ? state.level : isAbsolute ? ahead.sqrt().mul(meanAbs) : ahead;
  const target = factors.mul(base);
  const variance = isAbsolute ? target.div(meanAbs).square() : target;
  return toOnnx({ variance, target }, { metadata: { spec: JSON.stringify(spec), target: state.target } });
}

export function informerForecaster(engine: Engine): OnnxForecaster<InformerSpec, InformerState> {
  return {
    kind: "informer",
    fit: (spec, history, options) => fitInformer(engine, spec, history, options),
    forecast: async (spec, state, history, horizon) =>
      (await forecastBatch(engine, spec, state, [history], horizon))[0],
    forecastBatch: (spec, state, histories, horizon) => forecastBatch(engine, spec, state, histories, horizon),
    toOnnx: exportInformer,
  };
}

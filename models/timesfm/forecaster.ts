import type { Day } from "../../domain/calendar/day.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import { fromEachEnd } from "../../domain/forecasting/batch.ts";
import type { FitOptions, Forecaster, Prediction, Target } from "../../domain/forecasting/forecaster.ts";
import { type CheckpointInfo, checkpointNotices, type VarianceSeries } from "../../domain/neural/checkpoint.ts";
import type { NeuralFit } from "../../domain/neural/report.ts";
import { checkSupported, LEAST_CONTEXT, seriesOf, type TimesFmSpec } from "../../domain/neural/timesfm.ts";
import { originsFrom } from "../../domain/neural/training.ts";
import { inBatches } from "../../domain/numerics/batches.ts";
import { withoutErrors } from "../../domain/numerics/standard-errors.ts";
import { boundedResiduals } from "../../domain/pooled/outliers.ts";
import { bound, plausibleRange } from "../../domain/realized/bounds.ts";
import { type CloseToClose, measurePrediction, NO_RETURNS, scaleToReturns } from "../../domain/realized/measure.ts";
import { column, type History, lastDay } from "../../domain/series/history.ts";
import type { Engine } from "../graph/engine.ts";
import { trainingOutcome } from "../training/train.ts";
import type { Checkpoints, NamedCheckpoint } from "./checkpoint.ts";
import { checkContext, medianChannelOf } from "./config.ts";
import { channelOf, decode } from "./decode.ts";
import { fineTune, tuningSplit } from "./fine-tune.ts";
import { CHUNK, stateMemory, type TimesFm, type Tuned } from "./pass.ts";
import { closesStandIn, dailyVariances } from "./series.ts";
import { contextAt } from "./variances.ts";

export interface TimesFmState {
  /** The checkpoint that was fitted. Its weights are not stored. */
  readonly checkpoint: CheckpointInfo;
  readonly target: Target;
  /** What it reads. A fit without this reads what its settings and target say. */
  readonly series?: VarianceSeries;
  /** With the last day that tuning has used. Null for a zero-shot model. */
  readonly tuned: (Tuned & { readonly through: Day }) | null;
  /** What the network's forecast of each day ahead is multiplied by. The last holds for all later days. */
  readonly factors: Float64Array;
  readonly closeToClose: CloseToClose | null;
}

/** The factors and the residuals rest on at most this many of the sample's last days, each of which costs a forecast. */
const CALIBRATION_DAYS = 1_000;
const LEAST_FOR_FACTOR = 30;
/** A squared return counts for at most this many forecasts from the range, so that no bad tick or halt sets the factor. */
const LARGEST_RATIO = 36;
/** A model that leaves `series` out reads realized variance only if this share of those days have one. */
const LEAST_REALIZED = 0.9;

const TUNING_DEFERRED: Notice = {
  code: "TUNING_DEFERRED",
  message: "A refit had too few new days to tune and validate on. It kept the weights, and left its days to the next.",
};

/** What a fit reads. Realized variance that only the checkpoint asks for gives way where the sample has too little. */
function chooseSeries(spec: TimesFmSpec, target: Target, { series: learned }: CheckpointInfo, history: History) {
  const [series, needed] = [seriesOf(spec, target, learned), seriesOf(spec, target)];
  if (series === needed || series !== "REALIZED_VARIANCE") return { series, notices: [] };
  const recent = history.inputs.realizedVariance?.subarray(-CALIBRATION_DAYS);
  if (recent && recent.filter(Number.isFinite).length >= LEAST_REALIZED * recent.length) return { series, notices: [] };
  const lacked = "the realized variance that the checkpoint was trained on";
  return { series: needed, notices: [closesStandIn(history, history.days.length - 1, lacked)] };
}

/** A fit's sample, with the series that it reads. */
interface Sample {
  readonly history: History;
  readonly series: VarianceSeries;
  readonly variances: Float64Array;
}

/** The network's own forecasts of the variance from each origin. */
async function rawForecasts(
  model: TimesFm,
  spec: TimesFmSpec,
  origins: readonly { variances: Float64Array; origin: number }[],
  horizon: number,
): Promise<Float64Array[]> {
  const { config } = model.checkpoint;
  const windows = origins.map(({ variances, origin }) => contextAt(variances, origin, spec, config.patchLength));
  const series = windows.map(({ values }) => values);
  // Upstream's default for 2.5. Its other default, a floor of zero, is covered by the bounds.
  const flipInvariance = config.architecture === "timesfm-2.5";
  const forecasts = await decode(model, series, { context: spec.context, horizon, flipInvariance });
  const channel = spec.point === "MEAN" ? 0 : medianChannelOf(config);
  return forecasts.map((forecast, i) => {
    const values = channelOf(config, forecast, channel);
    if (values.every(Number.isFinite)) return values.map(windows[i].toVariance);
    throw new DomainError(
      "FORECAST_NOT_FINITE",
      `The checkpoint ${spec.checkpoint} gives a forecast that is not finite. Look for bad prints in the data, and ` +
        "check its weights with `volgraph checkpoint forecast`.",
    );
  });
}

/**
 * Forecasts the sample's last days from the day before. A median lies below the mean of a skewed variance, in levels
 * as in logs, so each step gets the mean ratio of outcome to forecast: Duan's (1983) smearing, and QLIKE's optimum.
 */
async function calibrate(model: TimesFm, spec: TimesFmSpec, { history, series, variances }: Sample) {
  const outcomes = series === "REALIZED_VARIANCE" ? variances : column(history, "returns").map((r) => r * r);
  const largest = series === "DAILY_RANGE" ? LARGEST_RATIO : Infinity;
  const days = variances.length;
  const range = plausibleRange(variances);
  const bounded = (forecast: number, origin: number) => bound(forecast, range, origin, days - 1);
  const origins = originsFrom(Math.max(LEAST_CONTEXT, days - CALIBRATION_DAYS) - 1, days - 2);
  const steps = model.tuned?.steps ?? model.checkpoint.config.outputLength;
  const horizon = Math.max(1, Math.min(steps, origins.length + 1 - LEAST_FOR_FACTOR));
  const factors = new Float64Array(horizon);
  const fitted = new Float64Array(days).fill(NaN);
  const starts = origins.map((origin) => ({ variances, origin }));
  for (const chunk of inBatches(starts, CHUNK)) {
    for (const [i, raw] of (await rawForecasts(model, spec, chunk, horizon)).entries()) {
      const { origin } = chunk[i];
      fitted[origin + 1] = bounded(raw[0], origin);
      for (let k = 0; k < horizon && origin + 1 + k < days; k++) {
        factors[k] += Math.min(outcomes[origin + 1 + k] / bounded(raw[k], origin), largest) / (origins.length - k);
      }
    }
  }
  if (spec.point !== "CALIBRATED") return { factors: Float64Array.of(1), fitted };
  for (const origin of origins) fitted[origin + 1] = bounded(factors[0] * fitted[origin + 1], origin);
  return { factors, fitted };
}

/**
 * A calibrated forecast from the range is of the close-to-close variance as it stands. Scaling it again, by a ratio of
 * sums, would let the wildest weeks of the sample set its level.
 */
function toReturns(spec: TimesFmSpec, { history, series }: Sample, fitted: Float64Array) {
  const { closeToClose, residuals } = scaleToReturns(fitted, history.inputs.returns);
  if (!closeToClose || series !== "DAILY_RANGE" || spec.point !== "CALIBRATED") return { closeToClose, residuals };
  const undo = Math.sqrt(closeToClose.ratio);
  return { closeToClose: { ...closeToClose, ratio: 1 }, residuals: boundedResiduals(residuals.map((z) => undo * z)) };
}

export function timesFmForecaster(engine: Engine, checkpoints: Checkpoints): Forecaster<TimesFmSpec, TimesFmState> {
  const memory = stateMemory();

  async function open(spec: TimesFmSpec, state?: TimesFmState): Promise<TimesFm & { checkpoint: NamedCheckpoint }> {
    const checkpoint = await checkpoints.open(spec.checkpoint);
    const { info, config } = checkpoint;
    if (state && state.checkpoint.identity !== info.identity) {
      throw new DomainError(
        "CHECKPOINT_CHANGED",
        `The model was fitted with another checkpoint than the one now named ${info.name} (its weights had SHA-256 ` +
          `${state.checkpoint.sha256}). Put that one back, or install this one under a new name and fit with that.`,
      );
    }
    checkSupported(spec, info);
    checkContext(config, spec.context);
    return { engine, checkpoint, tuned: state?.tuned, memory };
  }

  async function tune(
    model: TimesFm,
    spec: TimesFmSpec,
    { history, variances }: Sample,
    options: FitOptions<TimesFmState>,
  ) {
    const { training: settings } = spec;
    if (!settings) return { tuned: null, converged: true, notices: engine.notices };
    const before = options.warmStart?.tuned ?? null;
    const steps = before?.steps ?? Math.min(options.horizon, model.checkpoint.config.outputLength);
    const split = tuningSplit(history, settings, steps, before?.through ?? null);
    if (!split) return { tuned: before, converged: true, notices: [TUNING_DEFERRED, ...engine.notices] };
    const trained = await fineTune(model, { ...options, spec, settings, variances, split, steps });
    const tuned = { steps, weights: trained.weights, through: lastDay(history) };
    return { tuned, ...trainingOutcome(engine, [trained], history.days[split.trainingDays]) };
  }

  async function forecastBatch(spec: TimesFmSpec, state: TimesFmState, histories: readonly History[], horizon: number) {
    const model = await open(spec, state);
    const { factors, target, series = seriesOf(spec, target) } = state;
    const prepare = (history: History) => {
      const daily = dailyVariances(history, series);
      const range = plausibleRange(daily.variances);
      return (origin: number) => ({ ...daily, range, origin, day: history.days[origin] });
    };
    const predictions: Prediction[] = [];
    for (const some of inBatches(histories, CHUNK)) {
      const chunk = fromEachEnd(some, prepare);
      for (const [i, raw] of (await rawForecasts(model, spec, chunk, horizon)).entries()) {
        const { range, noticesAt, origin, day } = chunk[i];
        const factor = (k: number) => factors[Math.min(k, factors.length - 1)];
        const expected = raw.map((value, k) => bound(factor(k) * bound(value, range, origin), range, origin));
        const unbounded = raw.map((value, k) => factor(k) * value);
        const prediction = measurePrediction(state, unbounded, expected);
        predictions.push({
          ...prediction,
          notices: [...checkpointNotices(model.checkpoint.info, day), ...noticesAt(origin), ...prediction.notices],
        });
      }
    }
    return predictions;
  }

  return {
    kind: "timesFm",
    async fit(spec, history, options): Promise<NeuralFit<TimesFmState>> {
      const model = await open(spec, options.warmStart);
      const { info } = model.checkpoint;
      const { series, notices: ofChoice } = chooseSeries(spec, options.target, info, history);
      const { variances, noticesAt } = dailyVariances(history, series);
      const sample = { history, series, variances };
      const { tuned, notices, ...outcome } = await tune(model, spec, sample, options);
      const { factors, fitted } = await calibrate({ ...model, tuned }, spec, sample);
      const { closeToClose, residuals } = toReturns(spec, sample, fitted);
      const estimates = {
        ...(spec.point === "CALIBRATED" && { calibration: factors[0] }),
        ...(closeToClose && { mu: closeToClose.mean, closeToCloseRatio: closeToClose.ratio }),
      };
      return {
        ...outcome,
        state: { checkpoint: info, target: options.target, series, tuned, factors, closeToClose },
        observations: history.days.length,
        parameters: Object.entries(estimates).map(([name, estimate]) => withoutErrors(name, estimate)),
        logLikelihood: null,
        residuals,
        notices: [
          ...checkpointNotices(info, lastDay(history)),
          ...ofChoice,
          ...noticesAt(history.days.length - 1),
          ...notices,
          ...(closeToClose ? [] : [NO_RETURNS]),
        ],
      };
    },
    forecast: async (spec, state, history, horizon) => (await forecastBatch(spec, state, [history], horizon))[0],
    forecastBatch,
  };
}

import { DomainError } from "../../domain/errors.ts";
import type { Fit, FitOptions, ModelSpec, OnnxForecaster } from "../../domain/forecasting/forecaster.ts";
import { lookAheadNotices } from "../../domain/neural/checkpoint.ts";
import {
  BASE_SPEC,
  type Corrector,
  type CorrectorSpec,
  type CorrectorState,
  FIRST_CORRECTED_ORIGIN,
  fitBase,
  isCorrector,
  MOST_CORRECTED_DAYS,
  seenBy,
  splitForCorrector,
} from "../../domain/neural/corrector.ts";
import { CorrectorSample } from "../../domain/neural/corrector-inputs.ts";
import type { PanelCheckpoint } from "../../domain/neural/panel.ts";
import { isPretrained, type PretrainedSpec } from "../../domain/neural/pretrained.ts";
import type { NeuralFit } from "../../domain/neural/report.ts";
import { originsFrom } from "../../domain/neural/training.ts";
import type { PooledState } from "../../domain/pooled/forecast.ts";
import { simulatePooledFrom } from "../../domain/pooled/model.ts";
import { type History, lastDay } from "../../domain/series/history.ts";
import type { Engine } from "../graph/engine.ts";
import { estimatesOf, overSeeds } from "../recurrent/fit.ts";
import { onePortion } from "../training/train.ts";
import { factorsOf, forecastCorrected } from "./forecast.ts";
import { correctorFeatures, exportCorrector } from "./network.ts";
import { trainCorrector } from "./training.ts";

export type PanelLoader = (id: string) => Promise<PanelCheckpoint>;

type CorrectorFit = NeuralFit<CorrectorState>;

/** For all the days of a sample, where a forecast's batches of 16 would be slow. */
const RESIDUAL_BATCH = 256;

function featuresOf(corrector: Corrector, base: PooledState, history: History, outcomes: number) {
  const sample = new CorrectorSample(corrector.spec, base, history, outcomes);
  return correctorFeatures(
    () => sample,
    (origin) => origin,
    corrector.horizon,
  );
}

/** The base's fit, with its residuals as the network corrects them. Its parameters and its tail stay. */
async function withCorrector(engine: Engine, base: Fit<PooledState>, corrector: Corrector, history: History) {
  const residuals = base.residuals.slice();
  if (corrector.members.length > 0) {
    const examples = originsFrom(FIRST_CORRECTED_ORIGIN, residuals.length - 2);
    const features = featuresOf(corrector, base.state, history, 1);
    const factors = await factorsOf(engine, corrector, { features, examples }, RESIDUAL_BATCH);
    for (const [k, origin] of examples.entries()) residuals[origin + 1] /= Math.sqrt(factors[k][0]);
  }
  return { ...base, state: { base: base.state, corrector }, residuals, logLikelihood: null };
}

async function trainOnSeries(engine: Engine, start: Corrector, history: History, options: FitOptions<CorrectorState>) {
  const { spec, horizon } = start;
  const base = await fitBase(spec, history, options);
  const split = splitForCorrector(history, horizon, spec.training);
  const data = onePortion({ features: featuresOf(start, base.state, history, horizon), split });
  const validateFrom = history.days[split.trainingDays];
  const trained = await trainCorrector(engine, { start, data, validateFrom, monitor: options.monitor });
  // The cell's GARCH reads shocks in the base's volatilities.
  const scaler = { mean: base.state.mean, deviation: 1 };
  const seeds = trained.training.seeds.map((run, k) => ({
    ...run,
    estimates: estimatesOf(trained.weights[k], scaler),
  }));
  return {
    ...(await withCorrector(engine, base, trained.corrector, history)),
    converged: base.converged && trained.converged,
    ...(spec.kind === "recurrent" ? overSeeds({ ...trained.training, seeds }) : { training: trained.training }),
    notices: [...base.notices, ...trained.notices],
  };
}

async function fitPretrained(
  engine: Engine,
  checkpoint: PanelCheckpoint,
  { training }: PretrainedSpec,
  history: History,
  options: FitOptions<CorrectorState>,
): Promise<CorrectorFit> {
  const { spec, horizon, seed, members } = checkpoint;
  const ofCheckpoint = checkpoint.notices.filter(({ code }) => code === "FELL_BACK_TO_BASE");
  if (!training) {
    const base = await fitBase(spec, history, options);
    const fit = await withCorrector(engine, base, { spec, horizon, seed, members }, history);
    return { ...fit, notices: [...base.notices, ...ofCheckpoint, ...engine.notices] };
  }
  const tuned: CorrectorSpec =
    spec.kind === "informer" ? { ...spec, training } : { ...spec, training, search: null, seeds: members.length || 1 };
  return trainOnSeries(engine, { spec: tuned, horizon, seed: options.seed, members }, history, options);
}

const noPanels: PanelLoader = async (id) => {
  throw new DomainError("UNKNOWN_RESULT", `The checkpoint ${id} cannot be read here. Use \`volgraph serve\`.`);
};

/** The POOLED forms of `recurrent` and `informer`, and `pretrained`. */
export function correctorForecasters(
  engine: Engine,
  loadPanel = noPanels,
): OnnxForecaster<ModelSpec, CorrectorState>[] {
  type Own = OnnxForecaster<ModelSpec, CorrectorState>;
  const forecastBatch: NonNullable<Own["forecastBatch"]> = async (spec, state, histories, horizon) => {
    const predictions = await forecastCorrected(engine, state, histories, horizon);
    if (!isPretrained(spec) || !spec.facts) return predictions;
    const { checkpoint, facts } = spec;
    return predictions.map(({ notices = [], ...prediction }, k) => ({
      ...prediction,
      notices: [...notices, ...lookAheadNotices(checkpoint, facts.cutOff, lastDay(histories[k]))],
    }));
  };
  const shared: Omit<Own, "kind" | "fit"> = {
    forecast: async (spec, state, history, horizon) => (await forecastBatch(spec, state, [history], horizon))[0],
    forecastBatch,
    simulateFrom: (_spec, { base, corrector }, history) =>
      simulatePooledFrom(BASE_SPEC, base, seenBy(corrector.spec, history)),
    toOnnx: (_spec, { corrector }) => exportCorrector(corrector),
  };
  const fit: Own["fit"] = (spec, history, options) => {
    const horizon = Math.min(options.horizon, MOST_CORRECTED_DAYS);
    const start = { spec: spec as CorrectorSpec, horizon, seed: options.seed, members: [] };
    return trainOnSeries(engine, start, history, options);
  };
  return [
    { ...shared, kind: "recurrent", serves: isCorrector, fit },
    { ...shared, kind: "informer", serves: isCorrector, fit },
    {
      ...shared,
      kind: "pretrained",
      fit: async (spec: PretrainedSpec, history, options) =>
        fitPretrained(engine, await loadPanel(spec.checkpoint), spec, history, options),
    },
  ];
}

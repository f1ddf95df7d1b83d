import { type Day, formatDay } from "../calendar/day.ts";
import type { Notice } from "../errors.ts";
import type { Fit, FitOptions, ModelSpec, Target } from "../forecasting/forecaster.ts";
import type { PooledState } from "../pooled/forecast.ts";
import { pooledDefinition, pooledForecaster } from "../pooled/model.ts";
import type { History, InputName } from "../series/history.ts";
import type { InformerSpec } from "./informer.ts";
import type { RecurrentSpec } from "./recurrent.ts";
import { type Split, splitOrigins, type TrainingSettings } from "./training.ts";

// A corrector is a network in the POOLED form. It multiplies the variance of the pooled model, its base, by a factor for
// each day ahead, so it learns only what that misses, and in no unit, so one network can serve any series.

export type CorrectorSpec = RecurrentSpec | InformerSpec;

export const isCorrector = (spec: ModelSpec): spec is CorrectorSpec => "form" in spec && spec.form === "POOLED";

/** A corrector learns the variance, and derives any other target from it. The other forms learn the target itself. */
export const suitsCorrector = (target?: Target | null): boolean => (target ?? "SQUARED_RETURN") === "SQUARED_RETURN";

/** Later days are the base's. */
export const MOST_CORRECTED_DAYS = 22;
/** The base answers from here on, so no earlier origin is learned from. */
export const FIRST_CORRECTED_ORIGIN = 59;

/** A trained network. Plain data. */
export interface Corrector {
  /** With the sizes that were trained, which a search may have changed. */
  readonly spec: CorrectorSpec;
  /** The days that it corrects. */
  readonly horizon: number;
  /** Fixes whatever the network draws. */
  readonly seed: number;
  /** The weights of each seed, whose factors are averaged. None where it fell back to the base. */
  readonly members: readonly Readonly<Record<string, Float32Array>>[];
}

export interface CorrectorState {
  readonly base: PooledState;
  readonly corrector: Corrector;
}

/** Splits one series. Its first windows are filled with zeros, so every day is an origin. */
export function splitForCorrector(history: History, horizon: number, { validateFrom }: TrainingSettings): Split {
  return splitOrigins(history, { window: 1, horizon, validateFrom });
}

export const BASE_SPEC = pooledDefinition.resolve({});

export const marketsOf = (spec: CorrectorSpec): readonly string[] =>
  (spec.kind === "informer" && spec.otherMarkets) || [];

export function correctorWants(spec: CorrectorSpec): InputName[] {
  const readsImplied = spec.kind !== "informer" || spec.impliedVolatility;
  return ["range", "realizedVariance", ...(readsImplied ? (["impliedVolatility"] as const) : [])];
}

/** A history may hold an implied volatility for another model's sake. */
export function seenBy(spec: CorrectorSpec, history: History): History {
  if (correctorWants(spec).includes("impliedVolatility") || !history.inputs.impliedVolatility) return history;
  return { ...history, inputs: { ...history.inputs, impliedVolatility: undefined } };
}

export async function fitBase(
  spec: CorrectorSpec,
  history: History,
  { inference, warmStart }: Partial<FitOptions<CorrectorState>> = { inference: false },
): Promise<Fit<PooledState>> {
  const options = { target: "SQUARED_RETURN", horizon: 1, seed: 0, inference, warmStart: warmStart?.base } as const;
  return pooledForecaster.fit(BASE_SPEC, seenBy(spec, history), options);
}

/** For `ModelDefinition.baseOf`. */
export const baseOfCorrector = (state: unknown) => ({ spec: BASE_SPEC, state: (state as CorrectorState).base });

export function fellBack(base: string, validateFrom: Day): Notice {
  const message =
    `The neural network did no better than ${base} on the validation days from ${formatDay(validateFrom)}, so ` +
    "every figure is that model's. A network needs many days to learn from: see `trainPanel`.";
  return { code: "FELL_BACK_TO_BASE", message };
}

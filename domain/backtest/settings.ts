import { isCombination, singlesOf } from "../baselines/combination-spec.ts";
import type { Day } from "../calendar/day.ts";
import { definitionOf, type ModelInput } from "../catalog/catalog.ts";
import { DEFAULT_SEED } from "../catalog/defaults.ts";
import { planModel } from "../catalog/plan.ts";
import { checkConfidence, checkInteger, checkLimit, checkSize } from "../checks.ts";
import { DomainError } from "../errors.ts";
import type { ModelSpec, Target } from "../forecasting/forecaster.ts";
import type { Given } from "../forecasting/settings.ts";
import type { RollingForecast } from "../forecasting/targets.ts";
import type { TailMethod } from "../risk/tail.ts";
import type { RiskSettings } from "../risk/value-at-risk.ts";

/** About a month. A model that trains on a runner is fitted once instead. */
export const DEFAULT_REFIT_EVERY = 22;
export const DEFAULT_PATHS = 5_000;
export const WALK_DEFAULTS = {
  warmStart: true,
  horizons: [1],
  confidences: [0.95, 0.99],
  target: "SQUARED_RETURN",
  riskBasis: "SUMMED",
} satisfies Partial<WalkSettings>;
export const MAX_HORIZONS = 32;
export const MAX_CONFIDENCES = 10;
const MAX_LABEL = 100;

export interface BacktestModelInput {
  readonly label: string;
  readonly model?: ModelInput | null;
  readonly tail?: TailMethod | null;
  readonly refitEvery?: number | null;
}

/** What a backtest and a study have in common, as users write it. */
export interface SettingsInput extends Given<WalkSettings> {
  readonly models: readonly BacktestModelInput[];
  readonly refitEvery?: number | null;
  readonly refitDates?: readonly Day[] | null;
}

export interface BacktestModel {
  readonly label: string;
  readonly spec: ModelSpec;
  /** Null is the model's own distribution, if it has one. */
  readonly tail: TailMethod | null;
  /** 0 fits once; null refits at the backtest's dates. */
  readonly refitEvery: number | null;
}

/** How every model is walked. */
export interface WalkSettings extends RiskSettings {
  readonly target: Target;
  /** Null expands. */
  readonly window: number | null;
  readonly warmStart: boolean;
  readonly rollingForecast: RollingForecast;
}

export interface Settings extends WalkSettings {
  readonly models: readonly BacktestModel[];
}

export type SettingsLimits = Readonly<Record<"models" | "horizon" | "paths" | "days", number>>;

function checkDistinct<Value>(name: string, values: readonly Value[]): readonly Value[] {
  const twice = values.find((value, i) => values.indexOf(value) < i);
  if (twice === undefined) return values;
  throw new DomainError("DUPLICATE_VALUE", `${name} holds ${JSON.stringify(twice)} twice. Give each once.`);
}

/** A list of distinct values, neither empty nor too long. */
export function checkList<Value>(name: string, values: readonly Value[], limit: number): readonly Value[] {
  checkLimit(`The number of ${name}`, values.length, limit);
  if (values.length === 0) throw new DomainError("EMPTY_LIST", `${name} is empty. Give at least one.`);
  return checkDistinct(name, values);
}

function checkLabel(label: string): string {
  checkLimit("The length of a label", label.length, MAX_LABEL);
  if (label.trim() !== "" && !/[\p{Cc}\p{Cs}]/u.test(label)) return label;
  throw new DomainError("BAD_LABEL", "A label is one line of text, and cannot be empty.");
}

function planBacktestModel(model: BacktestModelInput, input: SettingsInput, target: Target, dated: boolean) {
  const { spec, tail } = planModel(model.model, target);
  const usual = definitionOf(spec).runsOn(spec) === "runner" ? 0 : DEFAULT_REFIT_EVERY;
  const refitEvery = model.refitEvery ?? (dated ? null : (input.refitEvery ?? usual));
  if (refitEvery !== null) checkInteger("refitEvery", refitEvery, 0);
  return { label: model.label, spec, tail: model.tail ?? tail, refitEvery };
}

/** Fills in the defaults, and refuses what cannot be run on any series. `dated` says that refits have set dates. */
export function planSettings(input: SettingsInput, limits: SettingsLimits, dated = input.refitDates != null): Settings {
  const target = input.target ?? WALK_DEFAULTS.target;
  checkLimit("The number of models", input.models.length, limits.models);
  checkList(
    "model labels",
    input.models.map(({ label }) => checkLabel(label)),
    limits.models,
  );
  checkLimit("The number of refitDates", input.refitDates?.length ?? 0, limits.days);
  if (dated && input.refitEvery != null) {
    throw new DomainError("CONFLICTING_OPTIONS", "Give `refitEvery` or the dates of the refits, not both.");
  }
  if (input.rollingForecast != null && target !== "ROLLING_VOLATILITY") {
    throw new DomainError("UNSUPPORTED_OPTION", "`rollingForecast` applies to the target ROLLING_VOLATILITY alone.");
  }
  const horizons = checkList("horizons", input.horizons ?? WALK_DEFAULTS.horizons, MAX_HORIZONS);
  for (const horizon of horizons) checkSize("horizon", horizon, 1, limits.horizon);
  const confidences = input.confidences ?? WALK_DEFAULTS.confidences;
  checkLimit("The number of confidences", confidences.length, MAX_CONFIDENCES);
  // Each origin has fresh paths, so their error averages out over a backtest.
  const paths = input.paths ?? Math.min(limits.paths, Math.max(...horizons) > 66 ? 2_000 : DEFAULT_PATHS);
  if (input.paths != null) checkSize("paths", paths, 100, limits.paths);
  const models = input.models.map((model) => planBacktestModel(model, input, target, dated));
  const singles = models.flatMap(({ spec }) => singlesOf(spec)).length;
  checkLimit("The number of models, with the members of combinations,", singles, limits.models);
  if (input.rollingForecast === "RAW_SIGMA" && models.some(({ spec }) => isCombination(spec))) {
    throw new DomainError("UNSUPPORTED_OPTION", "A combination's members use KNOWN_DAYS. Run it without RAW_SIGMA.");
  }
  return {
    models,
    target,
    window: input.window == null ? null : checkInteger("window", input.window, 1),
    warmStart: input.warmStart ?? WALK_DEFAULTS.warmStart,
    horizons,
    confidences: checkDistinct("confidences", confidences.map(checkConfidence)),
    rollingForecast: input.rollingForecast ?? "KNOWN_DAYS",
    riskBasis: input.riskBasis ?? WALK_DEFAULTS.riskBasis,
    paths,
    seed: input.seed ?? DEFAULT_SEED,
  };
}

import type { Frequency } from "../calendar/frequency.ts";
import { DomainError } from "../errors.ts";
import type { Forecasts } from "../forecasting/losses.ts";
import type { Coverage } from "./coverage/coverage.ts";
import { frequencyTested } from "./design.ts";
import { type HorizonOutcome, type ModelOutcome, type Outcome, realizedReturns } from "./outcome.ts";
import type { BacktestModel, Settings } from "./settings.ts";

/** A backtest of one series, alone or within a study. */
export interface Backtest {
  readonly settings: Settings;
  readonly outcome: Outcome;
}

/** One model at one horizon. Its columns share memory with the backtest's. */
export interface BacktestResult extends Backtest, Forecasts, HorizonOutcome {
  readonly model: BacktestModel;
  readonly walk: ModelOutcome;
  readonly frequency: Frequency;
  readonly horizon: number;
  readonly originDays: Int32Array;
  readonly targetDays: Int32Array;
}

/** The place of a value among those that the backtest was run with. */
export function placeOf<Value>(name: string, value: Value, among: readonly Value[]): number {
  const place = among.indexOf(value);
  if (place >= 0) return place;
  const choices = among.map((choice) => JSON.stringify(choice)).join(", ") || "none";
  const given = JSON.stringify(typeof value === "string" ? value.slice(0, 100) : value);
  throw new DomainError("NOT_IN_BACKTEST", `The backtest has no ${name} ${given}. It was run with: ${choices}.`);
}

/** For each model. */
export function resultsAt({ settings, outcome }: Backtest, horizon: number): BacktestResult[] {
  const place = placeOf("horizon", horizon, settings.horizons);
  const { days, actual } = outcome;
  const first = Math.max(...settings.horizons);
  const frequency = frequencyTested(outcome);
  return settings.models.map((model, i) => ({
    frequency,
    settings,
    outcome,
    model,
    horizon,
    walk: outcome.models[i],
    ...outcome.models[i].horizons[place],
    target: settings.target,
    originDays: days.subarray(first - horizon, days.length - horizon),
    targetDays: days.subarray(first),
    atOrigin: actual.subarray(first - horizon, days.length - horizon),
    actual: actual.subarray(first),
  }));
}

/** Model by model, then horizon by horizon, of those asked for. */
export function resultsOf(backtest: Backtest, label?: string | null, horizon?: number | null): BacktestResult[] {
  const { models, horizons } = backtest.settings;
  const labels = models.map((model) => model.label);
  const byHorizon = (horizon == null ? horizons : [horizon]).map((each) => resultsAt(backtest, each));
  const places = label == null ? labels.keys() : [placeOf("model", label, labels)];
  return [...places].flatMap((place) => byHorizon.map((results) => results[place]));
}

export function returnsOf({ outcome, targetDays, horizon, settings }: BacktestResult): Float64Array | null {
  return outcome.returns && realizedReturns(outcome.returns, targetDays.length, horizon, settings.riskBasis);
}

export interface DatedCoverage extends Coverage {
  readonly days: Int32Array | null;
  /** DAILY if left out. */
  readonly frequency?: Frequency;
}

/** For each confidence; none without returns. */
export function coveragesOf(result: BacktestResult): DatedCoverage[] {
  const { risks, settings, horizon, frequency, targetDays: days } = result;
  const returns = risks && returnsOf(result);
  if (!risks || !returns) return [];
  const { confidences, riskBasis } = settings;
  return risks.map((risk, level) => ({
    ...risk,
    returns,
    days,
    frequency,
    horizon,
    riskBasis,
    confidence: confidences[level],
  }));
}

export function coverageOf(result: BacktestResult, confidence: number): DatedCoverage | null {
  return coveragesOf(result)[placeOf("confidence", confidence, result.settings.confidences)] ?? null;
}

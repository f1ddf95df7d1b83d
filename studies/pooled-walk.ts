// Walks a model over a market for the studies of the pooled and the neural models. A backtest scores each day ahead by itself and
// measures risk from every origin; this scores the summed variance, and thins the origins.

import { type CoverageScores, scoreCoverage } from "../domain/backtest/coverage/coverage.ts";
import { countBefore, type Day, formatDay } from "../domain/calendar/day.ts";
import { definitionOf, type ModelInput } from "../domain/catalog/catalog.ts";
import { DEFAULT_SEED } from "../domain/catalog/defaults.ts";
import { planModel } from "../domain/catalog/plan.ts";
import { createRegistry } from "../domain/catalog/registry.ts";
import { checkedFit } from "../domain/catalog/tasks.ts";
import type { Fit, Registry } from "../domain/forecasting/forecaster.ts";
import { predictAll } from "../domain/forecasting/predict-all.ts";
import { simulatorOf } from "../domain/forecasting/simulator.ts";
import { dot, sum } from "../domain/numerics/statistics.ts";
import { type TailMethod, tailOf } from "../domain/risk/tail.ts";
import { RiskMeter } from "../domain/risk/value-at-risk.ts";
import { column, type History, sliceHistory } from "../domain/series/history.ts";

export const HORIZONS = [1, 10, 22, 63, 252];
export const CONFIDENCES = [0.95, 0.99];
const REFIT_EVERY = 250;
/** No origin has less history than this. */
const LEAST_HISTORY = 750;
/** Forecasts beyond a day are made from every so many origins: neighbours have nearly the same outcome. */
const FORECAST_EVERY = 5;
/** Risk is simulated up to 22 days from every tenth origin, and up to a year from every fortieth. */
const SIMULATE_EVERY = [10, 40];
const PATHS = 2_000;

export interface Candidate {
  readonly label: string;
  /** The default if left out. */
  readonly model?: ModelInput;
  readonly tail?: TailMethod;
  /** Whether its risk is measured beyond one day too. */
  readonly simulated?: boolean;
  /** For a model that the functions do not have. */
  readonly registry?: Registry;
  /** What is fitted for; the longest of HORIZONS if left out. */
  readonly horizon?: number;
  readonly seed?: number;
  /** Whether the first fit is kept to the end. */
  readonly fittedOnce?: boolean;
}

/** The default of release 0.1.0, which every gain is measured against. */
export const FORMER_DEFAULT = {
  label: "GJR skew-t, age-weighted",
  model: { garch: { process: "GJR", distribution: "SKEW_T" } },
  tail: "AGE_WEIGHTED",
} as const;

/** One origin at one horizon. */
export interface Outcome {
  readonly originDay: Day;
  /** Of the origin, counted from January of the year 0. */
  readonly month: number;
  /** log f + y / f, with f the summed variance and y the sum of the squared returns. */
  readonly qlike: number;
  readonly volatility: number;
  readonly summedReturn: number;
  /** At each of CONFIDENCES, where risk was measured. */
  readonly risk?: readonly { readonly valueAtRisk: number; readonly expectedShortfall: number }[];
}

/** [horizon][origin] */
export type Walk = Outcome[][];

function monthOf(day: Day): number {
  const [year, month] = formatDay(day).split("-").map(Number);
  return 12 * year + month - 1;
}

/** From the origins in `[from, to)`, on an expanding window. A refit that does not converge keeps the fit before it. */
export async function walk(candidate: Candidate, history: History, from: Day, to: Day = Infinity): Promise<Walk> {
  const { spec, target, tail } = planModel(candidate.model);
  const forecaster = (candidate.registry ?? createRegistry())(spec);
  const { days } = history;
  const returns = column(history, "returns");
  const upTo = (origin: number) => sliceHistory(history, 0, origin + 1);
  const first = Math.max(LEAST_HISTORY, countBefore(days, from));
  const end = Math.min(days.length - 1, countBefore(days, to));
  const isTooShort = (origin: number) => origin < definitionOf(spec).minimumDays(spec);
  const { horizon = Math.max(...HORIZONS), seed = DEFAULT_SEED } = candidate;
  const walked: Walk = HORIZONS.map(() => []);
  let fit: Fit | undefined;
  for (let start = first; start < end; start += REFIT_EVERY) {
    if (isTooShort(start)) {
      // The base stands in, so that every model is scored on the same origins.
      const standIn = { ...FORMER_DEFAULT, simulated: candidate.simulated };
      const part = await walk(standIn, history, days[start], days[Math.min(end, start + REFIT_EVERY)]);
      for (const [h, outcomes] of part.entries()) walked[h].push(...outcomes);
      continue;
    }
    const options = { target, horizon, seed, inference: false, warmStart: fit?.state };
    const refit: Fit = (candidate.fittedOnce && fit) || (await checkedFit(forecaster, spec, upTo(start), options));
    fit = refit.converged || !fit?.converged ? refit : fit;
    const { state } = fit;
    const shocks = tailOf(fit, candidate.tail ?? tail);
    const settings = { confidences: CONFIDENCES, riskBasis: "SUMMED", paths: PATHS, seed: DEFAULT_SEED } as const;
    const meters = [1, 3, 5].map((count) => new RiskMeter(shocks, { ...settings, horizons: HORIZONS.slice(0, count) }));
    const histories = Array.from({ length: Math.min(REFIT_EVERY, end - start) }, (_, i) => upTo(start + i));
    const daily = await predictAll(forecaster, spec, state, histories, 1);
    const thinned = histories.filter((_, i) => i % FORECAST_EVERY === 0);
    const distant = await predictAll(forecaster, spec, state, thinned, horizon);
    for (const [i, known] of histories.entries()) {
      const origin = start + i;
      const prediction = i % FORECAST_EVERY === 0 ? distant[i / FORECAST_EVERY] : daily[i];
      const reach = candidate.simulated ? SIMULATE_EVERY.filter((every) => (origin - first) % every === 0).length : 0;
      const simulate = simulatorOf(forecaster, spec, state, known, prediction);
      const originDay = days[origin];
      const risks = meters[Math.min(reach, horizon < 252 ? 1 : 2)].measure({ originDay, prediction, simulate });
      const month = monthOf(originDay);
      HORIZONS.forEach((ahead, h) => {
        if (ahead > prediction.variance.length || origin + ahead >= days.length) return;
        const later = returns.subarray(origin + 1, origin + 1 + ahead);
        const variance = sum(prediction.variance.subarray(0, ahead));
        const qlike = Math.log(variance) + dot(later, later) / variance;
        walked[h].push({
          originDay,
          month,
          qlike,
          volatility: Math.sqrt(variance),
          summedReturn: sum(later),
          risk: risks[h],
        });
      });
    }
  }
  return walked;
}

/** The tests of the one-day risk at one of CONFIDENCES. */
export function dailyScores([outcomes]: Walk, level: number): CoverageScores {
  return scoreCoverage({
    returns: Float64Array.from(outcomes, ({ summedReturn }) => summedReturn),
    valueAtRisk: Float64Array.from(outcomes, ({ risk }) => risk?.[level].valueAtRisk ?? NaN),
    expectedShortfall: Float64Array.from(outcomes, ({ risk }) => risk?.[level].expectedShortfall ?? NaN),
    confidence: CONFIDENCES[level],
    horizon: 1,
    riskBasis: "SUMMED",
  });
}

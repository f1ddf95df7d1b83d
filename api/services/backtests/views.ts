import type { Backtest } from "../../../domain/backtest/results.ts";
import type { StoredBacktest, StoredStudy } from "./jobs.ts";
import type { SeriesPlan } from "./plan.ts";

/** A stored backtest, or one series of a stored study. */
export interface BacktestView extends Backtest {
  /** Names it in the cache. */
  readonly key: string;
  readonly series: SeriesPlan;
}

export function viewOf({ id, request, payload }: StoredBacktest): BacktestView {
  return { key: id, ...request, outcome: payload };
}

export function viewsOf({ id, request: { settings, series }, payload }: StoredStudy): BacktestView[] {
  return payload.outcomes.map((outcome, i) => ({ key: `${id} ${i}`, settings, series: series[i], outcome }));
}

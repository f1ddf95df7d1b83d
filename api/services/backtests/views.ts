import type { Outcome } from "../../../domain/backtest/outcome.ts";
import type { Backtest } from "../../../domain/backtest/results.ts";
import { storedCautions } from "../cautions.ts";
import { revisionIdsOf } from "../series.ts";
import type { StoredBacktest, StoredStudy } from "./jobs.ts";
import type { SeriesPlan } from "./plan.ts";

/** A stored backtest, or one series of a stored study. */
export interface BacktestView extends Backtest {
  /** Names it in the cache. */
  readonly key: string;
  readonly series: SeriesPlan;
}

/** Every model read the same data, so each gets the cautions that its walk has not raised already. */
function viewWith(
  stored: StoredBacktest | StoredStudy,
  key: string,
  series: SeriesPlan,
  outcome: Outcome,
): BacktestView {
  const cautions = storedCautions(stored, revisionIdsOf(series.source));
  const models = outcome.models.map((walk) => {
    const untold = cautions.filter(({ code }) => !walk.notices.some((notice) => notice.code === code));
    return { ...walk, notices: [...untold.map(({ code, message }) => ({ code, message, count: 1 })), ...walk.notices] };
  });
  return { key, settings: stored.request.settings, series, outcome: { ...outcome, models } };
}

export function viewOf(backtest: StoredBacktest): BacktestView {
  return viewWith(backtest, backtest.id, backtest.request.series, backtest.payload);
}

export function viewsOf(study: StoredStudy): BacktestView[] {
  return study.payload.outcomes.map((outcome, i) =>
    viewWith(study, `${study.id} ${i}`, study.request.series[i], outcome),
  );
}

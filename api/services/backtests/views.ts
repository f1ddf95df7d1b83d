import type { Outcome } from "../../../domain/backtest/outcome.ts";
import type { Backtest } from "../../../domain/backtest/results.ts";
import { storedCautions } from "../cautions.ts";
import type { ColumnFilter } from "../results.ts";
import { revisionIdsOf } from "../sources.ts";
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

/** Of a backtest or a study, the columns behind the results of one model or one horizon, or of all. */
export function columnsOfBacktest(
  { request: { settings } }: StoredBacktest | StoredStudy,
  { label, horizon }: { readonly label?: string | null; readonly horizon?: number | null },
): ColumnFilter {
  return (path) => {
    const at = path.indexOf("models");
    if (at < 0 || path[at + 2] !== "horizons") return true;
    const [model, place] = [Number(path[at + 1]), Number(path[at + 3])];
    return (
      (label == null || settings.models[model].label === label) &&
      (horizon == null || settings.horizons[place] === horizon)
    );
  };
}

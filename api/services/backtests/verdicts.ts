import pLimit from "p-limit";
import { type Comparison, comparisonsOf } from "../../../domain/backtest/comparisons.ts";
import {
  type CriterionInput,
  criterionOf,
  type Judged,
  type Scored,
  scoreModels,
} from "../../../domain/backtest/criterion.ts";
import { type SetInput, setOptionsOf } from "../../../domain/backtest/set-options.ts";
import { setCandidates, type Verdict, type VerdictOptions, verdictOf } from "../../../domain/backtest/verdict.ts";
import { checkInteger, checkLimit } from "../../../domain/checks.ts";
import type { Context } from "../../context.ts";
import { callOnce } from "../once.ts";
import type { BacktestView } from "./views.ts";

const MAX_LAGS = 1_260;
/** Some tens of seconds of one worker. */
const MAX_PAIR_STEPS = 1e10;

/** No more series at once than there are workers, so that a large study does not hold all its losses in memory. */
function eachSeries<Value>(
  context: Context,
  views: readonly BacktestView[],
  work: (view: BacktestView) => Promise<Value>,
) {
  return pLimit(context.config.workers).map(views, work);
}

const daysOf = (views: readonly BacktestView[]) => views.map(({ outcome }) => outcome.days.length);

/** `key` names the backtest in the cache. The bootstrap runs in a function, once. */
export async function judge<Result extends Judged>(
  context: Context,
  key: string,
  scored: readonly Scored<Result>[],
  options: VerdictOptions & { readonly seed: number },
): Promise<Verdict<Result>> {
  const { criterion, set, seed } = options;
  const bootstrap = { statistic: set.statistic, draws: set.draws, blockLength: set.blockLength, seed };
  const losses = setCandidates(scored, set).map(({ daily }) => daily);
  const find = () => callOnce(context, "confidenceSet", [key, criterion, bootstrap], () => ({ losses, ...bootstrap }));
  const found = losses.length > 0 ? await find() : null;
  return verdictOf(scored, found, options);
}

/** For each of some backtests that share their settings. */
export function verdictsOf(
  context: Context,
  views: readonly BacktestView[],
  input: CriterionInput & SetInput,
  significance: number,
): Promise<Verdict[]> {
  const { settings } = views[0];
  const criterion = criterionOf(settings, input);
  const set = setOptionsOf(input, criterion.horizon, settings.models.length, daysOf(views));
  const options = { criterion, set, significance, seed: settings.seed };
  return eachSeries(context, views, (view) => judge(context, view.key, scoreModels(view, criterion), options));
}

/** For each of some backtests that share their settings. */
export function compareModels(
  context: Context,
  views: readonly BacktestView[],
  input: CriterionInput & { readonly lags?: number | null },
): Promise<Comparison[][]> {
  const { settings } = views[0];
  const criterion = criterionOf(settings, input);
  const { horizon } = criterion;
  const lags = input.lags == null ? null : checkInteger("lags", input.lags, 0, MAX_LAGS);
  const steps = daysOf(views).reduce((a, b) => a + b) * settings.models.length ** 2 * (3 * horizon + (lags ?? 0) / 2);
  checkLimit("The work of testing every pair, which a shorter horizon reduces,", steps, MAX_PAIR_STEPS);
  return eachSeries(context, views, async (view) => {
    const scored = scoreModels(view, criterion);
    const request = { losses: scored.map(({ daily }) => daily), horizon, lags };
    const tests = await callOnce(context, "testPairs", [view.key, criterion, lags], () => request);
    return comparisonsOf(criterion, scored, tests);
  });
}

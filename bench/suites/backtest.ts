import { confidenceSet } from "../../domain/backtest/confidence-set.ts";
import { observe, periodOf, walkRequests } from "../../domain/backtest/design.ts";
import { assembleWalk } from "../../domain/backtest/outcome.ts";
import { planSettings, type SettingsInput } from "../../domain/backtest/settings.ts";
import { type Walked, walkForward } from "../../domain/backtest/walk.ts";
import { createRegistry } from "../../domain/catalog/registry.ts";
import { dayLoss } from "../../domain/forecasting/losses.ts";
import type { History } from "../../domain/series/history.ts";
import { type Bench, medianTime, sampleReturns } from "../harness.ts";

const LIMITS = { models: 1, horizon: 10, paths: 100_000, days: 100_000 };
const WINDOW = 2_500;
const TEST_DAYS = 250;
const registry = createRegistry();

/** All that a job computes, one piece after another: fits, forecasts, VaR and ES at two levels, and their tests. */
async function backtest(history: History, input: SettingsInput): Promise<void> {
  const settings = planSettings({ window: WINDOW, ...input }, LIMITS);
  const period = periodOf({ observed: history, ofModels: [history] }, history.days[WINDOW]);
  const observed = observe(settings, period, history);
  const pieces: Walked[] = [];
  for (const request of walkRequests(settings, settings.models[0], period, history, observed)) {
    pieces.push(await walkForward(request, { registry }));
  }
  if (assembleWalk({ settings, observed, pieces }).failedFitDays.length > 0) throw new Error("A refit failed");
}

/** The QLIKE of ten exponentially weighted variances. */
function tenLosses(returns: Float64Array): Float64Array[] {
  return Array.from({ length: 10 }, (_, i) => {
    const decay = 0.81 + 0.02 * i;
    let variance = 1;
    return returns.map((r) => {
      const loss = dayLoss("QLIKE", "SQUARED_RETURN", variance, r * r, NaN);
      variance = decay * variance + (1 - decay) * r * r;
      return loss;
    });
  });
}

export default async function backtests({ returns, reportTime }: Bench): Promise<void> {
  const longer = sampleReturns("2009-01-05", WINDOW + TEST_DAYS);
  const history = { symbol: "SPX", days: Int32Array.from(longer.keys()), inputs: { returns: longer } };
  const time = (input: SettingsInput) => medianTime(() => backtest(history, input), { runs: 9 });
  const [normal, usual] = [[{ label: "normal", model: { garch: {} } }], [{ label: "default" }]];
  reportTime(
    "250 daily refits of GARCH(1,1) normal, 2,500 returns",
    await time({ models: normal, refitEvery: 1 }),
    1.5,
  );
  const skewed = [{ label: "GJR", model: { garch: { process: "GJR", distribution: "SKEW_T" } } }];
  reportTime("The same, GJR skew-t", await time({ models: skewed, refitEvery: 1 }), 4);
  reportTime("The same, the default model", await time({ models: usual, refitEvery: 1 }));
  reportTime("250 days of 10-day VaR, the default model", await time({ models: usual, horizons: [10] }));

  const losses = tenLosses(returns);
  for (const statistic of ["RANGE", "MAX"] as const) {
    const find = () => confidenceSet({ losses, statistic, draws: 10_000, blockLength: 10, seed: 1 });
    const work = `Model confidence set (${statistic}), 10 models, 2,500 days, 10,000 draws`;
    reportTime(work, await medianTime(find, { runs: 9 }), 4);
  }
}

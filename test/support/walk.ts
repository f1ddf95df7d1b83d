import { observe, periodOf, walkRequests } from "../../domain/backtest/design.ts";
import { assembleWalk } from "../../domain/backtest/outcome.ts";
import { resultsOf } from "../../domain/backtest/results.ts";
import { planSettings } from "../../domain/backtest/settings.ts";
import { walkForward } from "../../domain/backtest/walk.ts";
import { createRegistry } from "../../domain/catalog/registry.ts";

const LIMITS = { models: 50, horizon: 1_260, paths: 100_000, days: 100_000 };

/** The pieces of a backtest of one model on the last `testDays` of a history, as the API would lay them out. */
export function planWalk(history, { model, tail, testDays, ...input }) {
  const settings = planSettings({ models: [{ label: "model", model, tail }], ...input }, LIMITS);
  const period = periodOf({ observed: history, ofModels: [history] }, history.days.at(-testDays), input.refitDates);
  const observed = observe(settings, period, history);
  return { settings, observed, requests: walkRequests(settings, settings.models[0], period, history, observed) };
}

/** Runs that backtest in this process, and returns its result at each horizon. */
export async function walk(history, { registry = createRegistry(), monitor = undefined, ...input }) {
  const { settings, observed, requests } = planWalk(history, input);
  const pieces = [];
  for (const request of requests) pieces.push(await walkForward(request, { registry, monitor }));
  return resultsOf({ settings, outcome: { ...observed, models: [assembleWalk({ settings, observed, pieces })] } });
}

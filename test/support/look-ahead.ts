import { expect } from "vitest";
import { Random } from "../../domain/numerics/random.ts";
import { historyWith, simulatedReturns } from "./data.ts";
import { walk } from "./walk.ts";

/** A history with every input that a model may read. */
export function fullHistory(days, seed = 1) {
  const returns = simulatedReturns(days, { seed, alpha: 0.04, gamma: 0.1, beta: 0.88, omega: 3e-6 });
  const random = new Random(seed, 1);
  let level = 1e-4;
  const smooth = returns.map((r) => (level = 0.85 * level + 0.15 * r * r));
  const realizedVariance = smooth.map((value) => 0.7 * value * Math.exp(0.4 * random.normal()));
  return historyWith({
    returns,
    realizedVariance,
    bipowerVariation: realizedVariance.map((value) => value * (0.7 + 0.35 * random.uniform())),
    realizedQuarticity: realizedVariance.map((value) => value * value * (1 + random.uniform())),
    impliedVolatility: smooth.map((value) => 100 * Math.sqrt(252 * value) * (1 + 0.2 * random.uniform())),
  });
}

/**
 * Backtests a model (as users write it) twice: on a history, and on the same with every input changed on its last
 * `changedDays`. Whatever was forecast from an earlier origin must be the same bit for bit. Further options, such
 * as `registry`, `target`, `horizons` and `refitEvery`, go to `walk`.
 */
export async function expectNoLookAhead(model, { days = 500, changedDays = 5, seed = 1, ...options } = {}) {
  const history = fullHistory(days, seed);
  const firstChanged = days - changedDays;
  const change = (values) => values.map((value, t) => (t < firstChanged ? value : (3 + (t % 3)) * value));
  const inputs = Object.fromEntries(Object.entries(history.inputs).map(([name, values]) => [name, change(values)]));
  const input = { model, testDays: 12, refitEvery: 6, horizons: [1, 3], paths: 200, seed, ...options };
  const [before, after] = [await walk(history, input), await walk({ ...history, inputs }, input)];

  const made = (results, known) =>
    results.map(({ originDays, forecast, volatility, risks }) =>
      [forecast, volatility, ...(risks ?? []).flatMap((risk) => [risk.valueAtRisk, risk.expectedShortfall])].map(
        (column) => column?.filter((_, t) => originDays[t] < history.days[firstChanged] === known),
      ),
    );
  expect(made(before, true)[0][0].length, "forecasts from before the change").toBeGreaterThan(0);
  expect(made(after, true)).toEqual(made(before, true));
  // Otherwise the test would pass for a model that never saw the change at all.
  expect(made(after, false)).not.toEqual(made(before, false));
  for (const {
    walk: { notices },
  } of before) {
    expect(notices.map(({ code }) => code)).not.toContain("FORECAST_REPLACED");
  }
}

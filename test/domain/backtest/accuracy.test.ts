import { expect, test } from "vitest";
import { lossesByDecile, lossesByYear } from "../../../domain/backtest/breakdown.ts";
import { confidenceSet } from "../../../domain/backtest/confidence-set.ts";
import { testPairs } from "../../../domain/backtest/equal-accuracy.ts";
import { lossOf } from "../../../domain/forecasting/losses.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { expectClose } from "../../support/close.ts";
import { weekdays } from "../../support/data.ts";

const columns = (target, forecast, actual, atOrigin) => ({
  target,
  forecast: Float64Array.from(forecast),
  actual: Float64Array.from(actual),
  atOrigin: Float64Array.from(atOrigin),
});

test("each loss is that of its definition", () => {
  const days = columns("REALIZED_VARIANCE", [2, 3], [4, 1], [1, 2]);
  const qlike = (2 - Math.log(2) - 1 + (1 / 3 + Math.log(3) - 1)) / 2;
  const expected = { MSE: 4, RMSE: 2, MAE: 2, MAPE: 1.25, SMAPE: (4 / 6 + 1) / 2, QLIKE: qlike, MDA: 0.5 };
  for (const [kind, value] of Object.entries(expected))
    expectClose(lossOf(kind, days), value, { relative: 1e-12 }, kind);
});

test("a squared return of zero has a QLIKE but no MAPE", () => {
  const days = columns("SQUARED_RETURN", [2, 3], [4, 0], [1, 4]);
  expectClose(lossOf("QLIKE", days), (Math.log(2) + 2 + Math.log(3)) / 2, { relative: 1e-12 });
  expect(lossOf("MAPE", days)).toBeNull();
});

test("losses split by decile of the actual value, and by year", () => {
  const actual = Array.from({ length: 20 }, (_, t) => 20 - t);
  const days = columns("SQUARED_RETURN", new Array(20).fill(0), actual, actual);
  const deciles = lossesByDecile("MAE", days);
  expect(deciles.map(({ loss }) => loss)).toEqual([1.5, 3.5, 5.5, 7.5, 9.5, 11.5, 13.5, 15.5, 17.5, 19.5]);
  expect(deciles[9]).toMatchObject({ group: 10, observations: 2, lowestActual: 19, highestActual: 20 });
  expect(lossesByYear("MAE", days, weekdays(20, "2019-12-30"))).toMatchObject([
    { group: 2019, observations: 2, loss: 19.5 },
    { group: 2020, observations: 18, loss: 9.5 },
  ]);
});

test.each(["RANGE", "MAX"])(
  "the %s set drops a worse model, keeps twins together and ignores the unit",
  (statistic) => {
    const random = new Random(3);
    const noisy = (level) => Float64Array.from({ length: 400 }, () => level + random.normal());
    const [a, b, worse] = [noisy(0), noisy(0), noisy(0.6)];
    const find = (losses) => confidenceSet({ losses, statistic, draws: 1_000, blockLength: 5, seed: 1 });
    const { pValues, eliminated } = find([a, worse, b, a]);
    expect(eliminated[0]).toBe(1);
    expect(pValues[1]).toBe(0);
    expect(pValues[3]).toBe(pValues[0]);
    expect(Math.max(...pValues)).toBe(1);
    expect(find([a, worse, b].map((loss) => loss.map((value) => 1e-9 * value))).pValues).toEqual(pValues.slice(0, 3));
    expect(find([a, a]).pValues).toEqual([1, 1]);
    expect(find([a, a.map((value) => value + 1)]).pValues).toEqual([1, 0]);
  },
);

test("the order of a pair flips the sign, and equal models have no test", () => {
  const random = new Random(1);
  const [good, bad] = [0, 1].map((level) => Float64Array.from({ length: 200 }, () => level + random.normal()));
  const tests = testPairs({ losses: [good, bad, good], horizon: 3, lags: null });
  expect(tests[0][1].dieboldMariano.statistic).toBeLessThan(-5);
  expect(tests[1][0].dieboldMariano.statistic).toBe(-tests[0][1].dieboldMariano.statistic);
  for (const result of Object.values(tests[0][2])) expect(result).toEqual({ statistic: null, pValue: null });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { formatDay, parseDay } from "../../../domain/calendar/day.ts";
import { sessionOf } from "../../../domain/calendar/sessions.ts";
import { fitAt, fitWindows, joinFits } from "../../../domain/network/fit-table.ts";
import { residualsOf } from "../../../domain/network/residuals.ts";
import { RETURN_MODELS } from "../../../domain/network/return-models.ts";
import { tailPosition, tailSide } from "../../../domain/network/scores.ts";
import { narGarchSpec } from "../../../domain/network/spec.ts";
import { trade, tradingCosts } from "../../../domain/network/trading.ts";
import { refitSpans, walkMarket } from "../../../domain/network/walk.ts";
import { leastSquares } from "../../../domain/numerics/regression.ts";
import { cholesky, inner, solveCholesky } from "../../../domain/numerics/small-matrix.ts";
import { dot, mean, sortedQuantile } from "../../../domain/numerics/statistics.ts";
import { expectClose } from "../../support/close.ts";
import { weekdays } from "../../support/data.ts";
import { plantedMarkets, withHolidays } from "../../support/markets.ts";

const span = ["2019-03-27", "2019-04-03"].map(parseDay);

function walk(markets, changes = {}) {
  const settings = { window: 120, refitEvery: 1, models: RETURN_MODELS, spec: narGarchSpec(), ...changes };
  const fitted = markets.map((market) => {
    const spans = refitSpans(market.days, span[0], settings);
    return { ...market, fits: joinFits(market.symbol, [fitWindows({ ...market, spans })]).table };
  });
  return { fitted, walks: markets.map((_, target) => walkMarket({ ...settings, markets: fitted, target, span })) };
}

/** Up to 3 April 2019. London follows Shanghai's close of the same date, and Shanghai follows London's of the day before. */
const pair = () =>
  plantedMarkets(
    [
      { exchange: "XSHG", follows: [[1, 1, 0.6]] },
      { exchange: "XLON", follows: [[0, 0, 0.7]] },
    ],
    { days: 133, from: "2018-10-01" },
  );

test.each([1, 3, 0])(
  "across a change of the clocks and a holiday, no close is used early (refitEvery %i)",
  (refitEvery) => {
    const [shanghai, london] = pair();
    const markets = [shanghai, withHolidays(london, ["2019-03-28"])];
    const before = walk(markets, { refitEvery }).walks;
    markets.forEach(({ days, exchange }, target) => {
      days
        .filter((day) => day >= span[0])
        .forEach((day, t) => {
          const { opensAt } = sessionOf(exchange, day);
          const changed = markets.map((market) => ({
            ...market,
            returns: market.returns.map((value, row) =>
              sessionOf(market.exchange, market.days[row]).closesAt >= opensAt ? 0.05 - value : value,
            ),
          }));
          const forecasts = (walks) => walks[target].models.map(({ forecast }) => forecast[t]);
          expect(forecasts(walk(changed, { refitEvery }).walks), formatDay(day)).toEqual(forecasts(before));
        });
    });
  },
);

test("Shanghai's close of the same date moves London's forecast in winter time only, and never a VAR's", () => {
  const [shanghai, london] = pair();
  const models = ["VAR_GARCH", "NAR_GARCH"];
  const before = walk([shanghai, london], { models }).walks[1].models;
  const moved = (date, t) => {
    const returns = shanghai.returns.map((value, row) => value + (formatDay(shanghai.days[row]) === date ? 0.02 : 0));
    return walk([{ ...shanghai, returns }, london], { models }).walks[1].models.map(
      ({ forecast }, i) => forecast[t] - before[i].forecast[t],
    );
  };
  const [inVar, inNetwork] = moved("2019-03-29", 2);
  expect(inVar).toBe(0);
  expect(inNetwork).toBeGreaterThan(0.005);
  expect(moved("2019-04-01", 3)).toEqual([0, 0]);
});

test("the VAR's forecast and in-sample error equal a plain regression", () => {
  const { fitted, walks } = walk(pair(), { models: ["VAR_GARCH"] });
  const [shanghai, london] = fitted.map((market) => residualsOf(market, fitAt(market.fits, 1)));
  const scaled = ({ returns, volatilities }) => returns.slice(0, 120).map((value, t) => value / volatilities[t]);
  const lagged = (market) => Float64Array.of(0, ...scaled(market).slice(0, -1));
  const { coefficients, residuals } = leastSquares(scaled(london), [
    new Float64Array(120).fill(1),
    lagged(shanghai),
    lagged(london),
  ]);
  const next = coefficients[0] + coefficients[1] * scaled(shanghai)[119] + coefficients[2] * scaled(london)[119];
  const errors = residuals.map((value, t) => value * london.volatilities[t]);
  const { forecast, inSample } = walks[1].models[0];
  expectClose(
    [forecast[0], ...inSample.slice(0, 2)],
    [next * london.volatilities[120], dot(errors, errors) / 120, mean(errors.map(Math.abs))],
    { relative: 1e-10 },
  );
});

test("AR solves the Yule-Walker equations at the order of least AIC", () => {
  const markets = plantedMarkets([{ exchange: "XSHG" }, { exchange: "XLON" }], { days: 133, from: "2018-10-01" });
  const { returns } = markets[0];
  for (let t = 2; t < returns.length; t++) returns[t] += 0.5 * returns[t - 1] - 0.5 * returns[t - 2];
  const window = returns.slice(7, 127);
  const x = window.map((value) => value - mean(window));
  const covariance = (lag) => dot(x.slice(Math.abs(lag)), x) / 120;
  const candidates = [1, 2, 3, 4, 5].map((order) => {
    const lags = Array.from({ length: order }, (_, i) => i + 1);
    const weights = solveCholesky(cholesky(lags.map((i) => lags.map((j) => covariance(i - j)))), lags.map(covariance));
    const aic = 120 * Math.log(covariance(0) - inner(weights, lags.map(covariance))) + 2 * order;
    return {
      aic,
      forecast:
        mean(window) +
        inner(
          weights,
          lags.map((lag) => x[120 - lag]),
        ),
    };
  });
  const expected = candidates.sort((a, b) => a.aic - b.aic)[0].forecast;
  expect(walk(markets, { models: ["AR"], refitEvery: 0 }).walks[0].models[0].forecast[0]).toBeCloseTo(expected, 14);
});

test("a stored tail position gives the same side as the window's quantiles, ties included", () => {
  const values = fc.integer({ min: -6, max: 6 });
  fc.assert(
    fc.property(
      fc.array(values, { minLength: 2, maxLength: 40 }),
      values,
      fc.integer({ min: 1, max: 31 }),
      (window, twice, share) => {
        const sorted = Float64Array.from(window).sort();
        const [value, fraction] = [twice / 2, share / 64];
        const side =
          value < sortedQuantile(sorted, fraction) ? -1 : Number(value > sortedQuantile(sorted, 1 - fraction));
        expect(tailSide(tailPosition(sorted, value), fraction)).toBe(side);
      },
    ),
    { seed: 1, numRuns: 1_000 },
  );
});

test("trades follow the paper's formulas, and a stale or zero open is not traded", () => {
  const days = weekdays(6);
  const columns = {
    open: Float64Array.of(99, 101, 103, 102, 0, 98),
    close: Float64Array.of(100, 104, 102, 99, 97, 96),
  };
  const run = (entry, costs) =>
    trade({ symbol: "S", kind: "PRICE", days, columns }, days.slice(1), Float64Array.of(0.4, -0.4, 0.4, 0.4, 0.2), {
      tailFraction: 0.2,
      entry,
      costs: tradingCosts(costs),
    });
  const profits = ({ trades }) => trades.map(({ profit }) => profit);

  const american = run("OPEN", { pointValue: 250, sellRate: 0.0000221, fixed: 0.003, tax: 0.000119 });
  const fees = 2 * 0.003 + 0.000119;
  expectClose(profits(american), [250 * 3 - (250 * 104 * 0.0000221 + fees), 250 * 1 - (250 * 103 * 0.0000221 + fees)], {
    relative: 1e-12,
  });
  expect(american).toMatchObject({ skipped: 2, notices: [{ code: "STALE_OPENS" }] });

  const k = 0.000822;
  const japanese = run("PREVIOUS_CLOSE", { pointValue: 1000, buyRate: k, sellRate: k });
  const expected = [
    [104, 100],
    [104, 102],
    [99, 102],
    [97, 99],
  ].map(([sold, bought]) => 1000 * (sold * (1 - k) - bought * (1 + k)));
  expectClose(profits(japanese), expected, { relative: 1e-12 });
  expect(japanese.notices).toMatchObject([{ code: "UNTRADABLE_ENTRY" }]);
});

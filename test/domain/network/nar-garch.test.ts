import { describe, expect, test } from "vitest";
import { formatDay, parseDay } from "../../../domain/calendar/day.ts";
import { builtInExchange } from "../../../domain/calendar/exchanges.ts";
import { estimate } from "../../../domain/garch/estimate.ts";
import { GarchModel, standardise } from "../../../domain/garch/model.ts";
import { latestCloses, sessionsOf } from "../../../domain/network/alignment.ts";
import { fitAt, fitWindows, joinFits } from "../../../domain/network/fit-table.ts";
import { unpackLinks } from "../../../domain/network/graph.ts";
import { fitMarginal, namedParameters, specOf } from "../../../domain/network/marginal.ts";
import { buildNarGarch } from "../../../domain/network/nar-garch.ts";
import { forecastBeforeOpen } from "../../../domain/network/next-open.ts";
import { traceNarShock } from "../../../domain/network/shock.ts";
import { narGarchSpec } from "../../../domain/network/spec.ts";
import { classicCovariance, leastSquares } from "../../../domain/numerics/regression.ts";
import { studentCdf } from "../../../domain/numerics/special.ts";
import { dot, mean, quantile } from "../../../domain/numerics/statistics.ts";
import { expectClose } from "../../support/close.ts";
import { sp500, weekdays } from "../../support/data.ts";
import { plantedMarkets } from "../../support/markets.ts";
import { percentReturns } from "../../support/shared.ts";

const fitted = (market) => ({
  ...market,
  fits: fitWindows({ ...market, spans: [[market.days[0], market.days.at(-1)]] }),
});

function build(markets, settings = {}) {
  const { graph, model } = buildNarGarch({ markets, spec: narGarchSpec(settings) });
  return { graph, model, links: unpackLinks(graph.links) };
}

/** Tokyo follows New York's close of the day before; London goes against Tokyo's of the same date and New York's second latest. */
const world = () =>
  plantedMarkets(
    [
      { exchange: "XTKS", follows: [[2, 1, 0.5]] },
      { exchange: "XLON", follows: [[0, 0, -0.45]] },
      { exchange: "XNYS", follows: [[1, 2, 0.35]] },
    ],
    { days: 750 },
  ).map(fitted);

describe("alignment", () => {
  function seen(target, targetDates, source, sourceDates) {
    const sessions = (code, dates) =>
      sessionsOf({ exchange: builtInExchange(code), days: Int32Array.from(dates, parseDay) });
    const rows = latestCloses(sessions(target, targetDates).opens, sessions(source, sourceDates).closes);
    return Array.from(rows, (row) => sourceDates[row] ?? null);
  }

  test("daylight saving decides whether Shanghai's close of the same date comes before London's open", () => {
    // Shanghai closes at 07:00 UTC. London opens at 08:00 UTC, and from 31 March at that very instant.
    const dates = ["2019-03-28", "2019-03-29", "2019-04-01", "2019-04-02"];
    expect(seen("XLON", dates, "XSHG", dates)).toEqual(["2019-03-28", "2019-03-29", "2019-03-29", "2019-04-01"]);
  });

  test("a holiday or a Sunday session gives the latest real close, and a week of silence gives none", () => {
    const tokyo = ["2019-07-04", "2019-07-05", "2019-07-08", "2019-07-16"];
    expect(seen("XTKS", tokyo, "XNYS", ["2019-07-03", "2019-07-05"])).toEqual([
      "2019-07-03",
      "2019-07-03",
      "2019-07-05",
      null,
    ]);
    expect(seen("XTKS", ["2019-07-08"], "XSAU", ["2019-07-04", "2019-07-07", "2019-07-08"])).toEqual(["2019-07-07"]);
  });
});

describe("the order search", () => {
  test("picks the least AIC among eight fits from cold starts", () => {
    const returns = percentReturns(sp500());
    for (const start of [2_000, 2_600, 3_500]) {
      const window = returns.slice(start, start + 250);
      const aics = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => {
        const model = new GarchModel(specOf({ arOrder: bits & 1, maOrder: (bits >> 1) & 1, garchOrder: bits >> 2 }));
        return 2 * model.parameters.length - 2 * estimate(model, window, { restarts: false }).logLikelihood;
      });
      const fit = fitMarginal(window, 0, 0);
      expect(2 * namedParameters(fit).length - 2 * fit.logLikelihood).toBeCloseTo(Math.min(...aics), 4);
    }
  });

  test("a window that cannot be fitted keeps the parameters before it, and is counted", () => {
    const [{ days, returns }] = plantedMarkets([{}], { days: 300 });
    returns.fill(0, 150);
    const spans = [
      [days[0], days[149]],
      [days[150], days[299]],
    ];
    const { table, failedDays } = joinFits("A", [fitWindows({ days, returns, spans })]);
    expect(failedDays).toEqual([days[299]]);
    expect(fitAt(table, 1)).toMatchObject({ params: fitAt(table, 0).params, status: "KEPT", firstDay: days[150] });
    expect(() => joinFits("A", [fitWindows({ days, returns, spans: spans.slice(1) })])).toThrow(/A does not move/);
  });
});

describe("links", () => {
  test("planted links come back with their signs, lags and timing", () => {
    const { links } = build(world(), { significance: 1e-4 });
    const found = links.map((link) => [
      link.source,
      link.target,
      link.lag,
      Math.sign(link.tailCorrelation),
      link.sameDay,
    ]);
    expect(found).toEqual(
      expect.arrayContaining([
        [2, 0, 1, 1, false],
        [0, 1, 1, -1, true],
        [1, 2, 2, 1, false],
      ]),
    );
    // Pairwise tests also see New York reach London through Tokyo, and Tokyo reach New York through London.
    expect(links.length).toBeLessThanOrEqual(5);
  });

  test("both tests and the network coefficient equal plain calculations", () => {
    const markets = world().toSpliced(1, 1);
    const { links, model } = build(markets, { significance: 1e-4 });
    const [tokyo, newYork] = markets.map(({ returns }, i) => {
      const fit = model.marginals[i];
      const state = { level: fit.level, params: namedParameters(fit).map(([, value]) => value) };
      return standardise(new GarchModel(specOf(fit)).filter(state, returns));
    });
    const link = links.find(({ target }) => target === 0);
    const regression = leastSquares(tokyo.slice(2), [newYork.slice(1, -1), newYork.slice(0, -2)]);
    const t = regression.coefficients[0] / Math.sqrt(classicCovariance(regression)[0][0]);
    expectClose([link.coefficient, link.coefficientPValue], [regression.coefficients[0], 2 * studentCdf(-t, 746)], {
      relative: 1e-8,
    });

    const [own, other] = markets.map(({ returns }) => returns);
    const tail = [...own.keys()].filter(
      (day) => day > 0 && (own[day] < quantile(own, 0.2) || own[day] > quantile(own, 0.8)),
    );
    const [x, y] = [tail.map((day) => other[day - 1]), tail.map((day) => own[day])].map((values) =>
      Float64Array.from(values, (value) => value - mean(values)),
    );
    const r = dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
    const p = 2 * studentCdf(-r * Math.sqrt((tail.length - 2) / (1 - r * r)), tail.length - 2);
    expectClose([link.tailCorrelation, link.tailPValue], [r, p], { relative: 1e-8 });

    const gamma = dot(tokyo.slice(1), newYork.slice(0, -1)) / dot(newYork.slice(0, -1), newYork.slice(0, -1));
    expect(model.coefficients[0]).toMatchObject([{ lag: 1, links: 1, estimate: expect.closeTo(gamma, 10) }]);
  });

  test("among 30 unrelated markets false links stay below the level, and control removes nearly all", () => {
    const plans = Array.from({ length: 30 }, (_, i) => ({ exchange: ["XTKS", "XLON", "XNYS"][i % 3] }));
    const markets = plantedMarkets(plans, { days: 250, seed: 4 }).map(fitted);
    const rate = build(markets).links.length / (30 * 29 * 2);
    expect(rate).toBeGreaterThan(0.015);
    expect(rate).toBeLessThan(0.05);
    // With nothing to find, each of the 30 targets has at most a 5% chance of any link.
    expect(
      new Set(build(markets, { falseDiscoveryControl: true }).links.map(({ target }) => target)).size,
    ).toBeLessThanOrEqual(3);
  });
});

describe("a network of Tokyo, London and New York", () => {
  const marginal = (ar) => ({
    firstDay: 0,
    lastDay: parseDay("2019-07-01"),
    level: 1e-4,
    params: [0, ar, 0, 1e-4, 0, 0, 1, 8],
  });
  const term = (estimate) => [{ lag: 1, estimate, links: 1 }];
  const model = {
    marginals: [0, 0, 0.1].map(marginal),
    coefficients: [term(0.5), term(0.4), []],
    nextVolatilities: [0.01, 0.02, 0.01],
  };
  const links = Float64Array.of(2, 0, 1, 0, 0.5, 0, 0.6, 0, 0, 1, 1, 1, -0.4, 0, -0.5, 0);

  test("carries a shock from New York to Tokyo the next day, and on to London within that date", () => {
    const paths = traceNarShock({ links, model, market: 2, size: -2, days: 3 });
    expectClose(paths.flat(), [0, -0.01, 0, 0, 0.008, 0, -0.02, -0.002, -0.0002], { absolute: 1e-15 });
  });

  test("forecasts London from Tokyo's close of the same date once it is there, and says when it is not", () => {
    const forecast = (tokyoDays) => {
      const markets = [
        ["XTKS", tokyoDays],
        ["XLON", 2],
        ["XNYS", 2],
      ].map(([code, count]) => {
        const days = weekdays(count, "2019-07-01");
        return {
          symbol: code,
          exchange: builtInExchange(code),
          days,
          returns: Float64Array.of(0.01, 0.02, 0.03).slice(0, count),
          storedUntil: days.at(-1),
        };
      });
      return forecastBeforeOpen({
        markets,
        links,
        model,
        days: [parseDay("2019-07-03"), parseDay("2019-07-03"), null],
      });
    };
    const [tokyo, london] = forecast(3);
    expect(tokyo.inputs.map(({ day }) => formatDay(day))).toEqual(["2019-07-02"]);
    expect(tokyo.expectedReturn).toBeCloseTo(0.5 * (0.02 - 0.1 * 0.01), 15);
    expect(london).toMatchObject({ expectedReturn: expect.closeTo(-0.4 * 0.03, 15), notices: [] });
    expect(forecast(2)[1]).toMatchObject({
      expectedReturn: 0,
      inputs: [{ residual: null }],
      notices: [{ code: "CLOSE_AWAITED" }],
    });
  });
});

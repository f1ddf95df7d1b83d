import { describe, expect, test } from "vitest";
import { formatDay, weekdayOf } from "../../../domain/calendar/day.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { quantile, sum } from "../../../domain/numerics/statistics.ts";
import { distressOf, holdingCorrelation } from "../../../domain/portfolio/book-risk.ts";
import { bookDays, factorHistory } from "../../../domain/portfolio/factor-history.ts";
import { layoutOf, valueBook } from "../../../domain/portfolio/layout.ts";
import { bookProfits, holdingProfits, scenariosOf } from "../../../domain/portfolio/scenarios.ts";
import { assess, holdingsOf, noticeOf, priceSeries, riskOf, rowsOf } from "../../support/books.ts";
import { expectClose } from "../../support/close.ts";
import { weekdays } from "../../support/data.ts";
import { plantedMarkets } from "../../support/markets.ts";

const planted = (plans, days = 1_000) => plantedMarkets(plans, { days }).map(({ returns }) => returns);
const follows = (weight, lag = 0) => ({ follows: [[0, lag, weight]] });
const values = (...amounts) => amounts.map(([symbol, value]) => ({ symbol, value }));

describe("revaluation", () => {
  const listings = [
    { symbol: "EURUSD", kind: "PRICE", pair: "EURUSD" },
    { symbol: "GBPUSD", kind: "PRICE", pair: "GBPUSD" },
    { symbol: "LONDON", kind: "PRICE", currency: "GBX" },
    { symbol: "NEWYORK", kind: "PRICE", currency: "USD" },
    { symbol: "BUND", kind: "LEVEL" },
  ];
  const before = { EURUSD: 1.1, GBPUSD: 1.3, LONDON: 450, NEWYORK: 4_000, BUND: -0.2 };
  const after = { EURUSD: 1.21, GBPUSD: 1.25, LONDON: 300, NEWYORK: 4_100, BUND: 0.15 };
  const [pound, dollar] = [(at) => at.GBPUSD / at.EURUSD, (at) => 1 / at.EURUSD];
  const change = (worth) => worth(after) - worth(before);

  test.each([
    [
      "pence, by a cross",
      { symbol: "LONDON", quantity: 100 },
      450 * pound(before),
      change((at) => at.LONDON * pound(at)),
    ],
    ["a short value", { symbol: "NEWYORK", value: -1e6 }, -1e6, -1e6 * ((4_100 / 4_000) * (1.1 / 1.21) - 1)],
    ["a future", { symbol: "NEWYORK", quantity: 2, multiplier: 50 }, 0, 2 * 50 * 100 * dollar(after)],
    ["a DV01 on a negative yield", { symbol: "BUND", dv01: 900 }, 0, -900 * 35],
    ["foreign cash", { currency: "USD", quantity: 1_100 }, 1_000, change((at) => 1_100 * dollar(at))],
    ["cash", { currency: "EUR", quantity: 5 }, 5, 0],
  ])("%s, in euros", (_, position, value, profit) => {
    const layout = layoutOf(holdingsOf(listings, [position], "EUR"));
    const valuation = valueBook(
      layout,
      layout.factors.map(({ symbol }) => before[symbol]),
    );
    const moves = layout.factors.map(({ symbol, kind }) =>
      Float64Array.of(
        kind === "YIELD" ? (after[symbol] - before[symbol]) / 100 : Math.log(after[symbol] / before[symbol]),
      ),
    );
    const scenarios = scenariosOf(moves);
    const profits = [
      bookProfits(scenarios, layout, valuation),
      holdingProfits(scenarios, layout, layout.holdings[0], valuation.amounts[0]),
    ];
    expectClose([valuation.value, profits[0][0], profits[1][0]], [value, profit, profit], { relative: 1e-12 });
  });
});

describe("the calendar", () => {
  const random = new Random(1);
  const everyDay = Int32Array.from({ length: 701 }, (_, t) => weekdays(1)[0] + t);
  const coin = priceSeries(
    "COIN",
    Array.from({ length: 700 }, () => 0.03 * random.normal()),
    { days: everyDay },
  );

  test("no move is lost to a weekend, a holiday or a missing close", () => {
    const close = coin.columns.close.with(30, NaN).with(44, -1);
    const holed = rowsOf({ ...coin, columns: { close } }, (row) => row % 17 !== 5);
    const calendar = bookDays("WEEKDAYS", everyDay[0] - 9, everyDay.at(-1));
    const { history, unpricedDays } = factorHistory(holed, { kind: "PRICE", calendar, inputs: ["returns"] });
    expect(sum(history.inputs.returns)).toBeCloseTo(Math.log(close[700] / close[0]), 12);
    expect(history.days.filter((day) => weekdayOf(day) % 6 === 0)).toHaveLength(0);
    expect(history.inputs.returns[history.days.indexOf(everyDay[14])]).toBeCloseTo(Math.log(close[14] / close[11]), 12);
    expect(unpricedDays).toEqual([everyDay[44]]);
  });

  test("a crash on Saturday is in Sunday's figure", async () => {
    const crashed = {
      ...coin,
      columns: { close: coin.columns.close.map((price, t) => (t >= 698 ? 0.8 * price : price)) },
    };
    const asOf = everyDay[699];
    const [calm, after] = await Promise.all(
      [coin, crashed].map((each) => riskOf([each], values(["COIN", 1]), { asOf })),
    );
    expect([weekdayOf(asOf), after.originDay]).toEqual([0, asOf]);
    expect(after.valueAtRisk).toBeGreaterThan(1.1 * calm.valueAtRisk);
  });

  test("a horizon counts the book's days: four weeks are 20 weekdays, or 28 of every day", async () => {
    const share = priceSeries("SHARE", planted([{}], 500)[0]);
    for (const each of [coin, share]) {
      const over = async (calendar, horizon) =>
        (await riskOf([each], values([each.symbol, 1]), { calendar, horizon, paths: 10_000 })).volatility;
      expectClose(await over("EVERY_DAY", 28), await over("WEEKDAYS", 20), { relative: 0.08 }, each.symbol);
    }
  });
});

test("historical simulation is the quantile of the last 250 profits, by a plain loop", async () => {
  const [a, b] = planted([{}, follows(0.5)], 400).map((returns, i) => priceSeries("AB"[i], returns));
  for (const horizon of [1, 10]) {
    const growth = ({ columns: { close } }, t) => close[t] / close[t - horizon] - 1;
    const profits = Array.from({ length: 250 }, (_, i) => 300 * growth(a, 400 - i) - 100 * growth(b, 400 - i));
    const { valueAtRisk } = await riskOf([a, b], values(["A", 300], ["B", -100]), { method: "HISTORICAL", horizon });
    expect(valueAtRisk).toBeCloseTo(-quantile(profits, 0.01), 9);
  }
});

describe("a short history", () => {
  const whole = planted([{}, follows(0.9), {}]).map((returns, i) => priceSeries(["OLD", "NEW", "OTHER"][i], returns));
  const listedAt = (first) =>
    whole.with(
      1,
      rowsOf(whole[1], (row) => row >= first),
    );

  test.each([1, -1])("is filled from the related holding, and the others keep theirs (side %i)", async (side) => {
    const book = values(["OLD", 1], ["NEW", side], ["OTHER", 0.2]);
    const [known, filled] = await Promise.all([whole, listedAt(700)].map((series) => riskOf(series, book)));
    expect(filled.observations).toBe(1_000);
    expectClose(filled.valueAtRisk, known.valueAtRisk, { relative: 0.15 });
    expect(noticeOf(filled, "HISTORY_FILLED")).toMatch(
      new RegExp(`^NEW begins on ${formatDay(whole[1].days[701])}.* 700 days.* from OLD`),
    );
  });

  test("of three days still gets a figure, and a hedge in it is not taken on trust", async () => {
    const risk = await riskOf(listedAt(997), values(["OLD", 1], ["NEW", -1]));
    expect(noticeOf(risk, "MODEL_REPLACED")).toMatch(/^NEW: It has 3 moves/);
    expect(risk.valueAtRisk).toBeGreaterThan((await riskOf(whole, values(["OLD", 1]))).valueAtRisk);
  });

  test("is refused where it is all of the book", async () => {
    await expect(riskOf(listedAt(980), values(["NEW", 1], ["OLD", 1e-6]))).rejects.toMatchObject({
      reason: "SERIES_TOO_SHORT",
    });
  });
});

test("the default follows a rise in correlation that plain filtering misses", async () => {
  const random = new Random(4);
  const columns = Array.from({ length: 8 }, () => []);
  for (let t = 0; t < 900; t++) {
    const [common, loading] = [random.normal(), t < 840 ? 0.3 : 0.9];
    for (const column of columns)
      column.push(0.01 * (loading * common + Math.sqrt(1 - loading ** 2) * random.normal()));
  }
  const series = columns.map((returns, i) => priceSeries(`S${i}`, returns));
  const book = series.map(({ symbol }) => ({ symbol, value: 1 }));
  const correlationIn = async (method) => {
    const { volatility, holdings } = await riskOf(series, book, { method });
    return ((volatility / sum(holdings.map((each) => each.nextVolatility))) ** 2 * 8 - 1) / 7;
  };
  // It is now 0.81, and was 0.09.
  expect(await correlationIn("PLAIN_FILTERED")).toBeLessThan(0.2);
  expect(await correlationIn("FILTERED_HISTORICAL")).toBeGreaterThan(0.45);
});

test.each([1, -1])("a market that follows a day late is named, and counts over ten days (side %i)", async (side) => {
  const random = new Random(2);
  const news = Float64Array.from({ length: 2_001 }, () => 0.01 * random.normal());
  const late = news.map((_, t) => 0.8 * news.at(t - 1) + 0.006 * random.normal());
  const series = [priceSeries("WEST", news), priceSeries("EAST", late)];
  const book = values(["WEST", 1], ["EAST", side]);
  const [day, tenDays] = await Promise.all([1, 10].map((horizon) => riskOf(series, book, { horizon, paths: 10_000 })));
  expect(noticeOf(day, "ASYNCHRONOUS_CLOSES")).toMatch(/a day later/);
  // Nine of the follower's ten days are among the leader's.
  expectClose(tenDays.volatility / day.volatility, Math.sqrt((20 + side * 2 * 9 * 0.8) / 2), { relative: 0.15 });
});

describe("each holding's part", () => {
  const series = planted([{}, follows(0.6), follows(-0.4)]).map((returns, i) => priceSeries("ABC"[i], returns));
  const book = values(["A", 700], ["B", -200], ["C", 500]);

  test.each([
    ["DCC", 1e-5],
    ["PLAIN_FILTERED", 1e-5],
  ])("under %s is its size times the slope of the total", async (method, relative) => {
    const at = (i, by) => riskOf(series, book.with(i, { ...book[i], value: book[i].value * (1 + by) }), { method });
    const risk = await at(0, 0);
    for (const [i, holding] of risk.holdings.entries()) {
      const [up, down] = await Promise.all([at(i, 1e-6), at(i, -1e-6)]);
      const slope = (name) => (up[name] - down[name]) / 2e-6;
      expectClose(holding.volatilityContribution, slope("volatility"), { relative });
      // A DCC's holdings are revalued at their expected moves, which shift a little with the sizes.
      const absolute = method === "DCC" ? 0.01 * risk.expectedShortfall : 0;
      expectClose(holding.expectedShortfallContribution, slope("expectedShortfall"), { relative, absolute });
    }
  });

  test.each(["FILTERED_HISTORICAL", "HISTORICAL", "DCC"])(
    "under %s a lone holding is all of the risk",
    async (method) => {
      const positions = values(["A", -100], ["B", 0]);
      const [assessment, risk] = await Promise.all([assess, riskOf].map((each) => each(series, positions, { method })));
      const [own, other] = await distressOf(assessment, { ...risk, confidence: 0.99 }, assessment.workshop);
      expectClose([own.standaloneValueAtRisk, own.coVaR], [risk.valueAtRisk, risk.valueAtRisk], { relative: 1e-6 });
      // B's fall is a gain for a book that is short of A.
      expect([other.standaloneValueAtRisk, other.deltaCoVaR < 0]).toEqual([0, true]);
    },
  );

  test("the correlations are the planted ones", async () => {
    const assessment = await assess(series, book);
    const [first] = await holdingCorrelation(assessment, assessment.workshop);
    expectClose(first, [1, 0.6, -0.4], { absolute: 0.06 });
  });
});

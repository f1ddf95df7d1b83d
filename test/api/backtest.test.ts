import { expect, test } from "vitest";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import { api, cli, fitModel, importCsv, refusal, until } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";
import { expectClose } from "../support/close.ts";
import { pricesFrom } from "../support/data.ts";
import { fullHistory } from "../support/look-ahead.ts";

const garch = { label: "garch", model: { garch: {} } };
const autumn = { symbol: "SPX", from: "2015-01-01", testFrom: "2019-10-01", to: "2019-12-31" };

test("a backtest says what a fit and a forecast would have said at the time", async () => {
  const { results } = await runBacktest(
    { ...autumn, models: [garch], refitDates: ["2019-11-01"], horizons: [1, 5] },
    "results { horizon originDates targetDates forecast fitDates coverage(confidence: 0.99) { valueAtRisk } }",
  );
  expect(results[0].targetDates).toEqual(results[1].targetDates);
  expect(results[0].fitDates).toEqual(["2019-09-24", "2019-10-31"]);
  for (const { horizon, originDates, targetDates, forecast, coverage } of results) {
    const at = targetDates.indexOf("2019-11-04");
    // Five days before, the refit of 1 November was not yet to be had.
    const to = horizon === 1 ? "2019-10-31" : "2019-09-24";
    const live = await fitModel(
      { symbol: "SPX", from: autumn.from, to, model: garch.model },
      `forecast(horizon: ${horizon}, asOf: "${originDates[at]}") { variance risk { valueAtRisk } }`,
    );
    expectClose(forecast[at], live.forecast.variance.at(-1), { relative: 1e-9 });
    // Beyond one day both are simulated; 5,000 paths put the 99% quantile within about 3%.
    expectClose(coverage.valueAtRisk[at], live.forecast.risk.valueAtRisk, { relative: horizon === 1 ? 1e-9 : 0.1 });
  }
});

const four = [
  { label: "default" },
  { label: "normal", model: { garch: {} } },
  { label: "normal, filtered", model: { garch: {} }, tail: "FILTERED_HISTORICAL" },
  { label: "historical", model: { historical: {} } },
];
const long = { symbol: "SPX", testFrom: "2014-01-01", to: "2019-12-31", window: 1_000, refitEvery: 250, models: four };

test("the verdict names a model, and says in words why the others are not to be trusted", async () => {
  const { verdict, byRisk, comparisons, squared } = await runBacktest(
    long,
    `verdict { loss summary recommended { label }
       leaderboard { label rank ratioToBest inConfidenceSet confidenceSetPValue summary failedTests { test confidence } } }
     byRisk: verdict(riskLoss: FISSLER_ZIEGEL, statistic: MAX) { loss riskLoss leaderboard { label rank } }
     comparisons { label against ratio difference dieboldMariano { statistic pValue } notices { code } }
     squared: comparisons(loss: MSE, lags: 5) { ratio }`,
  );
  const of = (label, { leaderboard } = verdict) => leaderboard.find((standing) => standing.label === label);
  expect(verdict).toMatchObject({ loss: "QLIKE", recommended: { label: "default" } });
  expect(of("historical")).toMatchObject({ rank: 4, inConfidenceSet: false, ratioToBest: null });
  expect(of("normal").failedTests).toContainEqual({ test: "KUPIEC", confidence: 0.99 });
  expect(of("normal").summary).toMatch(
    /99% VaR was breached \d+ times in 1,510 days; 15.1 were expected, so it is too low/,
  );
  // One model under two tails forecasts alike; only a loss of the risk figures tells them apart.
  expect(of("normal, filtered").rank).toBe(of("normal").rank);
  expect(of("normal, filtered", byRisk).rank).toBeLessThan(of("normal", byRisk).rank);

  expect(comparisons).toHaveLength(12);
  expect(comparisons[2]).toMatchObject({ label: "default", against: "historical", ratio: null });
  expect(comparisons[2].dieboldMariano.statistic).toBeLessThan(-3);
  expect(comparisons[4].notices).toContainEqual({ code: "TEST_UNDEFINED" });
  expectClose(squared[0].ratio * squared[3].ratio, 1, { relative: 1e-12 });
});

test("scoreRisk gives a backtest's own figures the same scores", async () => {
  const scores = `observations violations violationDates hitRate kupiec { pValue } dynamicQuantile { pValue }
    acerbiSzekely { pValue } shortfallBias fisslerZiegelLoss trafficLight { zone violations } failedTests summary`;
  const { results } = await runBacktest(
    { ...long, models: [garch], horizons: [1, 3], paths: 500 },
    `results { coverage(confidence: 0.99) { horizon dates returns valueAtRisk expectedShortfall ${scores} } }`,
  );
  for (const { coverage } of results) {
    const { horizon, dates, returns, valueAtRisk, expectedShortfall, ...expected } = coverage;
    expect(expected.violationDates).toEqual(dates.filter((_, t) => -returns[t] > valueAtRisk[t]));
    const { scoreRisk } = await api.request(
      `query ($returns: [Float!]!, $valueAtRisk: [Float!]!, $expectedShortfall: [Float!], $dates: [Date!], $horizon: Int) {
        scoreRisk(returns: $returns, valueAtRisk: $valueAtRisk, expectedShortfall: $expectedShortfall, dates: $dates,
          horizon: $horizon, confidence: 0.99) { ${scores} } }`,
      { returns, valueAtRisk, expectedShortfall, dates, horizon },
    );
    expect(scoreRisk).toEqual(expected);
  }
});

test.each([
  ["returns: [], valueAtRisk: []", "EMPTY_LIST"],
  ["returns: [1, 2], valueAtRisk: [1]", "LENGTH_MISMATCH"],
  ["returns: [1, 2], valueAtRisk: [-1, -1]", "WRONG_SIGN"],
  ["returns: [1], valueAtRisk: [2], expectedShortfall: [1]", "SHORTFALL_BELOW_VAR"],
  ["returns: [1e300], valueAtRisk: [2]", "OUT_OF_RANGE"],
])("scoreRisk refuses %s", async (columns, reason) => {
  expect(await refusal(`{ scoreRisk(${columns}, confidence: 0.99) { violations } }`)).toMatchObject({ reason });
});

test.each([
  [{ symbol: "NOPE" }, "UNKNOWN_SYMBOL"],
  [{ models: [] }, "EMPTY_LIST"],
  [{ models: [garch, garch] }, "DUPLICATE_VALUE"],
  [{ models: [{ label: "a\nb" }] }, "BAD_LABEL"],
  [{ models: Array.from({ length: 51 }, (_, i) => ({ label: `${i}` })) }, "LIMIT_EXCEEDED"],
  [{ testFrom: "2021-01-01" }, "EMPTY_RANGE"],
  [{ testFrom: "2015-02-01" }, "SERIES_TOO_SHORT"],
  [{ testFrom: "2010-01-01" }, "SERIES_TOO_SHORT"],
  [{ window: 50 }, "SERIES_TOO_SHORT"],
  [{ window: 5_000 }, "SERIES_TOO_SHORT"],
  [{ refitEvery: -1 }, "OUT_OF_RANGE"],
  [{ refitEvery: 5, refitDates: ["2019-11-01"] }, "CONFLICTING_OPTIONS"],
  [{ horizons: [0] }, "OUT_OF_RANGE"],
  [{ horizons: [1_261] }, "LIMIT_EXCEEDED"],
  [{ confidences: [99] }, "OUT_OF_RANGE"],
  [{ target: "REALIZED_VARIANCE" }, "MISSING_COLUMN"],
  [{ rollingForecast: "RAW_SIGMA" }, "UNSUPPORTED_OPTION"],
])("a bad request is refused before it is a job (%#)", async (change, reason) => {
  const input = { ...autumn, models: [garch], ...change };
  const error = await refusal("mutation ($input: RunBacktestInput!) { runBacktest(input: $input) { id } }", { input });
  expect(error).toMatchObject({ reason });
});

test("asking for what a backtest did not compute says what it did", async () => {
  const { id } = await runBacktest({ ...autumn, models: [garch] });
  const { message } = await refusal(
    `{ backtest(id: "${id}") { results { coverage(confidence: 0.9) { violations } } } }`,
  );
  expect(message).toBe("The backtest has no confidence 0.9. It was run with: 0.95, 0.99.");
});

test("realized variance is scored with or without returns, and only returns give risk", async () => {
  const { days, inputs } = fullHistory(400);
  const prices = pricesFrom(inputs.returns).slice(1);
  const csv = (header, cell) => [header, ...Array.from(days, (day, t) => `${formatDay(day)},${cell(t)}`)].join("\n");
  const both = await importCsv(csv("date,close,rv", (t) => `${prices[t]},${inputs.realizedVariance[t]}`));
  const alone = await importCsv(csv("date,rv", (t) => inputs.realizedVariance[t]));
  const input = { target: "REALIZED_VARIANCE", testFrom: formatDay(days[350]) };
  const har = { label: "har", model: { har: {} } };
  const selection =
    "results { forecast actual loss(kind: QLIKE) coverage(confidence: 0.99) { observations } } notices { code }";
  const mixed = await runBacktest({ ...input, symbol: both, models: [har, garch] }, selection);
  const bare = await runBacktest({ ...input, symbol: alone, models: [har] }, selection);
  for (const { actual, coverage } of mixed.results) {
    expect(actual).toEqual([...inputs.realizedVariance.slice(350)]);
    expect(coverage).toEqual({ observations: 50 });
  }
  expect(bare.results[0]).toEqual({ ...mixed.results[0], coverage: null });
  expect(bare.notices).toContainEqual({ code: "NO_RETURNS" });
});

test("a long backtest reports its progress, and can be cancelled", async () => {
  const input = { symbol: "SPX", testFrom: "2003-01-01", refitEvery: 1, horizons: [1, 60], models: four };
  const { runBacktest: job } = await api.request(
    "mutation ($input: RunBacktestInput!) { runBacktest(input: $input) { id } }",
    { input },
  );
  await until(async () => (await api.request(`{ job(id: "${job.id}") { progress } }`)).job.progress > 0, 50);
  const { cancelJob } = await api.request(`mutation { cancelJob(id: "${job.id}") { status progress } }`);
  expect(cancelJob.status).toBe("CANCELLED");
  expect(cancelJob.progress).toBeLessThan(1);
});

test("a study is each series' own backtest, with means and rates over them", async () => {
  const symbols = ["SIM-TOKYO", "SIM-LONDON"];
  const models = [garch, { label: "ewma", model: { ewma: {} } }];
  const result = `backtestStudy {
    series { symbol testFrom results { fitDates loss(kind: MAE) coverage(confidence: 0.95) { observations kupiec { pValue } } }
      verdict(loss: MAE) { leaderboard { label inConfidenceSet } } }
    leaderboard(loss: MAE) { label meanLoss inclusionRate passRates { confidence test passed tested } }
    comparisons(loss: MAE) { label against meanRatio } }`;
  const { series, leaderboard, comparisons } = await api.runJob(
    { mutation: "runBacktestStudy", inputType: "RunBacktestStudyInput", jobType: "BacktestStudyJob", result },
    { symbols, models, testFraction: 0.3, refitFractions: [0.7, 0.9] },
  );
  expect(series.map(({ results }) => results[0].fitDates.length)).toEqual([2, 2]);
  const [{ symbol, testFrom, results }] = series;
  const refitDates = results[0].fitDates.map((date) => formatDay(parseDay(date) + 1));
  const single = await runBacktest({ symbol, testFrom, models, refitDates }, "results { loss(kind: MAE) }");
  expect(results).toMatchObject(single.results);

  const over = (pick) => mean(series.map(pick));
  expectClose(
    comparisons[0].meanRatio,
    over(({ results: [a, b] }) => a.loss / b.loss),
    { relative: 1e-12 },
  );
  const standing = leaderboard.find(({ label }) => label === "ewma");
  expectClose(
    standing.meanLoss,
    over(({ results }) => results[1].loss),
    { relative: 1e-12 },
  );
  expect(standing.inclusionRate).toBe(
    over(({ verdict }) => Number(verdict.leaderboard.find(({ label }) => label === "ewma").inConfidenceSet)),
  );
  const passed = series.filter(({ results }) => results[1].coverage.kupiec.pValue >= 0.05).length;
  expect(standing.passRates[0]).toEqual({ confidence: 0.95, test: "KUPIEC", tested: 2, passed });
});

test("the command prints a verdict, each day's figures, and a study", async () => {
  const common = ["backtest", "--test-days", "30", "--model=-fast=ewma:decay=0.9@normal", "-m", "default"];
  const [text, daily, study] = await Promise.all([
    cli([...common, "SPX"]),
    cli([...common, "SPX", "--daily", "--csv"]),
    cli([...common, "SIM-TOKYO", "SIM-LONDON", "--json"]),
  ]);
  expect(text.stdout, text.stderr).toMatch(/1 day ahead: .*Rank +Model +QLIKE.*99% VaR was breached/s);
  const rows = daily.stdout.trim().split("\n");
  expect(rows).toHaveLength(61);
  expect(rows[30]).toMatch(/^'-fast,1,2020-04-16,2020-04-17,/);
  expect(JSON.parse(study.stdout).leaderboards[0].leaderboard).toHaveLength(2);
});

test("a network on the runner and a GARCH in the functions share one backtest, and one combination", async () => {
  const network = { recurrent: { window: 5, hiddenSize: 4, training: { epochs: 2 } } };
  const models = [
    { ...garch, refitEvery: 0 },
    { label: "network", model: network },
    { label: "both", model: { combination: { members: [garch.model, network], weighting: "EQUAL" } } },
  ];
  const { results } = await runBacktest(
    { ...autumn, from: "2018-01-01", models },
    "results { refitEvery forecast failedRefits coverage(confidence: 0.95) { observations } }",
  );
  const [first, second, both] = results.map(({ forecast }) => forecast);
  expectClose(
    both,
    first.map((value, t) => (value + second[t]) / 2),
    { relative: 1e-6 },
  );
  for (const result of results) {
    expect(result).toMatchObject({ refitEvery: 0, failedRefits: 0, coverage: { observations: 64 } });
  }
});

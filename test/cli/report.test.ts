import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { loadBacktest } from "../../cli/report/data.ts";
import { reportPage } from "../../cli/report/page.ts";
import { extremeDays } from "../../domain/report/chart.ts";
import { temporaryDirectory } from "../../scripts/processes.ts";
import { api, cli, importCsv } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";

const LABEL = `<script>alert("x")</script> & 'co'`;
const NAME = "</title><img src=x onerror=alert(1)>";
const EWMA = [{ label: "ewma", model: { ewma: {} } }];
const prices = pricesFrom(simulatedReturns(900));

const pageOf = async (name, choices = {}) => reportPage(await loadBacktest(api, name, choices));
const textOf = (page) =>
  page.replace(/<style>.*<\/style>|<[^>]*>/gs, "").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));
const allOf = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

let symbol;
let backtest;
let page;

beforeAll(async () => {
  symbol = await importCsv(priceCsv(prices), { name: NAME });
  backtest = await runBacktest(
    {
      symbol,
      testFrom: "2012-01-02",
      horizons: [1, 5],
      paths: 200,
      models: [{ label: LABEL, model: { garch: {} } }, ...EWMA],
    },
    `id verdict { summary leaderboard { summary result {
      coverages { violationDates failedTests trafficLight { zone } kupiec { pValue } }
    } } }`,
  );
  page = await pageOf(backtest.id, { horizons: [1] });
});

test("the report gives the API's verdicts, traffic lights, failed tests and breach dates", () => {
  const { summary, leaderboard } = backtest.verdict;
  const coverages = leaderboard.flatMap(({ result }) => result.coverages);
  for (const sentence of [summary, ...leaderboard.map((each) => each.summary), backtest.id, `${symbol}, revision 1`]) {
    expect(textOf(page)).toContain(sentence);
  }
  expect(allOf(page, /class="zone (\w+)"/g)).toEqual(
    coverages.map(({ trafficLight }) => trafficLight.zone.toLowerCase()),
  );
  expect(allOf(page, /<time>(.*?)<\/time>/g)).toEqual(coverages.flatMap(({ violationDates }) => violationDates));
  expect(allOf(page, /(<svg.*?<\/svg>)/gs).map((chart) => allOf(chart, /<title>([\d-]+):/g))).toEqual(
    coverages.map(({ violationDates }) => violationDates),
  );
  expect(textOf(page)).not.toMatch(/simulated|NaN|\[object|5 days ahead/i);
});

test("every test that fails is marked", async () => {
  const models = [{ label: "thin", model: { ewma: {} }, tail: "NORMAL" }];
  const { id, results } = await runBacktest(
    { symbol: "SPX", testFrom: "2010-01-04", refitEvery: 0, models },
    "id results { coverages { failedTests } }",
  );
  const failed = results[0].coverages.flatMap(({ failedTests }) => failedTests);
  expect(failed).toEqual(expect.arrayContaining(["MCNEIL_FREY", "CONDITIONAL_COVERAGE"]));
  expect(allOf(await pageOf(id), /<i>(fail)<\/i>/g)).toHaveLength(failed.length);
});

test("a breach is drawn below the VaR line, on its own day", () => {
  const [chart] = allOf(page, /(<svg.*?<\/svg>)/gs);
  const line = new Map(
    allOf(chart, /points="(.*?)"/g)[0]
      .split(" ")
      .map((point) => point.split(",")),
  );
  const dots = [...chart.matchAll(/cx="(.*?)" cy="(.*?)"/g)];
  expect(dots.length).toBeGreaterThan(5);
  for (const [, x, y] of dots) expect(Number(y)).toBeGreaterThanOrEqual(Number(line.get(x)));
});

test("users' text stays text, and the page needs nothing outside itself", () => {
  expect(textOf(page)).toContain(LABEL);
  expect(textOf(page)).toContain(NAME);
  expect(page).not.toMatch(/<(script|img|link|iframe|a)\b|url\(|@import|https?:/);
});

test("the command writes a file or standard output, by id or symbol, and prints its tests as CSV", async () => {
  const folder = temporaryDirectory();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "report.html");
  const [piped, saved, unwritable] = await Promise.all([
    cli(["report", symbol, "--horizons", "1"]),
    cli(["report", backtest.id, "--output", file, "--csv"]),
    cli(["report", backtest.id, "--output", join(folder, "missing/report.html")]),
  ]);
  expect(piped).toEqual({ code: 0, stdout: page, stderr: "" });
  expect(readFileSync(file, "utf8")).toContain("Verdict, 5 days ahead");
  const [header, first, ...rest] = saved.stdout.trim().split(/\r?\n/);
  expect(header).toMatch(/^horizon,label,confidence,.*kupiecPValue/);
  expect(first).toContain(`,${backtest.verdict.leaderboard[0].result.coverages[0].kupiec.pValue},`);
  expect(rest).toHaveLength(7);
  expect(unwritable).toMatchObject({ code: 2, stderr: expect.stringContaining("Cannot write") });
});

test("simulated data are labelled at the top and on every chart", async () => {
  const { id } = await runBacktest({ symbol: "SIM-TOKYO", testFrom: "2020-04-17", models: EWMA });
  const simulated = await pageOf(id);
  expect(simulated).toMatch(/<header>.*Simulated data.*<\/header>/s);
  expect(allOf(simulated, /aria-label="(.*?)"/g)).toEqual(Array(2).fill(expect.stringContaining("simulated data")));
  // One test day leaves most tests undefined, which is not a pass.
  expect(simulated).toContain(">undefined<");
  expect(simulated).not.toMatch(/NaN|Infinity|of 7</);
});

test("a backtest without risk figures has a report too, which says when the data have since changed", async () => {
  const symbol = await importCsv(priceCsv(prices.slice(0, 800)));
  await expect(pageOf(symbol)).rejects.toThrow(/no backtest yet/);
  const { id } = await runBacktest({ symbol, testFrom: "2012-01-02", confidences: [], models: EWMA });
  await importCsv(priceCsv(prices), { symbol });
  const text = textOf(await pageOf(id));
  expect(text).toContain("No risk figures were tested.");
  expect(text).toContain("This backtest used revision 1 of 2.");
});

test("an unknown backtest or horizon is refused", async () => {
  await expect(pageOf("no such thing")).rejects.toMatchObject({ code: "NOT_FOUND" });
  await expect(pageOf(backtest.id, { horizons: [2] })).rejects.toMatchObject({ code: "BAD_INPUT" });
});

test("thinning a long chart keeps its extremes, in order", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20_000 }), fc.nat(1_000), (days, seed) => {
      const values = [...simulatedReturns(days, { seed })];
      const kept = extremeDays(values);
      expect(kept.length).toBeLessThan(1_500);
      expect(kept).toEqual(kept.toSorted((a, b) => a - b));
      for (const pick of [Math.min, Math.max]) expect(kept).toContain(values.indexOf(pick(...values)));
    }),
    { seed: 1, numRuns: 20 },
  );
});

import { afterAll, beforeAll, expect, test } from "vitest";
import { formatMoney } from "../../domain/portfolio/money.ts";
import { api, cli, uniqueSymbol } from "../support/api.ts";
import { deleteSavedLimits, market, saveLimit } from "../support/limits.ts";
import { portfolioRisk, savePortfolio } from "../support/portfolios.ts";

const MARKUP = `<script>alert("x")</script> & 'co' ../?#`;
const name = `${uniqueSymbol()} ${MARKUP}`;
const textOf = (page) =>
  page.replace(/<style>.*<\/style>|<[^>]*>/gs, "").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));
const fetchReport = (format, query) => api.fetch(`/portfolios/report.${format}?${new URLSearchParams(query)}`);
const figuresOf = async (query) => (await fetchReport("json", query)).json();

let a;
let b;
beforeAll(async () => {
  [a, b] = [await market({ seed: 1, name: MARKUP }), await market({ seed: 2 })];
  const positions = [
    { symbol: a.symbol, quantity: 10_000, tags: [{ key: MARKUP, value: MARKUP }] },
    { symbol: b.symbol, value: -200_000 },
  ];
  await savePortfolio({ name, positions, effectiveFrom: a.dates[0] });
  await saveLimit({ portfolio: name, name: MARKUP, measure: "VALUE_AT_RISK", amount: 1_000 });
});
afterAll(deleteSavedLimits);

test("a morning report has the figures of the API and of plain arithmetic", async () => {
  const report = await figuresOf({ name });
  const risk = await portfolioRisk(name, {}, "valueAtRisk expectedShortfall");
  expect(report).toMatchObject({ ...risk, date: a.lastDate(), alerts: { count: 1 } });
  expect(report.value).toBeCloseTo(10_000 * a.closes.at(-1) - 200_000, 6);
  expect(report.limits).toMatchObject([{ status: "BREACHED", figure: risk.valueAtRisk, threshold: 1_000 }]);
  const profitOn = (t) => 10_000 * (a.closes[t] - a.closes[t - 1]) - 200_000 * (b.closes[t] / b.closes[t - 1] - 1);
  const { profit, movers, previous, positions, volatility, rest } = report.change;
  expect(profit).toBeCloseTo(profitOn(299), 6);
  expect(movers[0].profit + movers[1].profit).toBeCloseTo(profit, 6);
  expect(previous + positions + volatility + rest).toBeCloseTo(risk.valueAtRisk, 6);
  expect(report.holdings[0].valueAtRisk + report.holdings[1].valueAtRisk).toBeCloseTo(risk.valueAtRisk, 6);
  const { dates, profits, valueAtRisk, violationIndices } = report.backtest;
  expect(dates).toEqual(a.dates.slice(250));
  for (const [t, each] of profits.entries()) expect(each).toBeCloseTo(profitOn(250 + t), 6);
  expect(violationIndices).toEqual([...profits.keys()].filter((t) => -profits[t] > valueAtRisk[t]));
  expect(report.notices.map(({ code }) => code)).not.toContain("STALE_DATA");
});

test("the command and the route give one page, which opens with the limits and keeps users' text as text", async () => {
  const { stdout: page, code } = await cli(["report", name]);
  const response = await fetchReport("html", { name });
  expect([code, response.headers.get("content-disposition")]).toEqual([
    0,
    expect.stringMatching(/filename="risk-[\w-]+\.html"$/),
  ]);
  const undated = (text) => text.replace(/Made .*? UTC/, "");
  expect(undated(await response.text())).toBe(undated(page));
  expect(page).not.toMatch(/<script|<link|<img|\b(src|href)=|url\(/);
  const { valueAtRisk } = await portfolioRisk(name);
  expect(textOf(page)).toContain(`The limit is breached: ${MARKUP}.`);
  expect(textOf(page)).toContain(`lose more than ${formatMoney(valueAtRisk, "USD")}`);
  expect([...page.matchAll(/<h2>(\w+ ?\w*)/g)].map(([, heading]) => heading)).toEqual([
    ...["Limits", "What changed", "Where the", "Stress losses", "Backtest", "Data warnings", "How to"],
  ]);
});

test("a report says what it cannot show, and when its data are old", async () => {
  const early = await figuresOf({ name, asOf: a.dates[150] });
  expect(early).toMatchObject({ date: a.dates[150], backtest: { leftOut: expect.stringMatching(/over a year/) } });
  const old = await savePortfolio({ positions: [{ symbol: (await market({ behind: 100 })).symbol, value: 1 }] });
  expect(await (await fetchReport("html", old)).text()).toContain("These figures are not up to date.");
  for (const positions of [[], [{ currency: "USD", quantity: 5 }]]) {
    const page = await (await fetchReport("html", await savePortfolio({ positions }))).text();
    expect(textOf(page)).toContain("no measurable risk");
    expect(textOf(page)).not.toMatch(/NaN|undefined|Infinity/);
  }
  const statusOf = async (query) => (await fetchReport("html", query)).status;
  expect(await Promise.all([{ name: "None such" }, {}, { name, asOf: "soon" }].map(statusOf))).toEqual([404, 400, 400]);
});

test("limits are set and checked, and alerts acknowledged, from the command line", async () => {
  const { name: book } = await savePortfolio({ positions: [{ symbol: a.symbol, value: 1e6 }] });
  const own = ["--portfolio", book];
  const set = await cli(["limits", "set", ...own, "--stress", "10%", "--move", `${a.symbol}=-20%`]);
  expect(set.stdout).toMatch(/breached +\S+ +USD 200,000 +USD 100,000 +200%/);
  expect((await cli(["limits", "check", ...own])).code).toBe(5);
  const [id] = (await cli(["alerts", "list", ...own])).stdout.split("\n")[1].split(" ");
  const acknowledged = await cli(["alerts", "ack", id, "--note", "Seen", "--json"]);
  expect(JSON.parse(acknowledged.stdout)).toMatchObject([
    { kind: "BREACH", figure: expect.closeTo(200_000, 6), note: "Seen" },
  ]);
  expect((await cli(["limits", "delete", set.stdout.split("\n")[1].split(" ")[0]])).code).toBe(0);
});

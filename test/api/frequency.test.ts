import { beforeAll, describe, expect, test } from "vitest";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { api, cli, fitModel, importCsv, refusal } from "../support/api.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";
import { savePortfolio } from "../support/portfolios.ts";

// 400 Fridays, the last of them a week before Good Friday.
const fridays = Array.from({ length: 400 }, (_, t) => formatDay(parseDay("2024-03-22") - 7 * (399 - t)));
const pricesOf = (seed) => pricesFrom(simulatedReturns(399, { seed, omega: 1e-5 }));
const weeklyCsv = (seed) =>
  `date,close\n${pricesOf(seed)
    .map((price, t) => `${fridays[t]},${price}`)
    .join("\n")}`;
const refusedStart = (mutation, type, input) =>
  refusal(`mutation ($input: ${type}!) { ${mutation}(input: $input) { id } }`, { input });
async function run(mutation, type, input, selection) {
  const query = `mutation ($input: ${type}!) { job: ${mutation}(input: $input, wait: 170) { error { message } result: ${selection} } }`;
  const { job } = await api.request(query, { input });
  expect(job.error).toBeNull();
  return job.result;
}

let weekly: string;
let other: string;
let daily: string;
beforeAll(async () => {
  weekly = await importCsv(weeklyCsv(1), { exchange: "XNYS", currency: "USD" });
  other = await importCsv(weeklyCsv(2), { exchange: "XNYS" });
  daily = await importCsv(priceCsv(pricesFrom(simulatedReturns(900, { seed: 3 })), "2020-10-01"), { exchange: "XNYS" });
});

describe.concurrent("a weekly series", () => {
  test("has the figures of the same rows as days, counted and dated in weeks", async () => {
    const model = { garch: {} };
    const selection = `frequency halfLife forecast(horizon: 2) { frequency targetDates risk { frequency valueAtRisk } }`;
    const fit = await fitModel({ symbol: weekly, model }, `id ${selection}`);
    const asDays = await fitModel({ symbol: await importCsv(priceCsv(pricesOf(1))), model }, selection);
    expect(fit).toMatchObject({ frequency: "WEEKLY", halfLife: asDays.halfLife });
    expect(fit.forecast).toMatchObject({ frequency: "WEEKLY", targetDates: ["2024-03-29", "2024-04-05"] });
    expect([fit.forecast.risk.frequency, asDays.forecast.risk.frequency]).toEqual(["WEEKLY", "DAILY"]);
    const input = { fittedModel: fit.id, horizon: 2, paths: 100 };
    expect(await run("simulate", "SimulateInput", input, "simulation { frequency dates risk { frequency } }")).toEqual({
      frequency: "WEEKLY",
      dates: fit.forecast.targetDates,
      risk: { frequency: "WEEKLY" },
    });
  });

  test("says so in its risk, statistics and traffic light, which has no Basel multiplier", async () => {
    const { index } = await api.request(`{ index(symbol: "${weekly}") {
      frequency revision { frequency } risk { frequency notices { code } } statistics { frequency }
      trafficLight { frequency days plusFactor } comovement(benchmark: "${other}") { frequency }
    } }`);
    const { frequency, ...parts } = index;
    expect([frequency, ...Object.values(parts).map((part) => part.frequency)]).toEqual(Array(6).fill("WEEKLY"));
    expect(index.risk.notices).toContainEqual({ code: "NOT_DAILY" });
    expect(index.trafficLight).toMatchObject({ days: 250, plusFactor: null });
  });

  test("is backtested in weeks, and the commands say weeks", async () => {
    const ran = await cli(["backtest", weekly, "-m", "ewma", "--test-days", "100", "--horizons", "2"]);
    expect(ran.stdout).toMatch(/2 weeks ahead[\s\S]*2-week 99% VaR was breached .* in 100 weeks/);
    const { stdout: report } = await cli(["report", weekly]);
    expect(report).toMatch(/tested on 100 weeks[\s\S]*Verdict, 2 weeks ahead[\s\S]*Every 22 weeks/);
    expect((await cli(["fit", weekly, "--model", "garch"])).stdout).toMatch(/399 weeks[\s\S]*Half-life +[\d.]+ weeks/);
    const file = await cli(["risk", "-"], { input: weeklyCsv(1) });
    expect(file.stdout).toMatch(/400 weeks[\s\S]*1-week 99% value at risk/);
  });

  test("joins a daily one in a network of weekly returns", async () => {
    const input = { symbols: [weekly, daily], method: { dieboldYilmaz: { of: "RETURNS" } } };
    expect(await run("buildNetwork", "BuildNetworkInput", input, "network { frequency }")).toEqual({
      frequency: "WEEKLY",
    });
  });

  test("is refused where days are needed, or one frequency", async () => {
    const rows = fridays.map((date, t) => `${date},${1e-4 * (2 + Math.sin(t))}`);
    const realized = await importCsv(`date,realizedVariance\n${rows.join("\n")}`);
    const { name: portfolio } = await savePortfolio({ positions: [{ symbol: weekly, value: 100 }] });
    const refusals = await Promise.all([
      refusedStart("fitModel", "FitModelInput", { symbol: realized, target: "REALIZED_VARIANCE" }),
      refusedStart("buildNetwork", "BuildNetworkInput", { symbols: [weekly, other], method: { narGarch: {} } }),
      refusedStart("runPortfolioBacktest", "RunPortfolioBacktestInput", { portfolio, testFrom: "2023-01-03" }),
      refusedStart("buildNetwork", "BuildNetworkInput", { symbols: [weekly, daily], method: { dieboldYilmaz: {} } }),
      refusedStart("runBacktestStudy", "RunBacktestStudyInput", {
        symbols: [daily, weekly],
        models: [{ label: "A" }],
        testDays: 50,
      }),
    ]);
    expect(refusals.map(({ reason, message }) => reason ?? message)).toEqual([
      ...Array(3).fill("NOT_DAILY"),
      ...Array(2).fill("FREQUENCIES_DIFFER"),
    ]);
  });
});

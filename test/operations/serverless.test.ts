import { setImmediate as nextTurn } from "node:timers/promises";
import { pino } from "pino";
import { afterAll, beforeEach, describe, expect, test, vi } from "vitest";
import { Functions } from "../../api/services/functions.ts";
import { formatDay } from "../../domain/calendar/day.ts";
import { decode, encode } from "../../domain/codec.ts";
import { answer } from "../../functions/answer.ts";
import { divisionOf } from "../../functions/divisions.ts";
import { CPU_HEADER, STATE_HEADER, VERSION_HEADER } from "../../functions/protocol.ts";
import { startGateway } from "../../scripts/gateway.ts";
import { startServer } from "../../scripts/processes.ts";
import { api, importCsv, refusal, uniqueSymbol, until } from "../support/api.ts";
import { weekdays } from "../support/data.ts";
import { plantedMarkets, returnsCsv } from "../support/markets.ts";
import { savePortfolio } from "../support/portfolios.ts";
import { workbook } from "../support/workbook.ts";

const gateway = await startGateway();
const server = await startServer({
  args: ["--no-runner", "--no-sample"],
  // Far less than the default, so that small work is paused too.
  env: { ...gateway.env, VOLGRAPH_FUNCTION_CPU_MS: "50", VOLGRAPH_LOG_LEVEL: "error" },
});
afterAll(gateway.stop);

/** The first call of each piece of work that the API has asked for. */
const recorded = [];
beforeEach(() => {
  recorded.push(
    ...gateway.calls.filter(
      ({ body, headers }) => body?.length > 0 && headers["x-volgraph-party"] && !headers[STATE_HEADER],
    ),
  );
  gateway.reset();
});

/** The answer through the gateway, which must be that of the shared server's pooled host to the last digit. */
async function onBoth(ask) {
  const [through, pooled] = await Promise.all([ask(server.client), ask(api)]);
  expect(through).toEqual(pooled);
  return through;
}

async function job(client, mutation, jobInput, selection) {
  const type = `${mutation[0].toUpperCase()}${mutation.slice(1)}Input`;
  const query = `mutation ($input: ${type}!) { job: ${mutation}(input: $input, wait: 170) { error { message } ${selection} } }`;
  const { error, ...result } = (await client.request(query, { input: jobInput })).job;
  expect(error).toBeNull();
  return Object.values(result)[0];
}

const exchange = "XNYS";
const plans = [{ exchange }, { exchange, follows: [[0, 0, 0.5]] }, { exchange, follows: [[0, 1, 0.4]] }];
const markets = plantedMarkets(plans, { days: 700 });
const symbols = markets.map(() => uniqueSymbol());
const [symbol] = symbols;
const name = uniqueSymbol("Book");
const LATE = "2018-07-02";

describe("through a gateway, as on the pooled host", () => {
  afterAll(server.dispose);

  test("an import, a fit, its forecast and its risk, from a cold start", async () => {
    expect(gateway.coldStarts()).toBe(0);
    for (const [i, market] of markets.entries()) {
      await onBoth((client) =>
        importCsv(returnsCsv(market), { symbol: symbols[i], exchange, currency: "USD" }, client),
      );
    }
    gateway.retire();
    const model = { garch: { process: "GJR", distribution: "STUDENT_T" } };
    const fitted = "fittedModel { parameters { estimate standardError } forecast(horizon: 5) { variance } }";
    const { forecast } = await onBoth((client) => job(client, "fitModel", { symbol, model }, fitted));
    expect(forecast.variance).toHaveLength(5);
    await onBoth((client) =>
      client.request(`{ index(symbol: "${symbol}") { risk(horizon: 10) { valueAtRisk expectedShortfall } } }`),
    );
    expect(gateway.coldStarts()).toBeGreaterThan(1);
    expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
  });

  test("a workbook so large that its library would unzip it in a worker", async () => {
    const rows = Array.from(weekdays(6_000, "1995-01-02"), (day, t) => [formatDay(day), 100 + Math.sin(t)]);
    const file = workbook({ Prices: [["Date", "Close"], ...rows] });
    const mutation = "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }";
    const { importSeries } = await server.client.upload(mutation, { symbol: uniqueSymbol() }, file, "prices.xlsx");
    expect(importSeries.rowsKept).toBe(6_000);
    gateway.reset();
  });

  test("a backtest, though the gateway throttles it, times out and fails to start", async () => {
    const faults = [{ status: 429 }, { status: 504 }, { status: 503 }, { status: 546 }];
    gateway.reset({ interfere: (call) => call.name === "walkForward" && faults.shift() });
    const models = [
      { label: "Default", refitEvery: 20 },
      { label: "GARCH", model: { garch: { distribution: "STUDENT_T" } }, refitEvery: 1 },
      { label: "EWMA", model: { ewma: {} } },
      { label: "ARIMA", model: { arima: {} }, refitEvery: 30 },
    ];
    const input = { symbol, testFrom: LATE, horizons: [1, 5], paths: 1_000, models };
    const selection = `backtest {
      results { label horizon forecast coverages { valueAtRisk expectedShortfall } }
      comparisons { dieboldMariano { pValue } } notices { code message } }`;
    const { results } = await onBoth((client) => job(client, "runBacktest", input, selection));
    expect(results).toHaveLength(8);
    expect(faults).toEqual([]);
    expect(gateway.calls.some(({ headers }) => headers[STATE_HEADER])).toBe(true);
  });

  test("a portfolio's risk, though its factors are too large for one call", async () => {
    const positions = symbols.map((each, i) => ({ symbol: each, value: [1e6, -4e5, 5e5][i] }));
    await onBoth((client) => savePortfolio({ name, positions, effectiveFrom: LATE }, "name", client));
    const measure = (more) =>
      onBoth((client) =>
        job(
          client,
          "measurePortfolioRisk",
          { portfolio: name, ...more },
          "portfolioRisk { valueAtRisk expectedShortfall holdings { coVaR } }",
        ),
      );
    gateway.reset({
      interfere: ({ name: called, body }) => called === "fitFactors" && body.length > 15_000 && { status: 413 },
    });
    expect((await measure({})).valueAtRisk).toBeGreaterThan(0);
    expect(gateway.calls.map(({ status }) => status)).toContain(413);
    await measure({ horizon: 10, paths: 3_000 });
    await measure({ horizon: 3, paths: 2_000, method: "DCC" });
  });

  test("a portfolio's backtest and history", async () => {
    const selection =
      "portfolioBacktest { results { method coverages { valueAtRisk expectedShortfall } } notices { message } }";
    for (const more of [{}, { horizon: 2, paths: 1_000, testFrom: "2018-08-27" }]) {
      await onBoth((client) =>
        job(client, "runPortfolioBacktest", { portfolio: name, testFrom: LATE, ...more }, selection),
      );
    }
    await onBoth((client) =>
      client.request(
        `{ portfolio(name: "${name}") { history(from: "2018-08-20", refitEvery: 10) { days { valueAtRisk profit } } } }`,
      ),
    );
  });

  test("networks: bootstrapped, penalised, time-varying, and their backtest", async () => {
    const of = "RETURNS";
    const totals = "network { totalConnectedness totalUnderIndependence totalInterval { lower upper } }";
    for (const more of [
      { method: { dieboldYilmaz: { lags: 1 } }, bootstrap: { draws: 50 } },
      { method: { dieboldYilmaz: { of, lags: 1, penalised: true } } },
      { method: { narGarch: {} }, window: 250 },
    ]) {
      await onBoth((client) => job(client, "buildNetwork", { symbols, ...more }, totals));
    }
    for (const method of [{ timeVarying: {} }, { dieboldYilmaz: { of, lags: 1 } }, { narGarch: {} }]) {
      const input = { symbols, method, window: 500, step: 80 };
      await onBoth((client) => job(client, "buildRollingNetwork", input, "rollingNetwork { totalConnectedness }"));
    }
    const input = { symbols, testFrom: "2018-08-20", refitEvery: 4 };
    await onBoth((client) => job(client, "runNetworkBacktest", input, "networkBacktest { results { forecast } }"));
  });

  test("a simulation", async () => {
    await onBoth(async (client) => {
      const { id } = await job(client, "fitModel", { symbol }, "fittedModel { id }");
      const selection = "simulation { risk { valueAtRisk } band(probability: 0.05) }";
      return job(client, "simulate", { fittedModel: id, horizon: 5, paths: 3_500 }, selection);
    });
  });

  test("work that the host cannot take fails with the limit and a way out, in a field and in a job", async () => {
    gateway.reset({ interfere: () => ({ status: 546 }) });
    expect(
      await refusal(`{ index(symbol: "${symbols[1]}") { risk { valueAtRisk } } }`, {}, server.client),
    ).toMatchObject({
      code: "LIMIT_EXCEEDED",
      reason: "FUNCTION_OVER_BUDGET",
      message: expect.stringContaining("FUNCTIONS_OVERFLOW_URL"),
    });
    gateway.reset({ bodyBytes: 1_000 });
    const { fitModel } = await server.client.request(
      `mutation { fitModel(input: { symbol: "${symbols[1]}" }, wait: 60) { error { code message } } }`,
    );
    expect(fitModel.error).toEqual({
      code: "LIMIT_EXCEEDED",
      message: expect.stringContaining("(413) a call of `fit` as too large"),
    });
  });
});

describe("wherever it is cut, the work of those jobs gives the same bytes", () => {
  const run = (called, body, stateBytes = 0, cpuMs = Infinity) => answer({ name: called, body, stateBytes, cpuMs });
  const hex = (bytes) => Buffer.from(bytes).toString("hex");
  const uncut = new Map();
  const whole = async (called, body) => uncut.get(body) ?? uncut.set(body, hex(await run(called, body))).get(body);
  /** The largest few calls of each function. */
  const samples = () =>
    [...new Set(recorded.map((call) => call.name))].flatMap((called) =>
      recorded
        .filter((call) => call.name === called)
        .sort((a, b) => b.body.length - a.body.length)
        .slice(0, called.startsWith("walk") ? 12 : 3),
    );

  test("paused after one step, then two, and so on", async () => {
    let ticks = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => ticks++);
    const paused = new Set();
    try {
      for (const { name: called, body } of samples()) {
        let reply = await run(called, body, 0, 0);
        for (let budget = 1; decode(reply).paused; budget += 1 + (budget >> 2)) {
          const state = decode(reply).paused;
          paused.add(called);
          reply = await run(called, Buffer.concat([body, state]), state.length, budget);
        }
        expect(hex(reply) === (await whole(called, body)), called).toBe(true);
      }
    } finally {
      clock.mockRestore();
    }
    const long = `walkForward assembleWalk testPairs fitFactors fitDependence simulateFactors holdingsInDistress walkBook
      walkHistory assembleBookWalk buildSpillovers drawTables chanceProfile chanceOfWindow runFilter rollSpillovers
      spilloverColumns fitMarketWindows buildNarGarch rollNarGarch walkMarket simulateOutcomes countBandCells gatherBandCells`;
    expect(long.split(/\s+/).filter((each) => !paused.has(each))).toEqual([]);
  });

  test("split in two at its last item", async () => {
    const divisible = samples().filter((call) => divisionOf(call.name, decode(call.body)));
    expect(divisible.length).toBeGreaterThan(10);
    for (const { name: called, body } of divisible) {
      const { count, part, join } = divisionOf(called, decode(body));
      const outputOf = async (...range) => decode(await run(called, encode(part(...range)))).output;
      const output = join(await outputOf(0, count - 1), await outputOf(count - 1, count));
      expect(hex(encode({ output })) === (await whole(called, body)), called).toBe(true);
    }
  });
});

describe("the API's client", () => {
  const clientOf = (more = {}) =>
    new Functions({ urls: () => [gateway.url], secret: gateway.secret, ...more }, pino({ level: "silent" }));
  const values = markets[0].returns;
  const moments = (functions = clientOf()) => functions.call("seriesMoments", { values });
  const statuses = () => gateway.calls.map(({ status }) => status);
  const inTurn = (...answers) => gateway.reset({ interfere: () => answers.shift() });
  /** The gateway is in this process, so its answer takes some turns of the event loop to arrive, and no time. */
  async function throttled() {
    await until(() => statuses()[0] === 429, 25);
    for (let turn = 0; turn < 20; turn++) await nextTurn();
  }
  const windows = (count) => {
    const { days } = markets[0];
    return { days, returns: values, spans: Array.from({ length: count }, (_, k) => [days[k], days[500 + k]]) };
  };

  test("waits as long as a 429 asks, and so do other calls", async () => {
    inTurn({ status: 429, headers: { "retry-after": "1" } });
    const functions = clientOf();
    const first = moments(functions);
    await throttled();
    expect(await moments(functions)).toEqual(await first);
    const [refused, ...later] = gateway.calls;
    expect(later.map(({ at }) => at - refused.at >= 1_000)).toEqual([true, true]);
  });

  test.each(["3600", new Date(Date.now() + 86_400_000).toUTCString()])(
    "explains a 429 that asks for too long a wait (%#)",
    async (wait) => {
      inTurn({ status: 429, headers: { "retry-after": wait } });
      await expect(moments()).rejects.toMatchObject({ reason: "FUNCTIONS_THROTTLED", code: "UNAVAILABLE" });
      expect(statuses()).toEqual([429]);
    },
  );

  test("stops waiting when its caller has gone", async () => {
    inTurn({ status: 429, headers: { "retry-after": "20" } });
    const leaving = new AbortController();
    const call = clientOf().call("seriesMoments", { values }, { signal: leaving.signal });
    await throttled();
    leaving.abort();
    await expect(call).rejects.toMatchObject({ name: "AbortError" });
  });

  test("asks for ever less after a 504", async () => {
    inTurn({ status: 504 }, { status: 504 }, { status: 504 });
    await moments();
    expect(gateway.calls.map(({ headers }) => headers[CPU_HEADER])).toEqual([undefined, "200", "50", "0"]);
  });

  test.skipIf(process.platform !== "linux")(
    "finishes work that the host really kills at the budget that was set",
    async () => {
      const input = windows(160);
      const last = await clientOf().call("fitMarketWindows", { ...input, spans: input.spans.slice(-2) });
      gateway.retire();
      gateway.reset({ cpuMs: 400 });
      const all = await clientOf({ budget: { cpuMs: 60_000 } }).call("fitMarketWindows", input);
      expect([all.length, all.slice(-last.length)]).toEqual([80 * last.length, last]);
      expect(statuses()).toContain(546);
    },
  );

  test("hears a 413 from a gateway that hangs up on the upload", async () => {
    gateway.reset({ bodyBytes: 1e6 });
    const call = clientOf().call("seriesMoments", { values: new Float64Array(1.5e6) });
    await expect(call).rejects.toMatchObject({
      reason: "FUNCTION_TOO_LARGE",
      message: expect.stringContaining("12,001 kB"),
    });
  });

  test("sends nothing over the size budget, and has a reply over it split", async () => {
    const functions = clientOf({ budget: { bytes: 5_000 } });
    await expect(moments(functions)).rejects.toThrow("the budget is 5 kB");
    expect(statuses()).toEqual([]);
    const { scenario } = decode(recorded.find((call) => call.name === "simulateOutcomes").body);
    const request = { scenario, range: { first: 0, end: 3_500 } };
    const whole = await clientOf().call("simulatePaths", request);
    expect(await clientOf({ budget: { bytes: 100_000 } }).call("simulatePaths", request)).toEqual(whole);
    expect(statuses()).toContain(413);
  });

  test("takes what the host cannot to the overflow host, and nothing else", async () => {
    const roomy = await startGateway();
    const functions = clientOf({ overflowUrls: [roomy.url] });
    const expected = await moments(functions);
    expect(roomy.calls).toEqual([]);
    gateway.reset({ bodyBytes: 1_000 });
    expect(await moments(functions).finally(roomy.stop)).toEqual(expected);
  });

  test("says what is wrong with the address, the secret, the gateway or the release", async () => {
    const origin = new URL(gateway.url).origin;
    await expect(moments(clientOf({ urls: () => [`${origin}/`] }))).rejects.toThrow(
      "is not the functions (status 404)",
    );
    await expect(moments(clientOf({ urls: () => [gateway.url.replace("http", "https")] }))).rejects.toThrow(
      "Check the scheme",
    );
    await expect(moments(clientOf({ secret: "another" }))).rejects.toThrow("the same VOLGRAPH_FUNCTIONS_SECRET");
    inTurn({ status: 401 }, { status: 200, headers: { "content-type": "text/html" }, body: "<p>Welcome" });
    await expect(moments()).rejects.toThrow("turn JWT verification off");
    await expect(moments()).rejects.toThrow("is not the functions (status 200)");
    gateway.reset({ interfere: ({ headers }) => void Object.assign(headers, { [VERSION_HEADER]: "0" }) });
    await expect(moments()).rejects.toMatchObject({ reason: "UNKNOWN_FUNCTION" });
  });

  test("passes over a wrong host where there is another", async () => {
    const urls = [`${new URL(gateway.url).origin}/`, gateway.url];
    await moments(clientOf({ urls: () => urls }));
    expect(statuses()).toEqual([404, 200]);
  });
});

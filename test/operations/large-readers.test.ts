import { randomUUID } from "node:crypto";
import { parse } from "csv-parse/sync";
import { eq, sql } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openStore } from "../../db/open.ts";
import { columnFrom, putColumn } from "../../db/outline.ts";
import { resultParts, results } from "../../db/tables/results.ts";
import { decode, encode } from "../../domain/codec.ts";
import { startCluster } from "../../scripts/postgres.ts";
import { startServer } from "../../scripts/processes.ts";
import { fitModel, refusal, until } from "../support/api.ts";
import { plantedMarkets, returnsCsv } from "../support/markets.ts";

// A server whose replies may be of 4 MB, with a backtest of 2 MB: large enough to be stored in parts.

const COLUMNS =
  "label horizon targetDates forecast actual returns coverages { valueAtRisk expectedShortfall violations }";
const BACKTEST_FIELDS = [
  "symbol",
  "notices { code }",
  `results(label: "m2", horizon: 2) { ${COLUMNS} volatility loss(kind: QLIKE) lossByYear(kind: MSE) { loss } }`,
  "results { loss(kind: MSE) }",
  "verdict(horizon: 2, riskLoss: QUANTILE) { summary leaderboard { loss result { coverages { violations } } } }",
  "comparisons { ratio }",
];

let cluster;
let env;
let server;
let id;
const answers = new Map();
const start = (dataDir) => startServer({ args: ["--no-runner"], env, dataDir });
const request = (query, variables) => server.client.request(query, variables);
const times = (count, each) => Array.from({ length: count }, (_, i) => `a${i}: ${each(i)}`).join(" ");
const backtestWith = async (fields, of = id) => (await request(`{ backtest(id: "${of}") { ${fields} } }`)).backtest;
const textAt = async (path) => Buffer.from(await server.client.download(path)).toString();

async function metric(name) {
  const line = (await textAt("/metrics")).split("\n").find((each) => each.startsWith(`volgraph_${name}`));
  return Number(line?.split(" ").at(-1) ?? 0);
}

/** With an empty cache, which pruning leaves. */
async function fromStore(work) {
  await request("mutation { prune(olderThanDays: 9) { jobs } }");
  const before = await metric("result_read_bytes_total");
  const answer = await work();
  return { answer, bytes: (await metric("result_read_bytes_total")) - before };
}

async function run(mutation, input, field) {
  const query = `mutation { job: ${mutation}(input: { ${input} }, wait: 170) { error { message } result: ${field} { id } } }`;
  const { job } = await request(query);
  expect(job.error).toBeNull();
  return job.result.id;
}

beforeAll(async () => {
  cluster = process.env.VOLGRAPH_TEST_ENGINE === "postgres" ? await startCluster() : null;
  env = { VOLGRAPH_MAX_COST: "2000", VOLGRAPH_WORKERS: "1", DATABASE_URL: (await cluster?.createDatabase()) ?? "" };
  server = await start();
  const models = [0, 1, 2, 3].map((i) => `{ label: "m${i}", model: { ewma: { decay: 0.9${i} } }, tail: NORMAL }`);
  const settings = "refitEvery: 0, horizons: [1, 2], paths: 100, confidences: [0.9, 0.92, 0.94, 0.95, 0.975, 0.99]";
  id = await run("runBacktest", `symbol: "SPX", testFrom: "2010-01-04", ${settings}, models: [${models}]`, "backtest");
  // These come from the payload as the job made it.
  for (const fields of BACKTEST_FIELDS) answers.set(fields, await backtestWith(fields));
  expect(await metric("result_read_bytes_total")).toBe(0);
});
afterAll(async () => {
  await server.dispose();
  await cluster?.dispose();
});

describe("a large result", () => {
  test("is not loaded for a list, nor for a job", async () => {
    const { answer, bytes } = await fromStore(() =>
      request(`{
        backtests { nodes { id formatVersion labels settings testFrom testTo index { symbol } revisions { number } } }
        jobs { nodes { ... on BacktestJob { backtest { id } } } }
      }`),
    );
    expect(answer.backtests.nodes).toMatchObject([{ id, formatVersion: 2, testFrom: "2010-01-04" }]);
    expect(bytes).toBe(0);
  });

  test("gives each field the same from the part that it needs as from the whole", async () => {
    const read = [];
    for (const fields of BACKTEST_FIELDS) {
      const { answer, bytes } = await fromStore(() => backtestWith(fields));
      expect(answer).toEqual(answers.get(fields));
      read.push(bytes);
    }
    const [symbol, notices, oneResult, whole] = read;
    expect(whole).toBeGreaterThan(2e6);
    expect(Math.max(symbol, notices)).toBeLessThan(whole / 8);
    expect(oneResult).toBeLessThan(whole / 2);
  });

  test("is downloaded as it is made", async () => {
    const path = `/backtests/${id}.csv?label=m2&horizon=2`;
    const { answer: response } = await fromStore(() => server.client.fetch(path));
    expect(response.headers.get("transfer-encoding")).toBe("chunked");
    const rows = parse(await response.text(), { columns: true });
    const [result] = answers.get(BACKTEST_FIELDS[2]).results;
    expect(rows.map((row) => row.targetDate)).toEqual(result.targetDates);
    expect(rows.map((row) => Number(row.forecast))).toEqual(result.forecast);
    expect(rows.map((row) => Number(row["valueAtRisk 0.99"]))).toEqual(result.coverages[5].valueAtRisk);
    await expect(textAt(`/backtests/${id}.csv?label=none`)).rejects.toMatchObject({ reason: "NOT_IN_BACKTEST" });
    await expect(textAt(`/backtest-studies/${id}.csv`)).rejects.toThrow("There is no backtest study with this id.");
  });
});

describe("a reply", () => {
  const expectRefusal = async (query, route) => {
    const { data, errors } = await server.client.send(query);
    expect(data).toBeNull();
    expect(errors).toMatchObject([{ message: expect.stringContaining(route), extensions: { code: "LIMIT_EXCEEDED" } }]);
  };

  test("that is long is streamed, and whole, with its errors", async () => {
    const query = `{ index(symbol: "SPX") { ${times(12, () => "history { dates close }")} } bad: index(symbol: "SPX") { revision(number: 0) { number } } }`;
    const response = await server.client.fetch(`/graphql?${new URLSearchParams({ query })}`);
    const { data, errors } = await response.json();
    const { history } = (await request('{ index(symbol: "SPX") { history { dates close } } }')).index;
    expect(Object.values(data.index)).toEqual(Array(12).fill(history));
    expect(errors).toMatchObject([{ extensions: { code: "BAD_INPUT" }, path: ["bad", "revision"] }]);
    for await (const event of server.client.subscribe(query.replace(/ bad: .*/, "}")))
      expect(event.index).toEqual(data.index);
  });

  test("of too many histories or columns is refused, with the route to use", async () => {
    await expectRefusal(`{ index(symbol: "SPX") { history { ${times(50, () => "close")} } } }`, "/series/SYMBOL.csv");
    await expectRefusal(`{ backtest(id: "${id}") { results { ${COLUMNS} } } }`, "/backtests/ID.csv");
  });

  test("of too many paths is refused, and the route gives them all", async () => {
    const fit = await fitModel({ symbol: "SPX", model: { ewma: {} } }, "id", server.client);
    const simulation = await run("simulate", `fittedModel: "${fit.id}", paths: 1200, horizon: 20`, "simulation");
    const asking = (fields) => `{ simulation(id: "${simulation}") { ${fields} } }`;
    await expectRefusal(asking(times(9, () => "pricePaths(first: 1000)")), "/simulations/ID.csv");
    const { dates, pricePaths } = (await request(asking("dates pricePaths(first: 1000)"))).simulation;
    const [header, ...rows] = parse(await textAt(`/simulations/${simulation}.csv`));
    expect(header).toEqual(["path", ...dates]);
    expect(rows.slice(0, 1_000).map((row) => row.slice(1).map(Number))).toEqual(pricePaths);
    expect(new Set(rows.map((row) => row.at(-1))).size).toBe(1_200);
  });

  test("of the schema many times over is refused", async () => {
    const { message } = await refusal(`{ ${times(11, () => "__schema { types { name } }")} }`, {}, server.client);
    expect(message).toMatch(/aliases in introspection/);
  });
});

describe("a large rolling network", () => {
  const SIZE = 24;
  const GRAPH = "lastDate totalConnectedness totalUnderIndependence strongestEdges(count: 2) { weight } csv graphMl";
  const PARTS = [
    "dates totalConnectedness totalUnderIndependence correctedTotalConnectedness nodes { net }",
    `frame(date: "2017-01-01") { ${GRAPH} bands(cycles: [5]) { ${GRAPH} } grouped(groups: { name: "A", symbols: "M0" }) { graphMl } }`,
    `frames(first: 2, from: "2017-01-01") { nodes { ${GRAPH} } pageInfo { endCursor } }`,
    'change(from: "2017-01-01") { totalConnectedness edges { change } before { totalUnderIndependence } }',
    "bands(cycles: [4]) { totalConnectedness totalUnderIndependence }",
  ];
  let rolling;
  const asking = (fields) => `{ rollingNetwork(id: "${rolling}") { ${fields} } }`;
  const rollingWith = async (fields) => (await request(asking(fields))).rollingNetwork;

  beforeAll(async () => {
    const markets = plantedMarkets(Array(SIZE).fill({}), { days: 700 });
    for (const market of markets) {
      const input = { symbol: market.symbol, kind: "RETURN", csv: returnsCsv(market) };
      await request("mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }", { input });
    }
    const symbols = JSON.stringify(markets.map(({ symbol }) => symbol));
    const method = "{ dieboldYilmaz: { of: RETURNS, lags: 1, horizon: 4 } }";
    const input = `symbols: ${symbols}, window: 200, step: 1, cycles: [4], method: ${method}`;
    rolling = await run("buildRollingNetwork", input, "rollingNetwork");
    for (const fields of PARTS) answers.set(fields, await rollingWith(fields));
  });

  test("gives its columns, a frame, a page, a change and its bands without loading the other frames", async () => {
    const allFrames = 500 * SIZE ** 2 * 8;
    for (const fields of PARTS) {
      const { answer, bytes } = await fromStore(() => rollingWith(fields));
      expect(answer).toEqual(answers.get(fields));
      expect(bytes, fields).toBeGreaterThan(0);
      expect(bytes, fields).toBeLessThan(allFrames);
    }
    const { endCursor } = answers.get(PARTS[2]).frames.pageInfo;
    const { answer } = await fromStore(() => rollingWith(`frames(first: 1, after: "${endCursor}") { nodes { csv } }`));
    expect(answer.frames.nodes[0].csv).toMatch(/^source,target,weight\nM1,M0,0\./);
  });

  test("refuses the text of too many frames, and the route gives each", async () => {
    const { errors } = await server.client.send(asking("frames(first: 100) { nodes { graphMl again: graphMl } }"));
    expect(errors).toMatchObject([{ message: expect.stringContaining("/rolling-networks/ID/DATE.graphml") }]);
    const { frame } = answers.get(PARTS[1]);
    const path = `/rolling-networks/${rolling}/2017-01-01`;
    const { answer } = await fromStore(() => Promise.all([textAt(`${path}.csv`), textAt(`${path}.graphml`)]));
    expect(answer).toEqual([frame.csv, frame.graphMl]);
    expect(frame.graphMl).toContain(`<data key="totalUnderIndependence">${frame.totalUnderIndependence}</data>`);
    await expect(textAt(`/rolling-networks/${rolling}/2001-01-01.csv`)).rejects.toThrow(/first frame ends on/);
    const { answer: columns } = await fromStore(() => textAt(`/rolling-networks/${rolling}.csv`));
    expect(parse(columns)).toHaveLength(1 + SIZE * answers.get(PARTS[0]).dates.length);
  });
});

describe("many computations in one request", () => {
  const CALLS = 'function_call_duration_seconds_count{function="fitAndRisk"}';
  const ALIASES = 19;
  /** Returns once the first is done. */
  async function begin(month, signal) {
    const before = await metric(CALLS);
    const risks = times(ALIASES, (i) => `risk(asOf: "2019-${month}-${10 + i}") { valueAtRisk }`);
    const query = `{ index(symbol: "SPX") { ${risks} } }`;
    const reply = server.client.fetch(`/graphql?${new URLSearchParams({ query })}`, { signal }).catch(() => null);
    await until(async () => (await metric(CALLS)) > before, 50);
    return { reply, done: async () => (await metric(CALLS)) - before };
  }
  const otherRisk = (confidence) =>
    request(`{ index(symbol: "SPX") { risk(from: "2018-01-01", confidence: ${confidence}) { valueAtRisk } } }`);

  test("do not go before another request's one", async () => {
    // Two at once start the second worker.
    await Promise.all([otherRisk(0.91), otherRisk(0.92)]);
    const { reply, done } = await begin("03");
    await otherRisk(0.93);
    expect(await done()).toBeLessThan(ALIASES);
    await reply;
    expect(await done()).toBe(ALIASES + 1);
  });

  test("are dropped when their caller leaves", async () => {
    const leaving = new AbortController();
    const { done } = await begin("04", leaving.signal);
    leaving.abort();
    // As many again, which would take turns with any that were left.
    await (await begin("05")).reply;
    expect(await done()).toBeLessThan(2 * ALIASES);
  });
});

test("a large result that the first release stored whole is split at the next start, compressed or not", async () => {
  await server.stop();
  const store = await openStore(
    { dataDir: server.dataDir, databaseUrl: env.DATABASE_URL || undefined },
    { onError() {} },
  );
  const copyId = randomUUID();
  try {
    const [{ position: _, ...row }] = await store.db.select().from(results).where(eq(results.id, id));
    const parts = await store.db.delete(resultParts).where(eq(resultParts.resultId, id)).returning();
    const bytes = Buffer.concat(parts.toSorted((a, b) => a.number - b.number).map(({ content }) => content));
    const { outlineBytes } = decode(row.payload);
    const outline = decode(bytes.subarray(0, outlineBytes));
    for (const column of outline.columns) {
      const content = new Uint8Array(bytes.subarray(outlineBytes + column.offset).subarray(0, column.bytes));
      putColumn(outline, column, columnFrom(column, content));
    }
    await store.db
      .update(results)
      .set({ formatVersion: 1, payload: encode(outline.payload) })
      .where(eq(results.id, id));
    outline.payload.models[0].horizons[0].padding = new Float64Array(400_000);
    const padded = encode(outline.payload);
    await store.db.insert(results).values({ ...row, id: copyId, key: copyId, formatVersion: 1, payload: padded });
    const compressed = sql`pg_column_size(payload) < octet_length(payload)`;
    expect(await store.db.select({ id: results.id }).from(results).where(compressed)).toContainEqual({ id: copyId });
  } finally {
    await store.close();
  }
  server = await start(server.dataDir);
  for (const each of [id, copyId]) {
    const { answer, bytes } = await fromStore(() => backtestWith(`formatVersion ${BACKTEST_FIELDS[2]}`, each));
    expect(answer).toEqual({ formatVersion: 2, ...answers.get(BACKTEST_FIELDS[2]) });
    expect(bytes).toBeLessThan(1.4e6);
    expect(await backtestWith(BACKTEST_FIELDS[3], each)).toEqual(answers.get(BACKTEST_FIELDS[3]));
  }
});

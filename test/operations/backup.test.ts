import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import pg from "pg";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startCluster } from "../../scripts/postgres.ts";
import { temporaryDirectory, volgraph } from "../../scripts/processes.ts";
import { fitModel, importCsv, refusal } from "../support/api.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";
import {
  fittedModelIds,
  jobEnded,
  jobOf,
  jobWhen,
  leastCounts,
  noPostgres,
  startApi,
  startFunctionHost,
  statementsIn,
  submitFit,
} from "../support/deployment.ts";

const prices = pricesFrom(simulatedReturns(400));
const SYMBOL = `O'Neil "5%" \\ é`;
const EVERYTHING = `{
  indices { nodes { symbol name history { dates close } } }
  jobs(status: [SUCCEEDED]) { nodes { id createdAt } }
  fittedModels { nodes { id spec revisions { number } parameters { estimate } forecast(horizon: 2) { risk { valueAtRisk } } } }
}`;
const folder = temporaryDirectory();
const file = join(folder, "backup.gz");
const run = (args, env = {}) => volgraph(args, { env }).ended;

let host;
let source;
let contents;
let unfinished;

beforeAll(async () => {
  host = await startFunctionHost();
  source = await startApi(host.env);
  for (const days of [300, 350, 401]) {
    await importCsv(priceCsv(prices.slice(0, days)), { symbol: SYMBOL, name: "=1+1" }, source.client);
    if (days !== 350) await fitModel({ symbol: SYMBOL }, "id", source.client);
  }
  contents = await source.client.request(EVERYTHING);
  await host.freeze();
  unfinished = await submitFit(source, { symbol: SYMBOL, seed: 9 });
  await jobWhen(source, unfinished.id, "RUNNING");
  expect(await run(["backup", file, "--api", source.url])).toMatchObject({ code: 0 });
  host.thaw();
  await jobEnded(source, unfinished.id);
});
afterAll(async () => {
  await Promise.all([source.dispose(), host.stop()]);
  rmSync(folder, { recursive: true });
});

test.skipIf(noPostgres)(
  "a backup moves an embedded store to PostgreSQL, whole, and its unfinished job runs there",
  async () => {
    const cluster = await startCluster();
    const env = { DATABASE_URL: await cluster.createDatabase() };
    const lines = gunzipSync(readFileSync(file)).toString().trimEnd().split("\n");
    const broken = {
      "cut short": readFileSync(file).subarray(0, 3000),
      "without its end": gzipSync(`${lines.slice(0, -1).join("\n")}\n`),
      "without some rows": gzipSync(`${lines.filter((line) => !line.startsWith('{"table":"jobs"')).join("\n")}\n`),
      "of another kind": "date,close\n",
    };
    try {
      for (const [fault, bytes] of Object.entries(broken)) {
        writeFileSync(join(folder, "broken"), bytes);
        expect((await run(["restore", join(folder, "broken")], env)).stderr, fault).toMatch(
          /not a whole volgraph backup/,
        );
      }
      expect(await run(["restore", file], env)).toMatchObject({ code: 0 });
      expect((await run(["restore", file], env)).stderr).toMatch(/already holds data/);

      const moved = await startApi({ ...env, ...host.env });
      const { fittedModel } = await jobEnded(moved, unfinished.id);
      const { indices, jobs, fittedModels } = await moved.client.request(EVERYTHING);
      expect([jobs.nodes.shift().id, fittedModels.nodes.shift().id]).toEqual([unfinished.id, fittedModel.id]);
      expect({ indices, jobs, fittedModels }).toEqual(contents);
      await importCsv(priceCsv(prices), {}, moved.client);
      await moved.dispose();

      const database = new pg.Client(env.DATABASE_URL);
      await database.connect();
      await database.query("insert into schema_migrations values (999, '')").finally(() => database.end());
      expect((await run(["serve", "--port", "0"], env)).stderr).toMatch(/written by a newer volgraph/);
    } finally {
      await cluster.dispose();
    }
  },
);

test("a backup from a newer release is refused before anything is made", async () => {
  const newer = join(folder, "newer.gz");
  writeFileSync(newer, gzipSync('{"format":"volgraph-backup","formatVersion":2,"schemaVersion":1}\n'));
  expect((await run(["restore", newer, "--data-dir", join(folder, "new")])).stderr).toMatch(
    /written by a newer volgraph/,
  );
  expect(existsSync(join(folder, "new"))).toBe(false);
});

test("pruning takes old jobs, then results, then revisions, and keeps what is in use", async () => {
  const prune = async (...flags) =>
    JSON.parse((await run(["prune", "--api", source.url, "--json", "--older-than-days", ...flags])).stdout);
  expect(await prune("1", "--results", "--revisions")).toEqual({ alerts: 0, jobs: 0, results: 0, revisions: 0 });
  expect(await prune("0", "--revisions")).toEqual({ alerts: 0, jobs: 3, results: 0, revisions: 1 });
  expect(await jobOf(source, unfinished.id)).toBeNull();
  const revisions = async (page) =>
    (
      await source.client.request(`{ indices { nodes { revisions(${page}) {
        nodes { number history { close } } pageInfo { hasNextPage endCursor }
      } } } }`)
    ).indices.nodes[0].revisions;
  const { nodes, pageInfo } = await revisions("first: 1");
  const rest = await revisions(`after: "${pageInfo.endCursor}"`);
  expect([pageInfo.hasNextPage, rest.pageInfo.hasNextPage]).toEqual([true, false]);
  expect([...nodes, ...rest.nodes].map(({ number, history }) => [number, history.close.length])).toEqual([
    [3, 401],
    [1, 300],
  ]);
  expect(await refusal("{ indices { nodes { revision(number: 2) { number } } } }", {}, source.client)).toMatchObject({
    code: "NOT_FOUND",
    message: expect.stringContaining("it was pruned"),
  });
  expect((await source.client.request(EVERYTHING)).fittedModels.nodes.slice(1)).toEqual(contents.fittedModels.nodes);
  const [id] = await fittedModelIds(source, SYMBOL);
  expect(await prune("0", "--results", "--revisions")).toEqual({ alerts: 0, jobs: 0, results: 3, revisions: 1 });
  expect(await source.client.request(`{ fittedModel(id: "${id}") { id } }`)).toEqual({ fittedModel: null });
  expect((await source.client.request(EVERYTHING)).indices).toEqual(contents.indices);
  await source.client.request("mutation ($symbol: String!) { deleteIndex(symbol: $symbol) { __typename } }", {
    symbol: SYMBOL,
  });
  expect(await prune("0", "--revisions")).toEqual({ alerts: 0, jobs: 0, results: 0, revisions: 1 });
});

test("a query over indices with their models and forecasts takes as many statements for 20 as for 2", async () => {
  for (let i = 0; i < 20; i++) {
    const symbol = await importCsv(
      priceCsv(prices.slice(i)),
      { symbol: `N${String(i).padStart(2, "0")}`, exchange: "XNYS" },
      source.client,
    );
    await fitModel({ symbol }, "id", source.client);
  }
  async function countFor(first) {
    // Pruning also empties the cache, so that everything is read from the database.
    await source.client.request("mutation { prune(olderThanDays: 9) { jobs } }");
    return statementsIn(source, async () => {
      const { indices } = await source.client.request(`{ indices(first: ${first}, search: "N") { nodes {
        risk { valueAtRisk }
        fittedModels(first: 3) { nodes { index { symbol } forecast(horizon: 2) { targetDates variance risk { valueAtRisk } } } }
      } } }`);
      expect(indices.nodes.filter(({ fittedModels }) => fittedModels.nodes.length === 1)).toHaveLength(first);
    });
  }
  const [few, many] = await leastCounts(countFor, [2, 20]);
  expect(many).toBe(few);
  expect(many).toBeLessThan(15);
});

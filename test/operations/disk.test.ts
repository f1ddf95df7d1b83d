import { chownSync, cpSync, mkdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { runSql, startCluster } from "../../scripts/postgres.ts";
import { emptyDataDirectory, volgraph } from "../../scripts/processes.ts";
import { importCsv, refusal, until } from "../support/api.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";
import {
  fittedModelIds,
  jobEnded,
  jobWhen,
  noPostgres,
  startApi,
  startFunctionHost,
  submitFit,
} from "../support/deployment.ts";
import { faultyMachine, smallDisk } from "../support/machine.ts";

// As root, VOLGRAPH_TEST_TMPFS=1 fills real disks. Otherwise the embedded server is told how little is free, and
// PostgreSQL is made read-only, as hosted ones are when they fill.
const isReal = Boolean(process.env.VOLGRAPH_TEST_TMPFS);
const MIB = 2 ** 20;
const csv = priceCsv(pricesFrom(simulatedReturns(500)));
const IMPORT = 'mutation ($csv: String) { importSeries(input: { symbol: "REFUSED", csv: $csv }) { rowsKept } }';
const FIT = 'mutation { fitModel(input: { symbol: "A", seed: 99 }) { id } }';

let host;
let server;
let seed = 1;
beforeAll(async () => {
  host = await startFunctionHost();
});
afterAll(() => host.stop());

const readiness = () => fetch(`${server.url}/readyz`);
const untilReadiness = (status) => until(async () => (await readiness()).status === status);
const waitingOf = async (id) => (await server.client.request(`{ job(id: "${id}") { waiting { code } } }`)).job.waiting;

async function expectOnlyReads(reason, cause) {
  await untilReadiness(503);
  const message = expect.stringMatching(cause);
  expect(await (await readiness()).json()).toEqual({
    database: true,
    functions: true,
    writable: false,
    cause: message,
  });
  expect(await refusal(IMPORT, { csv }, server.client)).toEqual({ code: "UNAVAILABLE", reason, message });
  expect(await refusal(FIT, {}, server.client)).toEqual({ code: "UNAVAILABLE", reason, message });
  const { indices } = await server.client.request(
    `{ indices { nodes { symbol risk(horizon: ${++seed}) { valueAtRisk } } } }`,
  );
  expect(indices.nodes).toEqual([{ symbol: "A", risk: { valueAtRisk: expect.any(Number) } }]);
  expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
}

/** A fit that was accepted, and ends only after `fault` has struck. */
async function jobThatMeets(fault) {
  await host.freeze();
  try {
    const { id } = await submitFit(server, { symbol: "A", seed: ++seed });
    await jobWhen(server, id, "RUNNING");
    await fault();
    return id;
  } finally {
    host.thaw();
  }
}

async function expectOneResult(id, before) {
  const job = await jobEnded(server, id);
  expect(job).toMatchObject({ status: "SUCCEEDED", error: null });
  expect(await waitingOf(id)).toBeNull();
  expect(await fittedModelIds(server, "A")).toEqual([job.fittedModel.id, ...before]);
}

describe("the embedded database", () => {
  const machine = faultyMachine();
  let disk;
  let dataDir;
  const env = () => ({ ...host.env, ...machine.env, VOLGRAPH_DRAIN_SECONDS: "0" });
  const leave = (bytes) => (disk ? disk.leave(bytes) : machine.set("free", bytes));
  const makeRoom = () => (disk ? disk.empty() : machine.clear("free"));

  beforeAll(async () => {
    dataDir = await emptyDataDirectory();
    if (isReal) {
      disk = smallDisk(160);
      cpSync(dataDir, join(disk.folder, "data"), { recursive: true });
      rmSync(dataDir, { recursive: true });
      dataDir = join(disk.folder, "data");
    }
    server = await startApi(env(), dataDir);
    await importCsv(csv, { symbol: "A" }, server.client);
  });
  afterAll(async () => {
    await server.dispose();
    disk?.dispose();
    machine.dispose();
  });

  test("an import is weighed by its size", async () => {
    const symbols = Array.from({ length: 150 }, (_, i) => `W${i}`);
    const [, ...rows] = csv.trim().split("\n");
    const wide = [`date,${symbols}`, ...rows.map((row) => row + row.slice(row.indexOf(",")).repeat(149))].join("\n");
    leave(65 * MIB);
    expect((await readiness()).status).toBe(200);
    expect(
      await refusal(
        "mutation ($wide: String) { importSeries(input: { csv: $wide }) { rowsKept } }",
        { wide },
        server.client,
      ),
    ).toMatchObject({ reason: "DISK_FULL", message: expect.stringContaining("66 MiB are needed") });
  });

  test("with 15 MB free new work is refused, while accepted work ends and clearing up goes on", async () => {
    await expectOneResult(await jobThatMeets(() => {}), []);
    const id = await jobThatMeets(() => leave(15 * MIB));
    expect((await jobEnded(server, id)).status).toBe("SUCCEEDED");
    await expectOnlyReads("DISK_FULL", /has 1[45] MiB free, and 64 MiB are needed/);
    expect(await server.client.request("mutation { prune(olderThanDays: 0) { jobs } }")).toEqual({
      prune: { jobs: 2 },
    });
    makeRoom();
  });

  test("with nothing free reads go on, and a job keeps its result until there is room", async () => {
    const before = await fittedModelIds(server, "A");
    const id = await jobThatMeets(() => leave(0));
    await expectOnlyReads("DISK_FULL", /has 0 MiB free/);
    expect(await refusal(`mutation { cancelJob(id: "${id}") { id } }`, {}, server.client)).toMatchObject({
      reason: "DISK_FULL",
    });
    expect(await until(() => waitingOf(id))).toEqual({ code: "AWAITING_ROOM" });
    await server.waitFor(/Nothing can be stored/);
    makeRoom();
    await expectOneResult(id, before);
    expect((await readiness()).status).toBe(200);
  });

  test("on a full disk SIGTERM ends the server and a start is refused; the job then ends", async () => {
    const before = await fittedModelIds(server, "A");
    const id = await jobThatMeets(() => leave(0));
    expect((await server.stop("SIGTERM")).code).toBe(0);
    leave(0);
    const refused = await volgraph(["serve", "--port", "0", "--data-dir", dataDir], { env: env() }).ended;
    expect(refused.stderr).toMatch(/^volgraph: The disk of .* is too full.*\[UNAVAILABLE\]\n$/);
    makeRoom();
    leave(15 * MIB);
    server = await startApi(env(), dataDir);
    await expectOneResult(id, before);
    makeRoom();
  });

  test("a write to the log that fails all the same ends the server with the cause, and nothing stored is lost", async () => {
    const before = await fittedModelIds(server, "A");
    machine.set("broken");
    await importCsv(csv, {}, server.client).catch(() => {});
    expect(await server.ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/cannot go on: .*No space left/),
    });
    machine.clear("broken");
    server = await startApi(env(), dataDir);
    expect(await fittedModelIds(server, "A")).toEqual(before);
  });
});

describe.skipIf(noPostgres)("PostgreSQL", () => {
  let cluster;
  let disk;
  let url;
  const setReadOnly = (state) =>
    runSql(url, `alter system set default_transaction_read_only = ${state}`, "select pg_reload_conf()");

  beforeAll(async () => {
    cluster = await startCluster();
    url = await cluster.createDatabase();
    if (isReal) {
      disk = smallDisk(32);
      const [tables, { uid, gid }] = [join(disk.folder, "tables"), statSync(cluster.dir)];
      mkdirSync(tables);
      chownSync(tables, uid, gid);
      await runSql(url, `create tablespace small location '${tables}'`, "create database small tablespace small");
      url = url.replace(/\w+$/, "small");
    }
    server = await startApi({ ...host.env, DATABASE_URL: url });
    await importCsv(csv, { symbol: "A" }, server.client);
  });
  afterAll(async () => {
    await server.dispose();
    await cluster.dispose();
    disk?.dispose();
  });

  test("while it takes no writes reads go on, and a job keeps its result", async () => {
    const id = await jobThatMeets(async () => {
      await (disk ? disk.leave(0) : setReadOnly("on"));
      await untilReadiness(503);
    });
    await (disk
      ? expectOnlyReads("DISK_FULL", /disk of the database is full/)
      : expectOnlyReads("DATABASE_READ_ONLY", /read-only/));
    expect(await until(() => waitingOf(id))).toEqual({ code: "AWAITING_ROOM" });
    await (disk ? disk.empty() : setReadOnly("off"));
    await untilReadiness(200);
    await expectOneResult(id, []);
  });

  test("a disk that fills in the middle of a write gives its cause, and uses up none of a job's attempts", async () => {
    const before = await fittedModelIds(server, "A");
    await runSql(
      url,
      "create function fail() returns trigger language plpgsql as $$ begin raise disk_full; end $$",
      "create trigger fills before insert on revisions execute function fail()",
      "create trigger fills before insert on results execute function fail()",
    );
    expect(await refusal(IMPORT, { csv }, server.client)).toMatchObject({ code: "UNAVAILABLE", reason: "DISK_FULL" });
    const { id } = await submitFit(server, { symbol: "A", seed: ++seed });
    await until(() => waitingOf(id));
    await runSql(url, "drop function fail cascade");
    await expectOneResult(id, before);
    expect(await runSql(url, `select attempts from jobs where id = '${id}'`)).toEqual([{ attempts: 1 }]);
  });
});

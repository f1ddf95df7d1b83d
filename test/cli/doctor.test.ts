import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { afterAll, expect, test } from "vitest";
import { inspectStore } from "../../db/inspect.ts";
import { SCHEMA_VERSION } from "../../db/migrate.ts";
import { openStore } from "../../db/open.ts";
import { encode } from "../../domain/codec.ts";
import { startGateway } from "../../scripts/gateway.ts";
import { startCluster } from "../../scripts/postgres.ts";
import { ROOT, temporaryDirectory } from "../../scripts/processes.ts";
import { cli, sharedServer } from "../support/api.ts";
import { noPostgres } from "../support/deployment.ts";

const folder = temporaryDirectory();
afterAll(() => rmSync(folder, { recursive: true }));

test("a sound installation passes every part, and nothing is made", async () => {
  const dataDir = join(folder, "not/yet");
  const { code, stdout } = await cli(["doctor", "--data-dir", dataDir]);
  expect(code, stdout).toBe(0);
  expect(stdout.match(/^\w+$/gm)).toEqual(["installation", "engines", "database", "functions"]);
  for (const line of [
    "cpu: trains",
    "wasm: trains",
    "tables: none yet",
    "local host: pooled, gives this machine's VaR",
  ]) {
    expect(stdout).toContain(`  ok       ${line}`);
  }
  expect(existsSync(join(folder, "not"))).toBe(false);
});

test("each function host gets a verdict of its own, and a failure is the exit code", async () => {
  const [sound, bare, lying, stopped] = await Promise.all([{}, { secret: "" }, {}, {}].map(startGateway));
  stopped.stop();
  const body = encode({ output: { valueAtRisk: 0.5 } });
  lying.reset({
    interfere: ({ name }) =>
      name !== "healthz" && { status: 200, headers: { "content-type": "application/cbor" }, body },
  });
  const urls = [sound.url, bare.url, lying.url, stopped.url, new URL(sound.url).origin];
  const env = { ...sound.env, FUNCTIONS_URL: urls.join() };
  const { code, stdout } = await cli(["doctor", "--only", "functions", "--json"], { env });
  for (const gateway of [sound, bare, lying]) gateway.stop();
  expect(JSON.parse(stdout).checks).toMatchObject([
    { status: "ok", found: "serverless, gives this machine's VaR, in calls of up to 800 ms and 16.0 MiB" },
    { status: "failed", remedy: "Set VOLGRAPH_FUNCTIONS_SECRET on the host." },
    { status: "failed", found: expect.stringContaining("gives a VaR of 0.5 where") },
    { status: "failed", found: "does not answer (ECONNREFUSED)" },
    { status: "failed", found: expect.stringContaining("Check the address and its path") },
  ]);
  expect(code).toBe(6);
});

test("an embedded store is left as it is: in use, older, newer or damaged", async () => {
  if (process.env.VOLGRAPH_TEST_ENGINE !== "postgres") {
    expect(await inspectStore(sharedServer)).toEqual({ version: SCHEMA_VERSION, shortage: null, isInUse: true });
  }
  const dataDir = join(folder, "store");
  mkdirSync(join(dataDir, "pglite"), { recursive: true });
  writeFileSync(join(dataDir, "version"), "1\n");
  expect(await inspectStore({ dataDir })).toMatchObject({ version: 1 });
  expect(readFileSync(join(dataDir, "version"), "utf8")).toBe("1\n");
  expect((await inspectStore({ dataDir, minFreeBytes: 2 ** 52 })).shortage).toMatchObject({ reason: "DISK_FULL" });
  await expect(inspectStore({ dataDir: join(dataDir, "version") })).rejects.toMatchObject({
    reason: "DATA_DIR_UNUSABLE",
  });
  writeFileSync(join(dataDir, "version"), "999\n");
  await expect(inspectStore({ dataDir })).rejects.toMatchObject({ reason: "WRITTEN_BY_NEWER_RELEASE" });

  writeFileSync(join(dataDir, "version"), `${SCHEMA_VERSION}\n`);
  writeFileSync(join(dataDir, "pglite/PG_VERSION"), "damaged");
  const { code, stdout } = await cli(["doctor", "--only", "database", "--data-dir", dataDir]);
  expect([code, stdout]).toEqual([6, expect.stringContaining("Restore a backup")]);
});

test.skipIf(noPostgres)("PostgreSQL is looked at without being migrated", async () => {
  const cluster = await startCluster();
  try {
    const location = { databaseUrl: await cluster.createDatabase(), dataDir: folder };
    for (let looks = 0; looks < 2; looks++)
      expect(await inspectStore(location)).toMatchObject({ version: null, shortage: null });
    const client = new pg.Client(location.databaseUrl);
    await client.connect();
    await client.query("create role guest login password 'guest'").finally(() => client.end());
    const asGuest = Object.assign(new URL(location.databaseUrl), { username: "guest", password: "guest" }).href;
    await expect(inspectStore({ ...location, databaseUrl: asGuest })).rejects.toThrow("may not create tables");
    await (await openStore(location, { onError: () => {} })).close();
    expect(await inspectStore(location)).toMatchObject({ version: SCHEMA_VERSION });
  } finally {
    await cluster.dispose();
  }
});

test("the functions are exported as the one file that the gateway runs", async () => {
  const file = join(folder, "supabase/functions/volgraph/index.js");
  expect((await cli(["functions", "--export", file])).code).toBe(0);
  expect(readFileSync(file).equals(readFileSync(join(ROOT, "dist/functions/serverless.js")))).toBe(true);
  expect((await cli(["functions", "--export", folder])).code).toBe(2);
});

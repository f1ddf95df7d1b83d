import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startServer, volgraph } from "../../scripts/processes.ts";
import { fitModel, importCsv, until } from "../support/api.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";
import { childPids, isRunning, jobOf, submitFit } from "../support/deployment.ts";

const options = { args: ["--no-sample"], env: { VOLGRAPH_LOG_LEVEL: "info" } };
const csv = priceCsv(pricesFrom(simulatedReturns(500)));
const MODEL = "id parameters { estimate } forecast(horizon: 3) { variance risk { valueAtRisk } }";
let server;

beforeAll(async () => {
  server = await startServer(options);
  await importCsv(csv, { symbol: "A" }, server.client);
});
afterAll(() => server.dispose());

const restart = async () => {
  server = await startServer({ ...options, dataDir: server.dataDir });
};

async function expectOneLine(args, pattern, env = {}) {
  const { code, stdout, stderr } = await volgraph(["serve", ...args], { env }).ended;
  expect(code).not.toBe(0);
  expect((stdout + stderr).trim().split("\n")).toEqual([expect.stringMatching(pattern)]);
}

test("it listens on loopback, and prints its address and a query to try", async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(server.output()).toContain('Try: { index(symbol: "SPX") { risk { valueAtRisk expectedShortfall } } }');
  expect(await (await fetch(`${server.url}/readyz`)).json()).toEqual({ database: true, functions: true });
});

test("a taken port, a locked data directory and a bad setting each get one line", async () => {
  await Promise.all([
    expectOneLine(
      ["--port", new URL(server.url).port, "--data-dir", join(server.dataDir, "unused")],
      /Port \d+ is already in use/,
    ),
    expectOneLine(["--port", "0", "--data-dir", server.dataDir], /is locked: another volgraph/),
    expectOneLine(["--port", "0"], /VOLGRAPH_MAX_DAYS/, { VOLGRAPH_MAX_DAYS: "many" }),
  ]);
});

test("logs are JSON, and lead from a request's id to its job's", async () => {
  const { id } = await submitFit(server, { symbol: "A", seed: 77 }, 60);
  await server.waitFor(new RegExp(`${id}.*Job ended`));
  const entries = server
    .output()
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line));
  const { requestId } = entries.find(({ jobId, msg }) => jobId === id && msg === "Job queued");
  await server.waitFor(new RegExp(`${requestId}.*"status":200`));
  expect(await (await fetch(`${server.url}/metrics`)).text()).toMatch(
    /volgraph_job_duration_seconds_count\{kind="fit",status="SUCCEEDED"\} 1/,
  );
});

test("a child that is killed is started again, and work goes on", async () => {
  for (const pid of childPids(server)) process.kill(pid, "SIGKILL");
  expect((await submitFit(server, { symbol: "A", seed: 2 }, 60)).status).toBe("SUCCEEDED");
  await until(() => childPids(server).filter(isRunning).length === 2);
});

test("Ctrl-C leaves no process behind, and results are there after a restart", async () => {
  const model = await fitModel({ symbol: "A" }, MODEL, server.client);
  const { id: jobId } = await submitFit(server, { symbol: "A" });
  const children = childPids(server).filter(isRunning);
  // A terminal sends the signal to every process of the group.
  for (const pid of children) process.kill(pid, "SIGINT");
  expect((await server.stop("SIGINT")).code).toBe(0);
  expect(children.filter(isRunning)).toEqual([]);

  await restart();
  expect((await server.client.request(`{ fittedModel(id: "${model.id}") { ${MODEL} } }`)).fittedModel).toEqual(model);
  expect(await jobOf(server, jobId)).toMatchObject({ status: "SUCCEEDED", progress: 1, fittedModel: { id: model.id } });
});

test("children exit when their parent is killed", async () => {
  await until(() => childPids(server).length === 2);
  server.child.kill("SIGKILL");
  await until(() => !childPids(server).some(isRunning));
  expect((await server.ended).code).toBeNull();
});

test("any address but loopback is refused without a key", async () => {
  await expectOneLine(
    ["--port", "0", "--host", "0.0.0.0", "--data-dir", server.dataDir],
    /Only a loopback address is served without an API key/,
  );
});

test("a data directory from a newer release is refused untouched", async () => {
  writeFileSync(join(server.dataDir, "version"), "999\n");
  const snapshot = () =>
    readdirSync(server.dataDir, { recursive: true }).map((file) => [
      file,
      statSync(join(server.dataDir, file)).mtimeMs,
    ]);
  const before = snapshot();
  await expectOneLine(["--port", "0", "--data-dir", server.dataDir], /written by a newer volgraph/);
  expect(snapshot()).toEqual(before);
});

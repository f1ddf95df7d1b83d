import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { CheckpointStore } from "../../gpu-runner/checkpoints/store.ts";
import { volgraph } from "../../scripts/processes.ts";
import { scratchPaths, tinyCheckpoint } from "../models/timesfm/fixtures.ts";
import { fitModel, importCsv, refusal, until } from "../support/api.ts";
import { priceCsv, simulatedReturns } from "../support/data.ts";
import { isRunning } from "../support/deployment.ts";
import { holdAt, logged, startApi, startRunner, trainingWorkers } from "./support.ts";

const FORECAST =
  "query ($id: ID!, $horizon: Int = 1) { fittedModel(id: $id) { forecast(horizon: $horizon) { variance } } }";
/** The runners here never get past this epoch. */
const ENDLESS = 25;

let api: Awaited<ReturnType<typeof startApi>>;
const started = [];
const scratchPath = scratchPaths();
const runner = (name?, epoch = ENDLESS, at = api) =>
  started[started.push(startRunner(at, name, holdAt(epoch, scratchPath()).env)) - 1];
const cancel = (id) => api.client.request("mutation ($id: ID!) { cancelJob(id: $id) { id } }", { id });
const forecastOf = async ({ fittedModel: { id } }) => (await api.client.request(FORECAST, { id })).fittedModel.forecast;

beforeAll(async () => {
  api = await startApi();
});
afterEach(() => Promise.all(started.splice(0).map((each) => each.stop())));
afterAll(() => api.dispose());

test("a job says that it waits for a runner, then streams its epochs once one is started", async () => {
  const id = await api.train(20);
  const waiting = await api.jobWhen(id, (job) => job.waiting);
  expect(waiting).toMatchObject({ status: "QUEUED", waiting: { code: "NO_RUNNER" } });
  expect(waiting.waiting.message).toContain("volgraph runner");

  const gpu = runner("gpu-1");
  const updates = [];
  const subscription = "subscription ($id: ID!) { job(id: $id) { status waiting { code } epochs { epoch } } }";
  for await (const { job } of api.client.subscribe(subscription, { id })) updates.push(job);
  expect(updates.at(-1)).toMatchObject({ status: "SUCCEEDED", waiting: null });
  expect(updates.at(-1).epochs.map(({ epoch }) => epoch)).toEqual(Array.from({ length: 20 }, (_, k) => k + 1));

  await until(async () => (await api.runners())[0].engine);
  expect(await api.runners()).toEqual([
    { name: "gpu-1", connected: true, engine: "onnxruntime-node", device: "cpu", jobId: null, checkpoints: [] },
  ]);
  expect((await gpu.stop()).code).toBe(0);
  expect(await api.runners()).toEqual([]);
});

test("inference does not wait behind training, a second job does, and cancelling ends the worker", async () => {
  const gpu = runner();
  const trained = await api.succeeded(await api.train(2));
  const endless = await api.train(ENDLESS);
  expect((await api.underWay(endless)).status).toBe("RUNNING");
  const next = await api.train(3);

  expect((await forecastOf(trained)).variance[0]).toBeGreaterThan(0);
  await api.jobWhen(next, ({ waiting }) => waiting?.code === "RUNNERS_BUSY");
  expect((await api.runners())[0].jobId).toBe(endless);

  await cancel(endless);
  await api.succeeded(next);
  expect(isRunning(trainingWorkers(gpu)[0])).toBe(false);
  expect(await api.job(endless)).toMatchObject({ status: "CANCELLED", fittedModel: null });
});

test("SIGTERM hands the task back, and another runner ends it as if it had never stopped", async () => {
  const first = runner("first", 3);
  const id = await api.train(12, { seed: 2, kind: "informer" });
  await api.underWay(id);
  expect((await first.stop()).code).toBe(0);
  expect(logged(first, "Task handed back")).toHaveLength(1);

  const second = runner();
  const resumed = await api.succeeded(id);
  expect(logged(second, "Task started")[0].resumedAfterEpoch).toBeGreaterThan(0);
  // A patience that is never used up makes it a new request for the same training.
  const unbroken = await api.succeeded(await api.train(12, { seed: 2, kind: "informer", patience: 999 }));
  expect(resumed.epochs).toEqual(unbroken.epochs);
  expect(await forecastOf(resumed)).toEqual(await forecastOf(unbroken));
});

test("a task that kills its worker every time fails with a reason, and the runner goes on", async () => {
  const gpu = runner();
  const id = await api.train(ENDLESS);
  for (let deaths = 0; deaths < 4; deaths++) process.kill(await until(() => trainingWorkers(gpu)[deaths]), "SIGKILL");
  const { error } = await api.jobWhen(id, ({ status }) => status === "FAILED");
  expect(error.message).toMatch(/4 times.*SIGKILL.*memory/);
  await api.succeeded(await api.train(4));
});

test("a task goes only to a runner that has its checkpoint, and one that none has is refused", async () => {
  const dataDir = scratchPath();
  await new CheckpointStore(join(dataDir, "checkpoints")).add("tiny", tinyCheckpoint(scratchPath()));
  const [bare, equipped] = [runner("bare"), startRunner({ url: api.url, dataDir }, "equipped")];
  started.push(equipped);
  await until(async () => (await api.runners()).length === 2);
  const realized = priceCsv(simulatedReturns(300).map((r) => 1e-5 + r * r)).replace("close", "rv");
  const symbol = await importCsv(realized, {}, api.client);
  const input = (checkpoint) => ({ symbol, model: { timesFm: { checkpoint, context: 64 } } });

  const { forecast } = await fitModel(input("tiny"), "forecast(horizon: 1) { variance }", api.client);
  expect(forecast.variance[0]).toBeGreaterThan(0);
  expect(logged(bare, "Task started")).toEqual([]);
  const mutation = "mutation ($input: FitModelInput!) { fitModel(input: $input) { id } }";
  expect((await refusal(mutation, { input: input("absent") }, api.client)).reason).toBe("NO_SUCH_CHECKPOINT");
});

test("a proxy that refuses the weights as too large fails the job, and says what to do", async ({ onTestFinished }) => {
  const proxy = createServer((incoming, reply) => {
    if (incoming.url === "/runner/progress") return void incoming.resume().on("end", () => reply.writeHead(413).end());
    const { method, headers } = incoming;
    const passed = request(api.url + incoming.url, { method, headers }, (answer) =>
      answer.pipe(reply.writeHead(answer.statusCode)),
    );
    incoming.pipe(passed.on("error", () => {}));
    reply.on("close", () => passed.destroy());
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => proxy.close().closeAllConnections());
  runner("proxied", ENDLESS, { ...api, url: `http://127.0.0.1:${proxy.address().port}` });
  const { error } = await api.jobWhen(await api.train(ENDLESS), ({ status }) => status === "FAILED");
  expect(error).toMatchObject({ code: "LIMIT_EXCEEDED", message: expect.stringContaining("body limit") });
});

test("a forecast with no runner is refused with what to do", async () => {
  const gpu = runner();
  const { fittedModel } = await api.succeeded(await api.train(5));
  await gpu.stop();
  const refused = await refusal(FORECAST, { id: fittedModel.id }, api.client);
  expect(refused).toMatchObject({ code: "UNAVAILABLE", reason: "NO_RUNNER" });
  expect(refused.message).toContain("volgraph runner --api");
});

test.each([
  ["no secret", "", 2, /Set VOLGRAPH_RUNNER_SECRET/],
  ["a wrong secret", "not-the-secret-of-this-API", 4, /refuses this runner/],
])("a runner with %s exits and says so", async (_case, secret, code, message) => {
  const ended = await volgraph(["runner", "--api", api.url], { env: { VOLGRAPH_RUNNER_SECRET: secret } }).ended;
  expect(ended).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

test("a runner of another version, or a malformed message, is refused", async () => {
  const announcement = { id: randomUUID(), name: "old", version: "0", engine: null, checkpoints: [] };
  expect((await api.asRunner("announce", announcement)).extensions.reason).toBe("RUNNER_VERSION");
  expect((await api.asRunner("announce", { ...announcement, name: "a\0" })).message).toContain("name");
  expect((await api.asRunner("heartbeat", { lease: { id: "1" } })).extensions.reason).toBe("BAD_MESSAGE");
  expect(await api.asRunner("heartbeat", { lease: { id: randomUUID(), retryCount: 0 } })).toBe(false);
  expect(await api.runners()).toEqual([]);
});

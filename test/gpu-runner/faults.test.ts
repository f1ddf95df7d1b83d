import { test, vi } from "vitest";
import { startCluster } from "../../scripts/postgres.ts";
import { scratchPaths } from "../models/timesfm/fixtures.ts";
import { until } from "../support/api.ts";
import { isRunning, noPostgres } from "../support/deployment.ts";
import { holdAt, logged, startApi, startRunner, trainingWorkers } from "./support.ts";

// Most of these wait for a ten-second lease to lapse, so they run side by side.
vi.setConfig({ testTimeout: 600_000 });

const EPOCHS = 12;
const ALL_EPOCHS = Array.from({ length: EPOCHS }, (_, k) => k + 1);
const scratchPath = scratchPaths();

async function expectOneResult(expect, api, id) {
  const { epochs, fittedModel } = await api.succeeded(id);
  expect(epochs.map(({ epoch }) => epoch)).toEqual(ALL_EPOCHS);
  expect(await api.storedModels()).toEqual([fittedModel]);
}

test.concurrent("after kill -9 of a runner, and with another that hangs and reports late, one result is stored", async ({
  expect,
  onTestFinished,
}) => {
  const api = await startApi();
  const [early, late] = [holdAt(3, scratchPath()), holdAt(EPOCHS, scratchPath())];
  const runners = [];
  onTestFinished(() => Promise.all([...runners.map((runner) => runner.stop("SIGKILL")), api.dispose()]));
  const runnerWith = (hold) => runners[runners.push(startRunner(api, "runner", hold.env)) - 1];
  async function training(epochs) {
    const [runner, id] = [runnerWith(early), await api.train(epochs)];
    await api.underWay(id);
    return [runner, await until(() => logged(runner, "Task started")[0])];
  }
  const [stale, { taskId, jobId }] = await training(EPOCHS);
  // One epoch shorter, so that the heir is held in the other task alone.
  const [killed, other] = await training(EPOCHS - 1);
  stale.child.kill("SIGSTOP");
  killed.child.kill("SIGKILL");
  early.release();

  const heir = runnerWith(late);
  await until(() => logged(heir, "Task started").some((task) => task.taskId === taskId));
  const lease = { id: taskId, retryCount: 0 };
  const failure = { code: "INTERNAL", reason: "LATE", message: "From a stale runner." };
  expect(await api.asRunner("progress", { lease, epochs: [], resumeFrom: new Uint8Array(1) })).toBe(false);
  expect(await api.asRunner("complete", { lease, epochs: [], outcome: { failure } })).toBe(false);
  expect(await api.asRunner("release", { lease, crash: null })).toBe(false);
  stale.child.kill("SIGCONT");
  await stale.waitFor(/Task dropped|"stored":false/);
  late.release();

  const jobs = await Promise.all([jobId, other.jobId].map(api.succeeded));
  expect(jobs.map(({ epochs }) => epochs.map(({ epoch }) => epoch))).toEqual([ALL_EPOCHS, ALL_EPOCHS.slice(0, -1)]);
  expect(await api.storedModels()).toHaveLength(2);
  const resumed = logged(heir, "Task started").filter((task) => task.jobId === jobId);
  expect(resumed).toHaveLength(1);
  expect(resumed[0].resumedAfterEpoch).toBeGreaterThan(0);
  await until(() => !isRunning(trainingWorkers(killed)[0]));
});

test.concurrent("a runner outlives kill -9 of the API, whose next start finds the same task", async ({
  expect,
  onTestFinished,
}) => {
  const first = await startApi();
  const hold = holdAt(3, scratchPath());
  const runner = startRunner(first, "runner", hold.env);
  onTestFinished(() => Promise.all([runner.stop(), first.stop()]));
  const id = await first.train(EPOCHS);
  await first.underWay(id);
  await first.stop("SIGKILL");
  hold.moveTo(6);
  await runner.waitFor(/does not answer/);

  const api = await startApi({ dataDir: first.dataDir, args: ["--no-runner", "--port", new URL(first.url).port] });
  onTestFinished(() => api.dispose());
  hold.release();
  await expectOneResult(expect, api, id);
  // If the API was away for longer than the lease, the same task is taken up again from its last saved epoch.
  const [started, ...again] = logged(runner, "Task started");
  for (const task of again)
    expect(task).toMatchObject({ taskId: started.taskId, resumedAfterEpoch: expect.any(Number) });
});

test.concurrent("serve restarts its killed runner, and a restart of serve loses no training", async ({
  expect,
  onTestFinished,
}) => {
  const first = await startApi({ args: [], more: holdAt(3, scratchPath()).env });
  onTestFinished(() => first.stop());
  const id = await first.train(EPOCHS);
  await first.underWay(id);
  process.kill(logged(first, "Child started").find(({ child }) => child === "runner").childPid, "SIGKILL");
  const { resumedAfterEpoch } = await until(() => logged(first, "Task started")[1]);
  expect(resumedAfterEpoch).toBeGreaterThan(0);
  await first.stop();
  expect(trainingWorkers(first).some(isRunning)).toBe(false);

  const api = await startApi({ dataDir: first.dataDir, args: [] });
  onTestFinished(() => api.dispose());
  await expectOneResult(expect, api, id);
  expect(logged(api, "Task started").map((task) => task.resumedAfterEpoch >= resumedAfterEpoch)).toEqual([true]);
});

test.concurrent.skipIf(noPostgres)(
  "on PostgreSQL, a runner at one API trains for a job of another that is killed",
  async ({ expect, onTestFinished }) => {
    const cluster = await startCluster();
    onTestFinished(() => cluster.dispose());
    const more = { DATABASE_URL: await cluster.createDatabase() };
    const doomed = await startApi({ more });
    onTestFinished(() => doomed.dispose());
    const id = await doomed.train(EPOCHS);
    await doomed.jobWhen(id, ({ waiting }) => waiting);

    const api = await startApi({ more, empty: false });
    const hold = holdAt(3, scratchPath());
    const runner = startRunner(api, "runner", hold.env);
    onTestFinished(() => runner.stop().then(api.dispose));
    await doomed.underWay(id);
    await doomed.stop("SIGKILL");
    hold.release();
    await expectOneResult(expect, api, id);
    expect(logged(runner, "Task started")).toHaveLength(1);
  },
);

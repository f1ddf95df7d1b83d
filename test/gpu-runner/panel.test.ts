import { randomUUID } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { decode } from "../../domain/codec.ts";
import { ENGINE_VERSION } from "../../domain/version.ts";
import { fitModel, importCsv, until } from "../support/api.ts";
import { priceCsv } from "../support/data.ts";
import { FIRST_DATE, TRAIN_PANEL, tinyGru, trainPanel, wildMondays } from "../support/panels.ts";
import { logged, startApi, startRunner, trainingWorkers } from "./support.ts";

const EPOCHS = 30;
const input = { symbols: ["A", "B"], horizon: 1, model: tinyGru({ epochs: EPOCHS, patience: EPOCHS, batchSize: 16 }) };
const LOSSES = "id training { validationLosses }";

/** Takes the panel's task as a runner would, asks for its parts, and hands it back. */
async function checkParts(api) {
  const runnerId = randomUUID();
  await api.asRunner("announce", { id: runnerId, name: "a", version: ENGINE_VERSION, engine: null, checkpoints: [] });
  // Asked again with a new lease, should this one lapse on a slow machine.
  const { task, answers } = await until(async () => {
    const task = await api.asRunner("claim", { runnerId, slot: "training" });
    const parts = [{ member: 1 }, { member: 2 }, { checkpoint: randomUUID() }];
    const answers = task && (await Promise.all(parts.map((part) => api.asRunner("part", { lease: task.lease, part }))));
    return answers?.every(Boolean) && { task, answers };
  });
  expect(task.input.length).toBeLessThan(2_000);
  const [member, ...refused] = answers;
  expect(decode(member.output)).toMatchObject({ symbol: "B", days: { length: 500 } });
  expect(refused.map(({ failure }) => failure.reason)).toEqual(["BAD_MESSAGE", "BAD_MESSAGE"]);
  await api.asRunner("leave", { runnerId });
  expect(await api.asRunner("part", { lease: task.lease, part: { member: 1 } })).toBeNull();
}

test("a panel is fetched a series at a time, resumes after kill -9 of the API and the worker, and is pruned last", async () => {
  const first = await startApi({ empty: false });
  onTestFinished(() => first.stop());
  for (const [seed, symbol] of input.symbols.entries()) {
    await importCsv(priceCsv(wildMondays(500, seed), FIRST_DATE), { symbol }, first.client);
  }
  const { id } = (await first.client.request(TRAIN_PANEL, { input })).trainPanel;
  await checkParts(first);

  const runner = startRunner(first);
  onTestFinished(() => runner.stop());
  await first.underWay(id);
  await first.stop("SIGKILL");
  process.kill(trainingWorkers(runner)[0], "SIGKILL");
  const api = await startApi({ dataDir: first.dataDir, args: ["--no-runner", "--port", new URL(first.url).port] });
  onTestFinished(() => api.dispose());
  const { client } = api;
  await api.succeeded(id);
  for (const task of logged(runner, "Task started").slice(1)) expect(task.resumedAfterEpoch).toBeGreaterThan(0);

  // One more epoch of patience is another request, and the same training.
  const resumed = await trainPanel(input, LOSSES, client);
  const model = tinyGru({ ...input.model.recurrent.training, patience: EPOCHS + 1 });
  const straight = await trainPanel({ ...input, model }, LOSSES, client);
  expect(resumed.training.validationLosses).toHaveLength(EPOCHS);
  expect(resumed.training).toEqual(straight.training);

  const fit = await fitModel({ symbol: "A", model: { pretrained: { checkpoint: resumed.id } } }, "id", client);
  const remove = async (...results) => {
    for (const each of results) await client.request(`mutation { deleteResult(id: "${each.id}") { id } }`);
    return (await client.request("mutation { prune(olderThanDays: 30) { results } }")).prune.results;
  };
  expect(await remove(resumed, straight)).toBe(1);
  expect(await client.request(`{ node(id: "${resumed.id}") { id } }`)).toEqual({ node: { id: resumed.id } });
  expect(await remove(fit)).toBe(2);
});

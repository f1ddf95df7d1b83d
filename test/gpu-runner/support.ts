import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode, encode } from "../../domain/codec.ts";
import { ROOT, startServer, volgraph } from "../../scripts/processes.ts";
import { importCsv, until } from "../support/api.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";

export const SECRET = "a-secret-for-the-runner-tests";
export const env = { VOLGRAPH_RUNNER_SECRET: SECRET, VOLGRAPH_LOG_LEVEL: "info" };

const JOB = `id status progress waiting { code message } error { code message } epochs { epoch trainingLoss }
  ... on FitJob { fittedModel { id } }`;

const NETWORKS = {
  recurrent: { form: "PUBLISHED", window: 4, hiddenSize: 2, layers: 1, seeds: 1 },
  informer: { form: "CORRECTION", window: 6, hiddenSize: 4, encoderLayers: 1 },
};

/** Keeps the trainings of a process with this `env` in mid-run, from an epoch on, for as long as a test likes. */
export function holdAt(epoch, file) {
  function moveTo(next) {
    writeFileSync(`${file}.new`, String(next));
    renameSync(`${file}.new`, file);
  }
  moveTo(epoch);
  const preload = JSON.stringify(join(ROOT, "test/gpu-runner/hold.cjs"));
  return {
    env: { NODE_OPTIONS: `--require ${preload}`, VOLGRAPH_TEST_HOLD: file },
    moveTo,
    release: () => moveTo(Infinity),
  };
}

/** A server with one short series and, unless asked for, no runner. */
export async function startApi({ args = ["--no-runner"], dataDir = undefined, more = {}, empty = !dataDir } = {}) {
  const server = await startServer({ args: ["--no-sample", ...args], env: { ...env, ...more }, dataDir });
  const { client } = server;
  if (empty) await importCsv(priceCsv(pricesFrom(simulatedReturns(300))), { symbol: "X" }, client);
  const job = async (id) => (await client.request(`query ($id: ID!) { job(id: $id) { ${JOB} } }`, { id })).job;
  const jobWhen = (id, check) =>
    until(async () => {
      const latest = await job(id);
      if (check(latest)) return latest;
      if (!["QUEUED", "RUNNING"].includes(latest.status)) throw new Error(`It ended as ${JSON.stringify(latest)}`);
    });
  return {
    ...server,
    job,
    jobWhen,
    /** Starts a tiny network that trains for exactly `epochs`, and returns the job's id. */
    async train(epochs, { patience = 1000, seed = 1, kind = "recurrent" } = {}) {
      const model = { [kind]: { ...NETWORKS[kind], training: { epochs, patience, batchSize: 64 } } };
      const mutation = "mutation ($input: FitModelInput!) { fitModel(input: $input) { id } }";
      return (await client.request(mutation, { input: { symbol: "X", model, seed } })).fitModel.id;
    },
    underWay: (id) => jobWhen(id, ({ epochs }) => epochs.length > 0),
    succeeded: (id) => jobWhen(id, ({ status }) => status === "SUCCEEDED"),
    async runners() {
      const query = "{ runners { nodes { name connected engine device jobId checkpoints } } }";
      return (await client.request(query)).runners.nodes;
    },
    async storedModels() {
      return (await client.request("{ fittedModels { nodes { id } } }")).fittedModels.nodes;
    },
    /** Makes a call of the runners' protocol. */
    async asRunner(name, message) {
      const headers = { authorization: `Bearer ${SECRET}`, "content-type": "application/cbor" };
      const response = await client.fetch(`/runner/${name}`, { method: "POST", headers, body: encode(message) });
      return response.ok ? decode(new Uint8Array(await response.arrayBuffer())) : (await response.json()).errors[0];
    },
  };
}

export function startRunner({ url, dataDir }, name = "runner", more = {}) {
  return volgraph(["runner", "--api", url, "--data-dir", dataDir, "--name", name], { env: { ...env, ...more } });
}

/** The entries with this message in a process's log. */
export function logged(running, message) {
  const lines = running.output().split("\n");
  return lines.filter((line) => line.endsWith(`"msg":"${message}"}`)).map((line) => JSON.parse(line));
}

export const trainingWorkers = (running) =>
  logged(running, "Worker started")
    .filter(({ slot }) => slot === "training")
    .map(({ workerPid }) => workerPid);

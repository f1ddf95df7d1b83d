import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "../../cli/client.ts";
import { Random } from "../../domain/numerics/random.ts";
import { mean, quantile } from "../../domain/numerics/statistics.ts";
import { startServer } from "../../scripts/processes.ts";
import { greedyCaller } from "../greedy-caller.ts";
import { type Bench, memoryOf } from "../harness.ts";

const CLIENTS = 50;
const SECONDS = 60;
/** Each client pauses about this long between requests, and one request in ten is a new fit. */
const PAUSE_MS = 500;
const FIT_SHARE = 0.1;

const READ = '{ index(symbol: "SPX") { lastDate risk { valueAtRisk } history(from: "2019-04-17") { dates close } } }';
const FIT =
  'mutation ($seed: Int) { job: fitModel(input: { symbol: "SPX", from: "2010-01-04", seed: $seed }, wait: 60) { status } }';
const BACKGROUND = [
  `mutation ($seed: Int) { job: runBacktest(input: { symbol: "SPX", testFrom: "2005-01-03", refitEvery: 1, seed: $seed,
    models: [{ label: "default" }, { label: "egarch", model: { garch: { process: EGARCH } } }] }) { id } }`,
  `mutation ($seed: Int) { job: fitModel(input: { symbol: "SPX", seed: $seed,
    model: { recurrent: { training: { epochs: 200, patience: 200 } } } }) { id } }`,
];

async function runClients(client: Client, seconds: number, fitShare: number, firstSeed: number) {
  const outcome = { reads: [] as number[], fits: 0, errors: 0 };
  const end = performance.now() + 1000 * seconds;
  let seed = firstSeed;
  const oneClient = async (random: Random) => {
    for (
      await sleep(PAUSE_MS * random.uniform());
      performance.now() < end;
      await sleep(2 * PAUSE_MS * random.uniform())
    ) {
      const start = performance.now();
      try {
        if (random.uniform() < fitShare) {
          const { job } = await client.request<{ job: { status: string } }>(FIT, { seed: seed++ });
          outcome[job.status === "SUCCEEDED" ? "fits" : "errors"]++;
        } else {
          await client.request(READ);
          outcome.reads.push(performance.now() - start);
        }
      } catch {
        outcome.errors++;
      }
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, (_, i) => oneClient(new Random(firstSeed, i))));
  return outcome;
}

/** Keeps one job of a kind running until `stop` is aborted. */
async function keepBusy(client: Client, mutation: string, stop: AbortSignal): Promise<void> {
  for (let seed = 1; !stop.aborted; seed++) {
    const { job } = await client.request<{ job: { id: string } }>(mutation, { seed });
    const cancel = () => client.request("mutation ($id: ID!) { cancelJob(id: $id) { id } }", job);
    stop.addEventListener("abort", cancel);
    for await (const update of client.subscribe<{ job: { status: string } }>(
      "subscription ($id: ID!) { job(id: $id) { status } }",
      job,
    )) {
      if (update.job.status === "FAILED") throw new Error("A background job failed");
    }
    stop.removeEventListener("abort", cancel);
  }
}

async function manyClients({ report }: Bench): Promise<void> {
  const server = await startServer();
  const { client, child } = server;
  try {
    await client.request(READ);
    await sleep(15_000);
    report("Memory of the three processes when idle", memoryOf(child.pid), "MB", 700);

    await runClients(client, 10, FIT_SHARE, 1e6);
    const samples: number[] = [];
    const sampler = setInterval(() => samples.push(memoryOf(child.pid)), 2_000);
    const mixed = await runClients(client, SECONDS, FIT_SHARE, 2e6);
    clearInterval(sampler);
    report(`${CLIENTS} clients for ${SECONDS} s: reads`, mixed.reads.length, "requests");
    report("  fits", mixed.fits, "requests");
    report("  errors", mixed.errors, "requests", 0);
    report("  memory in the first 20 s", mean(samples.slice(0, 10)), "MB");
    report("  memory in the last 20 s", mean(samples.slice(-10)), "MB");
    report("  99th percentile of a read", quantile(mixed.reads, 0.99), "ms");

    const idle = quantile((await runClients(client, 20, 0, 3e6)).reads, 0.99);
    const stop = new AbortController();
    const background = Promise.all(BACKGROUND.map((mutation) => keepBusy(client, mutation, stop.signal)));
    await Promise.race([background, sleep(3_000)]);
    const busy = await runClients(client, 20, 0, 4e6);
    report("Memory during a backtest and a training run", memoryOf(child.pid), "MB", 1_500);
    stop.abort();
    await background;
    report("99th percentile of a read, no job running", idle, "ms");
    report("  during a backtest and a training run", quantile(busy.reads, 0.99), "ms");
    report("  ratio", quantile(busy.reads, 0.99) / idle, "times", 5);
    report("  errors", busy.errors, "requests", 0);
  } finally {
    await server.dispose();
  }
}

export default async function load(bench: Bench): Promise<void> {
  if (!bench.small) await manyClients(bench);
  await greedyCaller(bench);
}

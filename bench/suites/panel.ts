import { readFileSync, rmSync } from "node:fs";
import { weekdayOf } from "../../domain/calendar/day.ts";
import { Random } from "../../domain/numerics/random.ts";
import type { Series } from "../../domain/series/series.ts";
import { emptyDataDirectory, startServer } from "../../scripts/processes.ts";
import { type Bench, memoryOf } from "../harness.ts";
import { importShare } from "../shares.ts";

const DAYS = 2_500;
const SAMPLE_EVERY_MS = 250;
const MODEL = { recurrent: { window: 10, hiddenSize: 4, training: { epochs: 1 } } };
const JOB = {
  mutation: "trainPanel",
  inputType: "TrainPanelInput",
  jobType: "PanelJob",
  result: "panelCheckpoint { id }",
};

const days = Int32Array.from({ length: 2 * DAYS }, (_, t) => 14_000 + t)
  .filter((day) => weekdayOf(day) % 6 !== 0)
  .subarray(0, DAYS);

/** The closes of a GARCH(1,1). */
function simulatedShare(number: number): Series {
  const random = new Random(number);
  let [price, variance] = [100, 1e-4];
  const close = Float64Array.from(days, () => {
    const shock = Math.sqrt(variance) * random.normal();
    variance = 2e-6 + 0.08 * shock ** 2 + 0.9 * variance;
    price *= Math.exp(shock);
    return Number(price.toPrecision(6));
  });
  return { symbol: `S${number}`, kind: "PRICE", days, columns: { close } };
}

/** Of a process without its children, in MB. Linux only. */
const ownMemory = (pid?: number) =>
  Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;

/** On a server that has just started, so that its peak is the job's. */
async function measure({ report }: Bench, dataDir: string, symbols: readonly string[]): Promise<void> {
  const server = await startServer({ args: ["--no-sample"], env: { VOLGRAPH_LOG_LEVEL: "info" }, dataDir });
  const runnerPid = Number((await server.waitFor(/"child":"runner","childPid":(\d+)/))[1]);
  await server.waitFor(/The runner is ready/);
  const peaks = { runner: 0, api: 0 };
  const idle = ownMemory(server.child.pid);
  const sampling = setInterval(() => {
    peaks.runner = Math.max(peaks.runner, memoryOf(runnerPid));
    peaks.api = Math.max(peaks.api, ownMemory(server.child.pid));
  }, SAMPLE_EVERY_MS);
  try {
    const start = performance.now();
    await server.client.runJob(JOB, { symbols, model: MODEL });
    const panel = `${symbols.length} series of ${DAYS} days`;
    report(`${panel}: one epoch, with all that comes before and after`, (performance.now() - start) / 1000, "s");
    report(`${panel}: the runner with its worker, at most`, peaks.runner, "MB", 1000);
    report(`${panel}: the API, at most`, peaks.api, "MB", 1000);
    report(`${panel}: the API before the job`, idle, "MB");
  } finally {
    clearInterval(sampling);
    await server.stop();
  }
}

/** Whether memory depends on the size of a panel. The API has the embedded database. */
export default async function panel(bench: Bench): Promise<void> {
  const sizes = bench.small ? [10, 30] : [100, 1_500];
  const symbols: string[] = [];
  const dataDir = await emptyDataDirectory();
  try {
    const server = await startServer({ args: ["--no-sample", "--no-runner"], dataDir });
    try {
      for (let number = 0; number < Math.max(...sizes); number++) {
        const share = simulatedShare(number);
        await importShare(server.client, share);
        symbols.push(share.symbol);
      }
    } finally {
      await server.stop();
    }
    for (const size of sizes) await measure(bench, dataDir, symbols.slice(0, size));
  } finally {
    rmSync(dataDir, { recursive: true, force: true });
  }
}

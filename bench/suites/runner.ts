import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { quantile } from "../../domain/numerics/statistics.ts";
import { startServer } from "../../scripts/processes.ts";
import { type Bench, medianTime } from "../harness.ts";

const JOBS = 100;
/** Networks of the default sizes, taken in turn. */
const MODELS = ["recurrent", "informer", "transformer"].map((kind) => ({ [kind]: { training: { epochs: 2 } } }));

const FIT = `mutation ($model: ModelSpec!, $seed: Int!) {
  fitModel(input: { symbol: "SPX", from: "2018-01-02", model: $model, seed: $seed }, wait: 600) {
    error { message }
    fittedModel { id forecast(horizon: 1) { variance } }
  }
}`;
const FORECAST = `query ($id: ID!, $confidence: Float!) {
  fittedModel(id: $id) { forecast(horizon: 1) { risk(confidence: $confidence) { valueAtRisk } } }
}`;

interface FitReply {
  readonly fitModel: { readonly error: { message: string } | null; readonly fittedModel: { id: string } };
}

/** The resident memory of a process and its children, in MB. Linux only. */
function megabytes(pid: number): number {
  const kilobytes = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);
  return childrenOf(pid).reduce((total, child) => total + megabytes(child), kilobytes / 1024);
}

function childrenOf(pid: number): number[] {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean).map(Number);
}

export default async function runner({ report, reportTime }: Bench): Promise<void> {
  const server = await startServer({ env: { VOLGRAPH_LOG_LEVEL: "info" } });
  try {
    const pid = Number((await server.waitFor(/"child":"runner","childPid":(\d+)/))[1]);
    await server.waitFor(/The runner is ready/);
    while (childrenOf(pid).length > 0) await sleep(50);
    report("An idle runner", megabytes(pid), "MB", 100);

    const sizes: number[] = [];
    let id = "";
    for (let seed = 0; seed < JOBS; seed++) {
      const { fitModel } = await server.client.request<FitReply>(FIT, { model: MODELS[seed % MODELS.length], seed });
      if (fitModel.error) throw new Error(fitModel.error.message);
      id = fitModel.fittedModel.id;
      sizes.push(megabytes(pid));
    }
    report(`A runner with both its workers, the most over ${JOBS} fits and forecasts`, Math.max(...sizes), "MB", 1000);
    // The first jobs fill the heaps and the engine's cache of compiled graphs.
    const growth = quantile(sizes.slice(-20), 0.5) / quantile(sizes.slice(30, 50), 0.5);
    report("Its size over the last 20 jobs, against jobs 31 to 50", growth, "x", 1.05);

    // A new confidence makes each request one that is not in the API's cache.
    const risk = (run: number) => server.client.request(FORECAST, { id, confidence: 0.95 + run / 1000 });
    reportTime("A neural VaR over HTTP, by way of the runner", await medianTime(risk));
  } finally {
    await server.dispose();
  }
}

import { readFileSync } from "node:fs";
import { createRegistry } from "../../domain/catalog/registry.ts";
import { fitGarch } from "../../domain/garch/fit.ts";
import { garchSpec } from "../../domain/garch/spec.ts";
import { sum } from "../../domain/numerics/statistics.ts";
import { fitExtremeDays } from "../../domain/scenarios/extreme-days.ts";
import { simulatedRisk } from "../../domain/scenarios/outcomes.ts";
import type { Scenario } from "../../domain/scenarios/scenario.ts";
import { localDispatcher, measureBands, measureOutcomes } from "../../domain/scenarios/tasks.ts";
import { startServer } from "../../scripts/processes.ts";
import { type Bench, medianTime } from "../harness.ts";

const FIT = `mutation {
  fitModel(input: { symbol: "SPX", model: { garch: { distribution: SKEW_T } } }, wait: 60) { fittedModel { id } }
}`;
const SIMULATE = `mutation ($input: SimulateInput!) {
  simulate(input: $input, wait: 600) {
    simulation { low: band(probability: 0.05) mid: band(probability: 0.5) high: band(probability: 0.95) risk { valueAtRisk } }
  }
}`;

/** The resident megabytes of a process and all below it, on Linux. */
function residentMegabytes(pid: number): number {
  const read = (file: string) => readFileSync(`/proc/${pid}/${file}`, "utf8");
  const children = read(`task/${pid}/children`).match(/\d+/g) ?? [];
  const own = Number(/VmRSS:\s+(\d+)/.exec(read("status"))?.[1] ?? 0) / 1024;
  return own + sum(children.map((child) => residentMegabytes(Number(child))));
}

async function throughTheApi({ report, reportTime }: Bench): Promise<void> {
  const server = await startServer({ args: ["--no-runner"] });
  try {
    const { fitModel } = await server.client.request<{ fitModel: { fittedModel: { id: string } } }>(FIT);
    const simulate = (input: object) =>
      server.client.request(SIMULATE, { input: { fittedModel: fitModel.fittedModel.id, ...input } });
    const { pid } = server.child;
    if (process.platform === "linux" && pid) {
      await simulate({ paths: 1 });
      const before = residentMegabytes(pid);
      let peak = before;
      const watch = setInterval(() => (peak = Math.max(peak, residentMegabytes(pid))), 10);
      await simulate({ paths: 100_000, jumps: "HAWKES" }).finally(() => clearInterval(watch));
      report("100,000 paths of 252 days, 3 bands: growth of all processes", peak - before, "MB", 300);
    }
    reportTime(
      "simulate over HTTP, 10,000 paths, with VaR and 3 bands",
      await medianTime((seed) => simulate({ seed }), { runs: 7 }),
    );
  } finally {
    await server.dispose();
  }
}

export default async function scenarios(bench: Bench): Promise<void> {
  const { reportTime } = bench;
  const returns = bench.returns.map((percent) => percent / 100);
  const spec = garchSpec({ distribution: "SKEW_T" });
  const fit = fitGarch(spec, returns);
  const plain: Scenario = {
    spec,
    fit,
    history: { symbol: "SPX", days: Int32Array.from(returns.keys()), inputs: { returns } },
    horizon: 252,
    paths: 10_000,
    jumps: "NONE",
    threshold: 2,
    innovations: "FITTED",
    stress: { shock: null, volatility: null },
    seed: 1,
    extremeDays: null,
  };
  const run = localDispatcher({ registry: createRegistry() });
  const time = (work: () => unknown) => medianTime(work, { runs: 11 });
  const risk = (scenario: Scenario) => time(async () => simulatedRisk(await measureOutcomes(run, scenario), 0.99));
  const extremeDays = fitExtremeDays(fit.residuals, 2);

  reportTime("10,000 skew-t paths of 252 days, with VaR, ES and drawdowns", await risk(plain), 1.5);
  reportTime("The same, HAWKES", await risk({ ...plain, jumps: "HAWKES", innovations: "RESIDUALS", extremeDays }));
  reportTime(
    "The same, HAWKES_ADDED",
    await risk({ ...plain, jumps: "HAWKES_ADDED", innovations: "NORMAL", extremeDays }),
  );
  reportTime(
    "Three exact bands of the skew-t paths, in two more passes",
    await time(() => measureBands(run, plain, [0.05, 0.5, 0.95])),
  );
  reportTime("Hawkes fit with its tests, 2,500 days", await time(() => fitExtremeDays(fit.residuals, 2)));
  await throughTheApi(bench);
}

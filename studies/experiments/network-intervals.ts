import type { StudyContext } from "../harness.ts";
import { type CoverageTrial, measureCoverage, plantedVar } from "../planted-networks.ts";

export const TRIALS: Record<string, Omit<CoverageTrial, "samples" | "draws">> = {
  "Normal shocks": { model: plantedVar(6), days: 500 },
  "Fat tails, shared GARCH": { model: plantedVar(6), days: 500, clustered: true },
  "Persistent, 250 days, 4 lags": { model: plantedVar(6, { own: 0.9, lead: 0.1 }), days: 250, lags: 4 },
  "Independent markets": { model: plantedVar(6, { lead: 0, correlation: 0 }), days: 500 },
  Penalised: { model: plantedVar(6), days: 500, penalised: true },
};

export default async function networkIntervals({ printTable, quick }: StudyContext): Promise<void> {
  const percent = (share: number) => (Number.isNaN(share) ? "-" : `${(100 * share).toFixed(0)}%`);
  printTable("Coverage of 95% intervals, and the edges kept at a false-discovery rate of 5%", [
    ["Six markets", "Total", "Net", "True edges", "Absent edges", "False among kept", "True edges kept"],
    ...Object.entries(TRIALS).map(([name, trial]) => {
      const coverage = measureCoverage({ ...trial, samples: quick ? 10 : 100, draws: 100 });
      return [name, ...Object.values(coverage).map(percent)];
    }),
  ]);
}

import type { Job } from "../api/use-job.ts";
import { fixed, shortNumber, significant } from "../format.ts";
import { plotChart } from "./plot.ts";

export function qqChart({ theoretical: x, sample }: { theoretical: number[]; sample: number[] }) {
  return plotChart({
    plots: [
      { name: "Perfect fit", x, y: x, shape: "dashed", colour: "muted" },
      { name: "Residual", x, y: sample, shape: "dots", colour: "accent" },
    ],
    xName: "Expected, in sigmas",
    yName: "Observed, in sigmas",
    formats: [fixed, shortNumber],
  });
}

export function lossChart(epochs: readonly Omit<Job["epochs"][number], "epochs">[]) {
  const x = epochs.map(({ epoch }) => epoch);
  return plotChart({
    plots: [
      { name: "Training", x, y: epochs.map(({ trainingLoss }) => trainingLoss) },
      { name: "Validation", x, y: epochs.map(({ validationLoss }) => validationLoss) },
    ],
    xName: "Epoch",
    yName: "Loss, lower is better",
    formats: [significant, shortNumber],
  });
}

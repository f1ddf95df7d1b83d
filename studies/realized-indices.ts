import type { Client } from "../cli/client.ts";

/** The 21 indices of Goel and others (2025), with their files in the data folder. */
export const REALIZED_FILES = Object.fromEntries(
  "AEX AORD BFX BVSP DJI FCHI FTSE GDAXI HSI IBEX IXIC KS11 KSE MXX N225 RUT SPX SSEC SSMI STI STOXX50E"
    .split(" ")
    .map((symbol) => [symbol, `realized/${symbol === "SPX" ? "spx-2021" : symbol.toLowerCase()}.csv`]),
);

/** Those of the family that need only prices and realized variance. HAR, the benchmark, comes first. */
export const HAR_FAMILY = [
  { label: "HAR", model: { har: {} } },
  { label: "log-HAR", model: { har: { log: true } } },
  { label: "HAR-L", model: { har: { variant: "LEVERAGE" } } },
  { label: "log-HAR-L", model: { har: { variant: "LEVERAGE", log: true } } },
  { label: "Default" },
];

export interface Scores {
  readonly label: string;
  readonly qlike: number;
  readonly mse: number;
  readonly failedRefits: number;
  readonly notices: readonly { code: string; count: number }[];
  readonly coverage: { hitRate: number } | null;
}

/** One-day forecasts of the second half of each index, refitted at 50%, 70% and 90%. */
export async function runRealizedStudy(client: Client, input: Record<string, unknown>) {
  const { series } = await client.runJob<{ series: { symbol: string; results: Scores[] }[] }>(
    {
      mutation: "runBacktestStudy",
      inputType: "RunBacktestStudyInput",
      jobType: "BacktestStudyJob",
      result: `backtestStudy { series { symbol results {
        label qlike: loss(kind: QLIKE) mse: loss(kind: MSE) failedRefits notices { code count }
        coverage(confidence: 0.99) { hitRate }
      } } }`,
    },
    { target: "REALIZED_VARIANCE", testFraction: 0.5, refitFractions: [0.5, 0.7, 0.9], confidences: [0.99], ...input },
  );
  return series;
}

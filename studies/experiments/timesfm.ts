import { mean, sum } from "../../domain/numerics/statistics.ts";
import { volgraph } from "../../scripts/processes.ts";
import type { StudyContext } from "../harness.ts";
import { REALIZED_FILES, runRealizedStudy, type Scores } from "../realized-indices.ts";

// Goel and others (2025), with a small locally trained model in place of Google's checkpoint.

const CHECKPOINT = "local";
const CUT_OFF = "2009-12-31";

/** The published rate of 1e-5 is for a network 12,000 times as large. These were tried on days before the cut-off only. */
const TRAINING = { learningRate: 0.0003, batchSize: 32 };

interface Entry {
  readonly label: string;
  readonly model: object;
}

function timesFm(log: boolean, context: number, fineTuning: string, more: object = {}, suffix = ""): Entry {
  const tuning = { NONE: "zero-shot", LINEAR_PROBE: "linear probe", HEAD_ONLY: "head only" }[fineTuning];
  return {
    label: `TimesFM ${context}, ${log ? "logs" : "levels"}, ${tuning}${suffix}`,
    model: { timesFm: { checkpoint: CHECKPOINT, context, log, fineTuning, ...more } },
  };
}

function entries(quick: boolean): Entry[] {
  const tuned = { training: { ...TRAINING, ...(quick && { epochs: 2 }) } };
  const contexts = quick ? [64] : [64, 128, 512];
  return [
    { label: "HAR", model: { har: {} } },
    { label: "log-HAR", model: { har: { log: true } } },
    { label: "Extended HAR", model: { extendedHar: {} } },
    ...[false, true].flatMap((log) => [
      ...contexts.map((context) => timesFm(log, context, "NONE")),
      timesFm(log, 512, "NONE", { point: "MEDIAN" }, ", plain median"),
      ...contexts.map((context) => timesFm(log, context, "LINEAR_PROBE", tuned)),
      timesFm(log, 512, "HEAD_ONLY", tuned),
    ]),
  ];
}

const count = ({ notices }: Scores, code: string) => notices.find((notice) => notice.code === code)?.count ?? 0;

export default async function study({ client, serverDataDir, quick, importFile, printTable }: StudyContext) {
  const symbols = Object.keys(REALIZED_FILES).slice(0, quick ? 2 : undefined);
  for (const symbol of symbols) await importFile(REALIZED_FILES[symbol], symbol);

  const pretraining = await volgraph([
    ...["checkpoint", "pretrain", CHECKPOINT, "--symbols", symbols.join(), "--cut-off", CUT_OFF],
    ...["--api", client.url, "--data-dir", serverDataDir],
    ...(quick ? ["--epochs", "1"] : []),
  ]).ended;
  if (pretraining.code !== 0) throw new Error(pretraining.stderr);
  console.log(pretraining.stdout.trim());

  const models = entries(quick);
  const series = await runRealizedStudy(client, { symbols, models });
  const clean = series.filter(({ results }) => results.every((scores) => count(scores, "LOOK_AHEAD") === 0));
  printTable(`One day ahead, over ${series.length} indices`, [
    [
      "Model",
      "Mean QLIKE",
      `The ${clean.length} without look-ahead`,
      "Mean QLIKE ratio",
      "Mean MSE ratio",
      "Beats HAR",
      "Beats log-HAR",
      "Bounded",
      "Fits not improved",
      "99% VaR breached",
    ],
    ...models.map(({ label }, m) => {
      const scores = series.map(({ results }) => results[m]);
      return [
        label,
        ...[series, clean].map((over) => mean(over.map(({ results }) => results[m].qlike)).toFixed(4)),
        ...(["qlike", "mse"] as const).map((loss) =>
          mean(series.map(({ results }) => results[m][loss] / results[0][loss])).toFixed(3),
        ),
        ...[0, 1].map((rival) => series.filter(({ results }) => results[m].qlike < results[rival].qlike).length),
        ...["FORECAST_BOUNDED", "NOT_IMPROVED"].map((code) => sum(scores.map((each) => count(each, code)))),
        `${(100 * mean(scores.map(({ coverage }) => coverage?.hitRate ?? NaN))).toFixed(2)}%`,
      ];
    }),
  ]);
  const early = series.filter((each) => !clean.includes(each)).map(({ symbol }) => symbol);
  console.log(`\nTested in part before the cut-off, and so with a look-ahead notice: ${early.join(", ") || "none"}.`);
  const failed = sum(series.flatMap(({ results }) => results.map(({ failedRefits }) => failedRefits)));
  console.log(`Failed fits: ${failed}.`);
}

import { mean, sum } from "../../domain/numerics/statistics.ts";
import type { StudyContext } from "../harness.ts";
import { HAR_FAMILY, REALIZED_FILES, runRealizedStudy, type Scores } from "../realized-indices.ts";

const MODELS = [
  ...HAR_FAMILY,
  { label: "Default without returns", model: { extendedHar: { leverage: false } } },
  { label: "ARFIMA", model: { arfima: {} } },
  { label: "log-ARFIMA", model: { arfima: { log: true } } },
  { label: "Realized GARCH", model: { realizedGarch: {} } },
];

export default async function realized({ client, importFile, printTable, quick }: StudyContext): Promise<void> {
  const symbols = Object.keys(REALIZED_FILES).slice(0, quick ? 2 : undefined);
  const series: { symbol: string; results: Scores[] }[] = [];
  for (const symbol of symbols) {
    await importFile(REALIZED_FILES[symbol], symbol);
    series.push(...(await runRealizedStudy(client, { symbols: [symbol], models: MODELS })));
    console.error(`${symbol}: ${series.length} of ${symbols.length}`);
  }

  const benchmark = series.map(({ results }) => results[0]);
  printTable(`One day ahead, over ${symbols.length} indices`, [
    [
      "Model",
      "Mean QLIKE",
      "Of HAR's",
      "Mean QLIKE ratio",
      "Mean MSE ratio",
      "Beats HAR",
      "Bounded",
      "Failed fits",
      "99% VaR breached",
    ],
    ...MODELS.map(({ label }, m) => {
      const scores = series.map(({ results }) => results[m]);
      const qlike = mean(scores.map((score) => score.qlike));
      const ratios = (loss: "qlike" | "mse") => scores.map((score, i) => score[loss] / benchmark[i][loss]);
      const bounded = scores.flatMap(({ notices }) => notices.filter(({ code }) => code === "FORECAST_BOUNDED"));
      return [
        label,
        qlike.toFixed(4),
        (qlike / mean(benchmark.map((score) => score.qlike))).toFixed(3),
        mean(ratios("qlike")).toFixed(3),
        mean(ratios("mse")).toFixed(3),
        ratios("qlike").filter((ratio) => ratio < 1).length,
        sum(bounded.map(({ count }) => count)),
        sum(scores.map(({ failedRefits }) => failedRefits)),
        `${(100 * mean(scores.map(({ coverage }) => coverage?.hitRate ?? NaN))).toFixed(2)}%`,
      ];
    }),
  ]);

  const chosen = MODELS.findIndex(({ label }) => label === "Default");
  printTable("The default model against HAR", [
    ["Index", "HAR's QLIKE", "QLIKE ratio", "MSE ratio"],
    ...series.map(({ symbol, results }) => [
      symbol,
      results[0].qlike.toFixed(4),
      (results[chosen].qlike / results[0].qlike).toFixed(3),
      (results[chosen].mse / results[0].mse).toFixed(3),
    ]),
  ]);
}

// Wei, Yang and Cui (2025): three US indices over 2010-2019, tested on the last 252 days.
import { spreadOf } from "../../domain/neural/report.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import type { StudyContext } from "../harness.ts";

const HORIZONS = [1, 3, 7];
const CONFIDENCES = [0.95, 0.99];
const SEEDS = 20;
const PERCENT_SQUARED = 1e4;

/** The paper's table 3: the test MSE of its GARCH-GRU and its GARCH at each horizon, in percent squared. */
const PUBLISHED: Record<string, Record<string, number[]>> = {
  SPX: { "GARCH-GRU": [0.0202, 0.0375, 0.0785], GARCH: [0.0795, 0.1053, 0.1635] },
  DJI: { "GARCH-GRU": [0.0225, 0.036, 0.0759], GARCH: [0.0767, 0.0979, 0.147] },
  IXIC: { "GARCH-GRU": [0.0288, 0.0572, 0.1086], GARCH: [0.1342, 0.1659, 0.2594] },
};

type Models = Record<string, object>;

const GARCH_GRU: Models = { "GARCH-GRU": { recurrent: { form: "PUBLISHED" } } };
const RIVALS: Models = {
  "GARCH-GRU, knownDays: false": { recurrent: { knownDays: false } },
  "GARCH-LSTM": { recurrent: { cell: "LSTM" } },
  "Output-gate LSTM": { recurrent: { cell: "LSTM", coupling: "OUTPUT_GATE" } },
  "Pipeline GRU": { recurrent: { coupling: "PIPELINE" } },
  "Pipeline LSTM": { recurrent: { cell: "LSTM", coupling: "PIPELINE" } },
  GRU: { recurrent: { coupling: "NONE" } },
  LSTM: { recurrent: { cell: "LSTM", coupling: "NONE" } },
  Transformer: { transformer: {} },
};
const KNOWN_DAYS: Models = { "GARCH, known days": { garch: {} }, "GJR, known days": { garch: { process: "GJR" } } };

interface Result {
  readonly symbol: string;
  readonly label: string;
  readonly horizon: number;
  readonly averaged: number;
  readonly alone: number;
  readonly coverages: { violations: number; kupiec: { pValue: number } }[];
}

const SELECTION = `backtestStudy { series { symbol results {
  label horizon averaged: loss(kind: MSE, averageSteps: true) alone: loss(kind: MSE)
  coverages { violations kupiec { pValue } }
} } }`;

/** Every model is fitted once, on the days before the test. One result for each seed, series, model and horizon. */
async function backtest(
  { client, quick }: StudyContext,
  models: Models,
  seeds: number,
  settings: object,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let seed = 1; seed <= (quick ? 1 : seeds); seed++) {
    const { series } = await client.runJob<{ series: { symbol: string; results: Result[] }[] }>(
      {
        mutation: "runBacktestStudy",
        inputType: "RunBacktestStudyInput",
        jobType: "BacktestStudyJob",
        result: SELECTION,
      },
      {
        symbols: symbolsOf(quick),
        models: Object.entries(models).map(([label, model]) => ({ label, model })),
        from: "2010-01-05",
        to: "2019-12-31",
        testDays: 252,
        refitEvery: 0,
        seed,
        ...settings,
      },
    );
    results.push(...series.flatMap(({ symbol, results }) => results.map((result) => ({ ...result, symbol }))));
  }
  return results;
}

function symbolsOf(quick: boolean): string[] {
  return Object.keys(PUBLISHED).slice(0, quick ? 1 : undefined);
}

function labelsOf(results: readonly Result[]): string[] {
  return [...new Set(results.map(({ label }) => label))];
}

/** The mean over seeds of the results that match, with their deviation. */
function errorCell(
  results: readonly Result[],
  { symbol, label, horizon }: Partial<Result>,
  reading: "averaged" | "alone",
): string {
  const runs = results.filter((run) => run.symbol === symbol && run.label === label && run.horizon === horizon);
  const { mean, deviation } = spreadOf(
    reading,
    runs.map((run) => PERCENT_SQUARED * run[reading]),
  );
  return mean.toFixed(4) + (deviation === null ? "" : ` (${deviation.toFixed(4)})`);
}

function accuracyRows(symbol: string, results: readonly Result[]): string[][] {
  return [
    ["Model", "1 day", "Days 1-3", "Days 1-7", "Day 3 alone", "Day 7 alone"],
    ...Object.entries(PUBLISHED[symbol]).map(([name, errors]) => [
      `${name}, published`,
      ...errors.map((error) => error.toFixed(4)),
      "",
      "",
    ]),
    ...labelsOf(results).map((label) => [
      label,
      ...HORIZONS.map((horizon) => errorCell(results, { symbol, label, horizon }, "averaged")),
      ...HORIZONS.slice(1).map((horizon) => errorCell(results, { symbol, label, horizon }, "alone")),
    ]),
  ];
}

function rivalRows(symbols: readonly string[], results: readonly Result[]): string[][] {
  const columns = symbols.flatMap((symbol) => [1, 7].map((horizon) => ({ symbol, horizon })));
  return [
    ["Model", ...columns.map(({ symbol, horizon }) => `${symbol}, ${horizon === 1 ? "1 day" : `days 1-${horizon}`}`)],
    ...labelsOf(results).map((label) => [
      label,
      ...columns.map((column) => errorCell(results, { ...column, label }, "averaged")),
    ]),
  ];
}

function riskRows(symbol: string, results: readonly Result[]): (string | number)[][] {
  return CONFIDENCES.map((confidence, k) => {
    const coverages = results.filter((run) => run.symbol === symbol).map(({ coverages }) => coverages[k]);
    const violations = coverages.map((coverage) => coverage.violations);
    const pValues = coverages.map(({ kupiec }) => kupiec.pValue);
    return [
      symbol,
      confidence,
      (252 * (1 - confidence)).toFixed(1),
      `${mean(violations).toFixed(1)} (${Math.min(...violations)} to ${Math.max(...violations)})`,
      Math.min(...pValues).toFixed(3),
      `${pValues.filter((pValue) => pValue > 0.05).length} of ${pValues.length}`,
    ];
  });
}

export default async function garchGru(context: StudyContext): Promise<void> {
  const symbols = symbolsOf(context.quick);
  for (const symbol of symbols) await context.importFile(`daily/${symbol.toLowerCase()}.csv`, symbol);

  const rolling = { target: "ROLLING_VOLATILITY", horizons: HORIZONS, confidences: [] };
  const errors = [
    ...(await backtest(context, GARCH_GRU, SEEDS, rolling)),
    ...(await backtest(context, KNOWN_DAYS, 1, rolling)),
    ...(await backtest(context, { "GARCH, raw sigma": { garch: {} } }, 1, {
      ...rolling,
      rollingForecast: "RAW_SIGMA",
    })),
  ];
  for (const symbol of symbols) {
    const title = `${symbol}: test MSE of the 5-day volatility in percent squared, mean (deviation) over seeds`;
    context.printTable(title, accuracyRows(symbol, errors));
  }

  const risks = await backtest(context, GARCH_GRU, SEEDS, { target: "SQUARED_RETURN", confidences: CONFIDENCES });
  context.printTable("One-day VaR of GARCH-GRU trained for next-day variance, over seeds", [
    ["Series", "Confidence", "Expected", "Breaches", "Lowest Kupiec p", "Seeds that pass at 5%"],
    ...symbols.flatMap((symbol) => riskRows(symbol, risks)),
  ]);

  if (context.quick) return;
  const rivals = await backtest(context, RIVALS, 1, rolling);
  context.printTable("The other neural models: test MSE of one seed", rivalRows(symbols, rivals));
}

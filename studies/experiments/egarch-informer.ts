// The study of Lee (2025): train on 2015-2021, validate on 2022-2023, test on 2024.
import type { StudyContext } from "../harness.ts";

const INDICES = [
  { symbol: "SPX", implied: "VIX" },
  { symbol: "IXIC", implied: "VXN" },
  { symbol: "DJI", implied: "VXD" },
  { symbol: "SOX", implied: null },
];
const HORIZONS = [1, 5];

type PValue = { readonly pValue: number | null };

interface Coverage {
  readonly hitRate: number;
  readonly shortfallBias: number | null;
  readonly kupiec: PValue;
  readonly conditionalCoverage: PValue;
  readonly dynamicQuantile: PValue;
}

interface Result {
  readonly label: string;
  readonly horizon: number;
  readonly mae: number;
  readonly rmse: number;
  /** At 95% and at 99%. */
  readonly coverages: readonly Coverage[];
}

interface Backtest {
  readonly results: readonly Result[];
}

const RUN_BACKTEST = {
  mutation: "runBacktest",
  inputType: "RunBacktestInput",
  jobType: "BacktestJob",
  result: `backtest {
    results {
      label horizon mae: loss(kind: MAE) rmse: loss(kind: RMSE)
      coverages {
        hitRate shortfallBias kupiec { pValue } conditionalCoverage { pValue } dynamicQuantile { pValue }
      }
    }
  }`,
};

function modelsFor(quick: boolean) {
  const training = { validateFrom: "2022-01-01", ...(quick && { epochs: 1 }) };
  const published = { informer: { form: "PUBLISHED", training } };
  const garch = (process: string) => ({ garch: { process } });
  return [
    { label: "EGARCH-Informer", model: { informer: { form: "CORRECTION", training } } },
    { label: "Published form, normal", model: published, tail: "NORMAL" },
    { label: "Published form, Student-t", model: published, tail: "STUDENT_T" },
    { label: "EGARCH", model: garch("EGARCH") },
    { label: "GARCH", model: garch("GARCH") },
    { label: "ARIMA", model: { arima: {} } },
    { label: "LSTM", model: { recurrent: { cell: "LSTM", coupling: "NONE", training } } },
    { label: "GRU", model: { recurrent: { cell: "GRU", coupling: "NONE", training } } },
  ];
}

const average = (values: readonly number[]) => values.reduce((total, value) => total + value, 0) / values.length;

function resultOf({ results }: Backtest, label: string, horizon: number): Result {
  const found = results.find((result) => result.label === label && result.horizon === horizon);
  if (!found) throw new Error(`No result for ${label} at ${horizon} days`);
  return found;
}

function riskRow(results: readonly Result[]): string[] {
  const cases = results.flatMap(({ coverages }) => coverages);
  const passes = (test: "kupiec" | "conditionalCoverage" | "dynamicQuantile") => {
    const pValues = cases.flatMap((coverage) => coverage[test].pValue ?? []);
    return `${pValues.filter((pValue) => pValue >= 0.05).length} of ${pValues.length}`;
  };
  const hitRate = (level: number) =>
    (100 * average(results.map(({ coverages }) => coverages[level].hitRate))).toFixed(1);
  const bias = (100 * average(cases.flatMap(({ shortfallBias }) => shortfallBias ?? []))).toFixed(2);
  return [hitRate(0), hitRate(1), bias, passes("kupiec"), passes("conditionalCoverage"), passes("dynamicQuantile")];
}

export default async function study({ client, quick, importFile, printTable }: StudyContext): Promise<void> {
  const indices = quick ? INDICES.slice(0, 1) : INDICES;
  const models = modelsFor(quick);
  const backtests: Backtest[] = [];
  for (const { symbol, implied } of indices) {
    if (implied) await importFile(`implied/${implied.toLowerCase()}.csv`, implied);
    await importFile(`daily/${symbol.toLowerCase()}.csv`, symbol, { impliedVolatility: implied });
    const dates = { from: "2015-01-01", testFrom: "2024-01-01", to: "2024-12-31" };
    backtests.push(await client.runJob(RUN_BACKTEST, { symbol, ...dates, horizons: HORIZONS, refitEvery: 0, models }));
  }

  for (const horizon of HORIZONS) {
    const rows = models.map(({ label }) => {
      const results = backtests.map((backtest) => resultOf(backtest, label, horizon));
      const errors = (["mae", "rmse"] as const).map((loss) => 1e4 * average(results.map((result) => result[loss])));
      return [label, ...errors.map((value) => value.toFixed(3)), ...riskRow(results)];
    });
    printTable(`Horizon ${horizon}: errors of the squared return x 10,000, and the cases that pass at the 5% level`, [
      ["Model", "MAE", "RMSE", "Breaches at 95%, %", "At 99%, %", "ES bias, %", "Kupiec", "CC", "DQ"],
      ...rows,
    ]);
  }
}

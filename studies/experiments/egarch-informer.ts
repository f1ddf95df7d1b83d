// The study of Lee (2025): train on 2015-2021, validate on 2022-2023, test on 2024.
import type { StudyContext } from "../harness.ts";

const INDICES = [
  { symbol: "SPX", implied: "VIX" },
  { symbol: "IXIC", implied: "VXN" },
  { symbol: "DJI", implied: "VXD" },
  { symbol: "SOX", implied: null },
];
const HORIZONS = [1, 5];
const [INFORMER, EGARCH, EGARCH_IV] = ["EGARCH-Informer", "EGARCH", "EGARCH with IV"];

type PValue = { readonly pValue: number | null };

interface Coverage {
  readonly violations: number;
  readonly hitRate: number;
  readonly shortfallBias: number | null;
  readonly kupiec: PValue;
  readonly conditionalCoverage: PValue;
  readonly dynamicQuantile: PValue;
}

interface Result {
  readonly label: string;
  readonly horizon: number;
  readonly qlike: number;
  readonly mae: number;
  readonly rmse: number;
  /** At 95% and at 99%. */
  readonly coverages: readonly Coverage[];
}

interface Backtest {
  readonly results: readonly Result[];
  readonly comparisons: readonly { label: string; against: string; dieboldMariano: PValue }[];
}

const RUN_BACKTEST = {
  mutation: "runBacktest",
  inputType: "RunBacktestInput",
  jobType: "BacktestJob",
  result: `backtest {
    results {
      label horizon qlike: loss(kind: QLIKE) mae: loss(kind: MAE) rmse: loss(kind: RMSE)
      coverages {
        violations hitRate shortfallBias kupiec { pValue } conditionalCoverage { pValue } dynamicQuantile { pValue }
      }
    }
    comparisons(loss: QLIKE, horizon: 1) { label against dieboldMariano { pValue } }
  }`,
};

/** Without an implied volatility the models that need one are left out, or become the ones that do not. */
function modelsFor(hasImplied: boolean, quick: boolean) {
  const training = { validateFrom: "2022-01-01", ...(quick && { epochs: 1 }) };
  const published = { informer: { form: "PUBLISHED", training } };
  const garch = (process: string, impliedVolatility = false) => ({ garch: { process, impliedVolatility } });
  return [
    { label: INFORMER, model: { informer: { form: "CORRECTION", training } } },
    { label: "Published form, normal", model: published, tail: "NORMAL" },
    { label: "Published form, Student-t", model: published, tail: "STUDENT_T" },
    { label: EGARCH, model: garch("EGARCH") },
    { label: EGARCH_IV, model: garch("EGARCH", hasImplied) },
    { label: "GARCH", model: garch("GARCH") },
    { label: "GARCH with IV", model: garch("GARCH", hasImplied) },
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
  const symbols = indices.map(({ symbol }) => symbol);
  const backtests: Backtest[] = [];
  for (const { symbol, implied } of indices) {
    if (implied) await importFile(`implied/${implied.toLowerCase()}.csv`, implied);
    await importFile(`daily/${symbol.toLowerCase()}.csv`, symbol, { impliedVolatility: implied });
    const dates = { from: "2015-01-01", testFrom: "2024-01-01", to: "2024-12-31" };
    const models = modelsFor(implied !== null, quick);
    backtests.push(await client.runJob(RUN_BACKTEST, { symbol, ...dates, horizons: HORIZONS, refitEvery: 0, models }));
  }

  const labels = modelsFor(true, quick).map(({ label }) => label);
  for (const horizon of HORIZONS) {
    const resultsOf = (label: string) => backtests.map((backtest) => resultOf(backtest, label, horizon));
    const lossRow = (label: string) => {
      const results = resultsOf(label);
      const gaps = results.map(({ qlike }, i) => qlike - resultsOf(EGARCH)[i].qlike);
      const errors = (["mae", "rmse"] as const).map((loss) => 1e4 * average(results.map((result) => result[loss])));
      return [label, ...[...gaps, average(gaps), ...errors].map((value) => value.toFixed(3))];
    };
    printTable(`Horizon ${horizon}: QLIKE less that of EGARCH, and mean errors of the squared return x 10,000`, [
      ["Model", ...symbols, "Mean", "MAE", "RMSE"],
      ...labels.map(lossRow),
    ]);
    printTable(`Horizon ${horizon}: VaR and ES, with the cases that pass at the 5% level`, [
      ["Model", "Breaches at 95%, %", "Breaches at 99%, %", "ES bias, %", "Kupiec", "Conditional coverage", "DQ"],
      ...labels.map((label) => [label, ...riskRow(resultsOf(label))]),
    ]);
  }

  printTable(`${INFORMER} at one day: breaches (Kupiec p), and Diebold-Mariano p on QLIKE`, [
    ["Index", "95%", "99%", `Against ${EGARCH}`, `Against ${EGARCH_IV}`],
    ...backtests.map((backtest, i) => [
      symbols[i],
      ...resultOf(backtest, INFORMER, 1).coverages.map(
        (each) => `${each.violations} (${each.kupiec.pValue?.toFixed(2)})`,
      ),
      ...[EGARCH, EGARCH_IV].map((rival) => {
        const pair = backtest.comparisons.find(({ label, against }) => label === INFORMER && against === rival);
        return pair?.dieboldMariano.pValue?.toFixed(2) ?? "-";
      }),
    ]),
  ]);
}

// Huang, Chiang and Lin (2021): 20 indices, 2007 to 2020, a 250-day window refitted every day.
// The data folder needs daily/NAME.csv for each index below, with date, open and close from the end of 2005.
import { mean, sum } from "../../domain/numerics/statistics.ts";
import type { StudyContext } from "../harness.ts";

export const INDICES =
  "AORD BSESN BVSP FCHI FTSE GDAXI GSPTSE HSI JTOPI KLSE KS11 MERV MXX N225 RTSI SPX SSEC STI TASI XU100".split(" ");
/** The markets that open first after New York's close. */
const FIRST_TO_OPEN = ["AORD", "N225", "KS11", "HSI"];
const MODELS = ["AR", "ARMA_GARCH", "VAR_GARCH", "NAR_GARCH"];
const TAILS = [0.05, 0.1, 0.2, 0.4];
const PUBLISHED_COSTS = {
  SPX: { pointValue: 250, sellRate: 0.0000221, fixed: 0.003, tax: 0.000119 },
  N225: { pointValue: 1000, buyRate: 0.000822, sellRate: 0.000822 },
};

type Errors = Readonly<Record<string, number>>;

interface Result {
  readonly symbol: string;
  readonly model: string;
  readonly failedRefits: number;
  readonly outOfSample: Errors;
  readonly inSample: Errors;
  readonly byYear: readonly { year: number; observations: number; mse: number }[];
}

const SCORES = ["mse", "mae", ...TAILS.map((_, i) => `tail${i}`)];
const ERRORS = `mse mae ${TAILS.map((share, i) => `tail${i}: partialMse(tailFraction: ${share})`).join(" ")}`;
const fixed = (value: number) => value.toFixed(3);

async function run({ client, quick }: StudyContext, falseDiscoveryControl: boolean) {
  const result = `networkBacktest {
    id notices { message }
    results { symbol model failedRefits ${ERRORS} inSample { ${ERRORS} } byYear { year observations mse } }
  }`;
  const days = quick
    ? { testFrom: "2018-01-01", to: "2019-12-31", refitEvery: 60 }
    : { testFrom: "2007-01-01", to: "2020-12-31" };
  const found = await client.runJob<{ id: string; notices: { message: string }[]; results: (Result & Errors)[] }>(
    { mutation: "runNetworkBacktest", inputType: "RunNetworkBacktestInput", jobType: "NetworkBacktestJob", result },
    {
      symbols: INDICES,
      ...days,
      models: falseDiscoveryControl ? ["NAR_GARCH"] : MODELS,
      narGarch: { falseDiscoveryControl },
    },
  );
  const results = found.results.map(
    (each): Result => ({ ...each, outOfSample: each, model: falseDiscoveryControl ? "FDR" : each.model }),
  );
  return { ...found, results };
}

async function printTrading({ client, printTable }: StudyContext, id: string): Promise<void> {
  const rows = [];
  for (const [symbol, costs] of Object.entries(PUBLISHED_COSTS)) {
    for (const tailFraction of [0.2, 0.4]) {
      for (const entry of ["PREVIOUS_CLOSE", "OPEN"]) {
        const { networkBacktest } = await client.request<{
          networkBacktest: {
            results: { trading: { trades: number; skipped: number; profit: number; meanReturn: number } }[];
          };
        }>(
          `query ($id: ID!, $symbol: String, $tailFraction: Float, $entry: TradeEntry, $costs: TradingCostsInput) {
            networkBacktest(id: $id) {
              results(symbol: $symbol) {
                trading(tailFraction: $tailFraction, entry: $entry, costs: $costs) { trades skipped profit meanReturn }
              }
            }
          }`,
          { id, symbol, tailFraction, entry, costs },
        );
        const byModel = networkBacktest.results.map(({ trading }) => trading);
        const { trades, skipped, meanReturn } = byModel[MODELS.indexOf("NAR_GARCH")];
        const points = byModel.map(({ profit }) => Math.round(profit / costs.pointValue));
        rows.push([symbol, tailFraction, entry, ...points, trades, skipped, (1e4 * meanReturn).toFixed(1)]);
      }
    }
  }
  printTable("Profit after costs, in index points; the last three columns are NAR-GARCH's", [
    ["Index", "Tail", "Entry", ...MODELS, "Trades", "Skipped", "Basis points a trade"],
    ...rows,
  ]);
}

export default async function narGarch(context: StudyContext): Promise<void> {
  const { importFile, printTable } = context;
  for (const symbol of INDICES) await importFile(`daily/${symbol.toLowerCase()}.csv`, symbol);
  const published = await run(context, false);
  const results = [...published.results, ...(await run(context, true)).results];
  const of = (symbol: string, model: string) =>
    results.find((each) => each.symbol === symbol && each.model === model) as Result;
  const ratioOver = (symbol: string, model: string, counts: (year: number) => boolean) => {
    const squares = ({ byYear }: Result) =>
      sum(byYear.filter(({ year }) => counts(year)).map((each) => each.mse * each.observations));
    return squares(of(symbol, model)) / squares(of(symbol, "ARMA_GARCH"));
  };

  const rivals = ["AR", "VAR_GARCH", "NAR_GARCH", "FDR"];
  const periods = [() => true, (year: number) => year === 2018 || year === 2019];
  const ratios = (symbols: readonly string[]) =>
    periods.flatMap((counts) =>
      rivals.map((model) => fixed(mean(symbols.map((symbol) => ratioOver(symbol, model, counts))))),
    );
  printTable("Out-of-sample MSE over ARMA-GARCH's. FDR is NAR-GARCH with false-discovery control", [
    ["Index", ...rivals, ...rivals.map((model) => `${model} 2018-2019`)],
    ...INDICES.map((symbol) => [symbol, ...ratios([symbol])]),
    ["Mean of all", ...ratios(INDICES)],
    [`Mean of ${FIRST_TO_OPEN.join(", ")}`, ...ratios(FIRST_TO_OPEN)],
  ]);

  for (const sample of ["outOfSample", "inSample"] as const) {
    const error = (symbol: string, model: string, score: string) => of(symbol, model)[sample][score];
    const wins = (score: string) =>
      INDICES.filter((symbol) =>
        MODELS.every((model) => error(symbol, "NAR_GARCH", score) <= error(symbol, model, score)),
      ).length;
    printTable(`${sample === "inSample" ? "In" : "Out of"} sample: each error over ARMA-GARCH's, mean of the indices`, [
      ["Model", "MSE", "MAE", ...TAILS.map((share) => `Partial MSE ${share}`)],
      ...rivals.map((model) => [
        model,
        ...SCORES.map((score) =>
          fixed(mean(INDICES.map((symbol) => error(symbol, model, score) / error(symbol, "ARMA_GARCH", score)))),
        ),
      ]),
      ["Indices where NAR_GARCH is the best of the four", ...SCORES.map(wins)],
    ]);
  }

  printTable("Out-of-sample MSE over ARMA-GARCH's by year, mean of the indices", [
    ["Year", ...rivals, "Indices where NAR_GARCH beats ARMA_GARCH"],
    ...results[0].byYear.map(({ year }) => {
      const inYear = (model: string) => INDICES.map((symbol) => ratioOver(symbol, model, (each) => each === year));
      return [
        year,
        ...rivals.map((model) => fixed(mean(inYear(model)))),
        inYear("NAR_GARCH").filter((ratio) => ratio < 1).length,
      ];
    }),
  ]);

  await printTrading(context, published.id);
  const failed = sum(INDICES.map((symbol) => of(symbol, "ARMA_GARCH").failedRefits));
  const days = sum(
    INDICES.flatMap((symbol) => of(symbol, "ARMA_GARCH").byYear.map(({ observations }) => observations)),
  );
  console.log(`\n${days} market days; ${failed} windows without a checked optimum.`);
  for (const { message } of published.notices) console.log(message);
}

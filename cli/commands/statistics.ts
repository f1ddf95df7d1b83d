import { Option } from "commander";
import { periods } from "../../domain/calendar/frequency.ts";
import { QUANTITY } from "../../domain/diagnostics/series-statistics.ts";
import { DomainError } from "../../domain/errors.ts";
import { choicesOf } from "../../domain/forecasting/settings.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { graphql } from "../generated/gql.ts";
import type { StatisticsQueryVariables, TestFragment } from "../generated/graphql.ts";
import { type ClientFlags, clientCommand, inputOf, numberValue } from "../options.ts";
import { print } from "../output.ts";
import { section, TEST_HEADER, testRow } from "./fit-report.ts";

const MOMENTS = {
  mean: "Mean",
  standardDeviation: "Standard deviation",
  skewness: "Skewness",
  kurtosis: "Kurtosis",
  minimum: "Minimum",
  median: "Median",
  maximum: "Maximum",
};

const QUERY = graphql(`query Statistics($symbol: String!, $of: SeriesQuantity, $from: Date, $to: Date, $lags: Int) {
  index(symbol: $symbol) {
    statistics(of: $of, from: $from, to: $to) {
      of observations frequency firstDate lastDate mean standardDeviation skewness kurtosis minimum median maximum
      zeroMean { ...Test } jarqueBera { ...Test } adf { statistic pValue lags critical { ...Critical } }
      archLm(lags: $lags) { ...Lag } ljungBox(lags: $lags) { ...Lag }
      ljungBoxSquared: ljungBox(lags: $lags, squared: true) { ...Lag }
      acf(lags: $lags) pacf(lags: $lags)
      notices { code message }
    }
  }
}`);

async function statistics(symbol: string, flags: ClientFlags & Omit<StatisticsQueryVariables, "symbol">) {
  const { index } = await new Client(flags).request(QUERY, { symbol, ...inputOf(flags) });
  if (!index) {
    throw new DomainError("UNKNOWN_SYMBOL", `There is no series ${JSON.stringify(symbol)}. Import it first.`);
  }
  const found = index.statistics;
  const moments = Object.entries(MOMENTS).map(([field, name]) => [name, found[field as keyof typeof MOMENTS]]);
  const tests: [string, TestFragment, string][] = [
    ["Zero mean", found.zeroMean, "the mean is not zero"],
    ["Jarque-Bera", found.jarqueBera, "not normal"],
    [`Augmented Dickey-Fuller, ${found.adf.lags} lags`, found.adf, "no unit root"],
    [`ARCH LM, lag ${found.archLm.lag}`, found.archLm, "volatility clusters"],
    [`Ljung-Box, lag ${found.ljungBox.lag}`, found.ljungBox, "autocorrelated"],
    [`Ljung-Box on squares, lag ${found.ljungBoxSquared.lag}`, found.ljungBoxSquared, "volatility clusters"],
  ];
  const testRows = tests.map((test) => testRow(...test));
  const correlations = found.acf.map((value, i) => [i + 1, value, found.pacf[i]]);
  print(flags, {
    json: { symbol, ...found },
    rows: [
      ["name", "value", "pValue"],
      ...moments.map((row) => [...row, null]),
      ...tests.map(([name, { statistic, pValue }]) => [name, statistic, pValue]),
      ...(["acf", "pacf"] as const).flatMap((name) =>
        found[name].map((value, i) => [`${name.toUpperCase()}, lag ${i + 1}`, value, null]),
      ),
    ],
    text: [
      `${found.of} of ${symbol}: ${periods(found.observations, found.frequency)}, ${found.firstDate} to ${found.lastDate}`,
      ...section(null, moments),
      ...section(TEST_HEADER, testRows),
      ...section(["Lag", "ACF", "PACF"], correlations),
    ].join("\n\n"),
    notices: found.notices,
  });
}

export function addStatisticsCommand(program: Command): void {
  clientCommand(program, "statistics <symbol>")
    .description("moments, autocorrelations and tests of a series")
    .addOption(new Option("--of <quantity>", "the log return if left out").choices(choicesOf(QUANTITY)))
    .option("--from <date>", "the first date")
    .option("--to <date>", "the last date")
    .option("--lags <days>", "lags of the ARCH LM and Ljung-Box tests and the correlations", numberValue)
    .examples("volgraph statistics SPX --from 2010-01-01", "volgraph statistics SPX --of LOG_CLOSE --json")
    .action(statistics);
}

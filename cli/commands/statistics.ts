import { type Command, Option } from "commander";
import type { Test } from "../../domain/diagnostics/test.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import { Client } from "../client.ts";
import { type ClientFlags, clientCommand, examples, numberValue } from "../options.ts";
import { print } from "../output.ts";
import { CRITICAL, section, TEST_HEADER, testRow } from "./fit-report.ts";

const MOMENTS = {
  mean: "Mean",
  standardDeviation: "Standard deviation",
  skewness: "Skewness",
  kurtosis: "Kurtosis",
  minimum: "Minimum",
  median: "Median",
  maximum: "Maximum",
};

const QUERY = `query ($symbol: String!, $of: SeriesQuantity, $from: Date, $to: Date, $lags: Int) {
  index(symbol: $symbol) {
    statistics(of: $of, from: $from, to: $to) {
      of observations firstDate lastDate ${Object.keys(MOMENTS).join(" ")}
      zeroMean { statistic pValue }
      jarqueBera { statistic pValue }
      adf { statistic pValue lags critical { ${CRITICAL} } }
      archLm(lags: $lags) { lag statistic pValue }
      ljungBox(lags: $lags) { lag statistic pValue }
      ljungBoxSquared: ljungBox(lags: $lags, squared: true) { lag statistic pValue }
      acf(lags: $lags) pacf(lags: $lags)
      notices { code message }
    }
  }
}`;

type Statistics = Record<keyof typeof MOMENTS, number | null> &
  Record<"zeroMean" | "jarqueBera", Test> &
  Record<"archLm" | "ljungBox" | "ljungBoxSquared", Test & { lag: number }> &
  Record<"acf" | "pacf", (number | null)[]> &
  Record<"of" | "firstDate" | "lastDate", string> & {
    observations: number;
    adf: Test & { lags: number };
    notices: Notice[];
  };

interface StatisticsFlags extends ClientFlags {
  readonly of?: string;
  readonly from?: string;
  readonly to?: string;
  readonly lags?: number;
}

async function statistics(symbol: string, flags: StatisticsFlags): Promise<void> {
  const { of, from, to, lags } = flags;
  const variables = { symbol, of, from, to, lags };
  const { index } = await new Client(flags).request<{ index: { statistics: Statistics } | null }>(QUERY, variables);
  if (!index) {
    throw new DomainError("UNKNOWN_SYMBOL", `There is no series ${JSON.stringify(symbol)}. Import it first.`);
  }
  const found = index.statistics;
  const moments = Object.entries(MOMENTS).map(([field, name]) => [name, found[field as keyof typeof MOMENTS]]);
  const tests: [string, Test, string][] = [
    ["Zero mean", found.zeroMean, "the mean is not zero"],
    ["Jarque-Bera", found.jarqueBera, "not normal"],
    [`Augmented Dickey-Fuller, ${found.adf.lags} lags`, found.adf, "no unit root"],
    [`ARCH LM, lag ${found.archLm.lag}`, found.archLm, "volatility clusters"],
    [`Ljung-Box, lag ${found.ljungBox.lag}`, found.ljungBox, "autocorrelated"],
    [`Ljung-Box on squares, lag ${found.ljungBoxSquared.lag}`, found.ljungBoxSquared, "volatility clusters"],
  ];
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
      `${found.of} of ${symbol}: ${found.observations} days, ${found.firstDate} to ${found.lastDate}`,
      ...section(null, moments),
      ...section(
        TEST_HEADER,
        tests.map((test) => testRow(...test)),
      ),
      ...section(
        ["Lag", "ACF", "PACF"],
        found.acf.map((value, i) => [i + 1, value, found.pacf[i]]),
      ),
    ].join("\n\n"),
    notices: found.notices,
  });
}

export function addStatisticsCommand(program: Command): void {
  const quantities = [
    "LOG_RETURN",
    "SQUARED_RETURN",
    "ABSOLUTE_RETURN",
    "CLOSE",
    "LOG_CLOSE",
    "REALIZED_VARIANCE",
    "LOG_REALIZED_VARIANCE",
  ];
  clientCommand(program, "statistics <symbol>")
    .description("moments, autocorrelations and tests of a series")
    .addOption(new Option("--of <quantity>", "the log return if left out").choices(quantities))
    .option("--from <date>", "the first date")
    .option("--to <date>", "the last date")
    .option("--lags <days>", "lags of the ARCH LM and Ljung-Box tests and the correlations", numberValue)
    .addHelpText(
      "after",
      examples("volgraph statistics SPX --from 2010-01-01", "volgraph statistics SPX --of LOG_CLOSE --json"),
    )
    .action(statistics);
}

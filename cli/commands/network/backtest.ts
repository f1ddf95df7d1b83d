import { InvalidArgumentError } from "commander";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import type { RunNetworkBacktestInput, TradingCostsInput } from "../../generated/graphql.ts";
import { runJob } from "../../jobs.ts";
import { type ClientFlags, choice, clientCommand, enumValue, numberValue, refuseFlags } from "../../options.ts";
import { distinct, print } from "../../output.ts";
import { type NarGarchFlags, narGarchSettings, withNarGarchFlags } from "./flags.ts";

interface Flags extends ClientFlags, NarGarchFlags, Omit<RunNetworkBacktestInput, "models"> {
  readonly models?: string;
  readonly byYear?: boolean;
  readonly trade?: number;
  readonly entry?: string;
  readonly costs?: TradingCostsInput;
}

const JOB = {
  start: graphql(`mutation BacktestNetwork($input: RunNetworkBacktestInput!) {
    job: runNetworkBacktest(input: $input, wait: 0.3) { id status }
  }`),
  read: graphql(`query NetworkScores(
    $id: ID!, $byYear: Boolean!, $trading: Boolean!, $trade: Float, $entry: TradeEntry, $costs: TradingCostsInput
  ) { job(id: $id) { ... on NetworkBacktestJob { result: networkBacktest {
    id notices { code message }
    results { symbol model failedRefits ...Scores byYear @include(if: $byYear) { year ...Scores } }
  } } } }`),
};
graphql(`fragment Scores on ReturnScores {
  observations mse mae partialMse(tailFraction: 0.2) relativeMse inSample { mse mae }
  trading(tailFraction: $trade, entry: $entry, costs: $costs) @include(if: $trading) {
    trades skipped profit costs meanReturn notices { code message }
  }
}`);

function costsValue(text: string): Record<string, number> {
  return Object.fromEntries(
    text.split(",").map((pair) => {
      const [name, value] = pair.split("=");
      if (value === undefined) throw new InvalidArgumentError(`Write ${pair} as NAME=VALUE.`);
      return [name, numberValue(value)];
    }),
  );
}

async function backtest(symbols: string[], flags: Flags): Promise<void> {
  const { testFrom, to, window, refitEvery, byYear = false, trade, costs } = flags;
  const trading = trade !== undefined;
  if (!trading) refuseFlags(flags, ["entry", "costs"], "needs --trade");
  const settings = narGarchSettings(flags);
  const narGarch = Object.values(settings).some((value) => value !== undefined) ? settings : undefined;
  const models = enumValue(flags.models)?.split(",") as RunNetworkBacktestInput["models"];
  const input = { symbols, testFrom, to, window, refitEvery, narGarch, models };
  const found = await runJob(new Client(flags), JOB, input, {
    byYear,
    trading,
    trade,
    entry: enumValue(flags.entry),
    costs,
  });
  const figures = ["days", "mse", "mae", "partialMse", "relativeMse", "inSampleMse"];
  const header = ["symbol", "model", ...(byYear ? ["year"] : []), ...figures, ...(trading ? ["trades", "profit"] : [])];
  const rows = found.results.flatMap((result) =>
    (result.byYear ?? [result]).map((scores) => [
      ...[result.symbol, result.model, ...("year" in scores ? [scores.year] : [])],
      ...[scores.observations, scores.mse, scores.mae, scores.partialMse, scores.relativeMse, scores.inSample.mse],
      ...(scores.trading ? [scores.trading.trades, scores.trading.profit] : []),
    ]),
  );
  const notices = [...found.notices, ...found.results.flatMap((result) => result.trading?.notices ?? [])];
  print(flags, { json: found, rows: [header, ...rows], notices: distinct(notices) });
}

export function addNetworkBacktestCommand(program: Command): void {
  const command = clientCommand(program, "network-backtest <symbols...>")
    .description("test NAR-GARCH's return forecasts against AR, ARMA-GARCH and VAR-GARCH")
    .requiredOption("--test-from <date>", "the first day to forecast")
    .option("--to <date>", "the last day to forecast")
    .option("--window <days>", "the moving window (default: 250)", numberValue)
    .option("--refit-every <days>", "days between refits; 0 fits once (default: 1)", numberValue)
    .option("--models <list>", "some of ar,arma-garch,var-garch,nar-garch (default: all)")
    .option("--lags <count>", "NAR-GARCH: how many of a source's closes are tested (default: 2)", numberValue);
  withNarGarchFlags(command)
    .option("--by-year", "a row for each year")
    .option("--trade <share>", "trade when a forecast is in a tail of this size, such as 0.2", numberValue)
    .addOption(
      choice("--entry <price>", "with --trade, the price to enter at (default: open)", ["open", "previous-close"]),
    )
    .option(
      "--costs <list>",
      "with --trade, NAME=VALUE,... of pointValue, buyRate, sellRate, fixed and tax",
      costsValue,
    )
    .note("partialMse is over the fifth of days in each tail; relativeMse is against ARMA-GARCH.")
    .examples(
      "volgraph network-backtest SIM-TOKYO SIM-NEWYORK --test-from 2019-01-01 --refit-every 5",
      "volgraph network-backtest SIM-TOKYO SIM-NEWYORK --test-from 2019-01-01 --trade 0.2 --costs sellRate=0.0008",
    )
    .action(backtest);
}

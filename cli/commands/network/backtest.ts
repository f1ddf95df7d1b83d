import { type Command, InvalidArgumentError } from "commander";
import type { Notice } from "../../../domain/errors.ts";
import { Client } from "../../client.ts";
import {
  type ClientFlags,
  choice,
  clientCommand,
  enumValue,
  examples,
  numberValue,
  refuseFlags,
} from "../../options.ts";
import { print } from "../../output.ts";
import { type NarGarchFlags, narGarchSettings, withNarGarchFlags } from "./flags.ts";

interface Flags extends ClientFlags, NarGarchFlags {
  readonly testFrom: string;
  readonly to?: string;
  readonly window?: number;
  readonly refitEvery?: number;
  readonly models?: string;
  readonly byYear?: boolean;
  readonly trade?: number;
  readonly entry?: string;
  readonly costs?: Record<string, number>;
}

interface Scores {
  readonly year?: number;
  readonly observations: number;
  readonly mse: number;
  readonly mae: number;
  readonly partialMse: number | null;
  readonly relativeMse: number | null;
  readonly inSample: { mse: number };
  readonly trading?: { trades: number; profit: number; notices: Notice[] };
}

interface Backtest {
  readonly results: readonly (Scores & { symbol: string; model: string; byYear?: Scores[] })[];
  readonly notices: readonly Notice[];
}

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
  const { testFrom, to, window, refitEvery, byYear, trade, costs } = flags;
  const trading = trade !== undefined;
  if (!trading) refuseFlags(flags, ["entry", "costs"], "needs --trade");
  const settings = narGarchSettings(flags);
  const narGarch = Object.values(settings).some((value) => value !== undefined) ? settings : undefined;
  const client = new Client(flags);
  const { id } = await client.runJob<{ id: string }>(
    {
      mutation: "runNetworkBacktest",
      inputType: "RunNetworkBacktestInput",
      jobType: "NetworkBacktestJob",
      result: "networkBacktest { id }",
    },
    { symbols, testFrom, to, window, refitEvery, narGarch, models: enumValue(flags.models)?.split(",") },
  );
  const { networkBacktest: found } = await client.request<{ networkBacktest: Backtest }>(
    `query ($id: ID!, $byYear: Boolean!, $trading: Boolean!, $trade: Float, $entry: TradeEntry, $costs: TradingCostsInput) {
      networkBacktest(id: $id) {
        id notices { code message }
        results { symbol model failedRefits ...scores byYear @include(if: $byYear) { year ...scores } }
      }
    }
    fragment scores on ReturnScores {
      observations mse mae partialMse(tailFraction: 0.2) relativeMse inSample { mse mae }
      trading(tailFraction: $trade, entry: $entry, costs: $costs) @include(if: $trading) {
        trades skipped profit costs meanReturn notices { code message }
      }
    }`,
    { id, byYear: byYear ?? false, trading, trade, entry: enumValue(flags.entry), costs },
  );
  const header = [
    "symbol",
    "model",
    ...(byYear ? ["year"] : []),
    "days",
    "mse",
    "mae",
    "partialMse",
    "relativeMse",
    "inSampleMse",
  ];
  const rows = found.results.flatMap((result) =>
    (result.byYear ?? [result]).map((scores) => [
      ...[result.symbol, result.model, ...(byYear ? [scores.year] : [])],
      ...[scores.observations, scores.mse, scores.mae, scores.partialMse, scores.relativeMse, scores.inSample.mse],
      ...(scores.trading ? [scores.trading.trades, scores.trading.profit] : []),
    ]),
  );
  const notices = [...found.notices, ...found.results.flatMap((result) => result.trading?.notices ?? [])];
  print(flags, {
    json: found,
    rows: [[...header, ...(trading ? ["trades", "profit"] : [])], ...rows],
    notices: [...new Map(notices.map((notice) => [notice.message, notice])).values()],
  });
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
    .addHelpText("after", "\npartialMse is over the fifth of days in each tail; relativeMse is against ARMA-GARCH.")
    .addHelpText(
      "after",
      examples(
        "volgraph network-backtest SIM-TOKYO SIM-NEWYORK --test-from 2019-01-01 --refit-every 5",
        "volgraph network-backtest SIM-TOKYO SIM-NEWYORK --test-from 2019-01-01 --trade 0.2 --costs sellRate=0.0008",
      ),
    )
    .action(backtest);
}

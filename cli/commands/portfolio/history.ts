import { formatLevel } from "../../../domain/backtest/coverage/summary.ts";
import { type formatMoney, moneyFormat } from "../../../domain/portfolio/money.ts";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import type { HistoryDayFragment } from "../../generated/graphql.ts";
import { type ClientFlags, clientCommand, inputOf, numberValue } from "../../options.ts";
import { fieldRows, print, table } from "../../output.ts";
import { found } from "./book-options.ts";

interface Flags extends ClientFlags {
  readonly from?: string;
  readonly to?: string;
  readonly confidence?: number;
  readonly refitEvery?: number;
}

graphql(`fragment HistoryDay on PortfolioDay {
  date originDate revision value profit valueAtRisk expectedShortfall exceeded change { total positions volatility rest }
}`);
const HISTORY =
  graphql(`query PortfolioHistory($name: String!, $from: Date, $to: Date, $confidence: Float, $refitEvery: Int) {
  portfolio(name: $name) {
    currency
    history(from: $from, to: $to, confidence: $confidence, refitEvery: $refitEvery) {
      confidence refitEvery days { ...HistoryDay } notices { code message }
    }
  }
}`);

const FIELDS = [
  "date",
  "originDate",
  "revision",
  "value",
  "profit",
  "valueAtRisk",
  "expectedShortfall",
  "exceeded",
] as const;
const CHANGES = ["valueAtRiskChange", "fromPositions", "fromVolatility", "fromRest"] as const;
const HEADER = ["date", "value", "profit", "VaR", "ES", "VaR change", "positions", "volatility", "rest", ""];

function flat({ change, ...day }: HistoryDayFragment) {
  return {
    ...day,
    valueAtRiskChange: change?.total,
    fromPositions: change?.positions,
    fromVolatility: change?.volatility,
    fromRest: change?.rest,
  };
}

function line(day: ReturnType<typeof flat>, format: typeof formatMoney) {
  const money = [day.value, day.profit, day.valueAtRisk, day.expectedShortfall, ...CHANGES.map((name) => day[name])];
  const remark = day.exceeded ? "beyond VaR" : day.originDate === day.date ? "" : `closes of ${day.originDate}`;
  return [day.date, ...money.map((amount) => (amount == null ? null : format(amount))), remark];
}

async function history(name: string, flags: Flags): Promise<void> {
  const { currency, history } = found(name, await new Client(flags).request(HISTORY, { name, ...inputOf(flags) }));
  const days = history.days.map(flat);
  const format = moneyFormat(days.map(({ expectedShortfall }) => expectedShortfall));
  const heading = `${name}: each close, with the next day's risk at ${formatLevel(history.confidence)}, in ${currency}`;
  print(flags, {
    json: history,
    rows: fieldRows([...FIELDS, ...CHANGES], days),
    text: `${heading}\n${table([HEADER, ...days.map((day) => line(day, format))], 1)}`,
    notices: history.notices,
  });
}

export function addHistoryCommand(portfolios: Command): void {
  clientCommand(portfolios, "history <name>")
    .description("each day's value, profit, VaR and ES by the positions then held, and why the VaR changed")
    .option("--from <date>", "the first day (default: a year before the last)")
    .option("--to <date>", "the last day (default: the latest)")
    .option("--confidence <level>", "0.99 is a 99% VaR (default: 0.99)", numberValue)
    .option(
      "--refit-every <days>",
      "days between fits of the models (default: as few as take some seconds)",
      numberValue,
    )
    .examples("volgraph portfolios history Growth", "volgraph portfolios history Growth --from 2020-01-02 --csv")
    .action(history);
}

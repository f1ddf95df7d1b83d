import { formatLevel } from "../../../domain/backtest/coverage/summary.ts";
import type { CsvCell } from "../../../domain/csv.ts";
import { PORTFOLIO_METHODS } from "../../../domain/portfolio/method-names.ts";
import { formatMoney } from "../../../domain/portfolio/money.ts";
import { periodsAhead } from "../../../domain/report/words.ts";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { oneOf, riskLossOption } from "../../enum-options.ts";
import { graphql } from "../../generated/gql.ts";
import type {
  BookDaysFragment,
  BookVerdictFragment,
  RiskLoss,
  RunPortfolioBacktestInput,
} from "../../generated/graphql.ts";
import { runJob } from "../../jobs.ts";
import { type ClientFlags, clientCommand, inputOf, numberList, numberValue } from "../../options.ts";
import { formatNumber, print, type Report, table } from "../../output.ts";
import { holdingModelOption } from "./book-options.ts";
import { METHOD_WORDS } from "./risk-report.ts";

interface Flags extends ClientFlags, Omit<RunPortfolioBacktestInput, "portfolio"> {
  readonly riskLoss?: RiskLoss;
  readonly daily?: boolean;
}

graphql(`fragment BookTest on PortfolioBacktest {
  id portfolioName currency horizon confidences testFrom testTo notices { code message }
}`);
graphql(`fragment BookVerdict on PortfolioBacktest { ...BookTest verdict(riskLoss: $riskLoss) {
  riskLoss summary recommended { label }
  leaderboard {
    rank label loss inConfidenceSet confidenceSetPValue failedTests { test confidence pValue } summary
    result { method coverages { confidence violations expectedViolations trafficLight { zone } } }
  }
} }`);
graphql(`fragment BookDays on PortfolioBacktest { ...BookTest originDates values
  results { method coverages { confidence dates returns valueAtRisk expectedShortfall } }
}`);

const start = graphql(`mutation RunPortfolioBacktest($input: RunPortfolioBacktestInput!) {
  job: runPortfolioBacktest(input: $input, wait: 0.3) { id status }
}`);
const VERDICT = graphql(`query PortfolioVerdict($id: ID!, $riskLoss: RiskLoss) {
  job(id: $id) { ... on PortfolioBacktestJob { result: portfolioBacktest { ...BookVerdict } } }
}`);
const DAILY = graphql(`query PortfolioDays($id: ID!) {
  job(id: $id) { ... on PortfolioBacktestJob { result: portfolioBacktest { ...BookDays } } }
}`);

function dailyReport(backtest: BookDaysFragment): Report {
  const { confidences, originDates, values, results, notices } = backtest;
  const levels = confidences.flatMap((confidence) => [`valueAtRisk ${confidence}`, `expectedShortfall ${confidence}`]);
  const rows = results.flatMap(({ method, coverages }) =>
    originDates.map((originDate, t): CsvCell[] => [
      ...[method, originDate, coverages[0].dates?.[t], values[t], coverages[0].returns[t]],
      ...coverages.flatMap(({ valueAtRisk, expectedShortfall }) => [valueAtRisk[t], expectedShortfall?.[t]]),
    ]),
  );
  const header = ["method", "originDate", "targetDate", "value", "profit", ...levels];
  const inMoney = rows.map((row) => row.map((cell) => (typeof cell === "number" ? formatMoney(cell) : cell)));
  const text = `In ${backtest.currency}\n${table([header, ...inMoney], 3)}`;
  return { json: backtest, rows: [header, ...rows], text, notices };
}

function verdictReport(backtest: BookVerdictFragment): Report {
  const { id, portfolioName, currency, horizon, confidences, testFrom, testTo, notices } = backtest;
  const { riskLoss, summary, leaderboard } = backtest.verdict;
  const highest = confidences.indexOf(Math.max(...confidences));
  const lossText = (loss: number) => (riskLoss === "QUANTILE" ? formatMoney(loss, currency) : formatNumber(loss));
  const lines = leaderboard.map(({ rank, label, loss, inConfidenceSet, failedTests, result: { coverages } }) => [
    ...[rank, label, loss == null ? null : lossText(loss), inConfidenceSet ? "yes" : "no", failedTests.length],
    ...coverages.map(({ violations }) => violations),
    coverages[highest].trafficLight.zone.toLowerCase(),
  ]);
  const breaches = confidences.map((confidence) => `Breaches ${formatLevel(confidence)}`);
  const header = ["Rank", "Method", riskLoss, "In set", "Tests failed", ...breaches, "Basel, last 250"];
  const text = [
    `${portfolioName}, ${testFrom} to ${testTo}, backtest ${id}`,
    `${periodsAhead(horizon, "DAILY")}: ${summary}`,
    table([header, ...lines], 2),
    leaderboard.map((standing) => `${standing.label}: ${standing.summary}`).join("\n"),
  ].join("\n\n");
  const rows = leaderboard.map(({ rank, loss, inConfidenceSet, confidenceSetPValue, failedTests, result }) => [
    ...[rank, result.method, loss, inConfidenceSet, confidenceSetPValue],
    ...result.coverages.map(({ violations }) => violations),
    failedTests.map(({ test, confidence }) => `${test}@${confidence}`).join(" "),
  ]);
  const counts = confidences.map((confidence) => `violations ${confidence}`);
  const names = ["rank", "method", "loss", "inConfidenceSet", "confidenceSetPValue", ...counts, "failedTests"];
  return { json: backtest, rows: [names, ...rows], text, notices };
}

async function backtest(portfolio: string, flags: Flags): Promise<void> {
  const { riskLoss, daily, ...settings } = inputOf(flags);
  const [client, input] = [new Client(flags), { ...settings, portfolio }];
  if (daily) print(flags, dailyReport(await runJob(client, { start, read: DAILY }, input)));
  else print(flags, verdictReport(await runJob(client, { start, read: VERDICT }, input, { riskLoss })));
}

const methodList = (text: string) => text.split(",").map(oneOf(PORTFOLIO_METHODS));

export function addPortfolioBacktestCommand(portfolios: Command): void {
  clientCommand(portfolios, "backtest <name>")
    .description("hold a stored portfolio through the past, and test its VaR and ES by each method")
    .requiredOption("--test-from <date>", "the first day whose profit is tested")
    .option("--to <date>", "the last")
    .option("--horizon <days>", "days of its calendar that each profit spans (default: 1)", numberValue)
    .option("--confidences <levels>", "levels of VaR and ES (default: 0.95,0.99)", numberList)
    .option("--methods <methods>", `some of ${METHOD_WORDS.join(",")} (default: all)`, methodList)
    .addOption(holdingModelOption())
    .option("--refit-every <days>", "days between fits of the parameters (default: 250)", numberValue)
    .option("--paths <count>", "futures to simulate from each origin beyond one day", numberValue)
    .option("--seed <seed>", "seeds those futures", numberValue)
    .addOption(riskLossOption())
    .option("--daily", "print each day's value, profit, VaR and ES in place of the leaderboard")
    .examples(
      "volgraph portfolios backtest Growth --test-from 2018-01-02",
      "volgraph portfolios backtest Growth --test-from 2018-01-02 --horizon 10 --daily --csv",
    )
    .action(backtest);
}

import { DomainError } from "../../../domain/errors.ts";
import { formatMoney, moneyFormat } from "../../../domain/portfolio/money.ts";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import { choice, numberValue } from "../../options.ts";
import { fieldRows, percent, print, table } from "../../output.ts";
import { type BookRiskFlags, bookRiskCommand, bookRiskVariables, found } from "./book-options.ts";
import { riskHeading } from "./risk-report.ts";

graphql(`fragment RiskPart on RiskGroup {
  name positionCount value valueAtRiskContribution shareOfValueAtRisk expectedShortfallContribution shareOfExpectedShortfall
}`);
graphql(`fragment RiskTotals on PortfolioRisk {
  portfolioName currency originDate horizon confidence value volatility valueAtRisk expectedShortfall
}`);

const CONTRIBUTIONS = graphql(`query Contributions(
  $name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!],
  $key: String!, $byHolding: Boolean!, $byTag: Boolean!, $byCurrency: Boolean!, $bySymbol: Boolean!
) {
  portfolio(name: $name) { risk(asOf: $asOf, confidence: $confidence, horizon: $horizon, method: $method, model: $model, trades: $trades) {
    ...RiskTotals notices { code message }
    holdings @include(if: $byHolding) {
      name: label position value marginalValueAtRisk
      valueAtRiskContribution shareOfValueAtRisk expectedShortfallContribution shareOfExpectedShortfall
    }
    byTag(key: $key) @include(if: $byTag) { ...RiskPart }
    byCurrency @include(if: $byCurrency) { ...RiskPart }
    bySymbol @include(if: $bySymbol) { ...RiskPart }
  } }
}`);

const SCENARIOS = graphql(`query WorstScenarios(
  $name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!], $count: Int
) {
  portfolio(name: $name) { risk(asOf: $asOf, confidence: $confidence, horizon: $horizon, method: $method, model: $model, trades: $trades) {
    ...RiskTotals notices { code message }
    worstScenarios(count: $count) { date profit probability holdings { symbol currency profit } }
  } }
}`);

const PARTS = [
  "name",
  "value",
  "valueAtRiskContribution",
  "shareOfValueAtRisk",
  "expectedShortfallContribution",
  "shareOfExpectedShortfall",
] as const;
const PER = 1_000;

const share = (value?: number | null) => (value == null ? null : percent(value, 1));

async function contributions(name: string, flags: BookRiskFlags & { by?: string; tag?: string }): Promise<void> {
  const { tag } = flags;
  const by = tag === undefined ? (flags.by ?? "holding") : "tag";
  const wanted = {
    byHolding: by === "holding",
    byTag: by === "tag",
    byCurrency: by === "currency",
    bySymbol: by === "symbol",
  };
  const variables = { name, ...bookRiskVariables(flags), key: tag ?? "", ...wanted };
  const { risk } = found(name, await new Client(flags).request(CONTRIBUTIONS, variables));
  const holdings = risk.holdings?.toSorted((a, b) => b.valueAtRiskContribution - a.valueAtRiskContribution);
  const parts = holdings ?? risk.byTag ?? risk.byCurrency ?? risk.bySymbol ?? [];
  const money = moneyFormat([risk.expectedShortfall]);
  const lines = parts.map((part, i) => [
    part.name ?? (by === "symbol" ? "(cash)" : "(none)"),
    money(part.value),
    money(part.valueAtRiskContribution),
    share(part.shareOfValueAtRisk),
    money(part.expectedShortfallContribution),
    share(part.shareOfExpectedShortfall),
    ...(holdings ? [formatMoney(PER * (holdings[i].marginalValueAtRisk ?? 0))] : []),
  ]);
  const header = [
    tag ?? by,
    "value",
    "part of VaR",
    "share",
    "part of ES",
    "share",
    ...(holdings ? ["VaR of 1,000 more"] : []),
  ];
  const total = ["Portfolio", money(risk.value), money(risk.valueAtRisk), "", money(risk.expectedShortfall)];
  print(flags, {
    json: risk,
    rows: holdings ? fieldRows([...PARTS, "marginalValueAtRisk"], holdings) : fieldRows(PARTS, parts),
    text: `${riskHeading(risk)}\n${table([header, ...lines, total], 1)}`,
    notices: risk.notices,
  });
}

async function scenarios(name: string, flags: BookRiskFlags & { count?: number }): Promise<void> {
  const variables = { name, ...bookRiskVariables(flags), count: flags.count };
  const { risk } = found(name, await new Client(flags).request(SCENARIOS, variables));
  if (!risk.worstScenarios) {
    throw new DomainError("UNSUPPORTED_OPTION", "One day of a DCC has no scenarios. Choose another --method.");
  }
  const money = moneyFormat([risk.expectedShortfall]);
  const lines = risk.worstScenarios.map(({ date, profit, probability, holdings }) => {
    const worst = holdings.reduce((a, b) => (b.profit < a.profit ? b : a));
    return [
      date ?? "simulated",
      worst.symbol ?? `${worst.currency} cash`,
      money(worst.profit),
      money(profit),
      percent(probability, 4),
    ];
  });
  const header = ["made from", "largest loser", "its profit", "profit", "weight"];
  print(flags, {
    json: risk,
    rows: fieldRows(["date", "profit", "probability"], risk.worstScenarios),
    text: `${riskHeading(risk)}\nThe VaR is ${money(risk.valueAtRisk, risk.currency)}.\n\n${table([header, ...lines], 2)}`,
    notices: risk.notices,
  });
}

export function addBreakdownCommands(portfolios: Command): void {
  bookRiskCommand(portfolios, "contributions <name>")
    .description("where the risk is: by holding, symbol, currency or tag, in money and as shares")
    .addOption(
      choice("--by <group>", "what to group by (default: holding)", ["holding", "symbol", "currency"]).conflicts("tag"),
    )
    .option("--tag <key>", "group by the values of a tag")
    .examples("volgraph portfolios contributions Growth", "volgraph portfolios contributions Growth --tag sector")
    .action(contributions);

  bookRiskCommand(portfolios, "scenarios <name>")
    .description("the worst of the scenarios behind the VaR, with the days that they are made from")
    .option("--count <number>", "how many (default: 10)", numberValue)
    .examples("volgraph portfolios scenarios Growth")
    .action(scenarios);
}

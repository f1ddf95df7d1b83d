import { formatMoney } from "../../../domain/portfolio/money.ts";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import type { RiskMeasure } from "../../generated/graphql.ts";
import { choice, enumValue, numberValue } from "../../options.ts";
import { fieldRows, percent, print, table } from "../../output.ts";
import { type BookRiskFlags, bookRiskCommand, bookRiskVariables, found } from "./book-options.ts";
import { riskHeading } from "./risk-report.ts";

const HEDGE = graphql(`query Hedge(
  $name: String!, $symbol: String!, $minimise: RiskMeasure, $multiplier: Float,
  $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!]
) {
  portfolio(name: $name) {
    hedge(
      symbol: $symbol, minimise: $minimise, multiplier: $multiplier,
      asOf: $asOf, confidence: $confidence, horizon: $horizon, method: $method, model: $model, trades: $trades
    ) {
      symbol value quantity multiplier dv01 correlation before { ...RiskTotals } after { ...RiskTotals } notices { code message }
    }
  }
}`);

const BENCHMARK = graphql(`query Benchmark(
  $name: String!, $symbol: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!]
) {
  portfolio(name: $name) {
    currency
    benchmark(symbol: $symbol, asOf: $asOf, confidence: $confidence, horizon: $horizon, method: $method, model: $model, trades: $trades) {
      symbol beta equivalentValue correlation trackingError activeRisk { ...RiskTotals } notices { code message }
    }
  }
}`);

const FIGURES = {
  valueAtRisk: "Value at risk",
  expectedShortfall: "Expected shortfall",
  volatility: "Volatility",
} as const;

async function hedge(name: string, symbol: string, flags: BookRiskFlags & { minimise?: string; multiplier?: number }) {
  const variables = { name, symbol, minimise: enumValue<RiskMeasure>(flags.minimise), multiplier: flags.multiplier };
  const { hedge } = found(name, await new Client(flags).request(HEDGE, { ...variables, ...bookRiskVariables(flags) }));
  const { value, quantity, dv01, before, after } = hedge;
  const size = value ?? dv01 ?? 0;
  const units =
    quantity == null ? "" : ` (${formatMoney(Math.abs(quantity))} ${hedge.multiplier === 1 ? "units" : "contracts"})`;
  const amount = `${value == null ? "a DV01 of " : ""}${formatMoney(Math.abs(size), before.currency)}`;
  const advice =
    size === 0
      ? `No trade in ${symbol} lowers the risk.`
      : `${size < 0 ? "Sell" : "Buy"} ${amount} in ${symbol}${units}.`;
  const names = Object.keys(FIGURES) as (keyof typeof FIGURES)[];
  const lines = names.map((figure) => [FIGURES[figure], formatMoney(before[figure]), formatMoney(after[figure])]);
  const risks = { valueAtRiskBefore: before.valueAtRisk, valueAtRiskAfter: after.valueAtRisk };
  print(flags, {
    json: hedge,
    rows: fieldRows(
      ["symbol", "value", "quantity", "dv01", "correlation", "valueAtRiskBefore", "valueAtRiskAfter"],
      [{ ...hedge, ...risks }],
    ),
    text: `${advice}\n\n${riskHeading(after)}\n${table([["", "before", "after"], ...lines], 1)}`,
    notices: hedge.notices,
  });
}

async function benchmark(name: string, symbol: string, flags: BookRiskFlags): Promise<void> {
  const reply = await new Client(flags).request(BENCHMARK, { name, symbol, ...bookRiskVariables(flags) });
  const { currency, benchmark } = found(name, reply);
  const { beta, equivalentValue, correlation, trackingError, activeRisk } = benchmark;
  const lines = [
    ["Beta", beta?.toFixed(2)],
    [`Behaves like this much of ${symbol}`, formatMoney(equivalentValue, currency)],
    ["Correlation", correlation?.toFixed(2)],
    ["Tracking error, a year", trackingError == null ? null : percent(trackingError)],
    ["VaR of the difference", activeRisk && formatMoney(activeRisk.valueAtRisk, currency)],
  ];
  const heading = activeRisk
    ? riskHeading(activeRisk)
    : `${name} has no positive value, so it has a beta only in money`;
  print(flags, {
    json: benchmark,
    rows: fieldRows(["symbol", "beta", "equivalentValue", "correlation", "trackingError"], [benchmark]),
    text: `${heading}\n${table(lines, 1)}`,
    notices: benchmark.notices,
  });
}

export function addHedgeCommands(portfolios: Command): void {
  bookRiskCommand(portfolios, "hedge <name> <symbol>")
    .description("the trade in a series that minimises the risk, and the risk after it")
    .addOption(
      choice("--minimise <measure>", "the measure of risk (default: volatility)", [
        "volatility",
        "value-at-risk",
        "expected-shortfall",
      ]),
    )
    .option("--multiplier <money>", "for one point of price, to hedge with futures", numberValue)
    .examples("volgraph portfolios hedge Growth SPX --multiplier 50")
    .action(hedge);

  bookRiskCommand(portfolios, "benchmark <name> <symbol>")
    .description("beta and tracking error against a series")
    .examples("volgraph portfolios benchmark Growth SPX")
    .action(benchmark);
}

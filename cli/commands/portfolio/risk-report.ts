import { formatLevel } from "../../../domain/backtest/coverage/summary.ts";
import { PORTFOLIO_METHODS } from "../../../domain/portfolio/method-names.ts";
import { moneyFormat } from "../../../domain/portfolio/money.ts";
import type { BookRiskFragment } from "../../generated/graphql.ts";
import { choice } from "../../options.ts";
import { formatNumber, percent, type Report, table } from "../../output.ts";

export const METHOD_WORDS = PORTFOLIO_METHODS.map((method) => method.toLowerCase().replace("_", "-"));

export const methodOption = () =>
  choice("--method <method>", "how scenarios are made (default: filtered-historical)", METHOD_WORDS);

const COLUMNS = [
  "symbol",
  "weight",
  "standaloneValueAtRisk",
  "valueAtRiskContribution",
  "expectedShortfallContribution",
  "coVaR",
  "deltaCoVaR",
] as const;

/** Weights with no currency that are all smaller than this are shares of 1, and not money. */
const LARGEST_SHARE = 100;

type Headed = Pick<BookRiskFragment, "portfolioName" | "currency" | "horizon" | "confidence" | "originDate">;

export function riskHeading({ portfolioName, currency, horizon, confidence, originDate }: Headed): string {
  return (
    `${portfolioName ? `${portfolioName}: ` : ""}${horizon}-day risk at ${formatLevel(confidence)} from ${originDate}, ` +
    `in ${currency ?? "the units of the weights"}`
  );
}

/** The totals, then each holding's part. */
export function riskReport(risk: Omit<BookRiskFragment, "id">): Report {
  const { currency, holdings } = risk;
  const isMoney = currency != null || holdings.some(({ weight }) => Math.abs(weight) >= LARGEST_SHARE);
  const money = moneyFormat([risk.expectedShortfall]);
  const amount = (value: number, unit?: string | null) => (isMoney ? money(value, unit) : formatNumber(value));
  const line = (name: string, value: number, share?: number | null) => [
    name,
    amount(value, currency),
    share == null ? "" : `${percent(share)} of value`,
  ];
  const totals = [
    line("Value", risk.value),
    line("Value at risk", risk.valueAtRisk, risk.valueAtRiskShare),
    line("Expected shortfall", risk.expectedShortfall, risk.expectedShortfallShare),
    line("Volatility", risk.volatility),
  ];
  const header = [
    "symbol",
    currency ? "exposure" : "weight",
    "VaR alone",
    "part of VaR",
    "part of ES",
    "CoVaR",
    "delta CoVaR",
  ];
  const parts = holdings.map((holding) =>
    COLUMNS.map((name) => (name === "symbol" ? holding.label : amount(holding[name]))),
  );
  return {
    json: risk,
    rows: [COLUMNS, ...holdings.map((holding) => COLUMNS.map((name) => holding[name]))],
    text: [
      `${riskHeading(risk)}\n${table(totals, 1)}`,
      ...(parts.length > 0 ? [table([header, ...parts], 1)] : []),
    ].join("\n\n"),
    notices: risk.notices,
  };
}

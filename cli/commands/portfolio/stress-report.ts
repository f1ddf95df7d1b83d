import { formatMoney, moneyFormat } from "../../../domain/portfolio/money.ts";
import { graphql } from "../../generated/gql.ts";
import type { StressDetailFragment, StressSummaryFragment } from "../../generated/graphql.ts";
import { fieldRows, percent, type Report, table } from "../../output.ts";

graphql(`fragment StressSummary on StressResult {
  from to value profit profitShare estimated explainedShare worstPoint { date profit } notices { code message }
}`);
graphql(`fragment StressDetail on StressResult {
  ...StressSummary
  holdings { symbol currency exposure change basisPoints profit estimated }
  path { date profit }
}`);

const mark = (estimated?: boolean) => (estimated ? "estimated" : "");

export const SUMMARY_HEADER = ["from", "to", "profit", "of value", "at worst", "on", ""];

/** A line under `SUMMARY_HEADER`. */
export function summaryLine({ from, to, profit, profitShare, worstPoint, estimated }: StressSummaryFragment) {
  const share = profitShare == null ? null : percent(profitShare, 1);
  return [
    from,
    to,
    formatMoney(profit),
    share,
    worstPoint && formatMoney(worstPoint.profit),
    worstPoint?.date,
    mark(estimated),
  ];
}

/** The total, then each holding, the largest loss first. */
export function stressReport(heading: string, currency: string, result: StressDetailFragment): Report {
  const { profit, profitShare, worstPoint, holdings } = result;
  const money = moneyFormat(holdings.map(({ profit }) => profit));
  const totals = [
    ["Value", money(result.value, currency)],
    ["Profit", money(profit, currency), profitShare == null ? "" : `${percent(profitShare)} of value`],
    ...(worstPoint ? [["At worst", money(worstPoint.profit, currency), `on ${worstPoint.date}`]] : []),
  ];
  const lines = holdings
    .toSorted((a, b) => a.profit - b.profit)
    .map((holding) => [
      holding.symbol ?? `${holding.currency} cash`,
      money(holding.exposure),
      holding.change == null ? `${holding.basisPoints?.toFixed(0)} bp` : percent(holding.change, 1),
      money(holding.profit),
      mark(holding.estimated),
    ]);
  return {
    json: result,
    rows: fieldRows(["symbol", "currency", "exposure", "change", "basisPoints", "profit", "estimated"], holdings),
    text: `${heading}, in ${currency}\n${table([[...totals[0], ""], ...totals.slice(1)], 1)}\n\n${table([["holding", "exposure", "move", "profit", ""], ...lines], 1)}`,
    notices: result.notices,
  };
}

import { checkInteger } from "../../../domain/checks.ts";
import {
  byCurrency,
  byKnownTag,
  bySymbol,
  type Grouping,
  type RiskGroup,
  riskGroups,
  tagKeysOf,
} from "../../../domain/portfolio/groups.ts";
import type { Contributions } from "../../../domain/portfolio/measures.ts";
import { labelOf } from "../../../domain/portfolio/positions.ts";
import { type WorstScenario, worstScenarios } from "../../../domain/portfolio/worst-scenarios.ts";
import { bookOf } from "../../services/portfolio/request.ts";
import { type PortfolioRisk, payloadOf } from "../../services/portfolio/risk.ts";
import { builder, COMPUTED, type ObjectType } from "../builder.ts";
import { HoldingRiskType, PortfolioRiskType } from "./risk.ts";
import { PROFIT, StressedHoldingType, tagKeyArgument } from "./stress-result.ts";

type Part = Contributions & { readonly risk: PortfolioRisk };

const RiskGroupType = builder.objectRef<RiskGroup & Part>("RiskGroup").implement({
  description:
    "Some holdings' part in the risk, over the whole horizon and in the portfolio's units. Over the groups each kind " +
    "sums to the portfolio's figure, and a hedge's is negative.",
  fields: (t) => ({
    name: t.exposeString("name", {
      nullable: true,
      description: "The tag's value, the currency or the symbol. Null for those that have none.",
    }),
    positionCount: t.exposeInt("positionCount", {
      description: "How many positions it has, cash and trades included.",
    }),
    value: t.exposeFloat("value", {
      description: "What they are worth at the origin, in the portfolio's units. Futures and DV01s count for nothing.",
    }),
    volatilityContribution: t.exposeFloat("volatilityContribution", {
      description: "Their part of `volatility`, in its units.",
    }),
    valueAtRiskContribution: t.exposeFloat("valueAtRiskContribution", {
      description: "Their expected loss, in its units, when the portfolio loses its VaR; a loss is positive.",
    }),
    expectedShortfallContribution: t.exposeFloat("expectedShortfallContribution", {
      description: "Their expected loss, in its units, when the portfolio loses more than its VaR; a loss is positive.",
    }),
  }),
});

const SHARES = {
  shareOfVolatility: "volatility",
  shareOfValueAtRisk: "valueAtRisk",
  shareOfExpectedShortfall: "expectedShortfall",
} as const;

function addShareFields<Shape extends Part>(type: ObjectType<Shape>): void {
  for (const [name, figure] of Object.entries(SHARES)) {
    builder.objectField(type, name, (t) =>
      t.float({
        nullable: true,
        description: `\`${figure}Contribution\` over the portfolio's \`${figure}\`. The shares sum to 1. Null where that is 0.`,
        resolve(part: Part) {
          const total = part.risk.payload[figure];
          return total === 0 ? null : part[`${figure}Contribution`] / total;
        },
      }),
    );
  }
}

addShareFields(RiskGroupType);
addShareFields(HoldingRiskType);

builder.objectField(HoldingRiskType, "label", (t) =>
  t.string({
    description: 'What to call it in a table: its symbol, or "EUR cash".',
    resolve: ({ risk, row, symbol }) => (risk.request.book ? labelOf(risk.request.book.holdings[row]) : symbol),
  }),
);

builder.objectField(HoldingRiskType, "marginalValueAtRisk", (t) =>
  t.float({
    nullable: true,
    description:
      "What one more unit of `weight` adds to the VaR, for a small trade: 0.03 is 30 for each 1,000. For a position " +
      "of 0 it leaves out the exchange rate, and in a result of the first release it is then null.",
    resolve: ({ marginalValueAtRisk, valueAtRiskContribution, exposure }) =>
      marginalValueAtRisk ?? (exposure === 0 ? null : valueAtRiskContribution / exposure),
  }),
);

const WorstScenarioType = builder.objectRef<WorstScenario>("WorstScenario").implement({
  description:
    "One of the scenarios behind a VaR. Except under HISTORICAL its moves are at the present volatilities, so it is " +
    "not the replay of its date.",
  fields: (t) => ({
    date: t.expose("day", {
      type: "Date",
      nullable: true,
      description: "The past day that it is made from, or the last of several. Null for a simulated path.",
    }),
    profit: t.exposeFloat("profit", { description: `Over the whole horizon. ${PROFIT}` }),
    probability: t.exposeFloat("chance", {
      description: "Its weight among the scenarios, from 0 to 1. By default older days weigh less.",
    }),
    holdings: t.field({
      type: [StressedHoldingType],
      description: "Every position in it. Their profits sum to `profit`.",
      resolve: (scenario) => scenario.holdings(),
    }),
  }),
});

const MOST_SCENARIOS = 250;

function groupsIn(risk: PortfolioRisk, grouping: Grouping) {
  return riskGroups(bookOf(risk.request).holdings, payloadOf(risk).holdings, grouping).map((group) => ({
    ...group,
    risk,
  }));
}

builder.objectFields(PortfolioRiskType, (t) => ({
  tagKeys: t.stringList({
    description: "The keys that `byTag` can group by.",
    resolve: ({ request }) => tagKeysOf(bookOf(request).holdings),
  }),
  byTag: t.field({
    type: [RiskGroupType],
    description:
      "For each value of a tag, the largest part of the VaR first. Positions without the tag make one group.",
    args: tagKeyArgument,
    resolve: (risk, { key }) => groupsIn(risk, byKnownTag(bookOf(risk.request).holdings, key)),
  }),
  byCurrency: t.field({
    type: [RiskGroupType],
    description:
      "For each currency that holdings are quoted in, the largest part of the VaR first: the risk of their prices and " +
      "of the exchange rate together. Pence count as pounds.",
    resolve: (risk) => groupsIn(risk, byCurrency),
  }),
  bySymbol: t.field({
    type: [RiskGroupType],
    description:
      "For each series, over all positions and trades in it, the largest part of the VaR first. Cash makes one group.",
    resolve: (risk) => groupsIn(risk, bySymbol),
  }),
  worstScenarios: t.field({
    ...COMPUTED,
    type: [WorstScenarioType],
    nullable: true,
    description:
      "The worst first. Null for a stored result, which keeps no scenarios, and for one day of a DCC, which has none.",
    args: { count: t.arg.int({ defaultValue: 10, description: `From 1 to ${MOST_SCENARIOS}.` }) },
    resolve: ({ assessed }, { count }) =>
      assessed && worstScenarios(assessed.assessment, checkInteger("count", count ?? 10, 1, MOST_SCENARIOS)),
  }),
}));

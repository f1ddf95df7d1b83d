import { checkInteger } from "../../../domain/checks.ts";
import { BOOTSTRAP } from "../../../domain/network/spec.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import type { Holding } from "../../../domain/portfolio/positions.ts";
import type { Member } from "../../services/members.ts";
import { shortfallGiven } from "../../services/portfolio/marginal-shortfall.ts";
import {
  BOOK_NETWORK_DEFAULTS,
  costOfShock,
  type PortfolioNetwork,
  planPortfolioNetwork,
  portfolioNetworkJob,
} from "../../services/portfolio/network.ts";
import { bookOf } from "../../services/portfolio/request.ts";
import { builder, COMPUTED, type ObjectType } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { addJobMutation } from "../job.ts";
import { inputOf } from "../model-spec.ts";
import { addBandsField } from "../network/bands.ts";
import { addMemberFields } from "../network/fields.ts";
import { NetworkGraphType } from "../network/graph.ts";
import { addModelFields } from "../network/network.ts";
import { addResultFields } from "../result.ts";
import { PortfolioRef } from "./portfolio.ts";
import { PositionRef } from "./positions.ts";
import { asOfArgument } from "./risk.ts";

const MOVE = "a signed log return, or for a yield a signed change in which 0.0001 is a basis point";

function addHoldingFields<Shape extends { readonly holding: Holding }>(type: ObjectType<Shape>): void {
  builder.objectFields(type, (t) => ({
    symbol: t.string({
      nullable: true,
      description: "Its series; null for cash.",
      resolve: ({ holding }) => (holding.kind === "CASH" ? null : holding.symbol),
    }),
    position: t.field({
      type: PositionRef,
      description: "The position, with its tags.",
      resolve: ({ holding }) => holding,
    }),
  }));
}

const SenderType = builder
  .objectRef<{ member: Member; exposure: number; explained: number; variance: number; allExplained: number }>(
    "VarianceSender",
  )
  .implement({
    description:
      "What one market's surprises, with all that usually comes with and after them, do to a book over the horizon.",
    fields: (t) => ({
      exposure: t.exposeFloat("exposure", {
        description:
          "The book's own profit in money for a move of 1 in it, to first order. Zero where it is only watched.",
      }),
      volatility: t.float({
        description: "The standard deviation, in money, of the part of the book's profit that goes with them.",
        resolve: ({ explained }) => Math.sqrt(explained),
      }),
      explainedShare: t.float({
        description:
          "From 0 to 1: that part's share of the book's variance. Markets that move together explain the same variance.",
        resolve: ({ explained, variance }) => explained / variance || 0,
      }),
      share: t.float({
        description: "`explainedShare`, scaled so that the markets' shares sum to 1, as in a row of `adjacency`.",
        resolve: ({ explained, allExplained }) => explained / allExplained || 0,
      }),
    }),
  });
addMemberFields(SenderType);

type Cost = Awaited<ReturnType<typeof costOfShock>>;

const ShockedHoldingType = builder.objectRef<Cost["holdings"][number]>("ShockedHolding").implement({
  description: "A position after a shock to one market.",
  fields: (t) => ({
    profit: t.exposeFloat("profit", { description: "In money, up to the last day; negative for a loss." }),
  }),
});
addHoldingFields(ShockedHoldingType);

const CostType = builder.objectRef<Cost>("ShockCost").implement({
  description:
    "A book, revalued at the moves that are expected with a shock and after it. It is a mean, not a worst case.",
  fields: (t) => ({
    move: t.exposeFloat("move", { description: `The market's move on the first day: ${MOVE}.` }),
    size: t.exposeFloat("size", {
      description: "The same in standard deviations. Far beyond 4 the line is extrapolated.",
    }),
    profit: t.float({
      description: "In money, up to the last day; negative for a loss.",
      resolve: ({ profits }) => profits[profits.length - 1],
    }),
    profits: t.floatList({
      description: "In money, up to the close of each day, that of the shock first; negative for a loss.",
      resolve: ({ profits }) => Array.from(profits),
    }),
    holdings: t.expose("holdings", {
      type: [ShockedHoldingType],
      description: "In the order of the positions. They sum to `profit`.",
    }),
  }),
});

const PortfolioNetworkType = builder.objectRef<PortfolioNetwork>("PortfolioNetwork").implement({
  description:
    "The Diebold-Yilmaz table of the series that a portfolio holds, its exchange rates and the markets that it " +
    "watches. Past days are scaled to tomorrow's volatilities, as in its risk.",
  interfaces: [NetworkGraphType],
  fields: (t) => ({
    portfolioName: t.string({
      description: "The portfolio's name when this was asked for.",
      resolve: ({ request }) => request.risk.portfolio?.name ?? "",
    }),
    currency: t.string({
      description: "That of all money here.",
      resolve: ({ request }) => bookOf(request.risk).currency,
    }),
    horizon: t.int({
      description: "The days that `volatility` and `senders` are over.",
      resolve: ({ request }) => request.spec.horizon,
    }),
    volatility: t.float({
      description:
        "The standard deviation of the book's profit over the horizon under this VAR, in money, to first order.",
      resolve: ({ payload }) => Math.sqrt(payload.senders.variance),
    }),
    senders: t.field({
      type: [SenderType],
      description: "The markets that send the most variance into the book, the largest first.",
      args: { count: t.arg.int({ description: "How many at most; all if left out." }) },
      resolve({ payload: { members, factors, valuation, senders } }, { count }) {
        const { explained, variance } = senders;
        const allExplained = sum(explained);
        return members
          .map((member, i) => ({
            member,
            exposure: valuation.byFactor[factors[i]],
            explained: explained[i],
            variance,
            allExplained,
          }))
          .sort((a, b) => b.explained - a.explained)
          .slice(0, checkInteger("count", count ?? members.length, 0));
      },
    }),
    shockCost: t.field({
      ...COMPUTED,
      type: CostType,
      description:
        "What a surprise in one market costs the book over the next days. Without a size, a fall of 3 standard deviations.",
      args: {
        symbol: t.arg.string({ required: true, description: "One of the `nodes`." }),
        change: t.arg.float({ description: "A simple return: -0.05 is a 5% fall." }),
        basisPoints: t.arg.float({
          description: "For a yield, or any other LEVEL: its move in hundredths of its units.",
        }),
        size: t.arg.float({ description: "In standard deviations of its one-day surprise; negative for a fall." }),
        days: t.arg.int({
          description: "Days to trace, from 1 to 260, that of the shock included. The `horizon` if left out.",
        }),
      },
      resolve: (network, args, context) => costOfShock(context, network, args),
    }),
  }),
});
addModelFields(PortfolioNetworkType);
addBandsField(PortfolioNetworkType);
addResultFields({
  kind: portfolioNetworkJob,
  type: PortfolioNetworkType,
  one: "portfolioNetwork",
  many: "portfolioNetworks",
});

addJobMutation({
  kind: portfolioNetworkJob,
  mutation: "buildPortfolioNetwork",
  description: "Finds the spillovers into a stored portfolio, in money.",
  input: builder.inputType("BuildPortfolioNetworkInput", {
    description: "A portfolio, and markets that it watches.",
    fields: (t) => ({
      portfolio: t.string({ required: true, description: "Its name." }),
      watch: t.stringList({ description: "Further markets, which it need not hold." }),
      asOf: t.field({ type: "Date", description: "The last day whose data may be used; left out, the latest." }),
      window: t.int({
        defaultValue: BOOK_NETWORK_DEFAULTS.window,
        description: "How many of the book's latest days the VAR is fitted to, at most.",
      }),
      lags: t.int({ defaultValue: BOOK_NETWORK_DEFAULTS.lags, description: "The order of the VAR, from 1 to 22." }),
      horizon: t.int({ defaultValue: 10, description: "Days ahead whose variance is shared out, from 1 to 260." }),
      penalised: t.boolean({
        description: "If left out, true where there are fewer than five days for each regressor.",
      }),
      bootstrap: t.field({
        type: inputOf(BOOTSTRAP),
        description: "Give `{}` for the table's intervals and `significantEdges`.",
      }),
    }),
  }),
  plan: planPortfolioNetwork,
  jobType: "PortfolioNetworkJob",
  resultField: "portfolioNetwork",
  resultType: PortfolioNetworkType,
});

type Shortfall = Awaited<ReturnType<typeof shortfallGiven>>;

const HoldingShortfallType = builder.objectRef<Shortfall["holdings"][number]>("HoldingShortfall").implement({
  description: "A position on a market's worst days.",
  fields: (t) => ({
    loss: t.exposeFloat("loss", {
      description: "Its marginal expected shortfall in money: positive for a loss, negative for a gain.",
    }),
  }),
});
addHoldingFields(HoldingShortfallType);

const ShortfallType = builder.objectRef<Shortfall>("MarginalShortfall").implement({
  description:
    "What a book loses on average when a market is in its tail, over past days scaled to tomorrow's volatilities.",
  fields: (t) => ({
    originDate: t.expose("originDay", { type: "Date", description: "The close that it is measured from." }),
    threshold: t.exposeFloat("threshold", {
      description: `The market's one-day move at the edge of its tail: ${MOVE}.`,
    }),
    meanMove: t.exposeFloat("meanMove", { description: "Its mean move within the tail, in the same units." }),
    tailDays: t.exposeInt("tailDays", {
      description: "How many past days the means are over. Recent ones weigh more.",
    }),
    loss: t.float({
      description: "The book's mean loss in money, positive for a loss.",
      resolve: ({ losses }) => sum(losses),
    }),
    holdings: t.expose("holdings", {
      type: [HoldingShortfallType],
      description: "In the order of the positions. They sum to `loss`.",
    }),
    notices: t.expose("notices", { type: [NoticeType], description: "Reasons to take it with care." }),
  }),
});

builder.objectField(PortfolioRef, "marginalExpectedShortfall", (t) =>
  t.field({
    ...COMPUTED,
    type: ShortfallType,
    description: "What each holding loses when a named market falls hard.",
    args: {
      ...asOfArgument,
      market: t.arg.string({ required: true, description: "Any series, held or not." }),
      confidence: t.arg.float({
        defaultValue: 0.95,
        description: "From 0.5 to below 1: 0.95 takes the market's worst 5% of days.",
      }),
      rise: t.arg.boolean({
        defaultValue: false,
        description: "Takes its largest rises instead, as for a yield or oil.",
      }),
      days: t.arg.int({
        defaultValue: 1,
        description: "Days of loss, from 1 to 10, beginning with that of the market's move.",
      }),
    },
    resolve: (record, args, context) => shortfallGiven(context, record, args),
  }),
);

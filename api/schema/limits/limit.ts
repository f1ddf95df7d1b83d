import { isBreach, type LimitCheck, summaryOf, utilisationOf } from "../../../domain/limits/check.ts";
import { describeRule, type LimitMeasure, type LimitRule } from "../../../domain/limits/rule.ts";
import type { MoveInput } from "../../../domain/portfolio/stress/moves.ts";
import type { Context } from "../../context.ts";
import { findLimit, type Limit, pageOfLimits, statusOfLimit } from "../../services/limits/limits.ts";
import { portfolioWithId, requirePortfolio } from "../../services/portfolio/portfolios.ts";
import { builder } from "../builder.ts";
import { connectionOf, NoticeType, pageArguments } from "../common.ts";
import { addNode } from "../node.ts";
import { PortfolioRef } from "../portfolio/portfolio.ts";
import { TagRef } from "../portfolio/positions.ts";
import { StressSpanType } from "../portfolio/stress.ts";

export const LimitMeasureType = builder.enumType("LimitMeasure", {
  description: "What a limit is on.",
  values: {
    VALUE_AT_RISK: { description: "The `valueAtRisk` of the positions, by themselves." },
    EXPECTED_SHORTFALL: { description: "Their `expectedShortfall`." },
    STRESS_LOSS: { description: "Their loss at the end of a replay, or in a shock." },
    LOSS_BEYOND_VAR: { description: "Each day's loss, against the one-day VaR of the day before." },
  } as const,
});

const LimitStatusType = builder.enumType("LimitStatus", {
  description: "Where a limit stands. Only WITHIN means that all is well.",
  values: {
    WITHIN: { description: "It is kept, on fresh data." },
    BREACHED: { description: "The latest figure is over it, whether or not the data are stale." },
    STALE: { description: "It is kept, but on data that are too old." },
    UNCHECKED: { description: "There is no figure, or none for some days." },
    PENDING: { description: "The data, the positions or the date have changed since `check`. The next is on its way." },
  } as const,
});

const StaleSeriesType = builder.objectRef<LimitCheck["stale"][number]>("StaleSeries").implement({
  description: "A series whose latest closes are missing.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "A holding or an exchange rate." }),
    lastDate: t.expose("lastDay", {
      type: "Date",
      description: "Its last close, or the first of ten or more equal ones.",
    }),
  }),
});

export const FIGURE = "A loss is positive. It is money, or for a series alone a share of its price.";

type Checked = LimitCheck & { readonly measure: LimitMeasure; readonly checkedAt: Date };

const LimitCheckType = builder.objectRef<Checked>("LimitCheck").implement({
  description: "What a check of a limit found. Where it failed, the date and the figures are null.",
  fields: (t) => ({
    checkedAt: t.expose("checkedAt", { type: "DateTime", description: "When it was made." }),
    date: t.field({
      type: "Date",
      nullable: true,
      description: "The close that the figure is as of.",
      resolve: ({ readings }) => readings.at(-1)?.day,
    }),
    figure: t.float({
      nullable: true,
      description: `What was measured. ${FIGURE}`,
      resolve: ({ readings }) => readings.at(-1)?.figure,
    }),
    threshold: t.float({
      nullable: true,
      description: "The most that `figure` may be, in its units.",
      resolve: ({ readings }) => readings.at(-1)?.threshold,
    }),
    utilisation: t.float({
      nullable: true,
      description:
        "The share of the limit that is used: above 1 is a breach, and a gain is 0. Null where the threshold is 0.",
      resolve: ({ readings }) => readings.map(utilisationOf).at(-1),
    }),
    breached: t.boolean({
      description: "Whether `figure` is over `threshold`.",
      resolve: ({ readings }) => readings.slice(-1).some(isBreach),
    }),
    staleSeries: t.expose("stale", { type: [StaleSeriesType], description: "The oldest first." }),
    failure: t.expose("failure", { type: NoticeType, nullable: true, description: "Why it could not be checked." }),
    summary: t.string({ description: "All this in words.", resolve: (check) => summaryOf(check.measure, check) }),
    notices: t.expose("notices", { type: [NoticeType], description: "Those of the figure." }),
  }),
});

const MoveType = builder.objectRef<MoveInput>("Move").implement({
  description: "A shock to one series.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "A series or a currency pair." }),
    change: t.exposeFloat("change", { nullable: true, description: "A simple return: -0.2 is a 20% fall." }),
    basisPoints: t.exposeFloat("basisPoints", { nullable: true, description: "The rise of a yield, in basis points." }),
  }),
});

/** Every setting that a rule may have, side by side. */
function settingsOf(rule: LimitRule) {
  const none = { amount: null, share: null, confidence: null, horizon: null, tag: null, symbol: null };
  const noScenario = { span: null, from: null, to: null, moves: null, spread: null };
  return {
    ...none,
    ...noScenario,
    ...rule,
    ...rule.part,
    ...("ceiling" in rule && rule.ceiling),
    ...("scenario" in rule && rule.scenario),
  };
}

export const LimitRef = builder.objectRef<Limit>("Limit").implement({
  description: "A limit on the risk of a portfolio, of some of its positions, or of a series alone.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "It stays the same when the limit is saved again." }),
    name: t.exposeString("name", { description: "Unique among those of its portfolio, or of its series." }),
    description: t.string({
      description: "What it is on, such as: 1-day 99% VaR of sector=Energy.",
      resolve: ({ rule, symbol }) => describeRule(rule, symbol),
    }),
    portfolio: t.field({
      type: PortfolioRef,
      nullable: true,
      description: "Null for a series alone.",
      resolve: ({ portfolioId }, _args, context) =>
        portfolioId === null ? null : portfolioWithId(context, portfolioId),
    }),
    symbol: t.string({
      nullable: true,
      description: "The series that it is on, or that the positions are in.",
      resolve: ({ symbol, rule }) => symbol ?? settingsOf(rule).symbol,
    }),
    tag: t.field({
      type: TagRef,
      nullable: true,
      description: "That of the positions that it is on.",
      resolve: ({ rule }) => settingsOf(rule).tag,
    }),
    measure: t.field({ type: LimitMeasureType, description: "What is limited.", resolve: ({ rule }) => rule.measure }),
    amount: t.float({
      nullable: true,
      description: "The most that is allowed, in money.",
      resolve: ({ rule }) => settingsOf(rule).amount,
    }),
    share: t.float({
      nullable: true,
      description: "The most that is allowed, as a share of the whole portfolio's value or of the series' price.",
      resolve: ({ rule }) => settingsOf(rule).share,
    }),
    currency: t.string({
      nullable: true,
      description: "That of its money. Null for a series alone.",
      async resolve({ rule, portfolioId }, _args, context) {
        if ("ceiling" in rule && "currency" in rule.ceiling) return rule.ceiling.currency;
        return portfolioId === null ? null : (await portfolioWithId(context, portfolioId))?.revision.currency;
      },
    }),
    confidence: t.float({
      nullable: true,
      description: "Of the VaR or ES: 0.99 is 99%.",
      resolve: ({ rule }) => settingsOf(rule).confidence,
    }),
    horizon: t.int({
      nullable: true,
      description: "Of the VaR or ES, in days.",
      resolve: ({ rule }) => settingsOf(rule).horizon,
    }),
    span: t.field({
      type: StressSpanType,
      nullable: true,
      description: "The name of its replay, if that has one.",
      resolve: ({ rule }) => settingsOf(rule).span,
    }),
    from: t.field({
      type: "Date",
      nullable: true,
      description: "The close that its replay starts from.",
      resolve: ({ rule }) => settingsOf(rule).from,
    }),
    to: t.field({
      type: "Date",
      nullable: true,
      description: "The close that its replay ends at.",
      resolve: ({ rule }) => settingsOf(rule).to,
    }),
    moves: t.field({
      type: [MoveType],
      nullable: true,
      description: "Those of its shock.",
      resolve: ({ rule }) => settingsOf(rule).moves,
    }),
    spread: t.boolean({
      nullable: true,
      description: "Whether its shock spreads to the other holdings.",
      resolve: ({ rule }) => settingsOf(rule).spread,
    }),
    staleAfterDays: t.int({
      description: "A series is stale once it lacks the closes of so many past trading days.",
      resolve: ({ rule }) => rule.staleAfterDays,
    }),
    status: t.field({
      type: LimitStatusType,
      description: "Where it stands now.",
      resolve: (limit, _args, context) => statusOfLimit(context, limit),
    }),
    check: t.field({
      type: LimitCheckType,
      nullable: true,
      description: "The latest. Null until the first.",
      resolve: ({ lastCheck, checkedAt, rule }) =>
        lastCheck && checkedAt && { ...lastCheck, checkedAt, measure: rule.measure },
    }),
  }),
});

addNode(LimitRef, { find: findLimit });

const LimitConnection = connectionOf(LimitRef);

export const portfolioArgument = builder.args((t) => ({
  portfolio: t.string({ description: "Only those of the portfolio with this name." }),
}));

export async function ofPortfolio(context: Context, name?: string | null): Promise<{ portfolioId?: number }> {
  return name == null ? {} : { portfolioId: (await requirePortfolio(context, name)).portfolio.id };
}

builder.queryFields((t) => ({
  limit: t.field({
    type: LimitRef,
    nullable: true,
    description: "A risk limit, or null if there is none with this id.",
    args: { id: t.arg.id({ required: true, description: "The limit's id." }) },
    resolve: (_root, { id }, context) => findLimit(context, id),
  }),
  limits: t.field({
    type: LimitConnection,
    description: "Risk limits, oldest first.",
    args: {
      ...pageArguments,
      ...portfolioArgument,
      symbol: t.arg.string({ description: "Only those on this series, alone or in a portfolio." }),
    },
    resolve: async (_root, { portfolio, symbol, ...page }, context) =>
      pageOfLimits(context, page, { ...(await ofPortfolio(context, portfolio)), symbol }),
  }),
}));

builder.objectField(PortfolioRef, "limits", (t) =>
  t.field({
    type: LimitConnection,
    description: "Its risk limits, oldest first. They are on its latest positions, whichever revision this is.",
    args: pageArguments,
    resolve: ({ portfolio }, page, context) => pageOfLimits(context, page, { portfolioId: portfolio.id }),
  }),
);

import type { RiskChange } from "../../../domain/portfolio/history.ts";
import {
  type HistoryDay,
  type LatestChange,
  latestChange,
  type PortfolioHistory,
  portfolioHistory,
} from "../../services/portfolio/history.ts";
import { builder, COMPUTED } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { confidenceArgument } from "../risk.ts";
import { PortfolioRef } from "./portfolio.ts";
import { asOfArgument } from "./risk.ts";

const RiskChangeType = builder.objectRef<RiskChange>("ValueAtRiskChange").implement({
  description:
    "Why the one-day VaR differs from that of the day before. In the portfolio's currency; a rise is positive. " +
    "`positions`, `volatility` and `rest` add up to `total`.",
  fields: (t) => ({
    previous: t.exposeFloat("previous", { description: "The VaR of the day before, as a positive loss in money." }),
    total: t.exposeFloat("total", { description: "This day's VaR less `previous`, in money." }),
    positions: t.exposeFloat("positions", {
      description: "In money: this day's VaR, less what it would be with the positions of the day before.",
    }),
    volatility: t.exposeFloat("volatility", {
      description:
        "In money: the VaR of those positions on this day, less what it would be with each series' volatility of the day before.",
    }),
    rest: t.exposeFloat("rest", {
      description:
        "The money that is left to explain: prices, which resize the positions; correlations; the new day among the scenarios; and any refit.",
    }),
  }),
});

const HistoryDayType = builder.objectRef<HistoryDay>("PortfolioDay").implement({
  description:
    "A portfolio at one close, with the positions then in effect and no later data. Money is in its currency.",
  fields: (t) => ({
    date: t.expose("day", { type: "Date", description: "The day." }),
    originDate: t.expose("originDay", {
      type: "Date",
      description:
        "The date of its closes. It is before `date` only where positions were saved after the latest close.",
    }),
    revision: t.exposeInt("revision", { description: "The number of the revision whose positions it has." }),
    value: t.exposeFloat("value", {
      description: "What they are worth, in money. Futures and DV01s count for nothing.",
    }),
    profit: t.exposeFloat("profit", {
      nullable: true,
      description:
        "The money that the positions of the day before made since; negative for a loss. Trades and deposits are not in it. " +
        "Null on the first day that any were held.",
    }),
    valueAtRisk: t.exposeFloat("valueAtRisk", { description: "For the next day, as a positive loss in money." }),
    expectedShortfall: t.exposeFloat("expectedShortfall", {
      description: "For the next day, as a positive loss in money.",
    }),
    exceeded: t.exposeBoolean("exceeded", {
      nullable: true,
      description: "Whether the loss was beyond the VaR of the day before. Null where `profit` is.",
    }),
    change: t.expose("change", {
      type: RiskChangeType,
      nullable: true,
      description: "Why the VaR changed. Null where `profit` is.",
    }),
  }),
});

const NOTICES = "Cautions about the data, and the days on which no positions were in effect.";

const HistoryType = builder.objectRef<PortfolioHistory>("PortfolioHistory").implement({
  description: "A portfolio day by day, under the default method.",
  fields: (t) => ({
    confidence: t.exposeFloat("confidence", { description: "From 0.5 to 1: 0.99 is a 99% VaR." }),
    refitEvery: t.exposeInt("refitEvery", {
      description: "The days for which a fit served. The last two closes have one each.",
    }),
    days: t.expose("days", {
      type: [HistoryDayType],
      description: "Oldest first: the days of its calendar with a close or new positions.",
    }),
    notices: t.expose("notices", { type: [NoticeType], description: NOTICES }),
  }),
});

const LatestChangeType = builder.objectRef<LatestChange>("PortfolioChange").implement({
  description: "A portfolio's risk beside that of the day before.",
  fields: (t) => ({
    before: t.expose("before", {
      type: HistoryDayType,
      description: "The close before the origin, with the positions then in effect.",
    }),
    now: t.expose("now", {
      type: HistoryDayType,
      description: "The figures of `risk`, with the day's `profit` and the `change` of the VaR.",
    }),
    notices: t.expose("notices", { type: [NoticeType], description: NOTICES }),
  }),
});

builder.objectFields(PortfolioRef, (t) => ({
  history: t.field({
    ...COMPUTED,
    type: HistoryType,
    description:
      "Each day's value, profit, one-day VaR and ES, by the positions that were in effect then. The last day has the " +
      "figures of `risk`. More work than some twenty seconds is refused at once: ask for fewer days.",
    args: {
      from: t.arg({
        type: "Date",
        description: "The first day; left out, a year before the last, or less for a very large book.",
      }),
      to: t.arg({
        type: "Date",
        description: "The last day whose data and positions may be used; left out, the latest.",
      }),
      ...confidenceArgument,
      refitEvery: t.arg.int({
        description:
          "Days between fits of the series' models, whose volatilities follow every day. With 1, each day is exactly " +
          "what `risk` gave. Left out, as few as take some seconds.",
      }),
    },
    resolve: (record, args, context) => portfolioHistory(context, record, args),
  }),
  riskChange: t.field({
    ...COMPUTED,
    type: LatestChangeType,
    nullable: true,
    description:
      "Why the one-day VaR of `risk` differs from that of the day before, even where these positions were saved after " +
      "the latest close. Null where no holding has a close in the month before.",
    args: { ...asOfArgument, ...confidenceArgument },
    resolve: (record, args, context) => latestChange(context, record, args),
  }),
}));

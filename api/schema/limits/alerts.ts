import type { DeliveryStatus } from "../../../db/tables/limits.ts";
import {
  type Alert,
  acknowledgeAlerts,
  findAlert,
  pageOfAlerts,
  resendAlert,
  watchAlerts,
} from "../../services/limits/alerts.ts";
import { findLimit, requireLimit } from "../../services/limits/limits.ts";
import { portfolioWithId } from "../../services/portfolio/portfolios.ts";
import { builder } from "../builder.ts";
import { connectionOf, pageArguments } from "../common.ts";
import { addNode } from "../node.ts";
import { PortfolioRef } from "../portfolio/portfolio.ts";
import { FIGURE, LimitRef, ofPortfolio, portfolioArgument } from "./limit.ts";

const AlertKindType = builder.enumType("AlertKind", {
  description: "Why an alert was raised.",
  values: {
    BREACH: { description: "A figure is over its limit." },
    STALE: { description: "A limit could be checked only on data that are too old." },
    UNCHECKED: { description: "A limit could not be checked." },
  } as const,
});

const DeliveryStatusType = builder.enumType("DeliveryStatus", {
  description: "How far an alert is on its way to the webhook.",
  values: {
    PENDING: { description: "It is being sent, or will be again." },
    DELIVERED: { description: "The receiver has taken it." },
    FAILED: { description: "It was given up. `resendAlert` starts again." },
  } as const,
});

const DeliveryType = builder.objectRef<Alert & { delivery: DeliveryStatus }>("AlertDelivery").implement({
  description: "An alert's way to the webhook.",
  fields: (t) => ({
    status: t.expose("delivery", { type: DeliveryStatusType, description: "How far it is." }),
    attempts: t.exposeInt("deliveryAttempts", { description: "How many tries have ended." }),
    lastError: t.exposeString("deliveryError", {
      nullable: true,
      description: "Why the latest try failed, if it did.",
    }),
    nextAttemptAt: t.expose("deliveryDueAt", { type: "DateTime", nullable: true, description: "Null unless PENDING." }),
  }),
});

const AlertRef = builder.objectRef<Alert>("Alert").implement({
  description: "A breach of a risk limit, or a reason why the limit cannot be relied on.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Also the `webhook-id` of its delivery." }),
    kind: t.expose("kind", { type: AlertKindType, description: "Why it was raised." }),
    message: t.exposeString("message", { description: "What happened, to which limit, in plain text." }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was raised." }),
    limit: t.field({
      type: LimitRef,
      nullable: true,
      description: "The limit as it is now. Null once it has been deleted.",
      resolve: ({ limitId }, _args, context) => (limitId === null ? null : findLimit(context, limitId)),
    }),
    limitName: t.exposeString("limitName", { description: "The limit's name." }),
    portfolio: t.field({
      type: PortfolioRef,
      nullable: true,
      description: "The portfolio as it is now. Null for a series alone, and once it has been deleted.",
      resolve: ({ portfolioId }, _args, context) =>
        portfolioId === null ? null : portfolioWithId(context, portfolioId),
    }),
    portfolioName: t.exposeString("portfolioName", { nullable: true, description: "Its name at the time." }),
    symbol: t.exposeString("symbol", { nullable: true, description: "The series that the limit is on, if any." }),
    date: t.expose("day", { type: "Date", nullable: true, description: "The close of a breach." }),
    figure: t.exposeFloat("figure", { nullable: true, description: `What a breach measured. ${FIGURE}` }),
    threshold: t.exposeFloat("threshold", { nullable: true, description: "What was allowed, in the same units." }),
    currency: t.exposeString("currency", { nullable: true, description: "That of those two, where they are money." }),
    endedAt: t.expose("endedAt", {
      type: "DateTime",
      nullable: true,
      description: "When it was found to be over, or a newer alert took its place. Null while it holds.",
    }),
    acknowledgedAt: t.expose("acknowledgedAt", { type: "DateTime", nullable: true, description: "Null until then." }),
    acknowledgedBy: t.exposeString("acknowledgedBy", {
      nullable: true,
      description: "The name of the API key, or `local` on a server without keys.",
    }),
    note: t.exposeString("note", { nullable: true, description: "What was said with the acknowledgement." }),
    delivery: t.field({
      type: DeliveryType,
      nullable: true,
      description: "Null where the server had no webhook.",
      resolve: (alert) => alert.delivery && { ...alert, delivery: alert.delivery },
    }),
  }),
});

addNode(AlertRef, { find: findAlert });

const AlertConnection = connectionOf(AlertRef);

const filterArguments = builder.args((t) => ({
  ...pageArguments,
  kind: t.field({ type: AlertKindType, description: "Only those of this kind." }),
  acknowledged: t.boolean({ description: "Only those that have been acknowledged, or have not." }),
  ended: t.boolean({ description: "Only those that are over, or that still hold." }),
  delivery: t.field({ type: DeliveryStatusType, description: "Only those whose delivery has this status." }),
}));

const idArgument = builder.args((t) => ({ id: t.id({ required: true, description: "The alert's id." }) }));

builder.queryFields((t) => ({
  alert: t.field({
    type: AlertRef,
    nullable: true,
    description: "An alert, or null if there is none with this id.",
    args: idArgument,
    resolve: (_root, { id }, context) => findAlert(context, id),
  }),
  alerts: t.field({
    type: AlertConnection,
    description: "The alerts of risk limits, newest first.",
    args: { ...filterArguments, ...portfolioArgument, limit: t.arg.id({ description: "Only those of this limit." }) },
    async resolve(_root, { portfolio, limit, ...args }, context) {
      const limitId = limit == null ? null : (await requireLimit(context, limit)).id;
      return pageOfAlerts(context, args, { ...args, ...(await ofPortfolio(context, portfolio)), limitId });
    },
  }),
}));

builder.objectField(PortfolioRef, "alerts", (t) =>
  t.field({
    type: AlertConnection,
    description: "The alerts of its risk limits, newest first.",
    args: filterArguments,
    resolve: ({ portfolio }, args, context) => pageOfAlerts(context, args, { ...args, portfolioId: portfolio.id }),
  }),
);

builder.mutationFields((t) => ({
  acknowledgeAlerts: t.field({
    type: [AlertRef],
    description: "Records that somebody has seen these alerts. One that was acknowledged before stays as it is.",
    args: {
      ids: t.arg.idList({ required: true, description: "Up to 1,000." }),
      note: t.arg.string({ description: "Such as what is being done." }),
    },
    resolve: (_root, { ids, note }, context) => acknowledgeAlerts(context, ids, note ?? null),
  }),
  resendAlert: t.field({
    type: AlertRef,
    description: "Sends an alert to the server's webhook again, under the same id.",
    args: idArgument,
    resolve: (_root, { id }, context) => resendAlert(context, id),
  }),
}));

builder.subscriptionField("alerts", (t) =>
  t.field({
    type: AlertRef,
    description: "Each new alert, in order, whichever API raised it. It ends when this API stops: subscribe again.",
    args: {
      ...portfolioArgument,
      backlog: t.arg.boolean({
        defaultValue: true,
        description: "First those that nobody has acknowledged, so that a client that was away misses none.",
      }),
    },
    subscribe: async (_root, { portfolio, backlog }, context) =>
      watchAlerts(context, await ofPortfolio(context, portfolio), backlog ?? true),
    resolve: (alert: Alert) => alert,
  }),
);

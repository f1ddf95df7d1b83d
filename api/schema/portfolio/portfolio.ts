import { portfolioNotices } from "../../services/portfolio/book.ts";
import {
  findPortfolio,
  findPortfolioById,
  loadPositions,
  type PortfolioRecord,
  pageOfPortfolioRevisions,
  pageOfPortfolios,
  portfolioAtRevision,
  portfolioOn,
  requirePortfolioRevision,
} from "../../services/portfolio/portfolios.ts";
import { builder, COMPUTED } from "../builder.ts";
import { connectionOf, directionArgument, NoticeType, pageArguments } from "../common.ts";
import { addNode, bySerial } from "../node.ts";
import { PositionRef } from "./positions.ts";

export const PortfolioRef = builder.objectRef<PortfolioRecord>("Portfolio");
/** The same record as a `Portfolio`, seen as what was saved at one time. */
const RevisionRef = builder.objectRef<PortfolioRecord>("PortfolioRevision");
const RevisionConnection = connectionOf(RevisionRef);

PortfolioRef.implement({
  description: "A stored book of positions. Money is in its currency.",
  fields: (t) => ({
    name: t.string({ description: "Its unique name.", resolve: ({ portfolio }) => portfolio.name }),
    deleted: t.boolean({
      description: "True where it was deleted, and is reached through the deletion or a result.",
      resolve: ({ portfolio }) => portfolio.deletedAt !== null,
    }),
    revision: t.field({
      type: RevisionRef,
      description: "What was saved at one time.",
      args: {
        number: t.arg.int({ description: "Counted from 1. If left out, the revision that the other fields show." }),
      },
      resolve: (record, { number }, context) =>
        number == null ? record : requirePortfolioRevision(context, record, number),
    }),
    revisionOn: t.field({
      type: RevisionRef,
      nullable: true,
      description:
        "What was held at a day's close: the last revision saved of those in effect by then. Null before any was.",
      args: { date: t.arg({ type: "Date", required: true, description: "The day." }) },
      resolve: (record, { date }, context) => portfolioOn(context, record, date),
    }),
    revisions: t.field({
      type: RevisionConnection,
      description: "Every revision, newest first.",
      args: pageArguments,
      resolve: (record, args, context) => pageOfPortfolioRevisions(context, record, args),
    }),
    notices: t.field({
      ...COMPUTED,
      type: [NoticeType],
      description:
        "How its file was read, which currencies are assumed, and anything that now keeps it from being valued, " +
        "such as a missing exchange rate.",
      resolve: (record, _args, context) => portfolioNotices(context, record),
    }),
  }),
});

RevisionRef.implement({
  description: "A portfolio as it was saved at one time. It never changes.",
  fields: (t) => ({
    number: t.int({
      description: "Counts from 1 with each saving that changed something.",
      resolve: ({ revision }) => revision.number,
    }),
    effectiveFrom: t.field({
      type: "Date",
      description: "The first day at whose close these positions were held.",
      resolve: ({ revision }) => revision.effectiveFrom,
    }),
    createdAt: t.field({
      type: "DateTime",
      description: "When it was saved.",
      resolve: ({ revision }) => revision.createdAt,
    }),
  }),
});

for (const type of [PortfolioRef, RevisionRef]) {
  builder.objectFields(type, (t) => ({
    currency: t.string({
      description: "The ISO 4217 code of the currency that its money is counted in.",
      resolve: ({ revision }) => revision.currency,
    }),
    calendar: t.string({
      description:
        "The days on which it is valued, and that horizons count: WEEKDAYS, EVERY_DAY or an exchange's code.",
      resolve: ({ revision }) => revision.calendar,
    }),
    positionCount: t.int({
      description: "How many positions there are.",
      resolve: ({ revision }) => revision.positionCount,
    }),
    positions: t.field({
      type: [PositionRef],
      description: "In the order saved. A symbol may occur in several.",
      resolve: (record, _args, context) => loadPositions(context, record),
    }),
  }));
}

/** One that was asked for at a revision shows other values than the portfolio as it is now, and so has another id. */
const pinned = (record: PortfolioRecord | null) => record && { ...record, isPinned: true };

addNode(PortfolioRef, {
  key: (record) => ("isPinned" in record ? `at${record.revision.id}` : record.portfolio.id),
  find: async (context, key) =>
    key.startsWith("at")
      ? pinned((await bySerial(portfolioAtRevision)(context, key.slice(2))) ?? null)
      : bySerial(findPortfolioById)(context, key),
});
addNode(RevisionRef, { key: ({ revision }) => revision.id, find: bySerial(portfolioAtRevision) });

const PortfolioOrderType = builder.enumType("PortfolioOrder", {
  description: "What a list of portfolios is sorted by.",
  values: {
    NAME: { description: "Their names." },
    SAVED_AT: { description: "When the current revision was saved." },
    POSITION_COUNT: { description: "The number of positions." },
  } as const,
});

const PortfolioConnection = connectionOf(PortfolioRef);

builder.queryFields((t) => ({
  portfolio: t.field({
    type: PortfolioRef,
    nullable: true,
    description: "A stored portfolio, or null if there is none with this name.",
    args: {
      name: t.arg.string({ required: true, description: "As it was saved, letter case included." }),
      revision: t.arg.int({ description: "The number of an earlier revision, for all fields to show that one." }),
    },
    async resolve(_root, { name, revision }, context) {
      const record = await findPortfolio(context, name);
      return record && revision != null ? pinned(await requirePortfolioRevision(context, record, revision)) : record;
    },
  }),
  portfolios: t.field({
    type: PortfolioConnection,
    description: "The stored portfolios.",
    args: {
      ...pageArguments,
      search: t.arg.string({ description: "Part of a name, in any letter case." }),
      currency: t.arg.string({ description: "Only those counted in this currency." }),
      holding: t.arg.string({ description: "Only those that now hold this symbol." }),
      orderBy: t.arg({ type: PortfolioOrderType, defaultValue: "NAME", description: "What to sort by." }),
      ...directionArgument,
    },
    resolve: (_root, args, context) => pageOfPortfolios(context, args),
  }),
}));

import { byCurrency, byKnownTag, type ProfitGroup, profitGroups } from "../../../domain/portfolio/groups.ts";
import {
  type BookStress,
  type PathPoint,
  type StressedHolding,
  worstPoint,
} from "../../../domain/portfolio/stress/result.ts";
import { builder } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { TagRef } from "./positions.ts";

export const PROFIT = "In the portfolio's currency; negative for a loss.";

export const StressedHoldingType = builder.objectRef<StressedHolding>("StressedHolding").implement({
  description: "One position under some moves.",
  fields: (t) => ({
    symbol: t.string({
      nullable: true,
      description: "Null for cash.",
      resolve: ({ holding }) => (holding.kind === "CASH" ? null : holding.symbol),
    }),
    currency: t.string({
      description: "What its price, or the cash, is in.",
      resolve: ({ holding }) => holding.currency,
    }),
    position: t.exposeInt("row", { description: "Its place among the positions and then the trades, from 0." }),
    tags: t.field({ type: [TagRef], description: "Those of its position.", resolve: ({ holding }) => holding.tags }),
    exposure: t.exposeFloat("exposure", {
      description: "Its value, a future's notional, or a DV01, in the portfolio's currency. Negative if short.",
    }),
    profit: t.exposeFloat("profit", { description: `With the move of its currency. ${PROFIT}` }),
    change: t.exposeFloat("change", {
      nullable: true,
      description:
        "The simple return of its price in its own currency, or for cash that of its currency: -0.2 is a fall of a " +
        "fifth. Null for a yield.",
    }),
    basisPoints: t.exposeFloat("basisPoints", {
      nullable: true,
      description: "The rise of its yield, in basis points. Null for all else.",
    }),
    estimated: t.exposeBoolean("estimated", {
      description: "Its move, or that of its currency, is a stand-in, since it has no data for those days.",
    }),
  }),
});

const ProfitGroupType = builder.objectRef<ProfitGroup>("StressedGroup").implement({
  description: "Some positions under some moves. The groups' profits sum to the portfolio's.",
  fields: (t) => ({
    name: t.exposeString("name", {
      nullable: true,
      description: "The tag's value or the currency. Null for those without the tag.",
    }),
    profit: t.exposeFloat("profit", { description: PROFIT }),
    estimated: t.exposeBoolean("estimated", { description: "One of its moves is a stand-in." }),
  }),
});

const PathPointType = builder.objectRef<PathPoint>("StressPoint").implement({
  description: "A close during a replay.",
  fields: (t) => ({
    date: t.expose("day", { type: "Date", description: "Its date." }),
    profit: t.exposeFloat("profit", { description: `Since the start of the span. ${PROFIT}` }),
  }),
});

export const tagKeyArgument = builder.args((t) => ({
  key: t.string({ required: true, description: "Such as sector, letter case included." }),
}));

export const StressResultType = builder.objectRef<BookStress>("StressResult").implement({
  description: "What the positions make under some moves, each revalued exactly and none traded.",
  fields: (t) => ({
    value: t.exposeFloat("value", { description: "What the positions are worth before, in the portfolio's currency." }),
    profit: t.exposeFloat("profit", { description: `The sum over \`holdings\`. ${PROFIT}` }),
    profitShare: t.exposeFloat("profitShare", {
      nullable: true,
      description: "`profit` as a share of `value`: -0.2 is a loss of a fifth. Null unless the value is positive.",
    }),
    estimated: t.boolean({
      description: "The move of some holding is a stand-in.",
      resolve: ({ holdings }) => holdings.some(({ estimated }) => estimated),
    }),
    explainedShare: t.exposeFloat("explainedShare", {
      nullable: true,
      description:
        "How much of the positions' risk a replay's data explain, from 0 to 1. A series with data counts in full, and " +
        "a stand-in by the square of its correlation. Null for a shock.",
    }),
    holdings: t.expose("holdings", {
      type: [StressedHoldingType],
      description: "Every position in its order, cash too, with any trades last.",
    }),
    byTag: t.field({
      type: [ProfitGroupType],
      description: "For each value of a tag, the largest loss first.",
      args: tagKeyArgument,
      resolve: ({ holdings }, { key }) =>
        profitGroups(
          holdings,
          byKnownTag(
            holdings.map(({ holding }) => holding),
            key,
          ),
        ),
    }),
    byCurrency: t.field({
      type: [ProfitGroupType],
      description: "For each currency that holdings are quoted in, the largest loss first.",
      resolve: ({ holdings }) => profitGroups(holdings, byCurrency),
    }),
    from: t.field({
      type: "Date",
      nullable: true,
      description: "The date whose close a replay starts from. Null for a shock.",
      resolve: ({ path }) => path.at(0)?.day,
    }),
    to: t.field({
      type: "Date",
      nullable: true,
      description: "The last date of a replay that has a close. Null for a shock.",
      resolve: ({ path }) => path.at(-1)?.day,
    }),
    path: t.expose("path", {
      type: [PathPointType],
      description: "A replay's profit on each day, from 0 to `profit`. Empty for a shock.",
    }),
    worstPoint: t.field({
      type: PathPointType,
      nullable: true,
      description: "The lowest point of `path`: its start, if it never loses. Null for a shock.",
      resolve: worstPoint,
    }),
    notices: t.expose("notices", {
      type: [NoticeType],
      description: "Cautions about the data that were read, and what was estimated.",
    }),
  }),
});

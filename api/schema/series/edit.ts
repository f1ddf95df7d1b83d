import { deleteIndex, updateIndex } from "../../services/index-edits.ts";
import { builder } from "../builder.ts";
import { IndexType } from "../refs.ts";
import { RangeEstimatorType, SeriesKindType } from "./enums.ts";

const SplitInput = builder.inputType("SplitInput", {
  description: "A share split that the stored prices are not adjusted for.",
  fields: (t) => ({
    date: t.field({ type: "Date", required: true, description: "The first day of trading in the new shares." }),
    ratio: t.float({
      description:
        "New shares for each old one: 2 for a 2-for-1 split, 0.1 for 1-for-10. If left out, the usual ratio that fits the day's move.",
    }),
  }),
});

const UpdateIndexInput = builder.inputType("UpdateIndexInput", {
  description: "Changes to a series. What is left out stays as it is. A change to its data makes a new revision.",
  fields: (t) => ({
    symbol: t.string({ required: true, description: "The series to change." }),
    name: t.string({ description: "A name for people. Null clears it." }),
    exchange: t.string({ description: "Market identifier code, such as XNYS. Null goes back to that of the symbol." }),
    currency: t.string({
      description: "What the prices are in: an ISO 4217 code, or GBX for pence. It converts nothing. Null clears it.",
    }),
    currencyPair: t.string({ description: "Marks an exchange rate: EURUSD is dollars for one euro. Null clears it." }),
    impliedVolatility: t.string({ description: "Symbol of its implied-volatility series. Null clears it." }),
    kind: t.field({
      type: SeriesKindType,
      description:
        "Turns PRICE into LEVEL, or back. Among the kinds of returns, it reads the imported numbers again as that kind.",
    }),
    rangeEstimator: t.field({
      type: RangeEstimatorType,
      description: "Fills `realizedVariance` from the daily prices, now and after each import. Null ends that.",
    }),
    removeDates: t.field({ type: ["Date"], description: "Rows to take out, such as a bad print." }),
    split: t.field({
      type: SplitInput,
      description: "Divides the prices before a split by its ratio, and multiplies the volumes.",
    }),
    restoreRevision: t.int({ description: "The number of an earlier revision, whose data become the current ones." }),
  }),
});

builder.mutationFields((t) => ({
  updateIndex: t.field({
    type: IndexType,
    description: "Edits a series, and returns it as it now is.",
    args: { input: t.arg({ type: UpdateIndexInput, required: true, description: "The series and its changes." }) },
    resolve: (_root, { input }, context) => updateIndex(context, input),
  }),
  deleteIndex: t.field({
    type: IndexType,
    description: "Removes a series and frees its symbol. Results that used it stay readable, with their data.",
    args: {
      symbol: t.arg.string({ required: true, description: "The series to remove." }),
      force: t.arg.boolean({
        defaultValue: false,
        description:
          "Even if a portfolio holds it. That portfolio cannot be valued until the symbol is imported again.",
      }),
    },
    resolve: (_root, { symbol, force }, context) => deleteIndex(context, symbol, force ?? false),
  }),
}));

import type { Position, Tag } from "../../../domain/portfolio/positions.ts";
import { findIndex } from "../../services/series.ts";
import { builder } from "../builder.ts";
import { IndexType } from "../refs.ts";

const QUANTITY = "Units held, whose value moves with the price, or an amount of cash. Negative if short.";
const MULTIPLIER = "Money for one point of price, in the series' currency, as for futures. Positive.";
const VALUE = "Market value in the portfolio's currency, the same at the start of every horizon. Negative if short.";
const DV01 =
  "The profit, in the portfolio's currency, when a yield stored as a LEVEL in percent falls by one basis point. " +
  "Positive for a bond that is held.";

export const TagInput = builder.inputType("TagInput", {
  description: "A label to group positions by.",
  fields: (t) => ({
    key: t.string({ required: true, description: "Such as sector. A position has each key once." }),
    value: t.string({ required: true, description: "Such as Energy." }),
  }),
});

export const PositionInput = builder.inputType("PositionInput", {
  description:
    "Give one of `quantity`, `value` and `dv01`. A negative one is a short position. " +
    "Options are not priced, and a bond is given by its `dv01`.",
  fields: (t) => ({
    symbol: t.string({ description: "A stored series. Left out, the position is cash: a quantity of `currency`." }),
    currency: t.string({
      description:
        "That of cash. Beside a symbol it says what the series is quoted in, which serves where the series does not say.",
    }),
    quantity: t.float({ description: QUANTITY }),
    multiplier: t.float({ defaultValue: 1, description: MULTIPLIER }),
    value: t.float({ description: VALUE }),
    dv01: t.float({ description: DV01 }),
    tags: t.field({ type: [TagInput], description: "Up to 20." }),
  }),
});

export const TagRef = builder.objectRef<Tag>("Tag").implement({
  description: "A label to group positions by.",
  fields: (t) => ({
    key: t.exposeString("key", { description: "Such as sector." }),
    value: t.exposeString("value", { description: "Such as Energy." }),
  }),
});

const PositionKind = builder.enumType("PositionKind", {
  description: "How a position is sized.",
  values: {
    QUANTITY: { description: "Units of a series of prices: shares, or futures with a multiplier." },
    VALUE: { description: "A market value in a series of prices or returns." },
    DV01: { description: "An exposure to a yield." },
    CASH: { description: "A quantity of a currency." },
  } as const,
});

export const PositionRef = builder.objectRef<Position>("Position").implement({
  description: "A position as it was saved. One of `quantity`, `value` and `dv01` is set.",
  fields: (t) => ({
    kind: t.expose("kind", { type: PositionKind, description: "How it is sized." }),
    symbol: t.string({
      nullable: true,
      description: "Null for cash.",
      resolve: (position) => (position.kind === "CASH" ? null : position.symbol),
    }),
    index: t.field({
      type: IndexType,
      nullable: true,
      description: "The series that now has the symbol. Null for cash, and where it was deleted.",
      resolve: (position, _args, context) => (position.kind === "CASH" ? null : findIndex(context, position.symbol)),
    }),
    currency: t.exposeString("currency", {
      nullable: true,
      description: "That of cash, or the one that was given beside the symbol. The series' own is `index.currency`.",
    }),
    quantity: t.float({
      nullable: true,
      description: QUANTITY,
      resolve: (position) => ("quantity" in position ? position.quantity : null),
    }),
    multiplier: t.float({
      description: MULTIPLIER,
      resolve: (position) => (position.kind === "QUANTITY" ? position.multiplier : 1),
    }),
    value: t.float({
      nullable: true,
      description: VALUE,
      resolve: (position) => (position.kind === "VALUE" ? position.value : null),
    }),
    dv01: t.float({
      nullable: true,
      description: DV01,
      resolve: (position) => (position.kind === "DV01" ? position.dv01 : null),
    }),
    tags: t.expose("tags", { type: [TagRef], description: "In the order given." }),
  }),
});

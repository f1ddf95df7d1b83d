import type { IndexRecord } from "../../../db/queries/series.ts";
import { type IndexPage, pageOfIndices } from "../../services/index-list.ts";
import { type LatestRisk, latestRiskOf } from "../../services/latest-risks.ts";
import { builder } from "../builder.ts";
import { connectionOf, directionArgument, NoticeType, pageArguments } from "../common.ts";
import { IndexType } from "../refs.ts";
import { SeriesKindType } from "./enums.ts";

const LatestRiskType = builder.objectRef<LatestRisk>("LatestRisk").implement({
  description: "What `Index.risk` gives with its defaults: one day at 99%, after the series' last close.",
  fields: (t) => ({
    originDate: t.expose("originDay", { type: "Date", description: "The last date whose close is known." }),
    volatility: t.exposeFloat("volatility", { description: "Of the next day, in log-return units. Not annualised." }),
    valueAtRisk: t.exposeFloat("valueAtRisk", { description: "Positive, in log-return units: 0.02 is about 2%." }),
    expectedShortfall: t.exposeFloat("expectedShortfall", { description: "Positive, in log-return units." }),
    previousValueAtRisk: t.exposeFloat("previousValueAtRisk", {
      nullable: true,
      description: "`valueAtRisk` as of the close before, in log-return units. Null if there were too few days then.",
    }),
    change: t.float({
      nullable: true,
      description: "The rise of `valueAtRisk` as a share of `previousValueAtRisk`: 0.1 is a VaR that is 10% higher.",
      resolve: ({ valueAtRisk, previousValueAtRisk: before }) => before && valueAtRisk / before - 1,
    }),
    notices: t.expose("notices", { type: [NoticeType], description: "Reasons to take these figures with care." }),
  }),
});

builder.objectField(IndexType, "latestRisk", (t) =>
  t.field({
    type: LatestRiskType,
    nullable: true,
    description:
      "The risk that `indices` sorts by. It is stored until the data change, so it is cheap in a list. Null for a " +
      "LEVEL and for a series that is not daily, whose `risk` is not comparable, and where `risk` is refused.",
    resolve: (index, _args, context) => latestRiskOf(context, index),
  }),
);

const IndexOrderType = builder.enumType("IndexOrder", {
  description: "What a list of series is sorted by.",
  values: {
    SYMBOL: { description: "Their symbols." },
    NAME: { description: "Their names, in any letter case." },
    LAST_DATE: { description: "The date of the last row." },
    OBSERVATIONS: { description: "The number of rows." },
    RISK: { description: "`latestRisk.valueAtRisk`. See `pendingRisks`." },
    RISK_CHANGE: { description: "`latestRisk.change`. See `pendingRisks`." },
  } as const,
});

const IndexConnection = connectionOf<IndexRecord, IndexPage>(IndexType);

builder.objectField(IndexConnection, "pendingRisks", (t) =>
  t.exposeInt("pendingRisks", {
    description:
      "How many series were still being measured when `wait` ran out. They are sorted last, and `riskAbove` misses " +
      "them: ask again until it is 0. It is 0 for a list that is neither sorted nor filtered by risk.",
  }),
);

builder.queryField("indices", (t) =>
  t.field({
    type: IndexConnection,
    description: "The stored series.",
    args: {
      ...pageArguments,
      search: t.arg.string({ description: "Part of a symbol or name, in any letter case." }),
      kind: t.arg({ type: SeriesKindType, description: "Only series of this kind." }),
      simulated: t.arg.boolean({ description: "Only made-up series, or if false only the others." }),
      symbols: t.arg.stringList({ description: "Only these series." }),
      currency: t.arg.string({ description: "Only those quoted in this currency." }),
      endsBefore: t.arg({
        type: "Date",
        description: "Only those without a row on this date or later: the stale ones.",
      }),
      riskAbove: t.arg.float({ description: "Only those whose `latestRisk.valueAtRisk` is higher: 0.05 is about 5%." }),
      orderBy: t.arg({ type: IndexOrderType, defaultValue: "SYMBOL", description: "What to sort by." }),
      ...directionArgument,
      wait: t.arg.float({
        defaultValue: 5,
        description:
          "Seconds, up to 600, to hold the reply while the risks that it is sorted or filtered by are measured.",
      }),
    },
    resolve: (_root, args, context) => pageOfIndices(context, args),
  }),
);

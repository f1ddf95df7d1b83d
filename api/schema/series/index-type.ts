import { findIndex, pageOfIndices } from "../../services/series.ts";
import { builder } from "../builder.ts";
import { connectionOf, pageArguments } from "../common.ts";
import { IndexType, RevisionType } from "../refs.ts";

IndexType.implement({
  description: "Any daily series: an index, a share, a future, a rate.",
  fields: (t) => ({
    symbol: t.string({ description: "Its unique name, such as SPX.", resolve: ({ series }) => series.symbol }),
    name: t.string({ nullable: true, description: "A name for people.", resolve: ({ series }) => series.name }),
    simulated: t.boolean({
      description: "True for the SIM- sample markets, which are made up.",
      resolve: ({ series }) => series.simulated,
    }),
    firstDate: t.field({
      type: "Date",
      description: "The date of the first row.",
      resolve: ({ revision }) => revision.firstDay,
    }),
    lastDate: t.field({
      type: "Date",
      description: "The date of the last row.",
      resolve: ({ revision }) => revision.lastDay,
    }),
    observations: t.int({ description: "How many rows there are.", resolve: ({ revision }) => revision.observations }),
    impliedVolatility: t.field({
      type: IndexType,
      nullable: true,
      description: "The implied-volatility series that goes with this one.",
      resolve: ({ series }, _args, context) =>
        series.impliedVolatility ? findIndex(context, series.impliedVolatility) : null,
    }),
  }),
});

RevisionType.implement({
  description: "The data of a series at one time. It never changes.",
  fields: (t) => ({
    symbol: t.string({ description: "The symbol of its series.", resolve: ({ series }) => series.symbol }),
    number: t.int({
      description: "Counts from 1 with each import that changed the data.",
      resolve: ({ revision }) => revision.number,
    }),
  }),
});

const IndexConnection = connectionOf(IndexType);

builder.queryFields((t) => ({
  index: t.field({
    type: IndexType,
    nullable: true,
    description: "A series, or null if there is none with this symbol.",
    args: { symbol: t.arg.string({ required: true, description: "Such as SPX." }) },
    resolve: (_root, { symbol }, context) => findIndex(context, symbol),
  }),
  indices: t.field({
    type: IndexConnection,
    description: "The stored series, by symbol.",
    args: { ...pageArguments, search: t.arg.string({ description: "Part of a symbol or name, in any letter case." }) },
    resolve: (_root, args, context) => pageOfIndices(context, args, args.search),
  }),
}));

import { frequencyOfIndex } from "../../services/frequency.ts";
import { findAtRevision, findById, findIndex, pageOfRevisions, requireRevision } from "../../services/series.ts";
import { builder } from "../builder.ts";
import { connectionOf, NoticeType, pageArguments } from "../common.ts";
import { addNode, bySerial } from "../node.ts";
import { AnalysisType, IndexType, RevisionType } from "../refs.ts";
import { RangeEstimatorType, SeriesKindType } from "./enums.ts";
import { addFrequencyField } from "./frequency.ts";

const RevisionConnection = connectionOf(RevisionType);

IndexType.implement({
  description: "Any series: an index, a share, a future, a rate.",
  fields: (t) => ({
    name: t.string({ nullable: true, description: "A name for people.", resolve: ({ series }) => series.name }),
    currency: t.string({
      nullable: true,
      description:
        "What its prices are in: an ISO 4217 code, or a minor unit such as GBX for pence. Null if not known.",
      resolve: ({ series }) => series.currency,
    }),
    currencyPair: t.string({
      nullable: true,
      description: "Set for an exchange rate: EURUSD is dollars for one euro.",
      resolve: ({ series }) => series.currencyPair,
    }),
    impliedVolatility: t.field({
      type: IndexType,
      nullable: true,
      description: "The implied-volatility series that goes with this one.",
      resolve: ({ series }, _args, context) =>
        series.impliedVolatility ? findIndex(context, series.impliedVolatility) : null,
    }),
    revision: t.field({
      type: RevisionType,
      description: "The data at one time.",
      args: {
        number: t.arg.int({ description: "Counted from 1. If left out, the revision that the other fields show." }),
      },
      resolve: (index, { number }, context) => (number == null ? index : requireRevision(context, index, number)),
    }),
    revisions: t.field({
      type: RevisionConnection,
      description: "Every revision that has not been pruned, newest first.",
      args: pageArguments,
      resolve: (index, args, context) => pageOfRevisions(context, index, args),
    }),
  }),
});

RevisionType.implement({
  description: "The data of a series at one time. It never changes.",
  fields: (t) => ({
    number: t.int({
      description: "Counts from 1 with each import or edit that changed the data.",
      resolve: ({ revision }) => revision.number,
    }),
    createdAt: t.field({
      type: "DateTime",
      description: "When it was stored.",
      resolve: ({ revision }) => revision.createdAt,
    }),
  }),
});

for (const type of [IndexType, RevisionType]) {
  builder.objectFields(type, (t) => ({
    symbol: t.string({
      description: "The unique name of the series, such as SPX.",
      resolve: ({ series }) => series.symbol,
    }),
    simulated: t.boolean({
      description: "True for the SIM- sample markets, which are made up.",
      resolve: ({ series }) => series.simulated,
    }),
    deleted: t.boolean({
      description: "True where the series was deleted, and is reached through a result that used it.",
      resolve: ({ series }) => series.deletedAt !== null,
    }),
    expiresAt: t.field({
      type: "DateTime",
      nullable: true,
      description: "Set for the unnamed data of `holdData`: when they are due to go.",
      resolve: ({ series }) => series.expiresAt,
    }),
  }));
}

for (const type of [IndexType, RevisionType, AnalysisType]) {
  addFrequencyField(type, (index, context) => frequencyOfIndex(context, index));
  builder.objectFields(type, (t) => ({
    kind: t.field({
      type: SeriesKindType,
      description: "What its values are.",
      resolve: ({ revision }) => revision.kind,
    }),
    dated: t.boolean({
      description: "False for unnamed data that came without dates. Their rows stand for the weekdays from 1800 on.",
      resolve: ({ series }) => series.dated,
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
    rangeEstimator: t.field({
      type: RangeEstimatorType,
      nullable: true,
      description: "Set where `realizedVariance` is this estimate from daily prices, not a measurement.",
      resolve: ({ revision }) => revision.rangeEstimator,
    }),
    notices: t.field({
      type: [NoticeType],
      description: "What in the data could mislead a model: gaps, stale opens, spikes, likely splits and the like.",
      resolve: ({ revision }) => revision.notices,
    }),
  }));
}

addNode(IndexType, { key: ({ series }) => series.id, find: bySerial(findById) });
addNode(RevisionType, { key: ({ revision }) => revision.id, find: bySerial(findAtRevision) });

builder.queryField("index", (t) =>
  t.field({
    type: IndexType,
    nullable: true,
    description: "A series, or null if there is none with this symbol.",
    args: { symbol: t.arg.string({ required: true, description: "Such as SPX." }) },
    resolve: (_root, { symbol }, context) => findIndex(context, symbol),
  }),
);

import { findIndex } from "../../services/series.ts";
import { planSync, type Sync, type SyncedSeries, syncJob } from "../../services/sync/job.ts";
import { builder } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { addJobMutation } from "../job.ts";
import { IndexType } from "../refs.ts";

export const ProviderType = builder.enumType("Provider", {
  description: "A source of daily data. Only those that the server's settings name are ever contacted.",
  values: {
    YAHOO: { value: "yahoo", description: "Yahoo Finance: open, high, low, close, adjusted close and volume." },
    FRED: { value: "fred", description: "The Federal Reserve Bank of St. Louis: one value a day. It needs a key." },
  } as const,
});

const SyncKindType = builder.enumType("SyncKind", {
  description: "What a provider's values are.",
  values: {
    PRICE: { description: "Prices, which have returns." },
    LEVEL: { description: "Values without returns, such as a rate or an implied volatility." },
  } as const,
});

export const SyncSeriesInput = builder.inputType("SyncSeriesInput", {
  description: "What to fetch from a provider.",
  fields: (t) => ({
    symbols: t.stringList({ required: true, description: "As the provider writes them, such as ^GSPC or VIXCLS." }),
    provider: t.field({ type: ProviderType, defaultValue: "yahoo", description: "Where from." }),
    storeAs: t.string({ description: "The series to store a single symbol in; the symbol itself if left out." }),
    from: t.field({
      type: "Date",
      description:
        "Fetch from this date on. If left out, a new series gets all its history, a stored one its new days.",
    }),
    kind: t.field({
      type: SyncKindType,
      description: "If left out, volatility indices and FRED's percentages are LEVEL, the rest PRICE.",
    }),
    replace: t.boolean({
      defaultValue: false,
      description: "Whether the new revision holds the fetched days alone, in place of a merge by date.",
    }),
  }),
});

const SyncedSeriesType = builder.objectRef<SyncedSeries>("SyncedSeries").implement({
  description: "What a sync did for one symbol.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "The provider's symbol." }),
    index: t.field({
      type: IndexType,
      nullable: true,
      description: "The series as it is now. Null if there is none.",
      resolve: ({ storedAs }, _args, context) => findIndex(context, storedAs),
    }),
    rowsFetched: t.exposeInt("rowsFetched", { description: "How many finished days the provider gave." }),
    daysAdded: t.exposeInt("daysAdded", { description: "How many of them were new." }),
    changed: t.exposeBoolean("changed", { description: "Whether a new revision was made." }),
    notices: t.expose("notices", { type: [NoticeType], description: "What to know about the data." }),
    error: t.expose("error", { type: NoticeType, nullable: true, description: "Why this symbol was not synced." }),
  }),
});

const SyncType = builder.objectRef<Sync>("Sync").implement({
  description: "The outcome of a sync.",
  fields: (t) => ({
    complete: t.boolean({
      description: "Whether every symbol was synced.",
      resolve: ({ payload }) => payload.series.every(({ error }) => !error),
    }),
    failedSymbols: t.stringList({
      description: "The provider's symbols that were not synced, to try again.",
      resolve: ({ payload }) => payload.series.flatMap(({ symbol, error }) => (error ? [symbol] : [])),
    }),
    series: t.field({
      type: [SyncedSeriesType],
      description: "One entry for each symbol, in the order asked for.",
      resolve: ({ payload }) => payload.series,
    }),
  }),
});

addJobMutation({
  kind: syncJob,
  mutation: "syncSeries",
  description:
    "Fetches daily data from a provider and merges them into the store, a symbol at a time. " +
    "A symbol that fails does not stop the others; the job then ends FAILED, and unless all failed its `sync` says what was done.",
  input: SyncSeriesInput,
  plan: planSync,
  jobType: "SyncJob",
  resultField: "sync",
  resultType: SyncType,
});

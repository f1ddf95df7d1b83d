import { type GraphQLResolveInfo, valueFromASTUntyped } from "graphql";
import type { YogaInitialContext } from "graphql-yoga";
import { describeChange, type SeriesChange } from "../../../domain/series/changes.ts";
import type { Context } from "../../context.ts";
import { type ImportReport, importFile } from "../../services/imports.ts";
import { builder, COMPUTED } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { IndexType } from "../refs.ts";
import { bytesOf } from "../upload.ts";
import { BarStampType, DateOrderType, DecimalMarkType, RangeEstimatorType, SeriesKindType } from "./enums.ts";

const ImportSeriesInput = builder.inputType("ImportSeriesInput", {
  description:
    "A file of market data: CSV, TSV, xlsx, JSON or Parquet. The options are for what the file does not settle.",
  fields: (t) => ({
    symbol: t.string({
      description:
        "May be left out when the file names its symbols, or its own name will do. Picks one from a file of many.",
    }),
    file: t.field({ type: "File", description: "Give `file` or `csv`." }),
    csv: t.string({ description: "The file's text." }),
    kind: t.field({
      type: SeriesKindType,
      defaultValue: "PRICE",
      description:
        "What the values are. If left out, yields are recognised and stored as LEVEL; write PRICE to prevent that. " +
        "Either way, a file that plainly holds returns is read as such, or refused.",
    }),
    valueColumn: t.string({
      description: "The header of the value column, where it cannot be recognised, or its position from 1.",
    }),
    dateColumn: t.string({ description: "The header of the date column, or its position from 1." }),
    symbolColumn: t.string({
      description: "The header of the column that gives each row's symbol, or its position from 1.",
    }),
    dateOrder: t.field({ type: DateOrderType, description: "Where no date in the file settles it." }),
    decimalMark: t.field({ type: DecimalMarkType, description: "Where no number in the file settles it." }),
    encoding: t.string({ description: "Such as windows-1250, where the file is neither UTF-8 nor UTF-16." }),
    sheet: t.string({ description: "The name of a workbook's sheet; the first with data if left out." }),
    timeZone: t.string({
      description:
        "The IANA zone of times that carry no offset; the exchange's if left out. For daily rows in UTC, the market's zone.",
    }),
    hours: t.string({
      description: "For intraday bars: the local hours that count, such as 09:30-16:00; the exchange's if left out.",
    }),
    samplingMinutes: t.int({
      description:
        "For intraday bars: the length of a return, from 1 to 720 minutes. If left out, 5, or the next multiple of the bars' length.",
    }),
    barStamp: t.field({ type: BarStampType, description: "For intraday bars, where the times do not settle it." }),
    rangeEstimator: t.field({
      type: RangeEstimatorType,
      description: "Fills `realizedVariance` from the daily prices, now and after each later import.",
    }),
    replace: t.boolean({
      description: "Whether the new revision holds this file alone. Otherwise it is merged by date.",
    }),
    dryRun: t.boolean({ description: "Stores nothing. The report says what the import would change." }),
    protectHistory: t.boolean({
      description: "Refuses a file that would rewrite history, with REWRITES_HISTORY. A dry run reports it instead.",
    }),
    name: t.string({ description: "A name for people." }),
    exchange: t.string({ description: "Market identifier code, such as XNYS. Well-known symbols have one already." }),
    currency: t.string({ description: "What the prices are in: an ISO 4217 code, or GBX for pence." }),
    currencyPair: t.string({
      description: "Marks an exchange rate: EURUSD is dollars for one euro. Inverses and crosses are derived.",
    }),
    impliedVolatility: t.string({ description: "Symbol of the implied-volatility series that goes with this one." }),
  }),
});

const SeriesChangeType = builder.objectRef<SeriesChange>("SeriesChange").implement({
  description: "What an import does to one series.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "The series." }),
    kind: t.expose("kind", { type: SeriesKindType, description: "Its kind afterwards." }),
    kindBefore: t.expose("kindBefore", { type: SeriesKindType, nullable: true, description: "Null for a new series." }),
    daysBefore: t.exposeInt("daysBefore", { description: "How many days were stored." }),
    daysAdded: t.exposeInt("daysAdded", { description: "How many dates are new." }),
    daysChanged: t.exposeInt("daysChanged", {
      description: "How many stored days get another value. The volume and the adjusted close do not count.",
    }),
    daysRemoved: t.exposeInt("daysRemoved", { description: "How many stored days go, under `replace`." }),
    firstChanged: t.expose("firstChanged", {
      type: "Date",
      nullable: true,
      description: "The first day changed, if any.",
    }),
    lastChanged: t.expose("lastChanged", {
      type: "Date",
      nullable: true,
      description: "The last day changed, if any.",
    }),
    largestChange: t.exposeFloat("largestChange", {
      nullable: true,
      description:
        "The largest change of a close, as a positive share of the stored one: 0.02 is 2%. Null if none changes.",
    }),
    rewritesHistory: t.exposeBoolean("rewritesHistory", {
      description:
        "Whether over 10 stored days, or most of a short series, are removed or changed by more than rounding or a dividend's rescaling.",
    }),
    summary: t.string({ description: "All this in a sentence.", resolve: describeChange }),
  }),
});

/** `kind` has PRICE for its default, so only the request itself shows whether the user said that. */
function isKindWritten({ params }: Context & Partial<YogaInitialContext>, { fieldNodes }: GraphQLResolveInfo): boolean {
  const argument = fieldNodes[0].arguments?.find(({ name }) => name.value === "input");
  const input = argument && (valueFromASTUntyped(argument.value, params?.variables) as { kind?: unknown } | undefined);
  return input?.kind != null;
}

const ImportReportType = builder.objectRef<ImportReport>("ImportReport").implement({
  description: "What an import read and stored.",
  fields: (t) => ({
    indices: t.expose("indices", {
      type: [IndexType],
      description: "The series in the file, as they now are. After a dry run, only those that were stored before.",
    }),
    rowsRead: t.exposeInt("rowsRead", { description: "How many rows of data the file has." }),
    rowsKept: t.exposeInt("rowsKept", { description: "How many of them had a value." }),
    changed: t.exposeStringList("changed", {
      description: "The symbols that got a new revision, or in a dry run would.",
    }),
    changes: t.expose("changes", { type: [SeriesChangeType], description: "What it does to each series in the file." }),
    notices: t.expose("notices", {
      type: [NoticeType],
      description: "How the file was read, and what in the data could mislead.",
    }),
  }),
});

builder.mutationField("importSeries", (t) =>
  t.field({
    ...COMPUTED,
    type: ImportReportType,
    description:
      "Reads a file of market data and merges its series into the store by date. A refused file stores nothing.",
    args: { input: t.arg({ type: ImportSeriesInput, required: true, description: "The file, and how to read it." }) },
    async resolve(_root, { input: { file, csv, ...options } }, context, info) {
      const bytes = await bytesOf(context, { file, csv, encoding: options.encoding });
      const kind = options.kind !== "PRICE" || isKindWritten(context, info) ? options.kind : null;
      return importFile(context, bytes, { ...options, kind, fileName: file?.name });
    },
  }),
);

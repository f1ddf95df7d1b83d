import { type ImportReport, importFile } from "../../services/imports.ts";
import { builder, COMPUTED } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { IndexType } from "../refs.ts";
import { bytesOf } from "../upload.ts";
import { BarStampType, DateOrderType, DecimalMarkType, RangeEstimatorType, SeriesKindType } from "./enums.ts";

const ImportSeriesInput = builder.inputType("ImportSeriesInput", {
  description: "A file of market data: CSV, TSV, xlsx or JSON. The options are for what the file does not settle.",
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
      description: "What the values are. Under PRICE, a file that plainly holds returns is read as such, or refused.",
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
    name: t.string({ description: "A name for people." }),
    exchange: t.string({ description: "Market identifier code, such as XNYS. Well-known symbols have one already." }),
    currency: t.string({ description: "What the prices are in: an ISO 4217 code, or GBX for pence." }),
    currencyPair: t.string({
      description: "Marks an exchange rate: EURUSD is dollars for one euro. Inverses and crosses are derived.",
    }),
    impliedVolatility: t.string({ description: "Symbol of the implied-volatility series that goes with this one." }),
  }),
});

const ImportReportType = builder.objectRef<ImportReport>("ImportReport").implement({
  description: "What an import read and stored.",
  fields: (t) => ({
    indices: t.expose("indices", { type: [IndexType], description: "The series in the file, as they now are." }),
    rowsRead: t.exposeInt("rowsRead", { description: "How many rows of data the file has." }),
    rowsKept: t.exposeInt("rowsKept", { description: "How many of them had a value." }),
    changed: t.exposeStringList("changed", { description: "The symbols that got a new revision." }),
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
    async resolve(_root, { input: { file, csv, ...options } }, context) {
      const bytes = await bytesOf(context, { file, csv, encoding: options.encoding });
      return importFile(context, bytes, { ...options, fileName: file?.name });
    },
  }),
);

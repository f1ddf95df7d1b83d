import { DomainError } from "../../../domain/errors.ts";
import { SERIES_KINDS } from "../../../domain/series/series.ts";
import { type ImportReport, importFile } from "../../services/imports.ts";
import { builder, COMPUTED } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { IndexType } from "../refs.ts";

const SeriesKind = builder.enumType("SeriesKind", {
  description: "What the values of a series are.",
  values: SERIES_KINDS,
});

const ImportSeriesInput = builder.inputType("ImportSeriesInput", {
  description: "A file of market data.",
  fields: (t) => ({
    symbol: t.string({ description: "May be left out when the file names its symbols." }),
    file: t.field({ type: "File", description: "Give `file` or `csv`." }),
    csv: t.string({ description: "The file's text." }),
    kind: t.field({ type: SeriesKind, defaultValue: "PRICE", description: "What the values are." }),
    valueColumn: t.string({ description: "The header of the value column, where it cannot be recognised." }),
    name: t.string({ description: "A name for people." }),
    exchange: t.string({ description: "Market identifier code, such as XNYS. Well-known symbols have one already." }),
    impliedVolatility: t.string({ description: "Symbol of the implied-volatility series that goes with this one." }),
  }),
});

const ImportReportType = builder.objectRef<ImportReport>("ImportReport").implement({
  description: "What an import read and stored.",
  fields: (t) => ({
    indices: t.expose("indices", { type: [IndexType], description: "The series in the file, as they now are." }),
    rowsRead: t.exposeInt("rowsRead", { description: "How many rows of data the file has." }),
    rowsKept: t.exposeInt("rowsKept", { description: "How many of them had a value." }),
    notices: t.expose("notices", { type: [NoticeType], description: "What to know about the file." }),
  }),
});

builder.mutationField("importSeries", (t) =>
  t.field({
    ...COMPUTED,
    type: ImportReportType,
    description: "Reads a file of market data and stores its series.",
    args: { input: t.arg({ type: ImportSeriesInput, required: true, description: "The file, and how to read it." }) },
    async resolve(_root, { input: { file, csv, symbol, kind, valueColumn, ...details } }, context) {
      if ((file == null) === (csv == null)) throw new DomainError("NO_FILE", "Give either `file` or `csv`.");
      const bytes = file ? new Uint8Array(await file.arrayBuffer()) : new TextEncoder().encode(csv ?? "");
      const report = await importFile(context, bytes, { symbol, kind, valueColumn }, details);
      context.loaders.clear();
      return report;
    },
  }),
);

import { rowsIn } from "../../../domain/series/history.ts";
import { logReturns, type Series } from "../../../domain/series/series.ts";
import { loadSeries } from "../../services/series.ts";
import { builder } from "../builder.ts";
import { nullableColumn } from "../common.ts";
import { IndexType } from "../refs.ts";

const HistoryType = builder.objectRef<{ series: Series; rows: [number, number] }>("History").implement({
  description: "Parallel columns, one entry per date. A column that the series lacks is null.",
  fields: (t) => {
    const column = (description: string, pick: (series: Series) => Float64Array | undefined) =>
      t.floatList({
        nullable: { list: true, items: true },
        description,
        resolve: ({ series, rows }) => nullableColumn(pick(series)?.subarray(...rows)),
      });
    return {
      dates: t.field({
        type: ["Date"],
        description: "Ascending.",
        resolve: ({ series, rows }) => Array.from(series.days.subarray(...rows)),
      }),
      open: column("The opening price.", ({ columns }) => columns.open),
      high: column("The highest price.", ({ columns }) => columns.high),
      low: column("The lowest price.", ({ columns }) => columns.low),
      close: column("The close of a PRICE series, the value of a LEVEL series.", ({ columns }) => columns.close),
      logReturn: column("The natural log return from the close before; positive is a gain.", logReturns),
      realizedVariance: column("In squared log-return units.", ({ columns }) => columns.realizedVariance),
      bipowerVariation: column("In squared log-return units.", ({ columns }) => columns.bipowerVariation),
    };
  },
});

builder.objectField(IndexType, "history", (t) =>
  t.field({
    type: HistoryType,
    description: "The data over a range of dates.",
    args: {
      from: t.arg({ type: "Date", description: "The first date." }),
      to: t.arg({ type: "Date", description: "The last date." }),
    },
    async resolve(index, range, context) {
      const series = await loadSeries(context, index);
      return { series, rows: rowsIn(series.days, range) };
    },
  }),
);

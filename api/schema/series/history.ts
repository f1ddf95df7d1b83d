import type { IndexRecord } from "../../../db/queries/series.ts";
import { checkInteger } from "../../../domain/checks.ts";
import type { Notice } from "../../../domain/errors.ts";
import { rowsToDraw } from "../../../domain/series/downsample.ts";
import { rowsIn } from "../../../domain/series/history.ts";
import { hasPricesFor, rangeVariance } from "../../../domain/series/range-variance.ts";
import { type ColumnName, logReturns, type Series } from "../../../domain/series/series.ts";
import { holdSeries } from "../../services/series.ts";
import { builder } from "../builder.ts";
import { finiteOrNull, NoticeType } from "../common.ts";
import { IndexType, RevisionType } from "../refs.ts";
import { RangeEstimatorType } from "./enums.ts";

interface History {
  readonly index: IndexRecord;
  readonly series: Series;
  readonly rows: readonly number[];
}

const NULLABLE_COLUMN = { list: true, items: true };
const pick = (rows: readonly number[], values: Float64Array) => rows.map((row) => finiteOrNull(values[row]));

const RangeVarianceType = builder
  .objectRef<{ variance: (number | null)[]; notices: readonly Notice[] }>("RangeVariance")
  .implement({
    description: "Each day's variance, estimated from its open, high, low and close.",
    fields: (t) => ({
      variance: t.floatList({
        nullable: { list: false, items: true },
        description: "One for each date, in squared log-return units.",
        resolve: ({ variance }) => variance,
      }),
      notices: t.expose("notices", {
        type: [NoticeType],
        description: "The days of the whole series on which something else stood in, as for a stale open.",
      }),
    }),
  });

const HistoryType = builder.objectRef<History>("History").implement({
  description: "Parallel columns, one entry per date. A column that the series lacks is null.",
  fields: (t) => {
    const column = (name: ColumnName, description: string) =>
      t.floatList({
        nullable: NULLABLE_COLUMN,
        description,
        resolve({ series, rows }) {
          const values = name === "logReturn" ? logReturns(series) : series.columns[name];
          return values && pick(rows, values);
        },
      });
    return {
      dates: t.field({
        type: ["Date"],
        description: "Ascending.",
        resolve: ({ series, rows }) => rows.map((row) => series.days[row]),
      }),
      simulated: t.boolean({
        description: "True where the data are made up.",
        resolve: ({ index }) => index.series.simulated,
      }),
      open: column("open", "The opening price, as quoted."),
      high: column("high", "The highest price, as quoted."),
      low: column("low", "The lowest price, as quoted."),
      close: column("close", "The close of a PRICE series, the value of a LEVEL series."),
      adjustedClose: column(
        "adjustedClose",
        "The closing price adjusted for splits and dividends. Returns use it where it exists.",
      ),
      volume: column("volume", "The amount traded, in the file's unit."),
      logReturn: column("logReturn", "The natural log return from the trading day before; positive is a gain."),
      realizedVariance: column("realizedVariance", "In squared log-return units. See also `Index.rangeEstimator`."),
      bipowerVariation: column("bipowerVariation", "The variance less its jumps, in squared log-return units."),
      realizedQuarticity: column("realizedQuarticity", "In log-return units to the fourth power."),
      positiveSemivariance: column(
        "positiveSemivariance",
        "The part of the realized variance from gains, in its units.",
      ),
      negativeSemivariance: column(
        "negativeSemivariance",
        "The part of the realized variance from losses, in its units.",
      ),
      rangeVariance: t.field({
        type: RangeVarianceType,
        nullable: true,
        description: "Null where the series lacks the prices that the estimator needs.",
        args: { estimator: t.arg({ type: RangeEstimatorType, required: true, description: "Which formula." }) },
        resolve({ series, rows }, { estimator }) {
          if (!hasPricesFor(series, estimator)) return null;
          const { variance, notices } = rangeVariance(series, estimator);
          return { variance: pick(rows, variance), notices };
        },
      }),
    };
  },
});

for (const type of [IndexType, RevisionType]) {
  builder.objectField(type, "history", (t) =>
    t.field({
      type: HistoryType,
      description: "The data over a range of dates. As a file, they are at /series/SYMBOL.csv.",
      args: {
        from: t.arg({ type: "Date", description: "The first date." }),
        to: t.arg({ type: "Date", description: "The last date." }),
        maxPoints: t.arg.int({
          description:
            "For charts: at most this many dates, 2 or more. The first, the last and those with extreme values are " +
            "kept, each with its own day's values.",
        }),
      },
      async resolve(index, { maxPoints, ...range }, context) {
        const most = maxPoints == null ? undefined : checkInteger("maxPoints", maxPoints, 2);
        const series = await holdSeries(context, index);
        return { index, series, rows: rowsToDraw(series, ...rowsIn(series.days, range), most) };
      },
    }),
  );
}

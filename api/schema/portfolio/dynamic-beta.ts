import { frequencyOf } from "../../../domain/calendar/frequency.ts";
import type { DynamicBeta } from "../../../domain/portfolio/dynamic-beta.ts";
import { betaThroughTime } from "../../services/portfolio/dynamic-beta.ts";
import { builder, COMPUTED } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { IndexType } from "../refs.ts";
import { addFrequencyField } from "../series/frequency.ts";
import { JointDistributionType } from "./methods.ts";
import { DccType } from "./risk.ts";

const COLUMNS = {
  correlation: "The correlation of the two log returns, from -1 to 1",
  beta: "The log return to expect of the series for each unit of the benchmark's",
  volatility: "The series' volatility for one day, in log-return units",
  benchmarkVolatility: "The benchmark's volatility for one day, in log-return units",
} as const;
const NAMES = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];

const NextType = builder.objectRef<DynamicBeta>("NextComovement").implement({
  description: "The forecasts for the day after the last of `dates`.",
  fields: (t) =>
    Object.fromEntries(
      NAMES.map((name) => [
        name,
        t.float({ description: `${COLUMNS[name]}.`, resolve: (all) => all[name][all.days.length] }),
      ]),
    ),
});

const ComovementType = builder.objectRef<DynamicBeta>("Comovement").implement({
  description:
    "Two series' correlation and beta through time, from a DCC of GJR-GARCH models. Each entry is a forecast from the " +
    "close before its date. Both series are in their own currencies.",
  fields: (t) => ({
    dates: t.field({
      type: ["Date"],
      description: "The dates that both have, ascending.",
      resolve: ({ days }) => Array.from(days),
    }),
    ...Object.fromEntries(
      NAMES.map((name) => [
        name,
        t.floatList({
          description: `${COLUMNS[name]}, for each of \`dates\`.`,
          resolve: (all) => Array.from(all[name].subarray(0, -1)),
        }),
      ]),
    ),
    next: t.field({ type: NextType, description: "The same for the next day.", resolve: (all) => all }),
    fitLastDate: t.expose("fitLastDay", {
      type: "Date",
      description: "The last day that the parameters were estimated on. Only entries after it are out of sample.",
    }),
    dcc: t.expose("dcc", { type: DccType, description: "How fast the correlation moves." }),
    notices: t.expose("notices", { type: [NoticeType], description: "Reasons to take it with care." }),
  }),
});

addFrequencyField(ComovementType, ({ days }) => frequencyOf(days));

builder.objectField(IndexType, "comovement", (t) =>
  t.field({
    ...COMPUTED,
    type: ComovementType,
    description: "Its correlation with another series through time, and its beta on it.",
    args: {
      benchmark: t.arg.string({ required: true, description: "The other series." }),
      from: t.arg({ type: "Date", description: "The first day; its return uses the close before it." }),
      to: t.arg({ type: "Date", description: "The last day." }),
      fitTo: t.arg({
        type: "Date",
        description: "Estimate the parameters up to this date only, so that no later entry looks ahead.",
      }),
      distribution: t.arg({
        type: JointDistributionType,
        defaultValue: "STUDENT_T",
        description: "Of the two shocks together.",
      }),
    },
    resolve: ({ series }, args, context) => betaThroughTime(context, series.symbol, args),
  }),
);

import { frequencyOf } from "../../../domain/calendar/frequency.ts";
import { type Moments, QUANTITY } from "../../../domain/diagnostics/series-statistics.ts";
import { DETERMINISTIC, type UnitRootTest } from "../../../domain/diagnostics/unit-root.ts";
import { lastDay } from "../../../domain/series/history.ts";
import {
  archLm,
  correlogram,
  ljungBox,
  moments,
  planStatistics,
  type Statistics,
  unitRoot,
} from "../../services/statistics.ts";
import { builder, COMPUTED } from "../builder.ts";
import { finiteOrNull, NoticeType, TestResultType } from "../common.ts";
import { CriterionType, enumOf } from "../model-spec.ts";
import { AnalysisType, IndexType } from "../refs.ts";
import { addFrequencyField } from "../series/frequency.ts";
import { CriticalValuesType, LagTestType, withTestFields } from "./tests.ts";

const UnitRoot = withTestFields(
  builder.objectRef<UnitRootTest>("UnitRootTest").implement({
    description: "An augmented Dickey-Fuller test. The null is a unit root, and a very negative statistic rejects it.",
    fields: (t) => ({
      lags: t.exposeInt("lags", { description: "How many lagged differences the regression has." }),
      observations: t.exposeInt("observations", { description: "How many days it has." }),
      critical: t.expose("critical", { type: CriticalValuesType, description: "MacKinnon's, for that many days." }),
    }),
  }),
);

const StatisticsType = builder.objectRef<Statistics & Moments>("SeriesStatistics").implement({
  description: "Descriptive statistics and tests of one quantity of a series, in that quantity's units.",
  fields: (t) => {
    const lags = (usual: number, most: string) => ({
      lags: t.arg.int({ description: `From 1 to ${most}. If left out, ${usual}, or as many as a short sample bears.` }),
    });
    const correlations = (name: "acf" | "pacf", description: string) =>
      t.floatList({
        ...COMPUTED,
        nullable: { list: false, items: true },
        description: `${description}, from -1 to 1. The first entry is lag 1.`,
        args: lags(20, "1,000"),
        resolve: async (sample, args, context) =>
          (await correlogram(context, sample, args.lags))[name].map(finiteOrNull),
      });
    return {
      of: t.expose("quantity", { type: enumOf(QUANTITY), description: "The quantity." }),
      observations: t.int({ description: "How many values there are.", resolve: ({ values }) => values.length }),
      firstDate: t.field({ type: "Date", description: "The date of the first.", resolve: ({ days }) => days[0] }),
      lastDate: t.field({ type: "Date", description: "The date of the last.", resolve: lastDay }),
      mean: t.exposeFloat("mean", { description: "The mean, in the units of `of`." }),
      standardDeviation: t.exposeFloat("standardDeviation", {
        description: "In the units of `of`, with the divisor n - 1; not annualised.",
      }),
      skewness: t.exposeFloat("skewness", {
        nullable: true,
        description: "Without unit; negative where the left tail is longer.",
      }),
      kurtosis: t.exposeFloat("kurtosis", {
        nullable: true,
        description: "Without unit; 3 for a normal distribution.",
      }),
      minimum: t.exposeFloat("minimum", { description: "The least value, in the units of `of`." }),
      median: t.exposeFloat("median", { description: "The middle value, in the units of `of`." }),
      maximum: t.exposeFloat("maximum", { description: "The greatest value, in the units of `of`." }),
      zeroMean: t.expose("zeroMean", {
        type: TestResultType,
        description: "Student's two-sided test that the mean is zero. It takes the values to be uncorrelated.",
      }),
      jarqueBera: t.expose("jarqueBera", { type: TestResultType, description: "The test of a normal distribution." }),
      adf: t.field({
        ...COMPUTED,
        type: UnitRoot,
        description: "The augmented Dickey-Fuller test.",
        args: {
          deterministic: t.arg({
            type: enumOf(DETERMINISTIC),
            defaultValue: "CONSTANT",
            description: "The other terms.",
          }),
          lags: t.arg.int({ description: "Lagged differences, from 0 to 100. Chosen by `criterion` if left out." }),
          criterion: t.arg({ type: CriterionType, description: "Chooses the lags; AIC if left out." }),
        },
        resolve: (sample, args, context) => unitRoot(context, sample, args),
      }),
      archLm: t.field({
        ...COMPUTED,
        type: LagTestType,
        description: "Engle's test. The null is that volatility does not cluster.",
        args: lags(12, "100"),
        resolve: (sample, args, context) => archLm(context, sample, args.lags),
      }),
      ljungBox: t.field({
        ...COMPUTED,
        type: LagTestType,
        description: "The Ljung-Box test. The null is that there is no autocorrelation.",
        args: {
          ...lags(10, "1,000"),
          squared: t.arg.boolean({ defaultValue: false, description: "Whether to test the squared values." }),
        },
        resolve: (sample, args, context) => ljungBox(context, sample, args.squared ?? false, args.lags),
      }),
      acf: correlations("acf", "Autocorrelations"),
      pacf: correlations("pacf", "Partial autocorrelations"),
      notices: t.expose("notices", { type: [NoticeType], description: "Why a statistic is null." }),
    };
  },
});

addFrequencyField(StatisticsType, ({ days }) => frequencyOf(days));

for (const type of [IndexType, AnalysisType]) {
  builder.objectField(type, "statistics", (t) =>
    t.field({
      ...COMPUTED,
      type: StatisticsType,
      description: "Moments, autocorrelations and tests over a range of dates.",
      args: {
        of: t.arg({
          type: enumOf(QUANTITY),
          description: "If left out, the log return; for a series without one, its level or its realized variance.",
        }),
        from: t.arg({ type: "Date", description: "The first date; its return uses the close before it." }),
        to: t.arg({ type: "Date", description: "The last date." }),
      },
      async resolve(index, args, context) {
        const sample = await planStatistics(context, index, args);
        return { ...sample, ...(await moments(context, sample)) };
      },
    }),
  );
}

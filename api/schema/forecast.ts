import { frequencyOf } from "../../domain/calendar/frequency.ts";
import { lastDay } from "../../domain/series/history.ts";
import {
  type Forecast,
  forecastCautions,
  planForecast,
  predictionOf,
  riskOf,
  varianceOf,
} from "../services/forecasts.ts";
import { periodsAfter } from "../services/frequency.ts";
import { builder, COMPUTED } from "./builder.ts";
import { NoticeType } from "./common.ts";
import { FittedModelType, RevisionType } from "./refs.ts";
import { confidenceArgument, RiskType, TailMethodType } from "./risk.ts";
import { addFrequencyField } from "./series/frequency.ts";

export const ForecastType = builder.objectRef<Forecast>("Forecast").implement({
  description: "Entry k is for the single day k + 1 trading days after the origin.",
  fields: (t) => ({
    originDate: t.field({
      type: "Date",
      description: "The last date whose close is known.",
      resolve: ({ history }) => lastDay(history),
    }),
    revision: t.expose("index", { type: RevisionType, description: "The data up to the origin." }),
    targetDates: t.field({
      type: ["Date"],
      description: "The trading days after the origin, or the weeks or months, dated as the series dates them.",
      resolve: ({ index, history, horizon }, _args, context) => periodsAfter(context, index, lastDay(history), horizon),
    }),
    mean: t.floatList({
      description: "The expected log return of each day; positive is a gain.",
      resolve: async (forecast, _args, context) => Array.from((await predictionOf(context, forecast)).mean),
    }),
    variance: t.floatList({
      description:
        "The expected variance of each day, in squared log-return units. For a model fitted to REALIZED_VARIANCE " +
        "that forecasts it directly, it is the realized variance, which covers the trading session only.",
      resolve: async (forecast, _args, context) => Array.from(await varianceOf(context, forecast)),
    }),
    volatility: t.floatList({
      description: "The root of `variance`, in log-return units per day: 0.01 is about 1%. Not annualised.",
      resolve: async (forecast, _args, context) => Array.from(await varianceOf(context, forecast), Math.sqrt),
    }),
    returnVariance: t.floatList({
      description:
        "The expected variance of each day's close-to-close return, on which `risk` rests, in squared log-return units.",
      resolve: async (forecast, _args, context) => Array.from((await predictionOf(context, forecast)).variance),
    }),
    target: t.floatList({
      nullable: true,
      description:
        "The forecast of the fitted target in its own units, from a model that makes it directly; else null.",
      async resolve(forecast, _args, context) {
        const { target } = await predictionOf(context, forecast);
        return target && Array.from(target);
      },
    }),
    notices: t.field({
      type: [NoticeType],
      description: "Cautions about the data up to the origin, then what to know about this forecast.",
      resolve: async (forecast, _args, context) => [
        ...(await forecastCautions(context, forecast)),
        ...((await predictionOf(context, forecast)).notices ?? []),
      ],
    }),
    risk: t.field({
      ...COMPUTED,
      type: RiskType,
      description: "VaR and ES of the return summed over the whole horizon.",
      args: {
        ...confidenceArgument,
        tail: t.arg({ type: TailMethodType, description: "How volatility becomes a loss." }),
      },
      resolve: (forecast, { confidence, tail }, context) => riskOf(context, forecast, confidence ?? 0.99, tail),
    }),
  }),
});

addFrequencyField(ForecastType, ({ history }) => frequencyOf(history.days));

builder.objectField(FittedModelType, "forecast", (t) =>
  t.field({
    ...COMPUTED,
    type: ForecastType,
    description:
      "From the end of the fitted sample, or from a later `asOf`, filtering the days between with the parameters fixed.",
    args: {
      horizon: t.arg.int({ defaultValue: 1, description: "Periods ahead: trading days, for a daily series." }),
      asOf: t.arg({ type: "Date", description: "The origin is the last day of the series up to this date." }),
    },
    resolve: (model, { horizon, asOf }, context) => planForecast(context, model, horizon ?? 1, asOf),
  }),
);

import type { InSample, NewsImpact } from "../../../domain/diagnostics/fit-report.ts";
import type { Dynamics } from "../../../domain/forecasting/inspection.ts";
import { normalCdf } from "../../../domain/numerics/special.ts";
import type { MeasureFit } from "../../../domain/realized/measure.ts";
import { dynamics, inSample, newsImpact, recordOf } from "../../services/diagnostics.ts";
import { builder, COMPUTED } from "../builder.ts";
import { exposeFinite, finiteOrNull, nullableColumn } from "../common.ts";
import { ParameterType } from "../fitted-model.ts";
import { FittedModelType } from "../refs.ts";

builder.objectFields(ParameterType, (t) => {
  const tValue = (error: "standardError" | "robustStandardError") =>
    t.float({
      nullable: true,
      description: `The estimate over \`${error}\`, without unit; null without one.`,
      resolve: (parameter) => finiteOrNull(parameter.estimate / (parameter[error] ?? NaN)),
    });
  const pValue = (error: "standardError" | "robustStandardError") =>
    t.float({
      nullable: true,
      description: `From 0 to 1: the two-sided normal p-value that the parameter is zero, by \`${error}\`.`,
      resolve: (parameter) => finiteOrNull(2 * normalCdf(-Math.abs(parameter.estimate / (parameter[error] ?? NaN)))),
    });
  return {
    tValue: tValue("standardError"),
    pValue: pValue("standardError"),
    robustTValue: tValue("robustStandardError"),
    robustPValue: pValue("robustStandardError"),
  };
});

const InSampleType = builder.objectRef<InSample>("InSample").implement({
  description: "Parallel columns over the fitted days. An entry is null on a day that only starts the model.",
  fields: (t) => {
    const column = (name: "volatility" | "residuals" | "standardisedResiduals", description: string) =>
      t.floatList({
        nullable: { list: false, items: true },
        description,
        resolve: (sample) => Array.from(sample[name], finiteOrNull),
      });
    return {
      dates: t.field({ type: ["Date"], description: "Ascending.", resolve: ({ days }) => Array.from(days) }),
      volatility: column("volatility", "Of the day's return, as forecast the day before, in log-return units."),
      residuals: column(
        "residuals",
        "The log return less its expected value, so negative for a fall; null where there is no return.",
      ),
      standardisedResiduals: column("standardisedResiduals", "The residual over the volatility, so in sigmas."),
      realizedVariance: t.floatList({
        nullable: { list: true, items: true },
        description: "As forecast the day before, in squared log-return units. Null but for a model of it.",
        resolve: ({ realizedVariance }) => nullableColumn(realizedVariance),
      }),
    };
  },
});

const NewsImpactType = builder.objectRef<NewsImpact>("NewsImpact").implement({
  description: "Tomorrow's variance as a function of today's residual.",
  fields: (t) => ({
    startingVariance: t.exposeFloat("startingVariance", {
      description:
        "The variance of today and all earlier days, in squared log-return units: the long-run variance, or without " +
        "one the mean squared residual.",
    }),
    shocks: t.floatList({
      description: "Today's residual in log-return units, negative for a fall, from five sigmas down to five up.",
      resolve: ({ shocks }) => Array.from(shocks),
    }),
    variance: t.floatList({
      description: "Tomorrow's variance after each shock, in squared log-return units.",
      resolve: ({ variance }) => Array.from(variance),
    }),
  }),
});

const RealizedFit = builder.objectRef<MeasureFit>("RealizedFit").implement({
  description: "How well a HAR or ARFIMA model explains realized variance one day ahead, or in logs its log.",
  fields: (t) => ({
    rSquared: exposeFinite(t, "rSquared", { description: "The share of the variance that is explained, up to 1." }),
    adjustedRSquared: exposeFinite(t, "adjustedRSquared", {
      description: "`rSquared`, less the share that the number of coefficients explains by chance.",
    }),
    residualVariance: exposeFinite(t, "residualVariance", {
      description: "In the squared units of the modelled quantity.",
    }),
    logLikelihood: exposeFinite(t, "logLikelihood", {
      description: "Gaussian, of the modelled quantity in natural units.",
    }),
    retransformation: exposeFinite(t, "retransformation", {
      description:
        "The factor, above 1, that turns the exponential of a forecast log into an expected variance. Null in levels.",
    }),
  }),
});

builder.objectFields(FittedModelType, (t) => {
  const dynamic = (name: keyof Dynamics, description: string) =>
    t.float({
      ...COMPUTED,
      nullable: true,
      description,
      resolve: async (model, _args, context) => finiteOrNull((await dynamics(context, model))?.[name]),
    });
  return {
    persistence: dynamic(
      "persistence",
      "The share of a variance shock that is left a day later, up to 1. For Realized GARCH and the GARCH family " +
        "without FIGARCH; else null.",
    ),
    halfLife: dynamic("halfLife", "Trading days until half of a variance shock is gone. Null at a persistence of 1."),
    longRunVariance: dynamic(
      "longRunVariance",
      "The daily return variance at which forecasts settle, in squared log-return units. Null where they do not " +
        "settle, as at a persistence of 1.",
    ),
    newsImpact: t.field({
      ...COMPUTED,
      type: NewsImpactType,
      nullable: true,
      description: "The news-impact curve. For the GARCH family and Realized GARCH; else null.",
      args: { points: t.arg.int({ defaultValue: 101, description: "How many shocks, from 2 to 10,000." }) },
      resolve: (model, { points }, context) => newsImpact(context, model, points ?? 101),
    }),
    inSample: t.field({
      ...COMPUTED,
      type: InSampleType,
      nullable: true,
      description: "Volatility and residuals on the fitted days. For the GARCH family and realized models; else null.",
      resolve: (model, _args, context) => inSample(context, model),
    }),
    realizedFit: t.field({
      type: RealizedFit,
      nullable: true,
      description: "The fit to realized variance itself. For HAR and ARFIMA models; else null.",
      resolve: (model) => recordOf(model).summary,
    }),
  };
});

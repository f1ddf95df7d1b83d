import type { Diagnostics } from "../../../domain/diagnostics/fit-report.ts";
import type { Nyblom, PearsonTest, QqPlot, SignBias } from "../../../domain/diagnostics/residual-tests.ts";
import type { InformationCriteria } from "../../../domain/forecasting/selection.ts";
import { diagnose, qqPlot } from "../../services/diagnostics.ts";
import type { FittedModel } from "../../services/fits.ts";
import { builder, COMPUTED } from "../builder.ts";
import { exposeFinite, NoticeType, TestResultType } from "../common.ts";
import { DistributionType } from "../model-spec.ts";
import { FittedModelType } from "../refs.ts";
import { CriticalValuesType, LagTestType, withTestFields } from "./tests.ts";

const Criteria = builder.objectRef<InformationCriteria>("InformationCriteria").implement({
  description:
    "Per observation, as in rugarch: multiply by `observations` for totals. Lower is better. With D = -2 logLikelihood / n.",
  fields: (t) => ({
    akaike: t.exposeFloat("akaike", { description: "D + 2k / n, without unit." }),
    bayes: t.exposeFloat("bayes", { description: "D + k ln(n) / n, without unit." }),
    shibata: t.exposeFloat("shibata", { description: "D + ln(1 + 2k / n), without unit." }),
    hannanQuinn: t.exposeFloat("hannanQuinn", { description: "D + 2k ln(ln n) / n, without unit." }),
    logLikelihood: t.exposeFloat("logLikelihood", {
      description:
        "What the estimation maximised, in natural units: of the returns for GARCH, of realized variance or its log " +
        "for HAR and ARFIMA, and of both for Realized GARCH. Compare only models of the same data.",
    }),
    parameterCount: t.exposeInt("parameterCount", { description: "k, the number of estimated parameters." }),
    observations: t.exposeInt("observations", { description: "n, the number of fitted days." }),
  }),
});

const SignBiasType = builder.objectRef<SignBias>("SignBias").implement({
  description: "Engle and Ng's tests of whether yesterday's residual still explains today's squared standardised one.",
  fields: (t) => ({
    sign: t.expose("sign", { type: TestResultType, description: "By its sign: an absolute t-value." }),
    negativeSize: t.expose("negativeSize", { type: TestResultType, description: "By the size of a fall." }),
    positiveSize: t.expose("positiveSize", { type: TestResultType, description: "By the size of a rise." }),
    joint: t.expose("joint", { type: TestResultType, description: "By any of the three: chi-squared(3)." }),
  }),
});

const Pearson = withTestFields(
  builder.objectRef<PearsonTest>("PearsonTest").implement({
    description: "A test that the standardised residuals follow their distribution.",
    fields: (t) => ({ groups: t.exposeInt("groups", { description: "The number of equally likely groups." }) }),
  }),
);

const Stability = builder.objectRef<Nyblom["individual"][number]>("ParameterStability").implement({
  description: "Nyblom's statistic for one parameter.",
  fields: (t) => ({
    name: t.exposeString("name", {
      description: "The parameter. APARCH is tested in `fall1` and `rise1`, the weights of a fall and of a rise.",
    }),
    statistic: exposeFinite(t, "statistic", {
      description:
        "Without unit. Above a critical value, the parameter is not constant. Null where it has no effect on the fit.",
    }),
  }),
});

const NyblomType = builder.objectRef<Nyblom>("Nyblom").implement({
  description: "Nyblom's tests that the parameters are constant over the sample. Those on a bound are left out.",
  fields: (t) => ({
    joint: exposeFinite(t, "joint", {
      description: "For all parameters together, without unit. Above a critical value, they are not constant.",
    }),
    jointCritical: t.expose("jointCritical", {
      type: CriticalValuesType,
      nullable: true,
      description: "For `joint`. Null beyond 20 parameters, where the table ends.",
    }),
    individual: t.expose("individual", { type: [Stability], description: "For each parameter." }),
    individualCritical: t.expose("individualCritical", { type: CriticalValuesType, description: "For `individual`." }),
  }),
});

const QqPlotType = builder.objectRef<QqPlot>("QqPlot").implement({
  description: "Ascending standardised residuals against the quantiles of their distribution, both in sigmas.",
  fields: (t) => ({
    theoretical: t.exposeFloatList("theoretical", { description: "The quantile at (rank - 0.5) / n, in sigmas." }),
    sample: t.exposeFloatList("sample", { description: "The residual of that rank, in sigmas." }),
  }),
});

const DiagnosticsType = builder.objectRef<Diagnostics & { model: FittedModel }>("Diagnostics").implement({
  description: "Tests of a fit, as in rugarch's report. A small p-value points to something that the model misses.",
  fields: (t) => ({
    informationCriteria: t.expose("informationCriteria", {
      type: Criteria,
      nullable: true,
      description: "Null for a model without a likelihood.",
    }),
    weightedLjungBox: t.expose("weightedLjungBox", {
      type: [LagTestType],
      description: "Fisher and Gallagher's test for autocorrelation left in the standardised residuals, at three lags.",
    }),
    weightedLjungBoxSquared: t.expose("weightedLjungBoxSquared", {
      type: [LagTestType],
      description: "The same on their squares.",
    }),
    weightedArchLm: t.expose("weightedArchLm", {
      type: [LagTestType],
      description: "The weighted Li-Mak test for volatility clustering beyond the model's own lags.",
    }),
    nyblom: t.expose("nyblom", {
      type: NyblomType,
      nullable: true,
      description: "For the GARCH family and Realized GARCH; else null.",
    }),
    signBias: t.expose("signBias", {
      type: SignBiasType,
      nullable: true,
      description: "Tests for asymmetry that the model misses. Null without residuals.",
    }),
    distribution: t.expose("distribution", {
      type: DistributionType,
      description: "What `adjustedPearson` and `qqPlot` compare with: the model's own, or else the normal.",
    }),
    adjustedPearson: t.expose("adjustedPearson", { type: [Pearson], description: "With 20, 30, 40 and 50 groups." }),
    qqPlot: t.field({
      ...COMPUTED,
      type: QqPlotType,
      description: "Points for a quantile-quantile plot. Where there are more residuals, the middle is thinned.",
      args: { points: t.arg.int({ defaultValue: 200, description: "The most points, from 2 to 10,000." }) },
      resolve: ({ model }, { points }, context) => qqPlot(context, model, points ?? 200),
    }),
    standardisedResiduals: t.floatList({
      description:
        "What was tested, in date order: each return less its mean, over its forecast volatility, so in sigmas.",
      resolve: ({ model }) => Array.from(model.payload.residuals),
    }),
    notices: t.expose("notices", { type: [NoticeType], description: "Why a test is missing." }),
  }),
});

builder.objectField(FittedModelType, "diagnostics", (t) =>
  t.field({
    ...COMPUTED,
    type: DiagnosticsType,
    description: "Information criteria and tests of the residuals.",
    resolve: async (model, _args, context) => ({ ...(await diagnose(context, model)), model }),
  }),
);

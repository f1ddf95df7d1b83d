import { chanceOfExtremeDay, type ExtremeDays } from "../../../domain/scenarios/extreme-days.ts";
import { intensityByDay } from "../../../domain/scenarios/hawkes.ts";
import type { Context } from "../../context.ts";
import { checkHorizon } from "../../services/checks.ts";
import { type FitJobRequest, loadSample } from "../../services/fits.ts";
import { extremeDaysOf, SIMULATION_DEFAULTS } from "../../services/scenarios.ts";
import { builder, COMPUTED } from "../builder.ts";
import { NoticeType, TestResultType } from "../common.ts";
import { FittedModelType } from "../refs.ts";

interface Hawkes extends ExtremeDays {
  readonly model: FitJobRequest;
}

export const THRESHOLD =
  "A standardised residual beyond this many sigmas, up or down, is an extreme day. At least 0.5.";

/** The days that have a residual, which are the last of the sample. */
async function daysOf(context: Context, { model, days }: Hawkes): Promise<number[]> {
  return Array.from((await loadSample(context, model)).days.subarray(-days));
}

const ErrorsType = builder.objectRef<NonNullable<Hawkes["standardErrors"]>>("HawkesStandardErrors").implement({
  description: "From the curvature of the likelihood, each in the units of its estimate.",
  fields: (t) => ({
    baseline: t.exposeFloat("baseline", { description: "Of the baseline, in events per trading day." }),
    excitation: t.exposeFloat("excitation", { description: "Of the excitation, in events per trading day." }),
    decay: t.exposeFloat("decay", { description: "Of the decay, per trading day." }),
    branchingRatio: t.exposeFloat("branchingRatio", { description: "Of the branching ratio, without unit." }),
  }),
});

export const HawkesType = builder.objectRef<Hawkes>("Hawkes").implement({
  description:
    "A self-exciting process fitted to the extreme days: the intensity is baseline + excitation * the sum of " +
    "exp(-decay * age) over earlier ones. Rates are per trading day.",
  fields: (t) => ({
    threshold: t.exposeFloat("threshold", { description: THRESHOLD }),
    events: t.int({ description: "How many extreme days there are.", resolve: ({ times }) => times.length }),
    baseline: t.exposeFloat("baseline", { description: "Events per trading day when none is recent." }),
    excitation: t.exposeFloat("excitation", { description: "What an event adds to the intensity, per trading day." }),
    decay: t.exposeFloat("decay", {
      description: "The rate at which that fades, per trading day. Without excitation it has no effect, and is 1.",
    }),
    branchingRatio: t.float({
      description: "Excitation over decay: how many further events each one sets off directly. From 0 to below 1.",
      resolve: ({ excitation, decay }) => excitation / decay,
    }),
    standardErrors: t.expose("standardErrors", {
      type: ErrorsType,
      nullable: true,
      description: "Null where an estimate is on a bound, as it is without excitation.",
    }),
    logLikelihood: t.exposeFloat("logLikelihood", { description: "Of the event times, in trading days." }),
    converged: t.exposeBoolean("converged", { description: "Whether the optimum was checked." }),
    poissonTest: t.expose("poissonTest", {
      type: TestResultType,
      description:
        "The likelihood ratio against a constant rate, with a p-value from shuffling the days. " +
        "A small one means that extreme days cluster.",
    }),
    timeRescaling: t.expose("timeRescaling", {
      type: TestResultType,
      description:
        "Kolmogorov-Smirnov test that the intensity's integrals between events are unit exponential. " +
        "A small p-value means a poor fit. It is approximate, since times are whole days and parameters are estimated.",
    }),
    eventDates: t.field({
      type: ["Date"],
      description: "The extreme days.",
      async resolve(hawkes, _args, context) {
        const days = await daysOf(context, hawkes);
        return Array.from(hawkes.times, (time) => days[time - 1]);
      },
    }),
    dates: t.field({
      type: ["Date"],
      description: "The days of the fitted sample.",
      resolve: (hawkes, _args, context) => daysOf(context, hawkes),
    }),
    intensity: t.floatList({
      description: "Events per trading day just after the close of each of `dates`, so with that day's own event.",
      resolve: (hawkes) => Array.from(intensityByDay(hawkes, hawkes)),
    }),
    extremeDayProbability: t.float({
      description: "From 0 to 1: the chance of at least one extreme day soon after the sample's last.",
      args: { days: t.arg.int({ defaultValue: 1, description: "Within so many trading days." }) },
      resolve: (hawkes, { days }, context) => chanceOfExtremeDay(hawkes, checkHorizon(context, days ?? 1, "days")),
    }),
    notices: t.expose("notices", { type: [NoticeType], description: "Such as that there is no self-excitation." }),
  }),
});

builder.objectField(FittedModelType, "hawkes", (t) =>
  t.field({
    ...COMPUTED,
    type: HawkesType,
    description: "Whether the days that surprised this model come in clusters.",
    args: { threshold: t.arg.float({ defaultValue: SIMULATION_DEFAULTS.threshold, description: THRESHOLD }) },
    resolve: async (model, { threshold }, context) => ({
      ...(await extremeDaysOf(context, model, threshold ?? SIMULATION_DEFAULTS.threshold)),
      model: model.request,
    }),
  }),
);

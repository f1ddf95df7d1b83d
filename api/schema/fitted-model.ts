import { definitionOf, modelInputOf } from "../../domain/catalog/catalog.ts";
import type { Parameter } from "../../domain/numerics/standard-errors.ts";
import { type FittedModel, fitJob, planFit } from "../services/fits.ts";
import { frequencyOfSample } from "../services/frequency.ts";
import { indexOf } from "../services/members.ts";
import { addPartFields, builder, reading } from "./builder.ts";
import { exposeFinite } from "./common.ts";
import { addJobMutation } from "./job.ts";
import { ModelSpecInput, TargetType } from "./model-spec.ts";
import { FittedModelType, IndexType } from "./refs.ts";
import { addResultFields } from "./result.ts";
import { addFrequencyField } from "./series/frequency.ts";

export const ParameterType = builder.objectRef<Parameter>("Parameter").implement({
  description: "An estimated parameter, for returns in natural log units.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "Such as mu, omega, alpha1, beta1, gamma1, skew or shape." }),
    estimate: t.exposeFloat("estimate", { description: "Its value, for returns in natural log units." }),
    standardError: exposeFinite(t, "standardError", {
      description: "The classic standard error, in the estimate's units. Null on a bound, or where there is none.",
    }),
    robustStandardError: exposeFinite(t, "robustStandardError", {
      description: "The sandwich standard error, in the estimate's units; valid when the error distribution is wrong.",
    }),
  }),
});

FittedModelType.implement({
  description: "A model fitted to one series over a range of days.",
  fields: (t) => ({
    index: t.field({
      type: IndexType,
      description: "The series as it is now. `revisions` names the data that were fitted.",
      extensions: reading("REQUEST"),
      resolve: ({ request }, _args, context) => indexOf(context, request.source),
    }),
    name: t.string({
      description: 'A short name of the model, such as "GJR(1,1) skew-t".',
      resolve: ({ request: { spec } }) => definitionOf(spec).describe(spec),
    }),
    isDefault: t.boolean({
      description: "Whether the request left the model out, so that the default model and its tail apply.",
      resolve: ({ request }) => request.tail !== null,
    }),
  }),
});

const requestOf = ({ request }: FittedModel) => request;
addPartFields(FittedModelType, requestOf, (t) => ({
  spec: t.expose("spec", { type: "JSON", description: "The model's kind and settings, with every default filled in." }),
  modelSpec: t.field({
    type: "JSON",
    description:
      "The same as a `ModelSpec`, to send back as a variable. A default model that is named in this way takes its " +
      "own `tail`, not the default one.",
    resolve: ({ spec }) => modelInputOf(spec),
  }),
  target: t.expose("target", { type: TargetType, description: "What it was fitted for." }),
  seed: t.exposeInt("seed", { description: "The seed of its training and simulations." }),
  firstDate: t.expose("from", { type: "Date", description: "The first day of the sample." }),
  lastDate: t.expose("to", { type: "Date", description: "The last day of the sample." }),
}));

const fitOf = ({ payload }: FittedModel) => payload;
addPartFields(FittedModelType, fitOf, (t) => ({
  observations: t.exposeInt("observations", { description: "How many days were fitted." }),
  converged: t.exposeBoolean("converged", {
    description: "Whether the optimum was checked, not merely whether the solver stopped.",
  }),
  parameters: t.expose("parameters", { type: [ParameterType], description: "The estimates." }),
  logLikelihood: exposeFinite(t, "logLikelihood", {
    description: "Of the returns in natural units, every constant included. Null for a model without one.",
  }),
}));

addFrequencyField(FittedModelType, ({ request }, context) => frequencyOfSample(context, request), reading("REQUEST"));
addResultFields({ kind: fitJob, type: FittedModelType, one: "fittedModel", many: "fittedModels" });

export const FitModelInput = builder.inputType("FitModelInput", {
  description: "A model to fit, and the days to fit it to.",
  fields: (t) => ({
    symbol: t.string({ required: true, description: "The series." }),
    from: t.field({ type: "Date", description: "The first day; its return uses the close before it." }),
    to: t.field({ type: "Date", description: "The last day." }),
    model: t.field({ type: ModelSpecInput, description: "The default model for the target if left out." }),
    target: t.field({ type: TargetType, description: "What to forecast; the model's usual target if left out." }),
    horizon: t.int({ description: "The longest horizon that a neural model is trained for, in trading days." }),
    seed: t.int({ description: "Seeds training and simulation; 1 if left out." }),
  }),
});

addJobMutation({
  kind: fitJob,
  mutation: "fitModel",
  description: "Fits a model to a series.",
  input: FitModelInput,
  plan: planFit,
  jobType: "FitJob",
  resultField: "fittedModel",
  resultType: FittedModelType,
});

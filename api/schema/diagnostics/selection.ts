import type { Selection } from "../../../domain/forecasting/selection.ts";
import { recordOf } from "../../services/diagnostics.ts";
import { builder } from "../builder.ts";
import { exposeFinite } from "../common.ts";
import { CriterionType } from "../model-spec.ts";
import { FittedModelType } from "../refs.ts";

const Candidate = builder.objectRef<Selection["candidates"][number]>("ModelCandidate").implement({
  description: "One of the models that a selection tried.",
  fields: (t) => ({
    name: t.exposeString("name", { description: 'Such as "GJR(1,1) skew-t".' }),
    spec: t.expose("spec", { type: "JSON", description: "Its kind and settings." }),
    converged: t.exposeBoolean("converged", { description: "Whether its optimum was checked." }),
    parameterCount: t.exposeInt("parameterCount", { description: "How many parameters were estimated." }),
    logLikelihood: exposeFinite(t, "logLikelihood", {
      description: "What its estimation maximised, in natural units. Null where it is not finite.",
    }),
    value: exposeFinite(t, "value", { description: "The criterion per observation, without unit. Lower is better." }),
  }),
});

const SelectionType = builder.objectRef<Selection>("ModelSelection").implement({
  description: "A choice among models by an information criterion.",
  fields: (t) => ({
    criterion: t.expose("criterion", { type: CriterionType, description: "What they were compared by." }),
    chosen: t.field({
      type: Candidate,
      description: "The model that the parameters, forecasts and diagnostics belong to.",
      resolve: ({ candidates }) => candidates[0],
    }),
    candidates: t.expose("candidates", {
      type: [Candidate],
      description: "Best first. Those without a checked optimum come last.",
    }),
  }),
});

builder.objectField(FittedModelType, "selection", (t) =>
  t.field({
    type: SelectionType,
    nullable: true,
    description: "The models tried, for a GARCH with `select`, or an ARFIMA or Realized GARCH with an order left out.",
    resolve: (model) => recordOf(model).selection,
  }),
);

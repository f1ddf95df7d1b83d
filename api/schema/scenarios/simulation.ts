import { type Stress, scenarioNotices } from "../../../domain/scenarios/scenario.ts";
import { tradingDaysAfter } from "../../services/exchanges.ts";
import { fitJob } from "../../services/fits.ts";
import { findResult } from "../../services/results.ts";
import { type Simulation, simulationJob } from "../../services/scenarios.ts";
import { indexAtRevision } from "../../services/series.ts";
import { builder } from "../builder.ts";
import { FittedModelType } from "../refs.ts";
import { addResultFields } from "../result.ts";
import { HawkesType } from "./hawkes.ts";

export const JumpsType = builder.enumType("Jumps", {
  description: "How extreme days enter the paths.",
  values: {
    NONE: { description: "As any other day does." },
    HAWKES: { description: "A Hawkes process times the extreme days, without counting them twice." },
    HAWKES_ADDED: {
      description: "Past extreme returns are added on top of GARCH, as published. It overstates volatility.",
    },
  } as const,
});

export const InnovationSourceType = builder.enumType("InnovationSource", {
  description: "Where standardised shocks are drawn from. Under HAWKES, those of the ordinary days.",
  values: {
    FITTED: { description: "The model's fitted distribution." },
    RESIDUALS: { description: "The model's standardised residuals, with replacement." },
    NORMAL: { description: "The normal distribution." },
  } as const,
});

export const SHOCK = "The first day's log return on every path: -0.1 is a fall of about 10%.";
export const VOLATILITY = "The first day's volatility, in place of the forecast: 0.03 is 3% a day.";

const StressType = builder.objectRef<Stress>("Stress").implement({
  description: "How the first simulated day was forced. What was left to the model is null.",
  fields: (t) => ({
    shock: t.exposeFloat("shock", { nullable: true, description: SHOCK }),
    volatility: t.exposeFloat("volatility", { nullable: true, description: VOLATILITY }),
  }),
});

export const SimulationType = builder.objectRef<Simulation>("Simulation").implement({
  description: "Simulated future prices. Paths are not stored: each field makes the same ones again from the seed.",
  fields: (t) => ({
    fittedModel: t.field({
      type: FittedModelType,
      nullable: true,
      description: "The model that was simulated, unless it was deleted.",
      resolve: ({ request }, _args, context) => findResult(context, fitJob, request.fittedModelId),
    }),
    originDate: t.field({
      type: "Date",
      description: "The last day of the fitted sample, from whose close the paths start.",
      resolve: ({ request }) => request.model.to,
    }),
    startPrice: t.float({ description: "The price at the origin.", resolve: ({ request }) => request.startPrice }),
    horizon: t.int({ description: "Trading days on each path.", resolve: ({ request }) => request.settings.horizon }),
    paths: t.int({ description: "How many paths there are.", resolve: ({ request }) => request.settings.paths }),
    seed: t.int({ description: "The seed of the paths.", resolve: ({ request }) => request.settings.seed }),
    jumps: t.field({
      type: JumpsType,
      description: "How extreme days enter the paths.",
      resolve: ({ request }) => request.settings.jumps,
    }),
    innovations: t.field({
      type: InnovationSourceType,
      description: "Where the shocks come from.",
      resolve: ({ request }) => request.settings.innovations,
    }),
    stress: t.field({
      type: StressType,
      description: "How the first day was forced.",
      resolve: ({ request }) => request.settings.stress,
    }),
    dates: t.field({
      type: ["Date"],
      description: "The trading days after the origin.",
      async resolve({ request: { model, settings } }, _args, context) {
        const index = await indexAtRevision(context, model.source.revisionId);
        return tradingDaysAfter(context, index, model.to, settings.horizon);
      },
    }),
    hawkes: t.field({
      type: HawkesType,
      nullable: true,
      description: "The process that times the jumps. Null without jumps.",
      resolve: ({ request: { model }, payload: { extremeDays } }) => extremeDays && { ...extremeDays, model },
    }),
  }),
});

addResultFields({
  kind: simulationJob,
  type: SimulationType,
  one: "simulation",
  many: "simulations",
  notices: ({ request, payload }) => [...payload.modelNotices, ...scenarioNotices({ ...request.settings, ...payload })],
});

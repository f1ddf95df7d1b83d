import { INNOVATION_SOURCE, JUMPS, type Stress, scenarioNotices } from "../../../domain/scenarios/scenario.ts";
import { fitJob } from "../../services/fits.ts";
import { frequencyOfSample } from "../../services/frequency.ts";
import { findEntry } from "../../services/results.ts";
import { datesOf, type Simulation, simulationJob } from "../../services/scenarios.ts";
import { addPartFields, builder, reading } from "../builder.ts";
import { enumOf } from "../model-spec.ts";
import { FittedModelType } from "../refs.ts";
import { addResultFields } from "../result.ts";
import { addFrequencyField } from "../series/frequency.ts";
import { HawkesType } from "./hawkes.ts";

export const JumpsType = enumOf(JUMPS);

export const InnovationSourceType = enumOf(INNOVATION_SOURCE);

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
      extensions: reading("REQUEST"),
      resolve: ({ request }, _args, context) => findEntry(context, fitJob, request.fittedModelId),
    }),
    originDate: t.field({
      type: "Date",
      description: "The last day of the fitted sample, from whose close the paths start.",
      resolve: ({ request }) => request.model.to,
    }),
    startPrice: t.float({ description: "The price at the origin.", resolve: ({ request }) => request.startPrice }),
    dates: t.field({
      type: ["Date"],
      description: "The trading days after the origin, or the weeks or months, dated as the series dates them.",
      resolve: (simulation, _args, context) => datesOf(context, simulation),
    }),
    hawkes: t.field({
      type: HawkesType,
      nullable: true,
      description: "The process that times the jumps. Null without jumps.",
      resolve: ({ request: { model }, payload: { extremeDays } }) => extremeDays && { ...extremeDays, model },
    }),
  }),
});

const settingsOf = ({ request }: Simulation) => request.settings;
addPartFields(SimulationType, settingsOf, (t) => ({
  horizon: t.exposeInt("horizon", { description: "Periods on each path: trading days, for a daily series." }),
  paths: t.exposeInt("paths", { description: "How many paths there are." }),
  seed: t.exposeInt("seed", { description: "The seed of the paths." }),
  jumps: t.expose("jumps", { type: JumpsType, description: "How extreme days enter the paths." }),
  innovations: t.expose("innovations", { type: InnovationSourceType, description: "Where the shocks come from." }),
  stress: t.expose("stress", { type: StressType, description: "How the first day was forced." }),
}));

addFrequencyField(
  SimulationType,
  ({ request }, context) => frequencyOfSample(context, request.model),
  reading("REQUEST"),
);

addResultFields({
  kind: simulationJob,
  type: SimulationType,
  one: "simulation",
  many: "simulations",
  notices: ({ request, payload }) => [...payload.modelNotices, ...scenarioNotices({ ...request.settings, ...payload })],
});

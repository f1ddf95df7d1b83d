import { planSimulation, SIMULATION_DEFAULTS, simulationJob } from "../../services/scenarios.ts";
import { builder } from "../builder.ts";
import { addJobMutation } from "../job.ts";
import { THRESHOLD } from "./hawkes.ts";
import { InnovationSourceType, JumpsType, SHOCK, SimulationType, VOLATILITY } from "./simulation.ts";

const StressInput = builder.inputType("StressInput", {
  description: "Forces the first simulated day. The model carries it on from there.",
  fields: (t) => ({ shock: t.float({ description: SHOCK }), volatility: t.float({ description: VOLATILITY }) }),
});

const SimulateInput = builder.inputType("SimulateInput", {
  description: "A fitted model, and how to simulate it.",
  fields: (t) => ({
    fittedModel: t.id({ required: true, description: "The id of a fitted garch, realizedGarch or ewma model." }),
    horizon: t.int({
      defaultValue: SIMULATION_DEFAULTS.horizon,
      description: "Periods on each path: trading days, or weeks for a weekly series.",
    }),
    paths: t.int({ defaultValue: SIMULATION_DEFAULTS.paths, description: "How many paths." }),
    jumps: t.field({
      type: JumpsType,
      defaultValue: SIMULATION_DEFAULTS.jumps,
      description: "How extreme days enter.",
    }),
    threshold: t.float({ defaultValue: SIMULATION_DEFAULTS.threshold, description: THRESHOLD }),
    innovations: t.field({
      type: InnovationSourceType,
      description:
        "If left out: RESIDUALS under HAWKES and NORMAL under HAWKES_ADDED. Without jumps FITTED, but RESIDUALS " +
        "for a pooled or default model (a pooled one from 1,000 returns on) and for one without a distribution.",
    }),
    stress: t.field({ type: StressInput, description: "Start from a chosen shock or volatility." }),
    startPrice: t.float({
      description: "The price at the origin. If left out, the sample's last close, or 100 for a series of returns.",
    }),
    seed: t.int({ description: "The same seed gives the same paths; 1 if left out." }),
  }),
});

addJobMutation({
  kind: simulationJob,
  mutation: "simulate",
  description: "Simulates future prices from the end of a fitted model's sample.",
  input: SimulateInput,
  plan: planSimulation,
  jobType: "SimulationJob",
  resultField: "simulation",
  resultType: SimulationType,
});

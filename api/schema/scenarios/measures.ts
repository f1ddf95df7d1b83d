import { definitionOf } from "../../../domain/catalog/catalog.ts";
import { checkBetween, checkConfidence } from "../../../domain/checks.ts";
import type { Risk } from "../../../domain/risk/value-at-risk.ts";
import {
  chanceOfTouching,
  drawdownQuantile,
  type MonteCarloEstimate,
  simulatedRisk,
} from "../../../domain/scenarios/outcomes.ts";
import { scenarioNotices } from "../../../domain/scenarios/scenario.ts";
import { withCautions } from "../../services/cautions.ts";
import { frequencyOfSample } from "../../services/frequency.ts";
import { bandOf, outcomesAt, pricePathsOf } from "../../services/scenarios.ts";
import { builder, COMPUTED } from "../builder.ts";
import { confidenceArgument, RiskType } from "../risk.ts";
import { SimulationType } from "./simulation.ts";

const EstimateType = builder.objectRef<MonteCarloEstimate>("MonteCarloEstimate").implement({
  description: "A figure from simulated paths.",
  fields: (t) => ({
    estimate: t.exposeFloat("estimate", { description: "Its value, as a share from 0 to 1." }),
    standardError: t.exposeFloat("standardError", {
      nullable: true,
      description: "How much it varies with the seed, in the same units. Null where under 10 paths lie on one side.",
    }),
  }),
});

for (const figure of ["valueAtRisk", "expectedShortfall"] as const) {
  const name = `${figure}StandardError` as const;
  builder.objectField(RiskType, name, (t) =>
    t.float({
      nullable: true,
      description:
        `How much \`${figure}\` varies with the seed, in log-return units; the model's own error is not in it. ` +
        "Null outside a `Simulation`, and where under 10 paths lie in the tail.",
      resolve: (risk: Risk & Partial<Record<typeof name, number | null>>) => risk[name] ?? null,
    }),
  );
}

const horizonArgument = builder.args((t) => ({
  horizon: t.int({ description: "Trading days ahead, up to the simulation's own, which it is if left out." }),
}));

builder.objectFields(SimulationType, (t) => ({
  band: t.floatList({
    ...COMPUTED,
    description: "The price quantile on each date, over all paths. Bands asked for together share their work.",
    args: { probability: t.arg.float({ required: true, description: "Above 0 and below 1: 0.5 is the median." }) },
    resolve: (simulation, { probability }, context) => bandOf(context, simulation, probability),
  }),
  pricePaths: t.field({
    ...COMPUTED,
    type: t.listRef(t.listRef("Float")),
    description: "Whole paths, each with a price for every one of `dates`.",
    args: { first: t.arg.int({ defaultValue: 3, description: "How many, up to 1,000." }) },
    resolve: (simulation, { first }, context) => pricePathsOf(context, simulation, first ?? 3),
  }),
  risk: t.field({
    ...COMPUTED,
    type: RiskType,
    description: "VaR and ES of the paths' summed log return, with their Monte Carlo errors.",
    args: { ...confidenceArgument, ...horizonArgument },
    async resolve(simulation, args, context) {
      const { model, settings } = simulation.request;
      const confidence = checkConfidence(args.confidence ?? 0.99);
      const risk = simulatedRisk(await outcomesAt(context, simulation, args.horizon), confidence);
      const notices = withCautions(simulation, [
        ...simulation.payload.modelNotices,
        ...scenarioNotices({ ...settings, extremeDays: null }),
        ...risk.notices,
      ]);
      const madeBy = { model: definitionOf(model.spec).describe(model.spec), tail: settings.innovations };
      return {
        ...risk,
        ...madeBy,
        originDay: model.to,
        frequency: await frequencyOfSample(context, model),
        unit: "LOG_RETURN" as const,
        rise: null,
        horizon: args.horizon ?? settings.horizon,
        confidence,
        notices,
      };
    },
  }),
  maxDrawdown: t.field({
    ...COMPUTED,
    type: EstimateType,
    description: "A quantile of each path's largest fall from an earlier close, as a share of that close: 0.2 is 20%.",
    args: {
      probability: t.arg.float({
        required: true,
        description: "Above 0 and below 1: 5% of paths fall further than at 0.95.",
      }),
      ...horizonArgument,
    },
    async resolve(simulation, { probability, horizon }, context) {
      checkBetween("probability", probability, 0, 1);
      return drawdownQuantile(await outcomesAt(context, simulation, horizon), probability);
    },
  }),
  touchProbability: t.field({
    ...COMPUTED,
    type: EstimateType,
    description: "The chance that some close reaches a price. Moves within a day are not simulated.",
    args: {
      price: t.arg.float({ required: true, description: "Above or below `startPrice`, in its units." }),
      ...horizonArgument,
    },
    async resolve(simulation, { price, horizon }, context) {
      const level = Math.log(checkBetween("price", price, 0, Infinity) / simulation.request.startPrice);
      return chanceOfTouching(await outcomesAt(context, simulation, horizon), level);
    },
  }),
}));

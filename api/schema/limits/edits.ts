import { checkLimits, deleteLimit, saveLimit } from "../../services/limits/limits.ts";
import { builder, COMPUTED } from "../builder.ts";
import { TagInput } from "../portfolio/positions.ts";
import { MoveInput, StressSpanType } from "../portfolio/stress.ts";
import { LimitMeasureType, LimitRef, ofPortfolio, portfolioArgument } from "./limit.ts";

const SaveLimitInput = builder.inputType("SaveLimitInput", {
  description:
    "Give a `portfolio`, alone or with one of `tag` and `symbol`; or a `symbol` alone. Every measure but " +
    "LOSS_BEYOND_VAR needs one of `amount` and `share`.",
  fields: (t) => ({
    portfolio: t.string({ description: "The name of a stored portfolio." }),
    tag: t.field({ type: TagInput, description: "Limits the positions that have this tag." }),
    symbol: t.string({ description: "Limits the positions in this series, or without `portfolio` the series itself." }),
    name: t.string({
      description:
        "Saving under a name that the portfolio or series has replaces that limit. If left out, its `description`.",
    }),
    measure: t.field({ type: LimitMeasureType, required: true, description: "What is limited." }),
    amount: t.float({ description: "The most that is allowed, in the portfolio's money. Positive." }),
    share: t.float({
      description: "The same as a share of the whole portfolio's value, or of the price of a series alone: 0.02 is 2%.",
    }),
    confidence: t.float({ description: "Of the VaR or ES, from 0.5 to below 1. If left out, 0.99." }),
    horizon: t.int({ description: "For VALUE_AT_RISK and EXPECTED_SHORTFALL, in days. If left out, 1." }),
    span: t.field({ type: StressSpanType, description: "For STRESS_LOSS: a named replay." }),
    from: t.field({ type: "Date", description: "For STRESS_LOSS: the close that a replay starts from." }),
    to: t.field({ type: "Date", description: "And the close that it ends at." }),
    moves: t.field({ type: [MoveInput], description: "For STRESS_LOSS: a shock, of up to 20 moves." }),
    spread: t.boolean({ description: "Whether `moves` spread to the other holdings. If left out, they do." }),
    staleAfterDays: t.int({
      description: "A series is stale once it lacks the closes of so many past trading days: 1 to 100. If left out, 2.",
    }),
  }),
});

builder.mutationFields((t) => ({
  saveLimit: t.field({
    ...COMPUTED,
    type: LimitRef,
    description:
      "Sets a risk limit and checks it. From then on it is checked whenever its data or positions change, and each day.",
    args: { input: t.arg({ type: SaveLimitInput, required: true, description: "The limit." }) },
    async resolve(_root, { input }, context) {
      const saved = await saveLimit(context, input);
      return (await checkLimits(context, { id: saved.id }))[0] ?? saved;
    },
  }),
  checkLimits: t.field({
    ...COMPUTED,
    type: [LimitRef],
    description: "Brings the limits up to date and returns them, for a script that cannot wait for the queue to do so.",
    args: portfolioArgument,
    resolve: async (_root, { portfolio }, context) => checkLimits(context, await ofPortfolio(context, portfolio)),
  }),
  deleteLimit: t.id({
    description: "Removes a risk limit, and returns its id. Its alerts end, and stay.",
    args: { id: t.arg.id({ required: true, description: "The limit's id." }) },
    resolve: (_root, { id }, context) => deleteLimit(context, id),
  }),
}));

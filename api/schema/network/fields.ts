import type { Day } from "../../../domain/calendar/day.ts";
import type { Interval } from "../../../domain/network/graph.ts";
import { frequencyOfMembers } from "../../services/frequency.ts";
import { indexOf, type Member } from "../../services/members.ts";
import { builder, type ObjectType } from "../builder.ts";
import { IndexType } from "../refs.ts";
import { addFrequencyField } from "../series/frequency.ts";

export const IntervalType = builder.objectRef<Interval>("NetworkInterval").implement({
  description:
    "A bootstrap interval for the true value of a figure. It allows for the bias that noise gives to shares, so the " +
    "estimate may lie above it.",
  fields: (t) => ({
    lower: t.exposeFloat("lower", { description: "Its lower end, in the units of the figure." }),
    upper: t.exposeFloat("upper", { description: "Its upper end, in the same units." }),
  }),
});

export const NEEDS_BOOTSTRAP = "Null unless the spillover network was built with `bootstrap`.";

/** The fields of every type that stands for one market. */
export function addMemberFields<Shape extends { readonly member: Member }>(type: ObjectType<Shape>): void {
  builder.objectFields(type, (t) => ({
    symbol: t.string({ description: "The symbol of its series.", resolve: ({ member }) => member.symbol }),
    index: t.field({
      type: IndexType,
      description: "The series as it is now.",
      resolve: ({ member }, _args, context) => indexOf(context, member),
    }),
  }));
}

type Fitted = {
  readonly request: { readonly spec: object; readonly members: readonly Member[]; readonly to?: Day | null };
  readonly payload: { readonly reusedFits: readonly string[] };
};

/** The fields of every result that may fit each market's own model. `specField` names the one for its settings. */
export function addMethodFields<Shape extends Fitted>(type: ObjectType<Shape>, specField = "method"): void {
  addFrequencyField(type, ({ request }, context) => frequencyOfMembers(context, request.members, request.to));
  builder.objectFields(type, (t) => ({
    [specField]: t.field({
      type: "JSON",
      description: "The kind and settings of the method that finds spillovers, with every default filled in.",
      resolve: ({ request }) => request.spec,
    }),
    reusedFits: t.stringList({
      description: "The symbols whose ARMA-GARCH fits were all taken from earlier work on the same data and windows.",
      resolve: ({ payload }) => payload.reusedFits,
    }),
  }));
}

import type { CombinationSpec } from "../baselines/combination-spec.ts";
import { checkInteger, checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import type { ModelDefinition, ModelSpec } from "../forecasting/forecaster.ts";
import { targetInput } from "../forecasting/targets.ts";
import { sliceHistory } from "../series/history.ts";
import { definitionOf, type ModelInput, resolveModel } from "./catalog.ts";

const MAX_MODELS = 20;
const MAX_DEPTH = 2;
const HOLD_OUT = { least: 20, usual: 250, most: 5_000 };

/** Counts the models as users wrote them, before any is looked at, so that a huge or deep list is refused at once. */
function checkSize(members: readonly ModelInput[], depth = 1): number {
  checkLimit("The nesting of combinations", depth, MAX_DEPTH);
  if (members.length === 0) throw new DomainError("EMPTY_LIST", "A combination has no members. Give at least one.");
  let count = 0;
  for (const { combination } of members) {
    count += combination ? checkSize((combination as { members?: ModelInput[] }).members ?? [], depth + 1) : 1;
    checkLimit("The number of models in a combination", count, MAX_MODELS);
  }
  return count;
}

function ofMembers<Value>(spec: CombinationSpec, ask: (definition: ModelDefinition, member: ModelSpec) => Value) {
  return spec.members.map((member) => ask(definitionOf(member), member));
}

/** The fewest days on which every member can be fitted. */
function memberDays(spec: CombinationSpec): number {
  return Math.max(...ofMembers(spec, (definition, member) => definition.minimumDays(member)));
}

/** How many of a sample's days the members are fitted to before the rest are held out to learn weights on. */
export function trialDays(spec: CombinationSpec, days: number): number {
  return days - Math.min(spec.holdOut, days - memberDays(spec), Math.ceil(days / 2));
}

export const combinationDefinition: ModelDefinition<CombinationSpec> = {
  kind: "combination",
  resolve({ members = [], weighting = "LEAST_LOSS", holdOut }) {
    // Until they are resolved, the members are as users wrote them.
    const given = members as readonly object[] as readonly ModelInput[];
    checkSize(given);
    if (weighting === "EQUAL" && holdOut !== undefined) {
      throw new DomainError("UNSUPPORTED_OPTION", "EQUAL weights are not learned, so there is no holdOut to set.");
    }
    const days = checkInteger("holdOut", holdOut ?? HOLD_OUT.usual, HOLD_OUT.least, HOLD_OUT.most);
    const spec: CombinationSpec = {
      kind: "combination",
      members: given.map(resolveModel),
      weighting,
      holdOut: weighting === "EQUAL" ? 0 : days,
    };
    if (combinationDefinition.targets(spec).length > 0) return spec;
    throw new DomainError("UNSUPPORTED_TARGET", "The members of a combination must share a target; these have none.");
  },
  describe: (spec) =>
    `Combination of ${ofMembers(spec, (definition, member) => definition.describe(member)).join(" + ")}`,
  targets: (spec) =>
    ofMembers(spec, (definition, member) => definition.targets(member)).reduce((shared, more) =>
      shared.filter((target) => more.includes(target)),
    ),
  needs: (spec, target) => [
    ...new Set([
      ...ofMembers(spec, (definition, member) => definition.needs(member, target)).flat(),
      targetInput(target),
    ]),
  ],
  wants: (spec) => [...new Set(ofMembers(spec, (definition, member) => definition.wants?.(member) ?? []).flat())],
  minimumDays: (spec) => memberDays(spec) + Math.min(spec.holdOut, HOLD_OUT.least),
  checkFit(spec, history, horizon) {
    const earlier = sliceHistory(history, 0, trialDays(spec, history.days.length));
    ofMembers(spec, (definition, member) => {
      definition.checkFit?.(member, history, horizon);
      definition.checkFit?.(member, earlier, 1);
    });
  },
  runsOn: (spec) =>
    ofMembers(spec, (definition, member) => definition.runsOn(member)).includes("runner") ? "runner" : "functions",
  trainsForHorizon: (spec) =>
    ofMembers(spec, (definition, member) => definition.trainsForHorizon?.(member)).includes(true),
};

import { checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import type { ModelDefinition } from "../forecasting/definition.ts";
import { fill, type Given, INT, listOf, setting } from "../forecasting/settings.ts";
import { targetInput } from "../forecasting/targets.ts";
import { sliceHistory } from "../series/history.ts";
import { combinationForecaster } from "./combination.ts";
import { type Catalog, type CombinationSpec, memberDays, trialDays, WEIGHTING } from "./combination-spec.ts";

const MAX_MODELS = 20;
const MAX_DEPTH = 2;
const LEAST_HOLD_OUT = 20;

/** A member as users write it. */
interface Member {
  readonly combination?: { readonly members?: readonly Member[] } | null;
}

const settings = {
  members: setting(
    listOf<Member>({ name: "ModelSpec" }),
    "Up to 20 models in all. A member may be a combination of single models.",
    { required: true },
  ),
  weighting: setting(WEIGHTING, "How the weights are set.", { default: "LEAST_LOSS" }),
  holdOut: setting(
    INT,
    "Days that the weights are learned on, from 20 to 5,000, and at most half the sample. %s if left out.",
    { fallback: 250, range: [LEAST_HOLD_OUT, 5_000] },
  ),
};

/** Counts the models before any is looked at, so that a huge or deep list is refused at once. */
function checkCount(members?: readonly Member[], depth = 1): number {
  checkLimit("The nesting of combinations", depth, MAX_DEPTH);
  if (!members?.length) throw new DomainError("EMPTY_LIST", "A combination has no members. Give at least one.");
  let count = 0;
  for (const { combination } of members) {
    count += combination ? checkCount(combination.members, depth + 1) : 1;
    checkLimit("The number of models in a combination", count, MAX_MODELS);
  }
  return count;
}

export function combinationDefinition(catalog: Catalog): ModelDefinition<CombinationSpec> {
  const { definitionOf, resolveModel } = catalog;
  const targets = ({ members }: CombinationSpec) =>
    members
      .map((member) => definitionOf(member).targets(member))
      .reduce((shared, more) => shared.filter((target) => more.includes(target)));

  return {
    kind: "combination",
    summary: "A weighted mean of other models.",
    description:
      "A weighted mean of forecasts. At each fit the weights are learned from one-day errors on the sample's last " +
      "days, made by members that were fitted without those days.",
    settings,
    example: { members: [{ garch: {} }, { ewma: {} }] },
    resolve(given: Given<CombinationSpec>, target) {
      if (given.weighting === "EQUAL" && given.holdOut != null) {
        throw new DomainError("UNSUPPORTED_OPTION", "EQUAL weights are not learned, so there is no holdOut to set.");
      }
      const { members, weighting, holdOut } = fill(settings, given);
      checkCount(members);
      const spec: CombinationSpec = {
        kind: "combination",
        members: members.map((member) => resolveModel(member, target)),
        weighting,
        holdOut: weighting === "EQUAL" ? 0 : holdOut,
      };
      if (targets(spec).length > 0) return spec;
      throw new DomainError("UNSUPPORTED_TARGET", "The members of a combination must share a target; these have none.");
    },
    asGiven: ({ members, weighting, holdOut }) => ({
      members: members.map(catalog.modelInputOf),
      weighting,
      holdOut: weighting === "EQUAL" ? null : holdOut,
    }),
    describe: ({ members }) =>
      `Combination of ${members.map((member) => definitionOf(member).describe(member)).join(" + ")}`,
    targets,
    needs: ({ members }, target) => [
      ...new Set([...members.flatMap((member) => definitionOf(member).needs(member, target)), targetInput(target)]),
    ],
    wants: ({ members }) => [...new Set(members.flatMap((member) => definitionOf(member).wants?.(member) ?? []))],
    needsDaily: ({ members }) => members.map((member) => definitionOf(member).needsDaily?.(member)).find(Boolean),
    minimumDays: (spec) => memberDays(catalog, spec) + Math.min(spec.holdOut, LEAST_HOLD_OUT),
    checkFit(spec, history, horizon) {
      const earlier = sliceHistory(history, 0, trialDays(catalog, spec, history.days.length));
      for (const member of spec.members) {
        definitionOf(member).checkFit?.(member, history, horizon);
        definitionOf(member).checkFit?.(member, earlier, 1);
      }
    },
    runsOn: ({ members }) =>
      members.some((member) => definitionOf(member).runsOn(member) === "runner") ? "runner" : "functions",
    trainsForHorizon: ({ members }) => members.some((member) => definitionOf(member).trainsForHorizon?.(member)),
    ignored({ members, weighting, holdOut }) {
      const isChosen = weighting !== settings.weighting.default || holdOut !== settings.holdOut.fallback;
      const own = members.length === 1 && isChosen ? ["`weighting` and `holdOut`, since there is one member"] : [];
      return [...own, ...members.flatMap((member) => definitionOf(member).ignored?.(member) ?? [])];
    },
    forecaster: (registry) => combinationForecaster(catalog, registry),
  };
}

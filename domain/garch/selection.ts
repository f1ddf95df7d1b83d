import { checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { fill } from "../forecasting/settings.ts";
import { type GarchSelection, type GarchSpec, garchSpec, orderFault, selectionSettings } from "./spec.ts";

const MAX_CANDIDATES = 100;

/** The setting that each list of a selection varies. */
const VARIED = {
  processes: "process",
  distributions: "distribution",
  archOrders: "archOrder",
  garchOrders: "garchOrder",
  arOrders: "arOrder",
  maOrders: "maOrder",
} as const;

const LISTS = Object.keys(VARIED) as (keyof typeof VARIED)[];

/** Fills in the criterion, drops repeats, and refuses a selection that says nothing or contradicts its spec. */
export function resolveSelection(spec: GarchSpec, input: Partial<GarchSelection>): GarchSelection {
  const given = LISTS.filter((list) => input[list] != null);
  if (given.length === 0) {
    throw new DomainError(
      "EMPTY_SELECTION",
      "select has nothing to choose from. Give at least one list, as in select: { processes: [GARCH, GJR] }.",
    );
  }
  const lists = given.map((list) => {
    const setting = VARIED[list];
    const values = [...new Set<unknown>(input[list])];
    if (values.length === 0)
      throw new DomainError("EMPTY_SELECTION", `select.${list} is empty. Fill it or leave it out.`);
    if (spec[setting] !== garchSpec()[setting]) {
      throw new DomainError("UNSUPPORTED_OPTION", `Give either ${setting} or select.${list}, not both.`);
    }
    return [list, values] as const;
  });
  const count = lists.reduce((product, [, values]) => product * values.length, 1);
  checkLimit("The number of candidate models", count, MAX_CANDIDATES);
  return { criterion: fill(selectionSettings, input).criterion, ...Object.fromEntries(lists) };
}

/** Every combination of a selection's lists; without one, the spec itself. */
export function combinationsOf({ select, ...plain }: GarchSpec): GarchSpec[] {
  return LISTS.reduce<GarchSpec[]>(
    (specs, list) =>
      specs.flatMap((spec) => select?.[list]?.map((value) => ({ ...spec, [VARIED[list]]: value })) ?? spec),
    [plain],
  );
}

/** The combinations that exist: FIGARCH, for one, has no second lag. */
export function candidatesOf(spec: GarchSpec): GarchSpec[] {
  return combinationsOf(spec).filter((candidate) => !orderFault(candidate));
}

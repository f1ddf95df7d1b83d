import { DomainError } from "../errors.ts";
import { mean } from "../numerics/statistics.ts";
import { type ShareTable, shareTable } from "./graph.ts";

export interface NodeGroup {
  readonly name: string;
  /** Its markets' places in the network. */
  readonly places: readonly number[];
}

const OTHERS = "(other)";

/** Checks that no market is in two groups, and gathers those that are in none into a last group. */
export function completeGroups(given: readonly NodeGroup[], symbols: readonly string[]): NodeGroup[] {
  if (given.length === 0) throw new DomainError("EMPTY_LIST", "Give at least one group.");
  const groupOf = new Map<number, string>();
  const names = new Set([OTHERS]);
  for (const { name, places } of given) {
    const quoted = JSON.stringify(name.slice(0, 80));
    if (name.trim() === "" || names.has(name)) {
      throw new DomainError("BAD_GROUPS", `A group cannot be named ${quoted}: each needs a name of its own.`);
    }
    if (places.length === 0) throw new DomainError("BAD_GROUPS", `The group ${quoted} has no symbols. Leave it out.`);
    names.add(name);
    for (const place of places) {
      if (groupOf.has(place)) {
        const message = `${symbols[place]} is in ${groupOf.get(place)} and again in ${quoted}. A market can be in one group only.`;
        throw new DomainError("BAD_GROUPS", message);
      }
      groupOf.set(place, quoted);
    }
  }
  const rest = [...symbols.keys()].filter((place) => !groupOf.has(place));
  return rest.length > 0 ? [...given, { name: OTHERS, places: rest }] : [...given];
}

/** Cell (G, H) is the share of variance that the average market of G gets from all those of H, so rows keep their sum. */
export function groupTable({ size, shares }: ShareTable, groups: readonly NodeGroup[]): ShareTable {
  const cells = new Float64Array(groups.length ** 2);
  groups.forEach((receiving, g) => {
    groups.forEach((giving, h) => {
      let total = 0;
      for (const target of receiving.places)
        for (const source of giving.places) total += shares[target * size + source];
      cells[g * groups.length + h] = total / receiving.places.length;
    });
  });
  return shareTable(cells);
}

/** The part of a total that crosses the groups' borders when it is spread evenly over all pairs, as chance is. */
export function crossingShare(groups: readonly NodeGroup[], size: number): number {
  return mean(groups.map(({ places }) => (size - places.length) / (size - 1)));
}

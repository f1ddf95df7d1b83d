import { DomainError } from "../../../domain/errors.ts";
import { completeGroups, type NodeGroup } from "../../../domain/network/groups.ts";
import { firstFew } from "../../../domain/series/findings.ts";
import type { Context } from "../../context.ts";
import type { Member } from "../members.ts";
import { loadPositions, requirePortfolio } from "../portfolio/portfolios.ts";
import { placeOf } from "./views.ts";

/** Either `groups`, or `tag` with `portfolio`. */
export interface GroupArguments {
  readonly groups?: readonly { readonly name: string; readonly symbols: readonly string[] }[] | null;
  readonly portfolio?: string | null;
  readonly tag?: string | null;
}

type Tagged = { readonly symbol?: string; readonly tags: readonly { readonly key: string; readonly value: string }[] };

/** A group for each value of a tag, with those of `members` that some position so tagged holds. */
function groupsByTag(positions: readonly Tagged[], tag: string, members: readonly Member[]): NodeGroup[] {
  const places = new Map(members.map(({ symbol }, place) => [symbol, place]));
  const byValue = new Map<string, Set<number>>();
  for (const { symbol = "", tags } of positions) {
    const value = tags.find(({ key }) => key === tag)?.value;
    const place = places.get(symbol);
    if (value !== undefined && place !== undefined)
      byValue.set(value, (byValue.get(value) ?? new Set<number>()).add(place));
  }
  if (byValue.size > 0) return [...byValue].map(([name, held]) => ({ name, places: [...held] }));
  const keys = [...new Set(positions.flatMap(({ tags }) => tags.map(({ key }) => key)))];
  throw new DomainError(
    "BAD_GROUPS",
    `No position in these markets has the tag ${JSON.stringify(tag.slice(0, 80))}. ` +
      (keys.length > 0 ? `The portfolio's tags are ${firstFew(keys, String, 10)}.` : "The portfolio has no tags."),
  );
}

/** `held` are the positions of a portfolio's own network, whose tags need no `portfolio`. */
export async function groupsOf(
  context: Context,
  members: readonly Member[],
  { groups, portfolio, tag }: GroupArguments,
  held?: readonly Tagged[],
): Promise<NodeGroup[]> {
  const symbols = members.map(({ symbol }) => symbol);
  if (groups && portfolio == null && tag == null) {
    const placed = groups.map(({ name, symbols }) => ({ name, places: symbols.map((each) => placeOf(members, each)) }));
    return completeGroups(placed, symbols);
  }
  const positions = portfolio == null ? held : await loadPositions(context, await requirePortfolio(context, portfolio));
  if (!groups && positions && tag != null) return completeGroups(groupsByTag(positions, tag, members), symbols);
  throw new DomainError(
    "BAD_GROUPS",
    "Give either `groups`, or a `portfolio` and the `tag` that groups its positions.",
  );
}

import { connectednessOf, type Edge, edgesOf, type Graph, shareTable, strongestEdges, weightOf } from "./graph.ts";

export interface EdgeChange {
  readonly source: number;
  readonly target: number;
  /** Null for a share of variance. */
  readonly lag: number | null;
  /** The edge's weights; 0 where NAR-GARCH has no link. */
  readonly before: number;
  readonly after: number;
}

/** The `count` edges of either graph that changed most, the largest change first. */
export function edgeChanges(earlier: Graph, later: Graph, count = Infinity): EdgeChange[] {
  if (earlier.kind === "dieboldYilmaz" && later.kind === "dieboldYilmaz") {
    const rises = shareTable(later.shares.map((share, at) => share - earlier.shares[at]));
    return strongestEdges(rises, count).map(({ source, target }) => {
      const [before, after] = [earlier, later].map((graph) => weightOf(graph, source, target, 1));
      return { source, target, lag: null, before, after };
    });
  }
  const changes = new Map<number, EdgeChange>();
  const enter = ({ source, target, link, weight }: Edge, side: "before" | "after") => {
    const lag = link?.lag ?? null;
    const key = ((lag ?? 0) * later.size + target) * later.size + source;
    changes.set(key, { source, target, lag, before: 0, after: 0, ...changes.get(key), [side]: weight });
  };
  for (const edge of edgesOf(earlier)) enter(edge, "before");
  for (const edge of edgesOf(later)) enter(edge, "after");
  return [...changes.values()]
    .sort((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before))
    .slice(0, count);
}

/** The later graph's figures less the earlier one's, by market. */
export function nodeChanges(earlier: Graph, later: Graph): { toOthers: number; fromOthers: number }[] {
  const [before, after] = [earlier, later].map(connectednessOf);
  return after.toOthers.map((to, i) => ({
    toOthers: to - before.toOthers[i],
    fromOthers: after.fromOthers[i] - before.fromOthers[i],
  }));
}

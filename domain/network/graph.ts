import type { Day } from "../calendar/day.ts";
import { zeros } from "../numerics/small-matrix.ts";
import { sum } from "../numerics/statistics.ts";

/** A NAR-GARCH link. Markets are named by their place in the network. */
export interface Link {
  readonly source: number;
  readonly target: number;
  readonly lag: number;
  readonly sameDay: boolean;
  readonly coefficient: number;
  readonly coefficientPValue: number;
  readonly tailCorrelation: number;
  readonly tailPValue: number;
}

/** A network at one time, in typed arrays because a rolling network stores thousands. */
export type Graph =
  | { readonly kind: "narGarch"; readonly size: number; readonly lags: number; readonly links: Float64Array }
  /** `shares[target * size + source]`. */
  | { readonly kind: "dieboldYilmaz"; readonly size: number; readonly shares: Float64Array };

/** A graph, and the days that it was found on. */
export interface Frame {
  readonly firstDay: Day;
  readonly lastDay: Day;
  readonly graph: Graph;
}

export interface Edge {
  readonly source: number;
  readonly target: number;
  /** The tail correlation of a link, or a share of variance. */
  readonly weight: number;
  readonly link?: Link;
}

const LINK_WIDTH = 8;

export function packLinks(links: readonly Link[]): Float64Array {
  return Float64Array.from(
    links.flatMap((link) => [
      ...[link.source, link.target, link.lag, Number(link.sameDay)],
      ...[link.coefficient, link.coefficientPValue, link.tailCorrelation, link.tailPValue],
    ]),
  );
}

export function unpackLinks(packed: Float64Array): Link[] {
  return Array.from({ length: packed.length / LINK_WIDTH }, (_, i) => {
    const [source, target, lag, sameDay, coefficient, coefficientPValue, tailCorrelation, tailPValue] = packed.subarray(
      i * LINK_WIDTH,
      (i + 1) * LINK_WIDTH,
    );
    return { source, target, lag, sameDay: sameDay === 1, coefficient, coefficientPValue, tailCorrelation, tailPValue };
  });
}

/** By target, then source, then lag. */
export function edgesOf(graph: Graph): Edge[] {
  if (graph.kind === "narGarch") {
    return unpackLinks(graph.links).map((link) => ({
      source: link.source,
      target: link.target,
      weight: link.tailCorrelation,
      link,
    }));
  }
  const { size, shares } = graph;
  return Array.from(shares, (weight, at) => ({ source: at % size, target: Math.floor(at / size), weight })).filter(
    ({ source, target }) => source !== target,
  );
}

/** The weight of one edge, or 0 where there is none. */
export function weightOf(graph: Graph, source: number, target: number, lag: number): number {
  if (graph.kind === "dieboldYilmaz") return graph.shares[target * graph.size + source];
  const link = unpackLinks(graph.links).find(
    (each) => each.source === source && each.target === target && each.lag === lag,
  );
  return link?.tailCorrelation ?? 0;
}

export function strongestFirst<Item extends Edge>(edges: readonly Item[]): Item[] {
  return edges.toSorted((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
}

export const squareOfZeros = (size: number) => zeros(size).map(() => zeros(size));

/** [target][source]: the sign of the link at `lag`, or the share of variance with a market's own on the diagonal. */
export function adjacencyOf(graph: Graph, lag: number): number[][] {
  const { size } = graph;
  if (graph.kind === "dieboldYilmaz") {
    return zeros(size).map((_, target) => Array.from(graph.shares.subarray(target * size, (target + 1) * size)));
  }
  const signs = squareOfZeros(size);
  for (const link of unpackLinks(graph.links)) {
    if (link.lag === lag) signs[link.target][link.source] = Math.sign(link.tailCorrelation);
  }
  return signs;
}

/** [target][source], zero on the diagonal: the share of variance, or 1 for a link at any lag. */
function flowsOf(graph: Graph): number[][] {
  if (graph.kind === "dieboldYilmaz") return adjacencyOf(graph, 1).map((row, target) => row.with(target, 0));
  const flows = squareOfZeros(graph.size);
  for (const { source, target } of unpackLinks(graph.links)) flows[target][source] = 1;
  return flows;
}

/** [target][source]: what the source gives to the target, less what it gets back. */
export function netPairwiseOf(graph: Graph): number[][] {
  const flows = flowsOf(graph);
  return flows.map((row, target) => row.map((flow, source) => flow - flows[source][target]));
}

export interface Connectedness {
  readonly toOthers: number[];
  readonly fromOthers: number[];
  /** From 0 to 1: the mean share of variance that comes from others, or the share of ordered pairs with a link. */
  readonly total: number;
}

export function connectednessOf(graph: Graph): Connectedness {
  const { size } = graph;
  const flows = flowsOf(graph);
  const fromOthers = flows.map(sum);
  return {
    fromOthers,
    toOthers: flows.map((_, source) => sum(flows.map((row) => row[source]))),
    total: sum(fromOthers) / (graph.kind === "narGarch" ? size * (size - 1) : size),
  };
}

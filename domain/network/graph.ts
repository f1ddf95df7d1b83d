import type { Day } from "../calendar/day.ts";
import { checkBetween } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { zeros } from "../numerics/small-matrix.ts";
import { sum } from "../numerics/statistics.ts";
import { needsShares } from "./spec.ts";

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
  | ShareTable;

export interface ShareTable {
  readonly kind: "dieboldYilmaz";
  readonly size: number;
  /** At `target * size + source`. */
  readonly shares: Float64Array;
  /** Only where a bootstrap was asked for. */
  readonly uncertainty?: Uncertainty;
}

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export type IntervalColumns = { readonly [End in keyof Interval]: Float64Array };

export interface Uncertainty {
  /** The samples that had a fit. */
  readonly draws: number;
  readonly total: Interval;
  /** By market. */
  readonly toOthers: IntervalColumns;
  readonly fromOthers: IntervalColumns;
  readonly net: IntervalColumns;
  /** These three are laid out as `shares` is. */
  readonly edges: IntervalColumns;
  readonly pValues: Float64Array;
  readonly qValues: Float64Array;
}

export const shareTable = (shares: Float64Array): ShareTable => ({
  kind: "dieboldYilmaz",
  size: Math.sqrt(shares.length),
  shares,
});

export const uncertaintyOf = (graph: Graph): Uncertainty | undefined =>
  graph.kind === "dieboldYilmaz" ? graph.uncertainty : undefined;

export const intervalAt = ({ lower, upper }: IntervalColumns, at: number): Interval => ({
  lower: lower[at],
  upper: upper[at],
});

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
  readonly bootstrap?: Interval & { readonly pValue: number; readonly qValue: number };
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

/** The edge at a place of `shares`. */
function shareEdge({ size, shares, uncertainty }: ShareTable, at: number): Edge {
  const edge = { source: at % size, target: Math.floor(at / size), weight: shares[at] };
  if (!uncertainty) return edge;
  const { edges, pValues, qValues } = uncertainty;
  return { ...edge, bootstrap: { ...intervalAt(edges, at), pValue: pValues[at], qValue: qValues[at] } };
}

/** The places in `shares` that are off the diagonal, and that `isKept` takes. */
function edgePlaces({ size, shares }: ShareTable, isKept: (at: number) => boolean = () => true): number[] {
  const places: number[] = [];
  for (let at = 0; at < shares.length; at++) if (at % (size + 1) !== 0 && isKept(at)) places.push(at);
  return places;
}

/** By target, then source, then lag. */
export function edgesOf(graph: Graph): Edge[] {
  if (graph.kind === "dieboldYilmaz") return edgePlaces(graph).map((at) => shareEdge(graph, at));
  return unpackLinks(graph.links).map((link) => ({
    source: link.source,
    target: link.target,
    weight: link.tailCorrelation,
    link,
  }));
}

/** Edges that are made as they are read: 500 markets have a quarter of a million. */
export interface Edges extends Iterable<Edge> {
  readonly length: number;
}

const edgesAt = (table: ShareTable, places: readonly number[]): Edges => ({
  length: places.length,
  *[Symbol.iterator]() {
    for (const at of places) yield shareEdge(table, at);
  },
});

/** The edges that stand out from noise at a false-discovery rate; all of them where that is null. */
export function keptEdges(graph: Graph, falseDiscoveryRate: number | null = null): Edges {
  if (falseDiscoveryRate === null)
    return graph.kind === "narGarch" ? edgesOf(graph) : edgesAt(graph, edgePlaces(graph));
  checkBetween("falseDiscoveryRate", falseDiscoveryRate, 0, 1);
  if (graph.kind === "narGarch" || !graph.uncertainty) {
    throw new DomainError(
      "NO_BOOTSTRAP",
      "These edges have no bootstrap p-values. Call `buildNetwork` with `dieboldYilmaz` and `bootstrap: {}`.",
    );
  }
  const { qValues } = graph.uncertainty;
  return edgesAt(
    graph,
    edgePlaces(graph, (at) => qValues[at] <= falseDiscoveryRate),
  );
}

/** The `count` edges with the largest weights, whatever their sign, the largest first. */
export function strongestEdges(graph: Graph, count: number): Edge[] {
  if (graph.kind === "narGarch") return strongestFirst(edgesOf(graph)).slice(0, count);
  const sizes = graph.shares.map((share, at) => (at % (graph.size + 1) === 0 ? 0 : Math.abs(share))).sort();
  const least = sizes[Math.max(sizes.length - count, 0)];
  const places = edgePlaces(graph, (at) => Math.abs(graph.shares[at]) >= least);
  places.sort((a, b) => Math.abs(graph.shares[b]) - Math.abs(graph.shares[a]));
  return [...edgesAt(graph, places.slice(0, count))];
}

/** The edges into a market and out of it. */
export function edgesAround(graph: Graph, market: number): Edge[] {
  if (graph.kind === "narGarch")
    return edgesOf(graph).filter(({ source, target }) => source === market || target === market);
  const { size } = graph;
  return [
    ...edgesAt(
      graph,
      edgePlaces(graph, (at) => at % size === market || Math.floor(at / size) === market),
    ),
  ];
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

/** A total of shares is at most about (size - 1) / size. Corrected, it can reach 1, as a total of links already can. */
export function correctedTotal({ kind, size }: Pick<Graph, "kind" | "size">, total: number): number {
  return kind === "narGarch" ? total : (total * size) / (size - 1);
}

/** Gabauer's (2021) pairwise index: the corrected total of two markets' corner of the table. */
export function pairwiseIndex({ size, shares }: ShareTable, i: number, j: number): number {
  const between = shares[i * size + j] + shares[j * size + i];
  return (2 * between) / (shares[i * size + i] + between + shares[j * size + j]) || 0;
}

/** `what` is the view that needs shares of variance. */
export function requireShares(graph: Graph, what: string): ShareTable {
  if (graph.kind === "dieboldYilmaz") return graph;
  throw needsShares(what);
}

/** What a chart needs of many graphs, with an entry for each. */
export interface GraphColumns {
  readonly totals: Float64Array;
  /** Both by market. */
  readonly toOthers: readonly Float64Array[];
  readonly fromOthers: readonly Float64Array[];
}

export function graphColumns(graphs: readonly Graph[]): GraphColumns {
  const summaries = graphs.map(connectednessOf);
  const markets = zeros(graphs[0].size);
  return {
    totals: Float64Array.from(summaries, ({ total }) => total),
    toOthers: markets.map((_, i) => Float64Array.from(summaries, ({ toOthers }) => toOthers[i])),
    fromOthers: markets.map((_, i) => Float64Array.from(summaries, ({ fromOthers }) => fromOthers[i])),
  };
}

import { type CsvCell, csvLines } from "../csv.ts";
import { DomainError } from "../errors.ts";
import {
  adjacencyOf,
  connectednessOf,
  type Edge,
  type Edges,
  type Graph,
  keptEdges,
  pairwiseIndex,
  requireShares,
  uncertaintyOf,
} from "./graph.ts";

/** What both formats say of an edge, with its GraphML type. */
type EdgeColumn = readonly [name: string, type: string, value: (edge: Edge) => CsvCell];

const WEIGHT: EdgeColumn = ["weight", "double", ({ weight }) => weight];
const BOOTSTRAP_COLUMNS = (["lower", "upper", "pValue", "qValue"] as const).map(
  (name): EdgeColumn => [name, "double", ({ bootstrap }) => bootstrap?.[name]],
);
const LINK_COLUMNS: readonly EdgeColumn[] = [
  ["sign", "int", ({ link }) => link && Math.sign(link.tailCorrelation)],
  ["lag", "int", ({ link }) => link?.lag],
  ["sameDay", "boolean", ({ link }) => link?.sameDay],
  ["coefficient", "double", ({ link }) => link?.coefficient],
  ["coefficientPValue", "double", ({ link }) => link?.coefficientPValue],
  ["tailPValue", "double", ({ link }) => link?.tailPValue],
];

function edgeColumns(graph: Graph): EdgeColumn[] {
  if (graph.kind === "narGarch") return [WEIGHT, ...LINK_COLUMNS];
  return graph.uncertainty ? [WEIGHT, ...BOOTSTRAP_COLUMNS] : [WEIGHT];
}

export type GraphTable = "EDGES" | "NODES" | "ADJACENCY" | "PAIRWISE";

export interface ExportOptions {
  readonly lag?: number;
  /** Keeps only the edges that stand out from noise. */
  readonly falseDiscoveryRate?: number | null;
}

/** A text whose lines are made as they are read. */
export interface GraphText {
  /** About. */
  readonly bytes: number;
  readonly lines: Iterable<string>;
}

const CELL_BYTES = { csv: 16, graphMl: 36 };

function* matrixRows(corner: string, symbols: readonly string[], rowOf: (i: number) => number[]): Generator<CsvCell[]> {
  yield [corner, ...symbols];
  for (const [i, symbol] of symbols.entries()) yield [symbol, ...rowOf(i)];
}

function* nodeRows(graph: Graph, symbols: readonly string[]): Generator<CsvCell[]> {
  const { toOthers, fromOthers } = connectednessOf(graph);
  const net = uncertaintyOf(graph)?.net;
  yield ["symbol", "toOthers", "fromOthers", "net", ...(net ? ["netLower", "netUpper"] : [])];
  for (const [i, symbol] of symbols.entries()) {
    yield [
      symbol,
      toOthers[i],
      fromOthers[i],
      toOthers[i] - fromOthers[i],
      ...(net ? [net.lower[i], net.upper[i]] : []),
    ];
  }
}

function* edgeRows(edges: Edges, columns: readonly EdgeColumn[], symbols: readonly string[]): Generator<CsvCell[]> {
  yield ["source", "target", ...columns.map(([name]) => name)];
  for (const edge of edges)
    yield [symbols[edge.source], symbols[edge.target], ...columns.map(([, , value]) => value(edge))];
}

export function graphCsv(
  graph: Graph,
  symbols: readonly string[],
  table: GraphTable,
  { lag = 1, falseDiscoveryRate = null }: ExportOptions = {},
): GraphText {
  if (falseDiscoveryRate !== null && table !== "EDGES") {
    throw new DomainError(
      "UNSUPPORTED_OPTION",
      "`falseDiscoveryRate` chooses edges. Set `table: EDGES`, or leave it out.",
    );
  }
  const textOf = (cells: number, rows: Iterable<CsvCell[]>) => ({
    bytes: cells * CELL_BYTES.csv,
    lines: csvLines(rows),
  });
  if (table === "PAIRWISE") {
    const shares = requireShares(graph, "pairwise index");
    const rowOf = (i: number) => symbols.map((_, j) => pairwiseIndex(shares, i, j));
    return textOf(graph.size ** 2, matrixRows("symbol", symbols, rowOf));
  }
  if (table === "ADJACENCY") {
    const matrix = adjacencyOf(graph, lag);
    return textOf(
      graph.size ** 2,
      matrixRows("target", symbols, (i) => matrix[i]),
    );
  }
  if (table === "NODES") return textOf(4 * graph.size, nodeRows(graph, symbols));
  const [edges, columns] = [keptEdges(graph, falseDiscoveryRate), edgeColumns(graph)];
  return textOf(edges.length * (1 + columns.length), edgeRows(edges, columns, symbols));
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" };

/** XML cannot hold most control characters even as references, so they are replaced. */
function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => ENTITIES[mark]).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

interface NamedNode {
  readonly symbol: string;
  readonly name: string | null;
}

const key = (owner: string, name: string, type: string) =>
  `  <key id="${name}" for="${owner}" attr.name="${name}" attr.type="${type}"/>\n`;
const data = (name: string, value: CsvCell) =>
  value == null ? "" : `<data key="${name}">${typeof value === "string" ? escapeXml(value) : value}</data>`;

function* graphMlLines(graph: Graph, nodes: readonly NamedNode[], edges: Edges, chance: number | null) {
  const { toOthers, fromOthers, total } = connectednessOf(graph);
  const columns = edgeColumns(graph);
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  yield* ["totalConnectedness", "totalUnderIndependence"].map((name) => key("graph", name, "double"));
  yield* ["label", "name"].map((name) => key("node", name, "string"));
  yield* ["toOthers", "fromOthers", "net"].map((name) => key("node", name, "double"));
  yield* columns.map(([name, type]) => key("edge", name, type));
  yield '  <graph id="network" edgedefault="directed">\n';
  yield `    ${data("totalConnectedness", total)}${data("totalUnderIndependence", chance)}\n`;
  for (const [i, { symbol, name }] of nodes.entries()) {
    const [to, from] = [toOthers[i], fromOthers[i]];
    const values = { label: symbol, name, toOthers: to, fromOthers: from, net: to - from };
    const content = Object.entries(values).map(([field, value]) => data(field, value));
    yield `    <node id="n${i}">${content.join("")}</node>\n`;
  }
  for (const edge of edges) {
    const content = columns.map(([name, , value]) => data(name, value(edge)));
    yield `    <edge source="n${edge.source}" target="n${edge.target}">${content.join("")}</edge>\n`;
  }
  yield "  </graph>\n</graphml>\n";
}

/** Node ids are n0, n1, ..., because GraphML allows few characters in an id. The symbol is the `label`. */
export function graphMl(
  graph: Graph,
  nodes: readonly NamedNode[],
  options: ExportOptions & { readonly totalUnderIndependence?: number | null } = {},
): GraphText {
  const edges = keptEdges(graph, options.falseDiscoveryRate);
  return {
    bytes: edges.length * (1 + edgeColumns(graph).length) * CELL_BYTES.graphMl,
    lines: graphMlLines(graph, nodes, edges, options.totalUnderIndependence ?? null),
  };
}

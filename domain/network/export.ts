import { type Cell, toCsv } from "../csv.ts";
import { DomainError } from "../errors.ts";
import {
  adjacencyOf,
  connectednessOf,
  type Edge,
  type Graph,
  keptEdges,
  pairwiseIndex,
  requireShares,
  uncertaintyOf,
} from "./graph.ts";

/** What both formats say of an edge, with its GraphML type. */
type EdgeColumn = readonly [name: string, type: string, value: (edge: Edge) => Cell];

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

export function graphCsv(
  graph: Graph,
  symbols: readonly string[],
  table: GraphTable,
  { lag = 1, falseDiscoveryRate = null }: ExportOptions = {},
): string {
  if (falseDiscoveryRate !== null && table !== "EDGES") {
    throw new DomainError(
      "UNSUPPORTED_OPTION",
      "`falseDiscoveryRate` chooses edges. Set `table: EDGES`, or leave it out.",
    );
  }
  if (table === "PAIRWISE") {
    const shares = requireShares(graph, "pairwise index");
    const rows = symbols.map((symbol, i) => [symbol, ...symbols.map((_, j) => pairwiseIndex(shares, i, j))]);
    return toCsv([["symbol", ...symbols], ...rows]);
  }
  if (table === "ADJACENCY") {
    return toCsv([["target", ...symbols], ...adjacencyOf(graph, lag).map((row, i) => [symbols[i], ...row])]);
  }
  if (table === "NODES") {
    const { toOthers, fromOthers } = connectednessOf(graph);
    const net = uncertaintyOf(graph)?.net;
    const rows = symbols.map((symbol, i) => [
      ...[symbol, toOthers[i], fromOthers[i], toOthers[i] - fromOthers[i]],
      ...(net ? [net.lower[i], net.upper[i]] : []),
    ]);
    return toCsv([["symbol", "toOthers", "fromOthers", "net", ...(net ? ["netLower", "netUpper"] : [])], ...rows]);
  }
  const columns = edgeColumns(graph);
  return toCsv([
    ["source", "target", ...columns.map(([name]) => name)],
    ...keptEdges(graph, falseDiscoveryRate).map((edge) => [
      symbols[edge.source],
      symbols[edge.target],
      ...columns.map(([, , value]) => value(edge)),
    ]),
  ]);
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" };

/** XML cannot hold most control characters even as references, so they are replaced. */
function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => ENTITIES[mark]).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

/** Node ids are n0, n1, ..., because GraphML allows few characters in an id. The symbol is the `label`. */
export function graphMl(
  graph: Graph,
  nodes: readonly { symbol: string; name: string | null }[],
  { falseDiscoveryRate }: ExportOptions = {},
): string {
  const { toOthers, fromOthers, total } = connectednessOf(graph);
  const columns = edgeColumns(graph);
  const key = (owner: string, name: string, type: string) =>
    `  <key id="${name}" for="${owner}" attr.name="${name}" attr.type="${type}"/>`;
  const data = (name: string, value: Cell) =>
    value == null ? "" : `<data key="${name}">${escapeXml(String(value))}</data>`;
  const nodeLines = nodes.map(({ symbol, name }, i) => {
    const values = {
      label: symbol,
      name,
      toOthers: toOthers[i],
      fromOthers: fromOthers[i],
      net: toOthers[i] - fromOthers[i],
    };
    const content = Object.entries(values).map(([field, value]) => data(field, value));
    return `    <node id="n${i}">${content.join("")}</node>`;
  });
  const edgeLines = keptEdges(graph, falseDiscoveryRate).map((edge) => {
    const content = columns.map(([name, , value]) => data(name, value(edge)));
    return `    <edge source="n${edge.source}" target="n${edge.target}">${content.join("")}</edge>`;
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    key("graph", "totalConnectedness", "double"),
    ...["label", "name"].map((name) => key("node", name, "string")),
    ...["toOthers", "fromOthers", "net"].map((name) => key("node", name, "double")),
    ...columns.map(([name, type]) => key("edge", name, type)),
    '  <graph id="network" edgedefault="directed">',
    `    ${data("totalConnectedness", total)}`,
    ...nodeLines,
    ...edgeLines,
    "  </graph>",
    "</graphml>\n",
  ].join("\n");
}

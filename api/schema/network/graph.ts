import { checkInteger } from "../../../domain/checks.ts";
import type { Centrality } from "../../../domain/network/centrality.ts";
import {
  adjacencyOf,
  connectednessOf,
  correctedTotal,
  edgesAround,
  keptEdges,
  netPairwiseOf,
  pairwiseIndex,
  strongestEdges,
  strongestFirst,
} from "../../../domain/network/graph.ts";
import { csvOf, graphMlOf, wholeText } from "../../services/network/exports.ts";
import { totalUnderIndependence } from "../../services/network/independence.ts";
import type { Network } from "../../services/network/networks.ts";
import {
  centralityOfView,
  checkLag,
  edgeViewsOf,
  type GraphView,
  nodesOf,
  placeOf,
  viewOf,
} from "../../services/network/views.ts";
import { builder, COMPUTED } from "../builder.ts";
import { NetworkEdgeType } from "./edge.ts";
import { NetworkNodeType } from "./node.ts";

const CentralityType = builder.objectRef<Centrality & { readonly symbol: string }>("NetworkCentrality").implement({
  description: "How central a market is. An edge counts by the size of its weight, summed over lags.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "The market." }),
    pageRank: t.exposeFloat("pageRank", {
      description:
        "Its influence: high where it moves markets that move others. From 0 to 1, and summing to 1 over all markets.",
    }),
    strength: t.exposeFloat("strength", {
      description: "The sum of the sizes of its edges' weights, in and out, in the units of `NetworkEdge.weight`.",
    }),
    betweenness: t.exposeFloat("betweenness", {
      description:
        "From 0 to 1: the share of other pairs whose shortest path passes through it. An edge is 1 / weight long.",
    }),
  }),
});

const Direction = builder.enumType("EdgeDirection", {
  description: "Which of a market's edges.",
  values: {
    INCOMING: { description: "From the markets that move it." },
    OUTGOING: { description: "To the markets that it moves." },
  } as const,
});

export const NetworkTable = builder.enumType("NetworkTable", {
  description: "A table of a spillover network.",
  values: {
    EDGES: { description: "A row for each edge." },
    NODES: { description: "A row for each market." },
    ADJACENCY: { description: "The adjacency matrix: rows receive, columns give." },
    PAIRWISE: { description: "The matrix of `pairwiseIndex`. Not for NAR-GARCH." },
  } as const,
});

export const lagArgument = builder.args((t) => ({
  lag: t.int({ defaultValue: 1, description: "From 1 to the `lags` of NAR-GARCH; 1 for Diebold-Yilmaz." }),
}));

const rateArgument = builder.args((t) => ({
  falseDiscoveryRate: t.float({
    description: "Above 0 and below 1: keep only the `significantEdges` at this rate. It needs a `bootstrap`.",
  }),
}));

export const NetworkGraphType = builder.interfaceRef<Network | GraphView>("NetworkGraph").implement({
  description:
    "Who moves whom over some days: a single spillover network, a frame of a rolling one, or a band of either.",
  resolveType: (source) => viewOf(source).type,
  fields: (t) => ({
    firstDate: t.field({
      type: "Date",
      description: "The first day that was used.",
      resolve: (source) => viewOf(source).firstDay,
    }),
    lastDate: t.field({
      type: "Date",
      description: "The last day that was used.",
      resolve: (source) => viewOf(source).lastDay,
    }),
    nodes: t.field({
      type: [NetworkNodeType],
      description: "The markets, in the order in which they were given.",
      resolve: (source) => nodesOf(viewOf(source)),
    }),
    edges: t.field({
      type: [NetworkEdgeType],
      description:
        "By target, source and lag. NAR-GARCH has the links that passed both tests; Diebold-Yilmaz has every pair.",
      resolve(source) {
        const view = viewOf(source);
        return edgeViewsOf(view, keptEdges(view.graph));
      },
    }),
    adjacency: t.field({
      type: t.listRef(t.listRef("Float")),
      description:
        "Row j, column h is the link from h to j, in the order of `nodes`: -1, 0 or 1 for NAR-GARCH, a share of 1 " +
        "for Diebold-Yilmaz, with a market's own share on the diagonal.",
      args: lagArgument,
      resolve(source, { lag }) {
        const { graph } = viewOf(source);
        return adjacencyOf(graph, checkLag(graph, lag ?? 1));
      },
    }),
    netPairwise: t.field({
      type: t.listRef(t.listRef("Float")),
      description:
        "Row j, column h is what h gives to j less what it gets back: in shares of 1 for Diebold-Yilmaz, and for " +
        "NAR-GARCH with 1 for a link at any lag. Column h sums to h's `net`.",
      resolve: (source) => netPairwiseOf(viewOf(source).graph),
    }),
    totalConnectedness: t.float({
      description:
        "From 0 to 1. Diebold-Yilmaz: the mean share of variance that is due to other markets. NAR-GARCH: the share " +
        "of ordered pairs with a link.",
      resolve: (source) => connectednessOf(viewOf(source).graph).total,
    }),
    totalUnderIndependence: t.float({
      nullable: true,
      description:
        "From 0 to 1: the `totalConnectedness` that this method is expected to report on as many days of markets that " +
        "are like these, but independent. Only what lies above it is evidence. Null where they would have no fit.",
      resolve: (source, _args, context) => totalUnderIndependence(context, viewOf(source)),
    }),
    correctedTotalConnectedness: t.float({
      description:
        "From 0 to 1 or just over, however many markets there are: the total times k / (k - 1) for k markets. For NAR-GARCH, " +
        "the total itself. It is not corrected for chance.",
      resolve(source) {
        const { graph } = viewOf(source);
        return correctedTotal(graph, connectednessOf(graph).total);
      },
    }),
    pairwiseIndex: t.field({
      type: t.listRef(t.listRef("Float")),
      nullable: true,
      description:
        "How closely two markets are tied, from 0 to 1 or just over: twice the shares that they give each other, over those " +
        "plus their own. Symmetric, with 1 on the diagonal. Null for NAR-GARCH.",
      resolve(source) {
        const { graph, members } = viewOf(source);
        return graph.kind === "narGarch"
          ? null
          : members.map((_, i) => members.map((_, j) => pairwiseIndex(graph, i, j)));
      },
    }),
    strongestEdges: t.field({
      type: [NetworkEdgeType],
      description: "The edges with the largest weights, whatever their sign.",
      args: { count: t.arg.int({ defaultValue: 10, description: "How many at most." }) },
      resolve(source, { count }) {
        const view = viewOf(source);
        return edgeViewsOf(view, strongestEdges(view.graph, checkInteger("count", count ?? 10, 0)));
      },
    }),
    neighbours: t.field({
      type: [NetworkEdgeType],
      description: "One market's edges, the strongest first.",
      args: {
        symbol: t.arg.string({ required: true, description: "One of the `nodes`." }),
        direction: t.arg({ type: Direction, description: "Both if left out." }),
      },
      resolve(source, { symbol, direction }) {
        const view = viewOf(source);
        const place = placeOf(view.members, symbol);
        return strongestFirst(
          edgeViewsOf(view, edgesAround(view.graph, place)).filter(
            (edge) =>
              (direction !== "INCOMING" && edge.source === place) ||
              (direction !== "OUTGOING" && edge.target === place),
          ),
        );
      },
    }),
    centrality: t.field({
      ...COMPUTED,
      type: [CentralityType],
      description: "Every market, the most influential first.",
      async resolve(source, _args, context) {
        const view = viewOf(source);
        return (await centralityOfView(context, view)).map((row) => ({
          ...row,
          symbol: view.members[row.node].symbol,
        }));
      },
    }),
    csv: t.string({
      description: "A table as CSV. A symbol that a spreadsheet would run as a formula gets a leading apostrophe.",
      args: {
        table: t.arg({ type: NetworkTable, defaultValue: "EDGES", description: "Which table." }),
        ...lagArgument,
        ...rateArgument,
      },
      resolve: (source, { table, lag, falseDiscoveryRate }, context) =>
        wholeText(context, csvOf(viewOf(source), table ?? "EDGES", { lag: lag ?? 1, falseDiscoveryRate })),
    }),
    graphMl: t.string({
      description: "The graph as GraphML, for Gephi, yEd, igraph or NetworkX. A node's `label` is its symbol.",
      args: rateArgument,
      resolve: async (source, args, context) => wholeText(context, await graphMlOf(context, viewOf(source), args)),
    }),
  }),
});

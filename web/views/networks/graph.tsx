import { type Query, useQuery } from "../../api/use-query.ts";
import { Chart } from "../../charts/chart.tsx";
import { flow, graphChart, heatMap, LEAST_SHARE } from "../../charts/network.ts";
import { count, pValue, share, shortPercent } from "../../format.ts";
import { type GraphFragment, type IntervalFragment, SignificantEdgesDocument } from "../../generated/graphql.ts";
import { SeriesName } from "../../parts/badges.tsx";
import { Card, QueryCard, type Tile } from "../../parts/card.tsx";
import { ParamSwitch } from "../../parts/controls.tsx";
import { Empty, unlessEmpty } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import type { Method } from "./method.tsx";

export const marketsOf = ({ nodes }: GraphFragment) => nodes.map(({ symbol, index }) => ({ symbol, ...index }));
export const heightFor = (markets: number) => Math.min(640, Math.max(340, 30 * markets));
const between = (interval?: IntervalFragment | null) =>
  interval && `${share(interval.lower)} to ${share(interval.upper)}`;

export const meaningOf = ({ signed }: Method) =>
  signed ? "the share of pairs with a link" : "the share of variance that comes from other markets";

/** A total is evidence only as far as it lies above that of independent markets, so the two stand together. */
export function totalTiles(graph: GraphFragment & { totalInterval?: IntervalFragment | null }): Tile[] {
  const [first] = graph.nodes.toSorted((a, b) => b.net - a.net);
  return [
    [
      "Connectedness",
      share(graph.totalConnectedness),
      between(graph.totalInterval) ?? `Of ${count(graph.nodes.length)} markets`,
    ],
    ["By chance", share(graph.totalUnderIndependence), "What independent markets would show"],
    ["Sends most", first.net > 0 ? first.symbol : "None", "Net of what it gets"],
  ];
}

/** Explains only the kinds of arrow that are there. */
function linksNote({ strongestEdges: edges }: GraphFragment): string {
  const kinds = [
    edges.some(({ weight }) => weight > 0) && "blue follows",
    edges.some(({ weight }) => weight < 0) && "orange moves against",
    edges.some(({ lag }) => (lag ?? 1) > 1) && "dashed is a later lag",
  ];
  return edges.length > 0 ? `The strongest links: ${kinds.filter(Boolean).join("; ")}` : "No link was found";
}

/** One table of spillovers: as a graph, as a heat map, and summed for each market. */
export function GraphCards({
  graph,
  method,
  query,
  lag,
}: {
  graph: GraphFragment;
  method: Method;
  query: Query<unknown>;
  lag: number;
}) {
  const { signed } = method;
  const shown = { frame: graph, markets: marketsOf(graph), signed };
  const height = heightFor(graph.nodes.length);
  const lags = Array.from({ length: method.lags }, (_, i) => [String(i + 1), `Lag ${i + 1}`] as const);
  const pageRanks = new Map(graph.centrality.map(({ symbol, pageRank }) => [symbol, pageRank]));
  const format = (value?: number | null) => flow(signed, value);
  return (
    <>
      <div className="pair">
        <Card
          title="Directed graph"
          note={
            signed
              ? linksNote(graph)
              : `The largest shares of ${shortPercent(LEAST_SHARE)} or more; a larger dot gives more`
          }
          queries={[query]}
        >
          <Chart label={`Who moves whom on ${graph.lastDate}`} figure={graphChart(shown)} height={height} />
        </Card>
        <Card
          title="Heat map"
          note={signed ? "The sign of each link" : "Share of the row's variance due to the column"}
          queries={[query]}
          tools={<ParamSwitch label="Lag" name="lag" options={lags} value={lag} />}
        >
          <Chart label={`Every pair on ${graph.lastDate}`} figure={heatMap(graph.adjacency, shown)} height={height} />
        </Card>
      </div>
      <Card
        title="Markets"
        note={`${signed ? "Counts of linked markets" : "Sums of shares of variance"}. Influence is PageRank.`}
        queries={[query]}
      >
        <Table
          rows={graph.nodes.map((node) => ({ ...node, ...node.index, pageRank: pageRanks.get(node.symbol) }))}
          file="Markets"
          columns={[
            { name: "Market", value: ({ symbol }) => symbol, show: (market) => <SeriesName series={market} linked /> },
            { name: "Gives", value: ({ toOthers }) => toOthers, format },
            { name: "Gets", value: ({ fromOthers }) => fromOthers, format },
            { name: "Net", value: ({ net }) => net, format, bars: true },
            Boolean(graph.nodes[0].netInterval) && {
              name: "Its interval",
              value: ({ netInterval }) => between(netInterval),
            },
            { name: "Influence", value: ({ pageRank }) => pageRank, format: share },
          ]}
        />
      </Card>
    </>
  );
}

/** For a network that was built with a bootstrap. */
export function SignificantEdges({ id }: { id: string }) {
  return (
    <QueryCard
      title="Spillovers that stand out from noise"
      note="By the bootstrap, at a false-discovery rate of 5%"
      query={useQuery(SignificantEdgesDocument, { id })}
      pick={({ network, portfolioNetwork }) => unlessEmpty((network ?? portfolioNetwork)?.significantEdges ?? [])}
      missing={<Empty title="None does" />}
    >
      {(edges) => (
        <Table
          rows={edges}
          first={8}
          file="Significant spillovers"
          columns={[
            { name: "From", value: ({ source }) => source },
            { name: "To", value: ({ target }) => target },
            { name: "Share", value: ({ weight }) => weight, format: share, bars: true },
            { name: "Its interval", value: ({ interval }) => between(interval) },
            { name: "q-value", value: ({ qValue }) => qValue, format: pValue },
          ]}
        />
      )}
    </QueryCard>
  );
}

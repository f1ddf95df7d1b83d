import { useQuery } from "../../api/use-query.ts";
import { Chart } from "../../charts/chart.tsx";
import { SERIES_COLOURS } from "../../charts/palette.ts";
import { plotChart } from "../../charts/plot.ts";
import { percent, shortNumber, shortPercent, signedPercent, significant } from "../../format.ts";
import {
  type Frequency,
  type GraphFragment,
  NetworkShockDocument,
  OneNetworkDocument,
  OpenForecastsDocument,
} from "../../generated/graphql.ts";
import { HoldingName } from "../../parts/badges.tsx";
import { Card, QueryCard, Tiles } from "../../parts/card.tsx";
import { ParamMenu } from "../../parts/controls.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Loaded } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { PERIODS } from "../../periods.ts";
import type { Params } from "../../state/place.ts";
import { Bands } from "./bands.tsx";
import { GraphCards, meaningOf, SignificantEdges, totalTiles } from "./graph.tsx";
import { Groups } from "./groups.tsx";
import { methodOf } from "./method.tsx";

function Shock({
  id,
  graph: { nodes },
  frequency,
  params,
}: {
  id: string;
  graph: GraphFragment;
  frequency: Frequency;
  params: Params;
}) {
  const { symbol, measure } = nodes.find((node) => node.symbol === params.shocked) ?? nodes[0];
  const isVariance = measure.endsWith("VARIANCE");
  const isShare = isVariance || nodes.every((node) => node.measure === "RETURN");
  // A change in the log variance is twice that in the log volatility.
  const shown = (response: number) => (isShare ? Math.expm1(isVariance ? response / 2 : response) : response);
  const what = isVariance ? "volatility" : isShare ? "return" : "value";
  const size = (response: number[]) => Math.max(...response.map(Math.abs));
  return (
    <QueryCard
      title="A shock, traced"
      note={`The change in expected ${what} after a rise of one standard deviation in ${symbol}, in the markets that respond most`}
      query={useQuery(NetworkShockDocument, { id, symbol })}
      pick={({ network }) => network?.shock.toSorted((a, b) => size(b.response) - size(a.response))}
      tools={
        <ParamMenu
          label="Shocked market"
          name="shocked"
          options={nodes.map((node) => [node.symbol, node.symbol])}
          value={symbol}
        />
      }
    >
      {(responses) => (
        <Chart
          label={`Responses to a shock in ${symbol}`}
          figure={plotChart({
            plots: responses
              .slice(0, SERIES_COLOURS.length)
              .map(({ symbol, response }) => ({ name: symbol, x: [...response.keys()], y: response.map(shown) })),
            xName: `Time after the shock, in ${PERIODS[frequency].noun}s`,
            formats: isShare ? [signedPercent, shortPercent] : [significant, shortNumber],
          })}
        />
      )}
    </QueryCard>
  );
}

function Forecasts({ id }: { id: string }) {
  return (
    <QueryCard
      title="Before the next open"
      note="Each market's forecast from whatever has closed by then"
      query={useQuery(OpenForecastsDocument, { id })}
      pick={({ network }) => network?.forecasts}
    >
      {(forecasts) => (
        <>
          <Table
            rows={forecasts}
            columns={[
              { name: "Market", show: ({ symbol }) => <HoldingName symbol={symbol} /> },
              { name: "Session", value: ({ date }) => date },
              {
                name: "Expected return",
                value: (each) => Math.expm1(each.expectedReturn),
                format: signedPercent,
                bars: true,
              },
              { name: "Day's volatility", value: ({ volatility }) => volatility, format: percent },
            ]}
          />
          <Notices notices={forecasts.flatMap(({ notices }) => notices)} />
        </>
      )}
    </QueryCard>
  );
}

export function SingleResult({ id, params }: { id: string; params: Params }) {
  const lag = Number(params.lag ?? 1);
  const query = useQuery(OneNetworkDocument, { id, lag }, { keep: true });
  return (
    <Loaded query={query} pick={({ network }) => network}>
      {(graph) => {
        const method = methodOf(graph.method);
        const shared = { id, graph, frequency: graph.frequency, params };
        return (
          <>
            <Card
              title="Connectedness"
              note={`${method.name} · ${meaningOf(method)} · ${graph.firstDate} to ${graph.lastDate}`}
              queries={[query]}
            >
              <Tiles tiles={totalTiles(graph)} />
              <Notices notices={graph.notices} />
            </Card>
            <GraphCards graph={graph} method={method} query={query} lag={lag} />
            {graph.bootstrap != null && <SignificantEdges id={id} />}
            <Shock {...shared} />
            {method.signed && <Forecasts id={id} />}
            {!method.signed && <Bands {...shared} />}
            {!method.signed && <Groups id={id} symbols={graph.nodes.map(({ symbol }) => symbol)} params={params} />}
          </>
        );
      }}
    </Loaded>
  );
}

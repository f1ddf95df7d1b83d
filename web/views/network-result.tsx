import { useEffect, useState } from "react";
import type { Query } from "../api/use-query.ts";
import { useQuery } from "../api/use-query.ts";
import { Chart } from "../charts/chart.tsx";
import { flow, graphChart, heatMap, LEAST_SHARE } from "../charts/network.ts";
import { plotChart } from "../charts/plot.ts";
import { percent, shortPercent } from "../format.ts";
import {
  NetworkFrameDocument,
  type NetworkFrameQuery,
  NetworkHistoryDocument,
  type NetworkHistoryQuery,
} from "../generated/graphql.ts";
import { SeriesName } from "../parts/badges.tsx";
import { Card } from "../parts/card.tsx";
import { Switch } from "../parts/fields.tsx";
import { Notices } from "../parts/notices.tsx";
import { Loaded } from "../parts/states.tsx";
import { TableFrame } from "../parts/table.tsx";
import { adjust, type Params } from "../state/place.ts";

type Network = NonNullable<NetworkHistoryQuery["rollingNetwork"]>;

/** Browsers limit how often a page may rewrite its address, so a slider does so once it rests this long. */
const SETTLE_MS = 60;
/** More arrows than this cannot be read. The heat map has every pair. */
const MOST_EDGES = 40;

/** From a network's `method`, which the API serves as JSON. */
export function methodOf(method: unknown) {
  const { kind, lags } = method as { kind: string; lags: number };
  const signed = kind === "narGarch";
  return { signed, name: signed ? "NAR-GARCH" : "Diebold-Yilmaz", lags: signed ? lags : 1 };
}

function DateSlider({ dates, at }: { dates: readonly string[]; at: number }) {
  const [dragged, setDragged] = useState<number>();
  useEffect(() => {
    if (dragged === undefined) return;
    const timer = setTimeout(() => {
      adjust({ date: dates[dragged] });
      setDragged(undefined);
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [dragged, dates]);
  const value = dragged ?? at;
  return (
    <input
      type="range"
      className="slider"
      aria-label="Date"
      aria-valuetext={dates[value]}
      max={dates.length - 1}
      value={value}
      onChange={({ target }) => setDragged(target.valueAsNumber)}
    />
  );
}

function Frames(props: { id: string; network: Network; history: Query<NetworkHistoryQuery>; params: Params }) {
  const { id, network, params } = props;
  const { dates, totalConnectedness } = network;
  const { signed, name, lags } = methodOf(network.method);
  const at = Math.max(
    0,
    dates.findLastIndex((date) => !params.date || date <= params.date),
  );
  const allLags = Array.from({ length: lags }, (_, i) => i + 1);
  const lag = allLags.find((each) => String(each) === params.lag) ?? 1;
  const query = useQuery(NetworkFrameDocument, { id, date: dates[at], lag, edges: MOST_EDGES }, { keep: true });
  const markets = network.nodes.map(({ symbol, index }) => ({ symbol, ...index }));
  const pick = ({ rollingNetwork }: NetworkFrameQuery) =>
    rollingNetwork?.frame && { frame: rollingNetwork.frame, markets, signed };
  const height = Math.min(640, Math.max(340, 30 * markets.length));
  const meaning = signed ? "pairs with a link" : "variance that comes from other markets";

  return (
    <>
      <Card
        title={`Connectedness: ${percent(totalConnectedness[at], 1)} on ${dates[at]}`}
        note={`${name} · the share of ${meaning}, over ${network.window} days`}
        queries={[props.history]}
      >
        <Chart
          label="Total connectedness by date"
          height={150}
          figure={plotChart({
            plots: [{ name: "Connectedness", x: dates, y: totalConnectedness, shape: "area" }],
            formats: [percent, shortPercent],
            mark: dates[at],
            fromZero: true,
          })}
        />
        <DateSlider dates={dates} at={at} />
      </Card>
      <div className="pair">
        <Card
          title="Directed graph"
          note={
            signed
              ? `Up to ${MOST_EDGES} links. Blue follows, orange moves against; dashed is a later lag`
              : `Up to ${MOST_EDGES} shares of ${shortPercent(LEAST_SHARE)} or more; a larger dot gives more`
          }
          queries={[query]}
        >
          <Loaded query={query} pick={pick}>
            {(shown) => (
              <Chart label={`Who moves whom on ${shown.frame.lastDate}`} figure={graphChart(shown)} height={height} />
            )}
          </Loaded>
        </Card>
        <Card
          title="Heat map"
          note={signed ? "The sign of each link" : "Share of the row's variance due to the column"}
          queries={[query]}
          tools={
            <Switch
              label="Lag"
              options={allLags.map((each) => [String(each), `Lag ${each}`])}
              value={String(lag)}
              choose={(value) => adjust({ lag: value })}
            />
          }
        >
          <Loaded query={query} pick={pick}>
            {(shown) => (
              <Chart
                label={`Every pair on ${shown.frame.lastDate}`}
                figure={heatMap(shown.frame.adjacency, shown)}
                height={height}
              />
            )}
          </Loaded>
        </Card>
      </div>
      <Card title="Markets" note={signed ? "Counts of linked markets" : "Sums of shares of variance"} queries={[query]}>
        <Loaded query={query} pick={pick}>
          {({ frame }) => (
            <TableFrame
              headers={["Market", "#Gives", "#Gets", "#Net"].map((name) => ({
                name: name.replace("#", ""),
                isNumber: name[0] === "#",
              }))}
            >
              {frame.nodes.map(({ symbol, toOthers, fromOthers, net }, i) => (
                <tr key={symbol}>
                  <th scope="row">
                    <SeriesName series={markets[i]} linked />
                  </th>
                  <td className="number">{flow(signed, toOthers)}</td>
                  <td className="number">{flow(signed, fromOthers)}</td>
                  <td className="number strong">{flow(signed, net)}</td>
                </tr>
              ))}
            </TableFrame>
          )}
        </Loaded>
        <Notices notices={network.notices} />
      </Card>
    </>
  );
}

export function NetworkResult({ id, params }: { id: string; params: Params }) {
  const history = useQuery(NetworkHistoryDocument, { id });
  return (
    <Loaded query={history} pick={({ rollingNetwork }) => rollingNetwork}>
      {(network) => <Frames id={id} network={network} history={history} params={params} />}
    </Loaded>
  );
}

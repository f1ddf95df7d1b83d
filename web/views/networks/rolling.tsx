import { useEffect, useState } from "react";
import { type Query, useQuery } from "../../api/use-query.ts";
import { Chart } from "../../charts/chart.tsx";
import { flow } from "../../charts/network.ts";
import { type Plot, plotChart } from "../../charts/plot.ts";
import { share, shortNumber, shortPercent } from "../../format.ts";
import { NetworkFrameDocument, NetworkHistoryDocument, type NetworkHistoryQuery } from "../../generated/graphql.ts";
import { Card } from "../../parts/card.tsx";
import { Overlay, overlaidOf } from "../../parts/controls.tsx";
import { numbersIn } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Loaded } from "../../parts/states.tsx";
import { periods } from "../../periods.ts";
import { adjust, type Params } from "../../state/place.ts";
import { RollingBands } from "./bands.tsx";
import { GraphCards, meaningOf } from "./graph.tsx";
import { Groups } from "./groups.tsx";
import { methodOf } from "./method.tsx";

type Network = NonNullable<NetworkHistoryQuery["rollingNetwork"]>;

interface Props {
  readonly id: string;
  /** Those whose bands the job stored. */
  readonly cycles?: number[] | null;
  readonly params: Params;
}

/** Browsers limit how often a page may rewrite its address, so a slider does so once it rests this long. */
const SETTLE_MS = 60;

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

function Frames({ id, cycles, params, network, history }: Props & { network: Network; history: Query<unknown> }) {
  const { dates, totalConnectedness, totalUnderIndependence, nodes, frequency } = network;
  const method = methodOf(network.method);
  const at = Math.max(
    0,
    dates.findLastIndex((date) => !params.date || date <= params.date),
  );
  const lag = Math.min(Number(params.lag ?? 1), method.lags);
  const query = useQuery(NetworkFrameDocument, { id, date: dates[at], lag }, { keep: true });
  const totals: Plot[] = [
    { name: "Connectedness", x: dates, y: totalConnectedness, shape: "area" },
    { name: "By chance", x: dates, y: totalUnderIndependence, shape: "dashed", colour: "muted" },
  ];
  const symbols = nodes.map(({ symbol }) => symbol);
  const overlaid = overlaidOf(symbols, params, symbols.slice(0, 4));
  const nets = nodes
    .filter(({ symbol }) => overlaid.includes(symbol))
    .map(({ symbol, net }) => ({ name: symbol, x: dates, y: net }));

  return (
    <>
      <Card
        title={`Connectedness: ${share(totalConnectedness[at])} on ${dates[at]}`}
        note={`${method.name} · ${meaningOf(method)} · window of ${periods(network.window, frequency)} · independent markets would show ${share(totalUnderIndependence[at])}`}
        queries={[history]}
      >
        <Chart
          label="Total connectedness by date"
          height={190}
          figure={plotChart({ plots: totals, formats: [share, shortPercent], mark: dates[at], fromZero: true })}
        />
        <DateSlider dates={dates} at={at} />
        <Notices notices={network.notices} />
      </Card>
      <Loaded query={query} pick={({ rollingNetwork }) => rollingNetwork?.frame}>
        {(graph) => <GraphCards graph={graph} method={method} query={query} lag={lag} />}
      </Loaded>
      <Card title="Net spillovers through time" note="What a market gives, less what it gets" queries={[history]}>
        <Overlay options={symbols.map((symbol) => [symbol, symbol])} ticked={overlaid} />
        {nets.length > 0 && (
          <Chart
            label="Net spillovers by date"
            figure={plotChart({
              plots: nets,
              formats: [(net) => flow(method.signed, net), method.signed ? shortNumber : shortPercent],
            })}
          />
        )}
      </Card>
      {!method.signed && (
        <>
          <RollingBands id={id} dates={dates} frequency={frequency} cycles={numbersIn(params.cycles) ?? cycles ?? []} />
          <Groups id={id} symbols={symbols} date={dates[at]} params={params} />
        </>
      )}
    </>
  );
}

export function RollingResult(props: Props) {
  const history = useQuery(NetworkHistoryDocument, { id: props.id });
  return (
    <Loaded query={history} pick={({ rollingNetwork }) => rollingNetwork}>
      {(network) => <Frames {...props} network={network} history={history} />}
    </Loaded>
  );
}

import type { ReactNode } from "react";
import { type Query, useQuery } from "../../api/use-query.ts";
import { Chart } from "../../charts/chart.tsx";
import { heatMap } from "../../charts/network.ts";
import { colourAt } from "../../charts/palette.ts";
import { type Plot, plotChart } from "../../charts/plot.ts";
import { share, shortPercent } from "../../format.ts";
import {
  type Frequency,
  type GraphFragment,
  NetworkBandsDocument,
  RollingBandsDocument,
} from "../../generated/graphql.ts";
import { Card } from "../../parts/card.tsx";
import { Field, Form, numbersIn } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Loaded } from "../../parts/states.tsx";
import { Choose, Table } from "../../parts/table.tsx";
import { PERIODS, periods } from "../../periods.ts";
import { adjust, type Params } from "../../state/place.ts";
import { heightFor, marketsOf } from "./graph.tsx";

function bandName(
  { shortestCycle, longestCycle }: { shortestCycle: number; longestCycle?: number | null },
  frequency: Frequency,
) {
  return longestCycle
    ? `${shortestCycle} to ${periods(longestCycle, frequency)}`
    : `Over ${periods(shortestCycle, frequency)}`;
}

function BandsCard(props: { cycles: number[]; frequency: Frequency; query: Query<unknown>; children: ReactNode }) {
  const typed = props.cycles.join(", ");
  return (
    <Card
      title="Frequency bands"
      note="Whether spillovers are quick or lasting. The bands sum to the total."
      queries={typed ? [props.query] : undefined}
    >
      <Form key={typed} inline action="Split into bands" submit={({ text }) => adjust({ cycles: text("cycles") })}>
        <Field label={`Cycles, in ${PERIODS[props.frequency].noun}s`} name="cycles" defaultValue={typed || "5, 20"} />
      </Form>
      {typed && props.children}
    </Card>
  );
}

export function Bands({
  id,
  graph,
  frequency,
  params,
}: {
  id: string;
  graph: GraphFragment;
  frequency: Frequency;
  params: Params;
}) {
  const cycles = numbersIn(params.cycles) ?? [];
  const query = useQuery(NetworkBandsDocument, { id, cycles }, { skip: cycles.length === 0 });
  return (
    <BandsCard cycles={cycles} frequency={frequency} query={query}>
      <Loaded query={query} pick={({ network, portfolioNetwork }) => (network ?? portfolioNetwork)?.bands}>
        {(bands) => {
          const chosen = bands[Number(params.band)] ?? bands[0];
          return (
            <>
              <Table
                rows={bands}
                isChosen={(band) => band === chosen}
                file="Frequency bands"
                columns={[
                  {
                    name: "Cycles of",
                    value: (band) => bandName(band, frequency),
                    show: (band) => (
                      <Choose chosen={band === chosen} choose={() => adjust({ band: String(bands.indexOf(band)) })}>
                        {bandName(band, frequency)}
                      </Choose>
                    ),
                  },
                  { name: "Connectedness", value: (band) => band.totalConnectedness, format: share, bars: true },
                  { name: "By chance", value: (band) => band.totalUnderIndependence, format: share },
                  { name: "Within the band", value: (band) => band.withinConnectedness, format: share },
                  { name: "Of all variance", value: (band) => band.varianceShare, format: share },
                ]}
              />
              <Chart
                label={`Every pair in cycles of ${bandName(chosen, frequency).toLowerCase()}`}
                figure={heatMap(chosen.adjacency, { markets: marketsOf(graph), signed: false })}
                height={heightFor(graph.nodes.length)}
              />
              <Notices notices={bands.flatMap(({ notices }) => notices)} />
            </>
          );
        }}
      </Loaded>
    </BandsCard>
  );
}

export function RollingBands({
  id,
  dates: x,
  frequency,
  cycles,
}: {
  id: string;
  dates: string[];
  frequency: Frequency;
  cycles: number[];
}) {
  const query = useQuery(RollingBandsDocument, { id, cycles }, { skip: cycles.length === 0 });
  return (
    <BandsCard cycles={cycles} frequency={frequency} query={query}>
      <Loaded query={query} pick={({ rollingNetwork }) => rollingNetwork?.bands}>
        {(bands) => {
          const plots = bands.flatMap((band, i): Plot[] => [
            { name: bandName(band, frequency), x, y: band.totalConnectedness, colour: colourAt(i) },
            {
              name: `${bandName(band, frequency)}, by chance`,
              x,
              y: band.totalUnderIndependence,
              colour: colourAt(i),
              shape: "dashed",
            },
          ]);
          return (
            <>
              <Chart
                label="Connectedness by band"
                figure={plotChart({ plots, formats: [share, shortPercent], fromZero: true })}
                height={300}
              />
              <Notices notices={bands.flatMap(({ notices }) => notices)} />
            </>
          );
        }}
      </Loaded>
    </BandsCard>
  );
}

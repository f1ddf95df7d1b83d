import { request } from "../api/client.ts";
import { firstChoice } from "../api/use-catalog.ts";
import { type Query, useQuery } from "../api/use-query.ts";
import { Chart } from "../charts/chart.tsx";
import { fanChart, type Simulation } from "../charts/fan.ts";
import { counted, daysBefore, percent, price, signedPercent } from "../format.ts";
import {
  FanDocument,
  type FanQuery,
  type ModelSpec,
  PricesBeforeDocument,
  RecentSimulationsDocument,
  SimulateDocument,
} from "../generated/graphql.ts";
import { modelOptions, useModels } from "../models.ts";
import { SeriesName } from "../parts/badges.tsx";
import { Card, Heading, Tiles } from "../parts/card.tsx";
import { type Entries, Field, Form, Menu, seriesOptions } from "../parts/fields.tsx";
import { Notices } from "../parts/notices.tsx";
import { Empty, Loaded } from "../parts/states.tsx";
import { follow, Workbench } from "../parts/workbench.tsx";
import type { Params } from "../state/place.ts";
import { quickFit } from "./series/model.tsx";

async function simulate({ text, number }: Entries, model?: ModelSpec) {
  const move = number("move");
  const input = {
    fittedModel: await quickFit(text("symbol") ?? "", model),
    horizon: number("horizon"),
    paths: number("paths"),
    jumps: text("jumps") === "HAWKES" ? ("HAWKES" as const) : undefined,
    stress: move === undefined ? undefined : { shock: Math.log1p(move / 100) },
  };
  follow("scenarios", await request(SimulateDocument, { input }));
}

/** A loss as a share of value. An error in logs moves it by that much of what is left. */
function lossTile(name: string, share: number, error?: number | null): [string, string, string] {
  return [name, percent(share, 1), `Of value${error == null ? "" : `, ± ${percent(error * (1 - share), 1)}`}`];
}

function Fan({ simulation, query }: { simulation: Simulation; query: Query<FanQuery> }) {
  const { originDate, startPrice, horizon, risk, stress, dates } = simulation;
  const [series] = simulation.revisions;
  const from = daysBefore(originDate, Math.max(60, 1.45 * horizon));
  const before = useQuery(PricesBeforeDocument, { symbol: series.symbol, from, to: originDate });
  const history = before.data?.index?.history;
  // Paths that start from a price of their own do not continue the series.
  const past = history?.close?.at(-1) === startPrice ? { ...history, close: history.close } : { dates: [], close: [] };
  const [median, low] = [simulation.p50[horizon - 1], simulation.p01[horizon - 1]];
  const facts = [
    simulation.fittedModel?.name,
    `${counted(simulation.paths, "path")} from ${price(startPrice)} on ${originDate}`,
    simulation.jumps !== "NONE" && "Hawkes jumps",
    stress.shock != null && `first day ${signedPercent(Math.expm1(stress.shock), 1)}`,
  ];
  return (
    <>
      <Card
        title="Price fan"
        note={
          <>
            <SeriesName series={series} linked /> · {facts.filter(Boolean).join(" · ")}
          </>
        }
        queries={[query, before]}
      >
        <Chart label="Quantile bands of the simulated price" figure={fanChart(simulation, past)} height={400} />
      </Card>
      <Card title={`After ${counted(horizon, "trading day")}`} note={`On ${dates.at(-1)}`} queries={[query]}>
        <Tiles
          tiles={[
            ["Median price", price(median), `${signedPercent(median / startPrice - 1, 1)} from the start`],
            ["1% price", price(low), `${signedPercent(low / startPrice - 1, 1)} from the start`],
            lossTile("VaR 99%", risk.valueAtRiskShare ?? NaN, risk.valueAtRiskStandardError),
            lossTile("ES 99%", risk.expectedShortfallShare ?? NaN, risk.expectedShortfallStandardError),
            ["Drawdown", percent(simulation.maxDrawdown.estimate, 1), "1 path in 20 falls further"],
          ]}
        />
        <Notices notices={simulation.notices} />
      </Card>
    </>
  );
}

function Scenario({ id }: { id: string }) {
  const query = useQuery(FanDocument, { id });
  return (
    <Loaded query={query} pick={({ simulation }) => simulation}>
      {(simulation) => <Fan simulation={simulation} query={query} />}
    </Loaded>
  );
}

export function ScenariosView({ params }: { params: Params }) {
  const recent = useQuery(RecentSimulationsDocument, {});
  const { models, modelNamed } = useModels();
  const submit = (entries: Entries) => simulate(entries, modelNamed(entries.text("model")).model);
  return (
    <>
      <Heading title="Scenarios" note="Where a price may go, simulated from a fitted model." />
      <Workbench
        view="scenarios"
        params={params}
        form={(catalog) => (
          <Form action="Simulate" submit={submit}>
            <Menu
              label="Series"
              name="symbol"
              options={seriesOptions(catalog)}
              defaultValue={firstChoice(catalog).symbol}
            />
            <Menu label="Model" name="model" options={modelOptions(models.filter(({ simulates }) => simulates))} />
            <div className="halves">
              <Field label="Horizon, days" name="horizon" type="number" min={1} required defaultValue={63} />
              <Field label="Paths" name="paths" type="number" min={1} required defaultValue={10_000} />
            </div>
            <Menu
              label="Extreme days"
              name="jumps"
              options={[
                ["NONE", "Like any other day"],
                ["HAWKES", "In clusters (Hawkes)"],
              ]}
            />
            <Field
              label="Stress: first day's move, %"
              name="move"
              type="number"
              min={-99}
              step="any"
              placeholder="Such as -10"
            />
          </Form>
        )}
        recent={recent}
        earlier={({ simulations }) =>
          simulations.nodes.map((each) => ({ ...each, series: each.revisions, detail: counted(each.horizon, "day") }))
        }
        result={(id) => <Scenario id={id} />}
        empty={<Empty title="No scenario yet">Press “Simulate” for a fan of future prices.</Empty>}
      />
    </>
  );
}

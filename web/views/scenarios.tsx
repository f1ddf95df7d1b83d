import { request } from "../api/client.ts";
import { firstChoice, hasReturns, type Series } from "../api/use-catalog.ts";
import { type Query, useQuery } from "../api/use-query.ts";
import { Chart } from "../charts/chart.tsx";
import { fanChart, type Simulation } from "../charts/fan.ts";
import { counted, daysBefore, percent, price, signedPercent, typedPercent } from "../format.ts";
import {
  FanDocument,
  type FanQuery,
  PricesBeforeDocument,
  SimulateDocument,
  type SimulateInput,
} from "../generated/graphql.ts";
import { modelOptions, useModels } from "../models.ts";
import { SeriesName } from "../parts/badges.tsx";
import { Card, Heading, Tiles } from "../parts/card.tsx";
import { type Entries, Field, Menu, seriesOptions } from "../parts/fields.tsx";
import { Notices } from "../parts/notices.tsx";
import { Empty, Loaded, Loading } from "../parts/states.tsx";
import { follow, SettingsForm, Workbench } from "../parts/workbench.tsx";
import { PERIODS, periods } from "../periods.ts";
import type { Params } from "../state/place.ts";
import { quickFit, useFitInput } from "./series/model.tsx";

/** A loss as a share of value. An error in logs moves it by that much of what is left. */
function lossTile(name: string, share?: number | null, error?: number | null): [string, string, string] {
  return [
    name,
    percent(share, 1),
    `Of value${error == null || share == null ? "" : `, ± ${percent(error * (1 - share), 1)}`}`,
  ];
}

function Fan({ simulation, query }: { simulation: Simulation; query: Query<FanQuery> }) {
  const { originDate, startPrice, horizon, risk, stress, dates, frequency } = simulation;
  const [series] = simulation.revisions;
  const from = daysBefore(originDate, (365 * Math.max(40, horizon)) / (PERIODS[frequency].perYear ?? 252));
  const before = useQuery(PricesBeforeDocument, { symbol: series.symbol, from, to: originDate });
  const history = before.data?.index?.history;
  // Paths that start from a price of their own do not continue the series.
  const past = history?.close?.at(-1) === startPrice ? { ...history, close: history.close } : { dates: [], close: [] };
  const [median, low] = [simulation.p50[horizon - 1], simulation.p01[horizon - 1]];
  const facts = [
    simulation.fittedModel?.name,
    `${counted(simulation.paths, "path")} from ${price(startPrice)} on ${originDate}`,
    simulation.jumps !== "NONE" && "Hawkes jumps",
    stress.shock != null && `first ${PERIODS[frequency].noun} ${signedPercent(Math.expm1(stress.shock), 1)}`,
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
      <Card title={`After ${periods(horizon, frequency)}`} note={`On ${dates.at(-1)}`} queries={[query]}>
        <Tiles
          tiles={[
            ["Median price", price(median), `${signedPercent(median / startPrice - 1, 1)} from the start`],
            ["1% price", price(low), `${signedPercent(low / startPrice - 1, 1)} from the start`],
            lossTile("VaR 99%", risk.valueAtRiskShare, risk.valueAtRiskStandardError),
            lossTile("ES 99%", risk.expectedShortfallShare, risk.expectedShortfallStandardError),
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

function ScenarioForm({ catalog, input = {} }: { catalog: readonly Series[]; input?: Partial<SimulateInput> }) {
  const { fittedModel, horizon = 63, paths = 10_000, jumps, stress, ...others } = input;
  const fit = useFitInput(fittedModel && String(fittedModel));
  const { including, loading } = useModels();
  if (loading || !fit.isKnown) return <Loading />;
  const { symbol = firstChoice(catalog).symbol, model, from, to } = fit.input;
  const [choices, chosen] = including(model, fit.name);

  async function submit({ text, number, fraction, choice }: Entries, kept: Partial<typeof others>) {
    const { model } = choices.find(({ label }) => label === text("model")) ?? chosen;
    const [move, volatility] = [fraction("move"), fraction("volatility")];
    const stress = { shock: move && Math.log1p(move), volatility };
    const input = {
      ...kept,
      fittedModel: await quickFit({ symbol: text("symbol") ?? "", model, from: text("from"), to: text("to") }),
      horizon: number("horizon"),
      paths: number("paths"),
      jumps: choice<NonNullable<SimulateInput["jumps"]>>("jumps"),
      stress: move === undefined && volatility === undefined ? undefined : stress,
    };
    follow("scenarios", await request(SimulateDocument, { input }));
  }

  return (
    <SettingsForm action="Simulate" others={others} submit={submit}>
      <Menu
        label="Series"
        name="symbol"
        options={seriesOptions(catalog.filter(hasReturns), [symbol])}
        defaultValue={symbol}
      />
      <Menu
        label="Model"
        name="model"
        options={modelOptions(choices.filter(({ simulates }) => simulates))}
        defaultValue={chosen.label}
      />
      <div className="halves">
        <Field label="Horizon" name="horizon" type="number" min={1} required defaultValue={horizon} />
        <Field label="Paths" name="paths" type="number" min={1} required defaultValue={paths} />
      </div>
      <Menu
        label="Extreme days"
        name="jumps"
        options={[
          ["NONE", "Like any other day"],
          ["HAWKES", "In clusters (Hawkes)"],
          ["HAWKES_ADDED", "In clusters, added on top"],
        ]}
        defaultValue={jumps ?? undefined}
      />
      <Field
        label="Stress: first day's move, %"
        name="move"
        type="number"
        min={-99}
        step="any"
        placeholder="Such as -10"
        defaultValue={typedPercent(stress?.shock && Math.expm1(stress.shock))}
      />
      <Field
        label="Stress: that day's volatility, %"
        name="volatility"
        type="number"
        min={0}
        step="any"
        placeholder="Such as 4"
        defaultValue={typedPercent(stress?.volatility)}
      />
      <Field label="Fit from (optional)" name="from" type="date" defaultValue={from} />
      <Field label="Fit to (optional)" name="to" type="date" defaultValue={to} />
    </SettingsForm>
  );
}

export function ScenariosView({ params }: { params: Params }) {
  return (
    <>
      <Heading title="Scenarios" note="Where a price may go, simulated from a fitted model." />
      <Workbench<SimulateInput>
        view="scenarios"
        params={params}
        types={["Simulation"]}
        detail={({ horizon }) => (horizon ? counted(horizon, "step") : undefined)}
        form={(catalog, input) => <ScenarioForm catalog={catalog} input={input} />}
        result={(id) => <Scenario id={id} />}
        empty={<Empty title="No scenario yet">Press “Simulate” for a fan of future prices.</Empty>}
      />
    </>
  );
}

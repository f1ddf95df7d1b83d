import { useState } from "react";
import { request } from "../api/client.ts";
import { firstChoice, type Series } from "../api/use-catalog.ts";
import { useQuery } from "../api/use-query.ts";
import { counted, daysBefore, daysBetween } from "../format.ts";
import { RecentBacktestsDocument, RunBacktestDocument } from "../generated/graphql.ts";
import { modelOptions, useModels } from "../models.ts";
import { Heading } from "../parts/card.tsx";
import { Checks, type Entries, Field, Form, Menu, seriesOptions } from "../parts/fields.tsx";
import { Empty, Loading } from "../parts/states.tsx";
import { follow, Workbench } from "../parts/workbench.tsx";
import type { Params } from "../state/place.ts";
import { BacktestResult } from "./backtest-result.tsx";

const FIRST_MODELS = ["GARCH normal", "EWMA", "Historical"];

/** The last four years, or the last third of a shorter series. */
const usualStart = ({ firstDate, lastDate }: Series) =>
  daysBefore(lastDate, Math.min(4 * 365.25, daysBetween(firstDate, lastDate) / 3));

function BacktestForm({ catalog }: { catalog: readonly Series[] }) {
  const [symbol, setSymbol] = useState<string>();
  const { models, modelNamed, loading } = useModels();
  if (loading) return <Loading />;
  const series = catalog.find((each) => each.symbol === symbol) ?? firstChoice(catalog);

  async function submit({ text, number, list }: Entries) {
    const input = {
      symbol: series.symbol,
      models: list("models").map((label) => ({ label, model: modelNamed(label).model })),
      testFrom: text("testFrom") ?? usualStart(series),
      horizons: [number("horizon") ?? 1],
      refitEvery: number("refitEvery"),
      window: number("window"),
    };
    follow("backtest", await request(RunBacktestDocument, { input }));
  }

  return (
    <Form action="Run backtest" submit={submit}>
      <Menu
        label="Series"
        options={seriesOptions(catalog)}
        value={series.symbol}
        onChange={({ target }) => setSymbol(target.value)}
      />
      <Checks
        label="Models"
        name="models"
        options={modelOptions(models)}
        checked={[models[0].label, ...FIRST_MODELS]}
      />
      <Field key={series.symbol} label="Test from" name="testFrom" type="date" defaultValue={usualStart(series)} />
      <div className="halves">
        <Field label="Horizon, days" name="horizon" type="number" min={1} defaultValue={1} />
        <Field label="Refit every, days" name="refitEvery" type="number" min={0} placeholder="22" />
      </div>
      <Field label="Window, days" name="window" type="number" min={1} placeholder="Expanding" />
    </Form>
  );
}

export function BacktestView({ params }: { params: Params }) {
  const recent = useQuery(RecentBacktestsDocument, {});
  return (
    <>
      <Heading
        title="Backtest"
        note="Walk models through the past, each forecasting from the days known at the time."
      />
      <Workbench
        view="backtest"
        params={params}
        form={(catalog) => <BacktestForm catalog={catalog} />}
        recent={recent}
        earlier={({ backtests }) =>
          backtests.nodes.map((each) => ({
            ...each,
            series: [each.index],
            detail: counted(each.labels.length, "model"),
          }))
        }
        result={(id) => <BacktestResult key={id} id={id} params={params} />}
        empty={<Empty title="No backtest yet">Press “Run backtest” to see which model to trust.</Empty>}
      />
    </>
  );
}

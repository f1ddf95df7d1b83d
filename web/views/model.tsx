import { useEffect, useState } from "react";
import { ApiError, request } from "../api/client.ts";
import { apiKey } from "../api/session.ts";
import { type Query, useQuery } from "../api/use-query.ts";
import { columnChart } from "../charts/axes.ts";
import { Chart } from "../charts/chart.tsx";
import { forecastChart, type Volatilities } from "../charts/fit.ts";
import { annualised, counted, daysBefore, fixed, NONE, percent, shortPercent } from "../format.ts";
import {
  FitForecastDocument,
  FitModelDocument,
  FitRiskDocument,
  FitSummaryDocument,
  FitVolatilityDocument,
  type FitVolatilityQuery,
  type ModelSpec,
} from "../generated/graphql.ts";
import { HORIZON, modelOptions, useModels } from "../models.ts";
import { Card, Tiles } from "../parts/card.tsx";
import { type Entries, Form, Menu } from "../parts/fields.tsx";
import { JobCard } from "../parts/job.tsx";
import { Empty, Failure, Loaded, Loading, Notices } from "../parts/states.tsx";
import { follow } from "../parts/workbench.tsx";
import type { Params } from "../state/place.ts";
import { Diagnostics } from "./diagnostics.tsx";
import type { Index } from "./index.tsx";

const VOLATILITY_FORMATS = [(value: number | null) => percent(value, 1), shortPercent] as const;

/** Fits a model that is quick to fit, and gives its id. */
export async function quickFit(symbol: string, model?: ModelSpec): Promise<string> {
  const { job } = await request(FitModelDocument, { input: { symbol, model }, wait: 120 });
  if (job.fittedModel) return job.fittedModel.id;
  throw new ApiError(job.error?.message ?? "The fit has not ended. Follow it under Jobs.", { code: "BAD_INPUT" });
}

/** The fitted volatility from a date on, annualised. */
function fittedFrom({ fittedModel }: FitVolatilityQuery, from = ""): Volatilities | undefined {
  if (!fittedModel?.inSample) return undefined;
  const { dates, volatility } = fittedModel.inSample;
  const start = dates.filter((date) => date < from).length;
  return { dates: dates.slice(start), values: volatility.slice(start).map((daily) => daily && annualised(daily)) };
}

function Volatility({ query, from }: { query: Query<FitVolatilityQuery>; from?: string }) {
  return (
    <Card title="Volatility" note="Annualised, as forecast the day before" queries={[query]}>
      <Loaded
        query={query}
        pick={(data) => fittedFrom(data, from)}
        missing={<Empty title="This model keeps no past volatility">GARCH and realized models do.</Empty>}
      >
        {(fitted) => (
          <Chart
            label="Volatility by date"
            draw={columnChart({ name: "Volatility", ...fitted, formats: VOLATILITY_FORMATS, shape: "area" })}
          />
        )}
      </Loaded>
    </Card>
  );
}

function Forecast({ id, fitted }: { id: string; fitted: Query<FitVolatilityQuery> }) {
  const month = useQuery(FitForecastDocument, { id, horizon: HORIZON });
  // A network that was fitted elsewhere may have been trained for less.
  const isShort = month.error?.reason === "HORIZON_NOT_TRAINED";
  const day = useQuery(FitForecastDocument, { id, horizon: 1 }, { skip: !isShort });
  const query = isShort ? day : month;
  const variance = query.data?.fittedModel?.longRunVariance;
  const longRun = variance ? annualised(Math.sqrt(variance)) : undefined;
  const note = `Annualised volatility of each day ahead${longRun ? `; it tends to ${percent(longRun, 1)} (dashed)` : ""}`;
  return (
    <Card title="Forecast" note={note} queries={[query, fitted]}>
      <Loaded query={query} pick={({ fittedModel }) => fittedModel?.forecast}>
        {({ targetDates, returnVariance, notices }) => {
          const past = (fitted.data && fittedFrom(fitted.data, daysBefore(targetDates[0], 75))) ?? {
            dates: [],
            values: [],
          };
          const ahead = { dates: targetDates, values: returnVariance.map((daily) => annualised(Math.sqrt(daily))) };
          return (
            <>
              <Chart label="Forecast volatility by date" draw={forecastChart(past, ahead, longRun)} />
              <Notices notices={notices} />
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}

/**
 * A stored fit of the default model to today's data; without one, it is made. Where that fails, as with a key that
 * may only read, any other fit to those data will do.
 */
function useStandingFit({ symbol, lastDate, observations, revision, fittedModels }: Index, skip: boolean) {
  const current = fittedModels.nodes.filter(
    (fit) =>
      fit.lastDate === lastDate &&
      fit.revisions.some((used) => used.symbol === symbol && used.number === revision.number),
  );
  // The whole series has a return for each row but the first.
  const stored = current.findLast((fit) => fit.isDefault && fit.observations >= observations - 1);
  const [made, setMade] = useState<{ id?: string; error?: ApiError }>({});
  const isNeeded = !skip && !stored && !made.id;
  const key = apiKey.useValue();
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new key may be allowed what the old one was not.
  useEffect(() => {
    if (!isNeeded) return;
    quickFit(symbol).then(
      (id) => setMade({ id }),
      (error: ApiError) => setMade({ error }),
    );
  }, [symbol, isNeeded, key]);
  return { id: made.id ?? stored?.id ?? (made.error && current[0]?.id), error: made.error };
}

export function Model({ index, from, params }: { index: Index; from?: string; params: Params }) {
  const standing = useStandingFit(index, Boolean(params.fit ?? params.job));
  const id = params.job ? "" : (params.fit ?? standing.id ?? "");
  const summary = useQuery(FitSummaryDocument, { id }, { skip: !id });
  const tomorrow = useQuery(FitRiskDocument, { id }, { skip: !id });
  const fitted = useQuery(FitVolatilityDocument, { id }, { skip: !id });
  const { models, modelNamed } = useModels();
  const fit = summary.data?.fittedModel;
  const risk = tomorrow.data?.fittedModel?.forecast.risk;

  async function submit({ text }: Entries) {
    const { model, needs } = modelNamed(text("model"));
    const input = { symbol: index.symbol, model, horizon: needs === "a runner" ? HORIZON : undefined };
    follow("index", await request(FitModelDocument, { input }), { symbol: index.symbol, years: params.years });
  }

  return (
    <>
      <Card
        title={fit ? `Model: ${fit.name}` : "Model"}
        note={fit && `Fitted to ${counted(fit.observations, "day")}, ${fit.firstDate} to ${fit.lastDate}`}
        queries={id ? [summary, tomorrow] : undefined}
        tools={
          <Form action="Fit" submit={submit}>
            <Menu label="Model" name="model" options={modelOptions(models)} />
          </Form>
        }
      >
        {!id && !params.job && (standing.error ? <Failure error={standing.error} /> : <Loading>Fitting…</Loading>)}
        {id && (
          <Loaded query={summary} pick={({ fittedModel }) => fittedModel}>
            {({ persistence, halfLife, notices }) => (
              <>
                <Tiles
                  tiles={[
                    ["Volatility", risk ? percent(annualised(risk.volatility), 1) : NONE, "Next day, annualised"],
                    ["VaR 99%", percent(risk?.valueAtRiskShare), "One-day loss"],
                    ["ES 99%", percent(risk?.expectedShortfallShare), "Mean loss beyond VaR"],
                    ["Persistence", fixed(persistence, 3), "Share of a shock left next day"],
                    ["Half-life", fixed(halfLife, 1), "Trading days"],
                  ]}
                />
                <Failure error={tomorrow.error} retry={tomorrow.reload} />
                <Notices notices={[...notices, ...(risk?.notices ?? [])]} />
              </>
            )}
          </Loaded>
        )}
      </Card>
      {params.job && <JobCard id={params.job} opensResult />}
      {fit && (
        <>
          <div className="pair">
            <Volatility query={fitted} from={from} />
            <Forecast id={id} fitted={fitted} />
          </div>
          <Diagnostics id={id} summary={summary} />
        </>
      )}
    </>
  );
}

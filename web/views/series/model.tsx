import { useEffect, useState } from "react";
import { ApiError, request } from "../../api/client.ts";
import { apiKey } from "../../api/session.ts";
import { useQuery } from "../../api/use-query.ts";
import { annualised, counted, fixed, NONE, percent } from "../../format.ts";
import { FitModelDocument, FitRiskDocument, FitSummaryDocument, type ModelSpec } from "../../generated/graphql.ts";
import { HORIZON, modelOptions, useModels } from "../../models.ts";
import { Card, Tiles } from "../../parts/card.tsx";
import { type Entries, Form, Menu } from "../../parts/fields.tsx";
import { JobCard } from "../../parts/job.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Failure, Loaded, Loading } from "../../parts/states.tsx";
import { follow } from "../../parts/workbench.tsx";
import type { Params } from "../../state/place.ts";
import { Diagnostics } from "./diagnostics.tsx";
import type { Index } from "./series.tsx";
import { Volatility } from "./volatility.tsx";

/** Fits a model that is quick to fit, and gives its id. */
export async function quickFit(symbol: string, model?: ModelSpec): Promise<string> {
  const { job } = await request(FitModelDocument, { input: { symbol, model }, wait: 120 });
  if (job.fittedModel) return job.fittedModel.id;
  throw new ApiError(job.error?.message ?? "The fit has not ended. Follow it under Jobs.", { code: "BAD_INPUT" });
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
          <Volatility
            fit={{ ...fit, id }}
            others={index.fittedModels.nodes.filter((other) => other.id !== id)}
            from={from}
            params={params}
          />
          <Diagnostics id={id} summary={summary} />
        </>
      )}
    </>
  );
}

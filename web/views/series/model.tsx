import { useEffect, useEffectEvent, useRef, useState } from "react";
import { ApiError, request } from "../../api/client.ts";
import { apiKey } from "../../api/session.ts";
import { useQuery } from "../../api/use-query.ts";
import { useSettings } from "../../api/use-settings.ts";
import { fixed, NONE, percent } from "../../format.ts";
import {
  FitModelDocument,
  type FitModelInput,
  FitRiskDocument,
  FitSettingsDocument,
  FitSummaryDocument,
} from "../../generated/graphql.ts";
import { HORIZON, modelOptions, useModels } from "../../models.ts";
import { Card, Tiles } from "../../parts/card.tsx";
import { type Entries, Field, Menu } from "../../parts/fields.tsx";
import { JobCard } from "../../parts/job.tsx";
import { Notices } from "../../parts/notices.tsx";
import { ResultTools } from "../../parts/result-tools.tsx";
import { Failure, Loaded, Loading } from "../../parts/states.tsx";
import { follow, SettingsForm } from "../../parts/workbench.tsx";
import { annualised, PERIODS, periods, volatilityUnit } from "../../periods.ts";
import { linkTo, type Params } from "../../state/place.ts";
import { Diagnostics } from "./diagnostics.tsx";
import type { Index } from "./series.tsx";
import { Volatility } from "./volatility.tsx";

/** Fits a model that is quick to fit, and gives its id. */
export async function quickFit(input: FitModelInput): Promise<string> {
  const { job } = await request(FitModelDocument, { input, wait: 120 });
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
    quickFit({ symbol }).then(
      (id) => setMade({ id }),
      (error: ApiError) => setMade({ error }),
    );
  }, [symbol, isNeeded, key]);
  return { id: made.id ?? stored?.id ?? (made.error && current[0]?.id), error: made.error };
}

/** What a stored fit was asked for. One of release 0.1.0 kept no input, and tells its series and model alone. */
export function useFitInput(id?: string | null) {
  const { data, loading } = useQuery(FitSettingsDocument, { id: id ?? "" }, { skip: !id });
  const fit = data?.fittedModel;
  const input = fit && {
    ...(fit.input as object),
    symbol: fit.index.symbol,
    model: fit.isDefault ? undefined : fit.modelSpec,
  };
  return {
    input: (input ?? {}) as Partial<FitModelInput>,
    name: fit?.name ?? "Its model",
    isKnown: !loading || Boolean(data),
  };
}

function FitForm({ symbol, id, params }: { symbol: string; id: string; params: Params }) {
  const ofFit = useFitInput(id);
  const ofJob = useSettings<FitModelInput>({ job: params.job });
  const { including, loading } = useModels();
  if (loading || !ofFit.isKnown || !ofJob.isKnown) return null;
  const { symbol: _, model, from, to, ...others } = ofJob.input ?? ofFit.input;
  const [choices, chosen] = including(model, ofFit.name);

  async function submit({ text }: Entries, kept: Partial<typeof others>) {
    const { model, needs } = choices.find(({ label }) => label === text("model")) ?? chosen;
    const horizon = needs === "a runner" && !model?.pretrained ? HORIZON : undefined;
    const input = { horizon, ...kept, symbol, model, from: text("fitFrom"), to: text("fitTo") };
    follow("index", await request(FitModelDocument, { input }), { ...params, symbol, fit: undefined });
  }

  return (
    <SettingsForm key={params.job ?? id} inline action="Fit" others={others} submit={submit}>
      <Menu label="Model" name="model" options={modelOptions(choices)} defaultValue={chosen.label} />
      <Field label="Fit from" name="fitFrom" type="date" defaultValue={from} />
      <Field label="Fit to" name="fitTo" type="date" defaultValue={to} />
    </SettingsForm>
  );
}

interface Props {
  readonly index: Index;
  /** Reads the series' list of fits again. */
  readonly relist: () => void;
  readonly from?: string;
  readonly params: Params;
}

export function Model({ index, from, params, ...props }: Props) {
  const { symbol } = index;
  const standing = useStandingFit(index, Boolean(params.fit ?? params.job));
  const id = params.job ? "" : (params.fit ?? standing.id ?? "");
  const summary = useQuery(FitSummaryDocument, { id }, { skip: !id });
  const tomorrow = useQuery(FitRiskDocument, { id }, { skip: !id });
  const fit = summary.data?.fittedModel;
  const risk = tomorrow.data?.fittedModel?.forecast.risk;

  const isUnlisted = Boolean(id) && !index.fittedModels.nodes.some((each) => each.id === id);
  const relist = useEffectEvent(props.relist);
  useEffect(() => {
    if (isUnlisted && id) relist();
  }, [isUnlisted, id]);

  // A link to a fit is about that fit, and not the default model's risk above it.
  const card = useRef<HTMLDivElement>(null);
  const isLinked = Boolean(params.fit && fit);
  useEffect(() => {
    if (isLinked) card.current?.scrollIntoView({ block: "nearest" });
  }, [isLinked]);

  return (
    <>
      <div ref={card}>
        <Card
          title={fit ? `Model: ${fit.title ?? fit.name}` : "Model"}
          note={fit && `Fitted to ${periods(fit.observations, fit.frequency)}, ${fit.firstDate} to ${fit.lastDate}`}
          queries={id ? [summary, tomorrow] : undefined}
          tools={
            params.fit &&
            fit && <ResultTools id={id} type="FittedModel" title={fit.title} after={linkTo("index", { symbol })} />
          }
        >
          {!id && !params.job && (standing.error ? <Failure error={standing.error} /> : <Loading>Fitting…</Loading>)}
          {id && (
            <Loaded query={summary} pick={({ fittedModel }) => fittedModel}>
              {({ persistence, halfLife, frequency, notices }) => (
                <>
                  <Tiles
                    tiles={[
                      [
                        "Volatility",
                        risk ? percent(annualised(risk.volatility, frequency), 1) : NONE,
                        volatilityUnit(frequency),
                      ],
                      [
                        "VaR 99%",
                        percent(risk?.valueAtRiskShare),
                        `The ${PERIODS[frequency].noun} after ${risk?.originDate ?? "the last"}`,
                      ],
                      ["ES 99%", percent(risk?.expectedShortfallShare), "Mean loss beyond VaR"],
                      ["Persistence", fixed(persistence, 3), `Of a shock, left next ${PERIODS[frequency].noun}`],
                      ["Half-life", fixed(halfLife, 1), `In ${PERIODS[frequency].noun}s`],
                    ]}
                  />
                  <Failure error={tomorrow.error} retry={tomorrow.reload} />
                  <Notices notices={[...notices, ...(risk?.notices ?? [])]} />
                </>
              )}
            </Loaded>
          )}
          <FitForm symbol={symbol} id={id} params={params} />
        </Card>
      </div>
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

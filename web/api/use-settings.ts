import {
  JobInputDocument,
  OlderSettingsDocument,
  type OlderSettingsQuery,
  StoredDocument,
} from "../generated/graphql.ts";
import { useQuery } from "./use-query.ts";

/** A network's `method` as the `NetworkSpec` that asks for it. */
function specOf(method: unknown) {
  const { kind, ...settings } = method as { kind: string };
  return { [kind]: settings };
}

/** A backtest has a result for each model at each horizon. */
const eachOnce = (models: readonly { label: string }[]) => [
  ...new Map(models.map((each) => [each.label, each])).values(),
];

/** Release 0.1.0 kept no input with a result. This is as much of it as the result itself tells. */
function inputOf(older: OlderSettingsQuery, symbols: string[]): object | undefined {
  const { backtest, backtestStudy, networkBacktest, simulation } = older;
  const network = older.network ?? older.rollingNetwork;
  if (backtest) return { ...backtest, models: eachOnce(backtest.models) };
  if (network) return { ...network, symbols, method: specOf(network.method) };
  if (simulation) return { ...simulation, fittedModel: simulation.fittedModel?.id };
  if (backtestStudy) {
    const { series, ...settings } = backtestStudy;
    return { ...settings, symbols, testFrom: series[0].testFrom, models: eachOnce(series[0].models) };
  }
  if (!networkBacktest) return undefined;
  const { results, ...settings } = networkBacktest;
  const models = [...new Set(results.map(({ model }) => model))];
  return { ...settings, symbols, models, testFrom: results[0].targetDates[0] };
}

/** What a job or a stored result was asked for, and its type. */
export function useSettings<Input>({ id = "", job = "" }: { id?: string; job?: string }) {
  const ofJob = useQuery(JobInputDocument, { id: job }, { skip: !job });
  const ofResult = useQuery(StoredDocument, { id }, { skip: !id || Boolean(job) });
  const node = ofResult.data?.node;
  const result = node && "revisions" in node && !node.deleted ? node : undefined;
  const isOlder = Boolean(result && !result.input);
  const older = useQuery(OlderSettingsDocument, { id }, { skip: !isOlder });
  const symbols = result?.revisions.map(({ symbol }) => symbol) ?? [];
  const input = job ? ofJob.data?.job?.input : (result?.input ?? (older.data && inputOf(older.data, symbols)));
  return {
    input: (input ?? undefined) as Partial<Input> | undefined,
    type: job ? ofJob.data?.job?.__typename.replace(/Job$/, "") : result?.__typename,
    result,
    query: ofResult,
    isKnown: ![ofJob, ofResult, older].some(({ loading, data }) => loading && !data),
  };
}

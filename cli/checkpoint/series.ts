import { type Day, formatDay, parseDay } from "../../domain/calendar/day.ts";
import { DomainError } from "../../domain/errors.ts";
import type { ReadLimits } from "../../domain/ingest/options.ts";
import { readMarketData } from "../../domain/ingest/read.ts";
import type { VarianceSeries } from "../../domain/neural/checkpoint.ts";
import { historyOf } from "../../domain/series/history.ts";
import { logRanges } from "../../domain/series/series.ts";
import { type DatedVariances, datedVariances } from "../../models/timesfm/corpus.ts";
import type { Client } from "../client.ts";
import { readInput } from "../files.ts";
import { graphql } from "../generated/gql.ts";

export interface Wanted {
  readonly cutOff: Day;
  readonly measure?: VarianceSeries;
}

export async function variancesInFile(file: string, wanted: Wanted, limits: ReadLimits): Promise<DatedVariances[]> {
  const { series } = await readMarketData(await readInput(file), { fileName: file, limits });
  return series.map((each) => datedVariances(historyOf(each, { needs: [] }), wanted.cutOff, wanted.measure));
}

const HISTORY = graphql(`query Variances($symbol: String!, $to: Date!) {
  index(symbol: $symbol) { symbol simulated history(to: $to) { dates realizedVariance logReturn high low } }
}`);

const columnOf = (values?: readonly (number | null)[] | null) =>
  values ? Float64Array.from(values, (value) => value ?? NaN) : undefined;

export async function variancesInApi(client: Client, name: string, wanted: Wanted): Promise<DatedVariances> {
  const { index } = await client.request(HISTORY, { symbol: name, to: formatDay(wanted.cutOff) });
  if (!index) throw new DomainError("NO_SUCH_SERIES", `The API has no series ${name}. Import it first.`);
  const { symbol, simulated, history } = index;
  const days = Int32Array.from(history.dates, (date) => parseDay(date));
  const columns = { high: columnOf(history.high), low: columnOf(history.low) };
  const inputs = {
    returns: columnOf(history.logReturn),
    realizedVariance: columnOf(history.realizedVariance),
    range: logRanges({ symbol, kind: "PRICE", days, columns }),
  };
  return { ...datedVariances({ symbol, days, inputs }, wanted.cutOff, wanted.measure), simulated };
}

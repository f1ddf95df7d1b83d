import { type Day, parseDay } from "../../domain/calendar/day.ts";
import { DomainError } from "../../domain/errors.ts";
import type { ReadLimits } from "../../domain/ingest/options.ts";
import { readMarketData } from "../../domain/ingest/read.ts";
import { logReturns } from "../../domain/series/series.ts";
import type { DatedVariances } from "../../models/timesfm/pretrain.ts";
import { smoothedSquares } from "../../models/timesfm/variances.ts";
import type { Client } from "../client.ts";
import { readInput } from "../files.ts";
import { graphql } from "../generated/gql.ts";

type Column = ArrayLike<number | null> | null | undefined;

/** Realized variance where these days have any, and otherwise smoothed squared returns. Days without are left out. */
function variancesOf(symbol: string, days: readonly Day[], realized: Column, returns: Column): DatedVariances {
  const rowsOf = (column: Column) => [...days.keys()].filter((t) => Number.isFinite(column?.[t]));
  const isRealized = rowsOf(realized).length > 0;
  const column = isRealized ? realized : returns;
  const rows = rowsOf(column);
  const values = Float64Array.from(rows, (t) => Number(column?.[t]));
  return {
    symbol,
    days: Int32Array.from(rows, (t) => days[t]),
    values: isRealized ? values : smoothedSquares(values),
  };
}

export async function variancesInFile(file: string, cutOff: Day, limits: ReadLimits): Promise<DatedVariances[]> {
  const { series } = await readMarketData(await readInput(file), { fileName: file, limits });
  return series.map((each) => {
    const days = [...each.days].filter((day) => day <= cutOff);
    return variancesOf(each.symbol, days, each.columns.realizedVariance, logReturns(each));
  });
}

const HISTORY = graphql(`query Variances($symbol: String!, $to: Date!) {
  index(symbol: $symbol) { symbol simulated history(to: $to) { dates realizedVariance logReturn } }
}`);

export async function variancesInApi(client: Client, symbol: string, to: string): Promise<DatedVariances> {
  const { index } = await client.request(HISTORY, { symbol, to });
  if (!index) throw new DomainError("NO_SUCH_SERIES", `The API has no series ${symbol}. Import it first.`);
  const { dates, realizedVariance, logReturn } = index.history;
  return { ...variancesOf(index.symbol, dates.map(parseDay), realizedVariance, logReturn), simulated: index.simulated };
}

import { formatDay } from "../../../domain/calendar/day.ts";
import type { CsvCell } from "../../../domain/csv.ts";
import type { MarketRecord, ModelRecord } from "../../../domain/network/backtest.ts";
import type { ReturnModelName } from "../../../domain/network/return-models.ts";
import { yearsOf } from "../../../domain/network/scores.ts";
import { type Trading, type TradingRule, trade } from "../../../domain/network/trading.ts";
import type { Context } from "../../context.ts";
import type { Member } from "../members.ts";
import { seriesAt } from "../series.ts";
import type { NetworkBacktest } from "./backtests.ts";

/** One model's forecasts of one market, over the whole test or over one year of it. */
export interface ScoredDays extends Omit<MarketRecord, "models">, ModelRecord {
  readonly backtest: NetworkBacktest;
  readonly member: Member;
  readonly model: ReturnModelName;
  /** Null for the whole test. */
  readonly year: number | null;
}

function resultAt(backtest: NetworkBacktest, market: number, model: number): ScoredDays {
  const { members, models } = backtest.request;
  const { models: records, ...outcomes } = backtest.payload.markets[market];
  return { ...outcomes, ...records[model], backtest, member: members[market], model: models[model], year: null };
}

/** By market, then by model. */
export function resultsOf(backtest: NetworkBacktest): ScoredDays[] {
  const { members, models } = backtest.request;
  return members.flatMap((_, market) => models.map((_, model) => resultAt(backtest, market, model)));
}

export function yearsOfResult(result: ScoredDays): (ScoredDays & { readonly year: number })[] {
  return yearsOf(result.days).map(({ year, start, end }, position) => ({
    ...result,
    year,
    days: result.days.subarray(start, end),
    actual: result.actual.subarray(start, end),
    actualPositions: result.actualPositions.subarray(start, end),
    forecast: result.forecast.subarray(start, end),
    forecastPositions: result.forecastPositions.subarray(start, end),
    inSample: result.inSampleByYear[position],
  }));
}

/** The same market and days under another model; undefined if that was not run. */
export function rivalOf({ backtest, member, year }: ScoredDays, model: ReturnModelName): ScoredDays | undefined {
  const { members, models } = backtest.request;
  if (!models.includes(model)) return undefined;
  const rival = resultAt(backtest, members.indexOf(member), models.indexOf(model));
  return year === null ? rival : yearsOfResult(rival).find((period) => period.year === year);
}

export async function tradingOf(context: Context, period: ScoredDays, rule: TradingRule): Promise<Trading> {
  return trade(await seriesAt(context, period.member.revisionId), period.days, period.forecastPositions, rule);
}

/** A row for each market and test day, with a column for each model's forecast. */
export function* forecastRows({ request, payload }: NetworkBacktest): Generator<CsvCell[]> {
  yield ["date", "symbol", "actual", ...request.models];
  for (const [i, { days, actual, models }] of payload.markets.entries()) {
    for (const [t, day] of days.entries()) {
      yield [formatDay(day), request.members[i].symbol, actual[t], ...models.map(({ forecast }) => forecast[t])];
    }
  }
}

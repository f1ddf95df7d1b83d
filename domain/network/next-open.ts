import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import { sessionOf } from "../calendar/sessions.ts";
import type { Instant } from "../calendar/time-zones.ts";
import { isTradingDay, nextTradingDays } from "../calendar/trading-days.ts";
import { DomainError, type Notice } from "../errors.ts";
import { firstFew } from "../series/findings.ts";
import { lastDay } from "../series/history.ts";
import type { Series } from "../series/series.ts";
import { latestCloses, type Market, sessionsOf } from "./alignment.ts";
import { type NarGarchModel, networkEffects } from "./nar-garch.ts";
import { laggedResidual } from "./network-equation.ts";
import { residualsOf } from "./residuals.ts";
import { type ListedSeries, marketOf } from "./windows.ts";

/** What one linked close adds to a forecast. */
export interface ForecastInput {
  readonly symbol: string;
  readonly lag: number;
  readonly day: Day;
  readonly closesAt: Instant;
  /** Null while the close is not in the data. */
  readonly residual: number | null;
  readonly contribution: number;
}

export interface OpenForecast {
  readonly symbol: string;
  readonly day: Day;
  readonly opensAt: Instant;
  readonly expectedReturn: number;
  readonly ownMean: number;
  readonly volatility: number;
  readonly inputs: readonly ForecastInput[];
  readonly notices: readonly Notice[];
}

export interface OpenForecastRequest {
  /** From the first day of each one's sample. `storedUntil` is the last date of its data, which may be cut shorter here. */
  readonly markets: readonly (Market & { readonly storedUntil: Day })[];
  readonly links: Float64Array;
  readonly model: NarGarchModel;
  /** The session to forecast in each market, or null for none. */
  readonly days: readonly (Day | null)[];
}

/** Covers the week within which a close counts, and the longest lag before that. */
const DAYS_AWAITED = 28;

/** Each market's session on `date`, or else its first after the sample, and the returns that lead up to them. */
export function planOpens(series: readonly ListedSeries[], model: NarGarchModel, date: Day | null) {
  const days = series.map((each, i) => {
    const sampleEnd = model.marginals[i].lastDay;
    const stored = each.days[countBefore(each.days, date ?? sampleEnd + 1)];
    const next = stored ?? nextTradingDays(lastDay(each), 1, each.exchange)[0];
    return date === null || (next === date && date > sampleEnd) ? next : null;
  });
  if (date !== null && days.every((day) => day === null)) {
    throw new DomainError(
      "NO_SESSION",
      `No market can be forecast for ${formatDay(date)}. Give a trading day after the network's sample, which ends ` +
        `on ${formatDay(Math.max(...model.marginals.map((fit) => fit.lastDay)))}, and no later than the first one after the data that it used.`,
    );
  }
  const until = Math.max(...days.map((day) => day ?? -Infinity));
  const markets = series.map((each, i) => {
    const { firstDay, lastDay: sampleEnd } = model.marginals[i];
    return { ...marketOf(each, { from: firstDay, to: Math.max(until, sampleEnd) }), storedUntil: lastDay(each) };
  });
  return { markets, days };
}

/** The place of each market that a forecast read, with the last close that it read of it. */
export function lastClosesOf({ symbol, day, inputs }: OpenForecast, series: readonly Series[]): [number, Day][] {
  return series.flatMap((each, place): [number, Day][] => {
    if (each.symbol === symbol) return [[place, each.days[countBefore(each.days, day) - 1]]];
    const read = inputs.filter((input) => input.symbol === each.symbol && input.residual !== null);
    return read.length > 0 ? [[place, Math.max(...read.map((input) => input.day))]] : [];
  });
}

/** The market's days, then the sessions up to `until` that its calendar expects but its data lack so far. */
function withAwaitedDays(market: OpenForecastRequest["markets"][number], until: Day): Int32Array {
  const awaited: Day[] = [];
  for (let day = Math.max(market.storedUntil + 1, until - DAYS_AWAITED); day <= until; day++) {
    if (isTradingDay(market.exchange, day)) awaited.push(day);
  }
  return Int32Array.from([...market.days, ...awaited]);
}

/** Equation 12 of Huang, Chiang and Lin (2021), with the parameters fixed, from the closes before each open. */
export function forecastBeforeOpen({ markets, links, model, days }: OpenForecastRequest): OpenForecast[] {
  const until = Math.max(...days.map((day) => day ?? -Infinity));
  const effects = networkEffects(links, model);
  const residuals = markets.map((market, i) => residualsOf(market, model.marginals[i]));
  const calendars = markets.map((market) => withAwaitedDays(market, until));
  const closes = markets.map(({ exchange }, i) => sessionsOf({ exchange, days: calendars[i] }).closes);

  return days.flatMap((day, market) => {
    if (day === null) return [];
    const { opensAt } = sessionOf(markets[market].exchange, day);
    const at = countBefore(markets[market].days, day) - residuals[market].first;
    const ownMean = residuals[market].means[at];
    const volatility = residuals[market].volatilities[at];
    const sawLater = new Set<string>();
    const inputs = effects[market].flatMap(({ market: source, lag, size }): ForecastInput[] => {
      const [latest] = latestCloses(Float64Array.of(opensAt), closes[source]);
      const row = latest - lag + 1;
      if (latest < 0 || row < 0) return [];
      if (model.marginals[source].lastDay > calendars[source][latest]) sawLater.add(markets[source].symbol);
      const z = laggedResidual(residuals[source], latest, lag);
      const residual = row < markets[source].days.length ? z : null;
      const close = { day: calendars[source][row], closesAt: closes[source][row] };
      return [{ symbol: markets[source].symbol, lag, ...close, residual, contribution: volatility * size * z }];
    });

    const notices: Notice[] = [];
    const awaited = inputs.filter(({ residual }) => residual === null);
    if (awaited.length > 0) {
      const list = firstFew(awaited, (input) => `${input.symbol} on ${formatDay(input.day)}`);
      const message = `Closes that come before this open are not in the data yet, and count as no news: ${list}.`;
      notices.push({ code: "CLOSE_AWAITED", message });
    }
    if (sawLater.size > 0) {
      const message =
        `The fit of ${firstFew([...sawLater], String)} includes closes after this open. ` +
        "For a forecast that is strictly out of sample, end the network earlier.";
      notices.push({ code: "IN_SAMPLE", message });
    }
    const expectedReturn = inputs.reduce((total, { contribution }) => total + contribution, ownMean);
    return [{ symbol: markets[market].symbol, day, opensAt, expectedReturn, ownMean, volatility, inputs, notices }];
  });
}

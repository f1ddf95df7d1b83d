import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import { sessionOf } from "../calendar/sessions.ts";
import type { Instant } from "../calendar/time-zones.ts";
import { isTradingDay } from "../calendar/trading-days.ts";
import type { Notice } from "../errors.ts";
import { firstFew } from "../series/findings.ts";
import { latestCloses, type Market, sessionsOf } from "./alignment.ts";
import { type NarGarchModel, networkEffects } from "./nar-garch.ts";
import { laggedResidual } from "./network-equation.ts";
import { residualsOf } from "./residuals.ts";

/** What one linked close adds to a forecast. */
export interface ForecastInput {
  readonly market: number;
  readonly lag: number;
  readonly day: Day;
  readonly closesAt: Instant;
  /** Null while the close is not in the data. */
  readonly residual: number | null;
  readonly contribution: number;
}

export interface OpenForecast {
  readonly market: number;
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
      return [{ market: source, lag, ...close, residual, contribution: volatility * size * z }];
    });

    const notices: Notice[] = [];
    const awaited = inputs.filter(({ residual }) => residual === null);
    if (awaited.length > 0) {
      const list = firstFew(awaited, (input) => `${markets[input.market].symbol} on ${formatDay(input.day)}`);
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
    return [{ market, day, opensAt, expectedReturn, ownMean, volatility, inputs, notices }];
  });
}

import { type Day, formatDay, parseDay, weekdayOf } from "../calendar/day.ts";
import { Random } from "../numerics/random.ts";
import { realizedMeasures } from "./realized-measures.ts";
import { type DailyRow, fromRows } from "./rows.ts";
import type { Series } from "./series.ts";

/** In the order in which they close. `volatility` is the typical daily one; `holidays` are MM-DD. */
export const SIMULATED_MARKETS = [
  { symbol: "SIM-SYDNEY", city: "Sydney", exchange: "XASX", volatility: 0.008, holidays: ["01-26", "04-25", "12-25"] },
  { symbol: "SIM-TOKYO", city: "Tokyo", exchange: "XTKS", volatility: 0.012, holidays: ["01-02", "02-11", "05-03"] },
  { symbol: "SIM-LONDON", city: "London", exchange: "XLON", volatility: 0.009, holidays: ["12-25", "12-26"] },
  { symbol: "SIM-NEWYORK", city: "New York", exchange: "XNYS", volatility: 0.01, holidays: ["07-04", "12-25"] },
] as const;

export const SIMULATED_IMPLIED = { symbol: "SIM-VIX", of: "SIM-NEWYORK" } as const;

/** `weight` is the correlation of the target's standardised return with the source's latest one before it opens. */
export const PLANTED_SPILLOVERS = [
  { source: "SIM-NEWYORK", target: "SIM-SYDNEY", weight: 0.35 },
  { source: "SIM-NEWYORK", target: "SIM-TOKYO", weight: 0.45 },
  { source: "SIM-TOKYO", target: "SIM-LONDON", weight: -0.3 },
] as const;

const SEED = 20_200_417;
const FIRST_DAY = parseDay("2010-08-09");
const LAST_DAY = parseDay("2020-04-17");
const BARS = 78;
const DRIFT = 0.0002;
/** The share of a day's variance that is a market's own news overnight. */
const OVERNIGHT_SHARE = 0.05;
/** The standard deviation of the log of a session's variance about its forecast. */
const SURPRISE = 0.45;
const JUMP = { probability: 0.03, size: 1.2 };
/** Tomorrow's log variance, from today's, today's surprise, today's return and the source's surprise. */
const LOG_VARIANCE = { persistence: 0.97, surprise: 0.25, leverage: -0.09, spillover: 0.12 };

const cents = (price: number) => Math.round(100 * price) / 100;

interface State {
  readonly rows: DailyRow[];
  close: number;
  /** Of the next return, less the log of the typical variance. */
  logVariance: number;
  /** The standardised return and the variance surprise of the latest day: zero after a holiday. */
  shock: number;
  surprise: number;
}

function trade(state: State, day: Day, typical: number, link: { weight: number; source: State }, random: Random): void {
  const volatility = typical * Math.exp(state.logVariance / 2);
  const overnight = link.weight * link.source.shock + Math.sqrt(OVERNIGHT_SHARE) * random.normal();
  const surprise = SURPRISE * random.normal();
  const sessionShare = 1 - link.weight ** 2 - OVERNIGHT_SHARE - JUMP.probability * JUMP.size ** 2;
  const barVolatility = volatility * Math.sqrt((sessionShare * Math.exp(surprise - SURPRISE ** 2 / 2)) / BARS);
  const returns = new Float64Array(BARS);
  for (let i = 0; i < BARS; i++) returns[i] = barVolatility * random.normal();
  if (random.uniform() < JUMP.probability) returns[random.integer(BARS)] += JUMP.size * volatility * random.normal();

  const gapped = cents(state.close * Math.exp(DRIFT + volatility * overnight));
  const open = gapped === state.close ? cents(gapped + 0.01) : gapped;
  let [move, highest, lowest] = [0, 0, 0];
  for (const each of returns) {
    move += each;
    highest = Math.max(highest, move);
    lowest = Math.min(lowest, move);
  }
  const [high, low, close] = [highest, lowest, move].map((log) => cents(open * Math.exp(log)));
  state.rows.push({ day, open, high, low, close, ...realizedMeasures(returns) });
  state.close = close;
  state.shock = overnight + move / volatility;
  state.surprise = surprise;
  state.logVariance =
    LOG_VARIANCE.persistence * state.logVariance +
    LOG_VARIANCE.surprise * surprise +
    LOG_VARIANCE.leverage * state.shock +
    LOG_VARIANCE.spillover * link.source.surprise;
}

/** The sample markets and SIM-VIX: always the same numbers. */
export function simulateMarkets(): Series[] {
  const random = new Random(SEED);
  const start = (): State => ({ rows: [], close: 5_000, logVariance: 0, shock: 0, surprise: 0 });
  const states = Object.fromEntries(SIMULATED_MARKETS.map(({ symbol }) => [symbol, start()]));
  const implied: DailyRow[] = [];
  for (let day = FIRST_DAY; day <= LAST_DAY; day++) {
    const date = formatDay(day).slice(5);
    if (weekdayOf(day) % 6 === 0 || date === "01-01") continue;
    for (const { symbol, volatility, holidays } of SIMULATED_MARKETS) {
      const state = states[symbol];
      if (holidays.some((holiday) => holiday === date)) {
        state.shock = state.surprise = 0;
        continue;
      }
      const planted = PLANTED_SPILLOVERS.find(({ target }) => target === symbol);
      const link = { weight: planted?.weight ?? 0, source: planted ? states[planted.source] : start() };
      trade(state, day, volatility, link, random);
      if (symbol !== SIMULATED_IMPLIED.of) continue;
      // Over a month about three quarters of today's log variance remains. Options add a premium, and noise.
      const monthAhead = volatility * Math.exp((0.75 * state.logVariance) / 2 + 0.03 * random.normal());
      implied.push({ day, close: cents(1.15 * 100 * Math.sqrt(252) * monthAhead) });
    }
  }
  return [
    ...SIMULATED_MARKETS.map(({ symbol }): Series => ({ symbol, kind: "PRICE", ...fromRows(states[symbol].rows) })),
    { symbol: SIMULATED_IMPLIED.symbol, kind: "LEVEL", ...fromRows(implied) },
  ];
}

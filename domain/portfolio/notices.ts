import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import type { Exchange } from "../calendar/exchanges.ts";
import { sessionOf } from "../calendar/sessions.ts";
import { isTradingDay } from "../calendar/trading-days.ts";
import type { Notice } from "../errors.ts";
import { dot } from "../numerics/statistics.ts";
import { thinTailNotices } from "../risk/tail-loss.ts";
import { type Caution, groupCautions } from "../series/cautions.ts";
import { counted, firstFew, noticeOfDays } from "../series/findings.ts";
import { lastDay } from "../series/history.ts";
import type { Assessment } from "./assess.ts";
import { ageWeightsOf, type BookModel, staleWidening } from "./book-model.ts";
import { lateShare } from "./comovement.ts";
import { type Factor, isSlow } from "./factors.ts";
import { isElliptical } from "./futures.ts";
import { hasRisk } from "./methods.ts";
import { materiality } from "./origin.ts";
import type { StandIn } from "./stand-ins.ts";

/** By symbol, where a series has one. */
export type Exchanges = ReadonlyMap<string, Exchange | null>;

/** Fewer stand-ins than this, as for a long holiday, are not worth a notice. */
const FEW_STAND_INS = 20;

function standInNotices({ factors, panel }: BookModel, { factor, days, related, correlation }: StandIn): Notice[] {
  const { symbol, history } = factors[factor];
  if (days < FEW_STAND_INS && !isSlow(factors[factor])) return [];
  const lack = isSlow(factors[factor])
    ? `has a close on one book day in ${Math.round(1 / factors[factor].pace)}, so its volatility is scaled to one day, and it`
    : history.days[0] > panel.days[0]
      ? `begins on ${formatDay(history.days[0])}, and`
      : "";
  const source =
    related.length > 0
      ? `from ${firstFew(related, (f) => factors[f].symbol)} (a correlation of ${correlation.toFixed(2)}) plus`
      : "from";
  const message =
    `${symbol} ${lack && `${lack} `}has no move of its own on ${counted(days, "day")} of the scenarios. They are filled ` +
    `${source} its own residuals, so its part in the crises of those days is an estimate.`;
  return [{ code: "HISTORY_FILLED", message }];
}

function ownNotices({ symbol, model, notices, flatDays, unpricedDays }: Factor): Notice[] {
  if (model === "CONSTANT") {
    const message = `${symbol} has never moved, so it is taken for cash, with no risk but that of its currency.`;
    return [{ code: "TAKEN_FOR_CASH", message }];
  }
  return [
    ...notices.map(({ code, message }) => ({
      code,
      message: message.includes(symbol) ? message : `${symbol}: ${message}`,
    })),
    ...noticeOfDays(
      "FLAT_DAYS_LEFT_OUT",
      Array.from(flatDays),
      (when) => `${symbol} stood still for long, as a filled-in or pegged price does. Its model leaves out ${when}.`,
    ),
    ...noticeOfDays(
      "NON_POSITIVE_PRICE",
      unpricedDays,
      (when) =>
        `${symbol} has a price of zero or less on ${when}. Its moves pass over that, so no scenario has such a fall.`,
    ),
  ];
}

/** The places of the factors that some position depends on, the largest first. */
export function heldFactors({ model, outlook }: Pick<Assessment, "model" | "outlook">): number[] {
  const { byDriver } = outlook.valuation;
  const held = model.layout.drivers.flatMap(({ legs }, d) =>
    byDriver[d] === 0 ? [] : legs.map(({ factor }) => factor),
  );
  return [...new Set(held)].sort((a, b) => model.shares[b] - model.shares[a] || a - b);
}

/** About the models and the filled pasts of some factors. */
export function factorCautions(model: BookModel, places: readonly number[]): Caution[] {
  const standIns = new Map(model.panel.standIns.map((standIn) => [standIn.factor, standIn]));
  return places.flatMap((f) => {
    const factor = model.factors[f];
    const standIn = factor.model !== "CONSTANT" && standIns.get(f);
    const notices = [...ownNotices(factor), ...(standIn ? standInNotices(model, standIn) : [])];
    return notices.map((notice) => ({ ...notice, symbol: factor.symbol }));
  });
}

const STALE_NAMED = 50;

function staleNotices(
  { model, outlook, settings }: Assessment,
  held: readonly number[],
  exchanges: Exchanges,
): Notice[] {
  const { factors, calendar } = model;
  const widening = staleWidening(model, outlook, settings.horizon);
  const passed = countBefore(calendar, outlook.originDay + 1);
  const stale = held.filter((f) => {
    const exchange = exchanges.get(factors[f].symbol);
    const missed = calendar.subarray(passed - outlook.behind[f], passed);
    return widening[f] > 1 || missed.some((day) => !exchange || isTradingDay(exchange, day));
  });
  if (stale.length === 0) return [];
  const told = (f: number) =>
    `${factors[f].symbol} (${formatDay(lastDay(factors[f].history))}` +
    `${widening[f] > 1 ? `; its moves are widened ${widening[f].toFixed(1)} times` : ""})`;
  const message =
    `The risk is as of ${formatDay(outlook.originDay)}, but these are valued at the close of an earlier date: ` +
    `${firstFew(stale, told, STALE_NAMED)}. Unless their markets were shut, import their later days.`;
  return [{ code: "STALE_PRICES", message }];
}

const HOUR_MS = 3_600_000;
const SYNCHRONOUS_HOURS = 2;
/** From this share of a day's variance on, what holdings do a day after one another is worth a notice. */
const LATE_SHARE = 0.12;

/** A sentence on the two markets that close furthest apart, where that is some hours. */
export function hoursApart(symbols: readonly string[], exchanges: Exchanges, day: Day): string | null {
  const bySite = new Map(symbols.toReversed().map((symbol) => [exchanges.get(symbol)?.code, symbol]));
  const closes = [...bySite.values()]
    .flatMap((symbol) => {
      const exchange = exchanges.get(symbol);
      return exchange ? [{ symbol, at: sessionOf(exchange, day).closesAt }] : [];
    })
    .sort((a, b) => a.at - b.at);
  const [first, last] = [closes[0], closes[closes.length - 1]];
  const hours = closes.length > 0 ? (last.at - first.at) / HOUR_MS : 0;
  return hours > SYNCHRONOUS_HOURS
    ? `${first.symbol} closes ${Number(hours.toFixed(1))} hours before ${last.symbol}.`
    : null;
}

/** By the exchanges' hours, or where those are not known by how the holdings behave. */
function closingHoursNotices({ model, outlook }: Assessment, held: readonly number[], exchanges: Exchanges): Notice[] {
  const weights = materiality(model.shares);
  const symbols = held.filter((f) => weights[f] > 0).map((f) => model.factors[f].symbol);
  let cause = hoursApart(symbols, exchanges, outlook.originDay);
  if (!cause && symbols.length > 1 && symbols.some((symbol) => !exchanges.get(symbol))) {
    const chances = ageWeightsOf(model, outlook);
    const beyondChance = Math.max(LATE_SHARE, 3 * Math.sqrt(dot(chances, chances)));
    if (Math.abs(lateShare(model, outlook, chances)) > beyondChance) {
      cause = "Some holdings follow others a day later, as where markets close at different hours or a spread reverts.";
    }
  }
  if (!cause) return [];
  const message =
    `${cause} Each holding is valued at its own close of the date, so the one-day figure is that of a daily statement, ` +
    "in which late news reaches an early market the day after. Beyond one day FILTERED_HISTORICAL and HISTORICAL take that in.";
  return [{ code: "ASYNCHRONOUS_CLOSES", message }];
}

/** Yields' changes have tended to go on, which the model leaves out: see docs/studies/kinds.md. */
function yieldNotices({ model, settings }: Assessment, held: readonly number[]): Notice[] {
  const weights = materiality(model.shares);
  const yields = held.filter((f) => model.factors[f].kind === "YIELD" && weights[f] > 0);
  if (yields.length === 0 || settings.horizon === 1) return [];
  const message =
    `The risk of ${firstFew(yields, (f) => model.factors[f].symbol)} may be too low this far ahead: ten-day moves of US Treasury ` +
    "yields went beyond a 99% VaR two to four times as often as they should. Backtest the book at this horizon, and shock the yields.";
  return [{ code: "YIELDS_MAY_TREND", message }];
}

function tailNotices({ futures, dcc, settings }: Assessment, confidence: number): Notice[] {
  const message = "The DCC has no checked optimum; these are the best estimates found. Try FILTERED_HISTORICAL.";
  const notices: Notice[] = dcc && !dcc.converged ? [{ code: "NOT_CONVERGED", message }] : [];
  if (isElliptical(futures)) return notices;
  const count = futures.weights ? 1 / dot(futures.weights, futures.weights) : futures.count;
  return [...notices, ...thinTailNotices(count, confidence, settings.paths > 0 ? "paths" : "scenarios")];
}

/** All but the cautions about the data themselves. */
export function riskNotices(assessment: Assessment, confidence: number, exchanges: Exchanges): Notice[] {
  const { dated, model } = assessment;
  const held = heldFactors(assessment);
  const ofFactors = groupCautions(factorCautions(model, held));
  if (!hasRisk(model)) return ofFactors;
  return [
    ...dated.notices,
    ...staleNotices(assessment, held, exchanges),
    ...closingHoursNotices(assessment, held, exchanges),
    ...ofFactors,
    ...yieldNotices(assessment, held),
    ...tailNotices(assessment, confidence),
  ];
}

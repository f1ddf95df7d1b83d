import { countBefore, type Day } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { FLOAT, fill, type Given, group, oneOf, setting, type Values } from "../forecasting/settings.ts";
import { noticeOfDays } from "../series/findings.ts";
import { isStaleOpen } from "../series/range-variance.ts";
import type { Series } from "../series/series.ts";
import { tailSide } from "./scores.ts";
import { checkTailFraction } from "./spec.ts";

const COST_SETTINGS = {
  pointValue: setting(FLOAT, "Money for each point of the index; positive.", { default: 1 }),
  buyRate: setting(FLOAT, "Commission as a share of the value bought: 0.001 is 0.1%.", { default: 0 }),
  sellRate: setting(FLOAT, "Commission as a share of the value sold.", { default: 0 }),
  fixed: setting(FLOAT, "Money for each purchase and for each sale.", { default: 0 }),
  tax: setting(FLOAT, "Money for each sale.", { default: 0 }),
};
const COSTS = group(
  "TradingCostsInput",
  "The costs of trading one unit of an index, in its own currency.",
  COST_SETTINGS,
);

const ENTRY = oneOf(
  "TradeEntry",
  "The price at which a day's position is opened. It is always closed at that day's close.",
  {
    OPEN: "The real open. A day whose open is missing or only repeats the last close is not traded.",
    PREVIOUS_CLOSE: "As published. That price is gone before the signal exists, so it cannot be traded.",
  },
);

export const TRADING_SETTINGS = {
  tailFraction: setting(
    FLOAT,
    "The share in each tail. Long if the forecast is above the past window's quantile at 1 less this; short if below that at this.",
    { default: 0.2 },
  ),
  entry: setting(ENTRY, "The price at which a position is opened.", { default: "OPEN" }),
  costs: setting(COSTS, "None if left out."),
};

type TradingCosts = Values<typeof COST_SETTINGS>;
export type TradingRule = Omit<Values<typeof TRADING_SETTINGS>, "costs"> & { readonly costs: TradingCosts };

export interface Trade {
  readonly day: Day;
  /** 1 is long, -1 short. */
  readonly side: number;
  readonly entryPrice: number;
  readonly exitPrice: number;
  readonly costs: number;
  /** After costs. */
  readonly profit: number;
  /** The profit over the value at entry. */
  readonly netReturn: number;
}

export interface Trading {
  readonly trades: readonly Trade[];
  /** Signals that could not be traded, for want of a real price. */
  readonly skipped: number;
  readonly notices: readonly Notice[];
}

const MAX_AMOUNT = 1e12;

export function tradingCosts(given: Given<TradingCosts> = {}): TradingCosts {
  const costs = fill(COST_SETTINGS, given);
  for (const [name, value] of Object.entries(costs)) {
    const most = name.endsWith("Rate") ? 1 : MAX_AMOUNT;
    if (value >= 0 && value <= most && (value > 0 || name !== "pointValue")) continue;
    const least = name === "pointValue" ? "above 0" : "at least 0";
    throw new DomainError("OUT_OF_RANGE", `${name} must be ${least} and at most ${most}; got ${value}.`);
  }
  return costs;
}

export function tradingRule(given: object): TradingRule {
  const rule = fill(TRADING_SETTINGS, given);
  return { ...rule, costs: tradingCosts(rule.costs ?? {}) };
}

/** The entry price on a row, or NaN. An open that repeats the close before is not a price that was on offer. */
function entryPriceAt(series: Series, row: number, entry: TradingRule["entry"]): number {
  const { open, close, adjustedClose } = series.columns;
  if (entry === "OPEN") return isStaleOpen(series, row) ? NaN : (open?.[row] ?? NaN);
  // Across a split, yesterday's close is restated in today's shares.
  const restated = adjustedClose && close && (close[row] * adjustedClose[row - 1]) / adjustedClose[row];
  return restated ?? close?.[row - 1] ?? NaN;
}

/**
 * Long for the day where the forecast is above the past window's quantile at `1 - tailFraction`, short where it
 * is below that at `tailFraction`; out at the close (Huang, Chiang and Lin 2021).
 */
export function trade(series: Series, days: Int32Array, forecastPositions: Float64Array, rule: TradingRule): Trading {
  const { pointValue, buyRate, sellRate, fixed, tax } = rule.costs;
  checkTailFraction(rule.tailFraction);
  const trades: Trade[] = [];
  const skipped: Day[] = [];
  days.forEach((day, t) => {
    const side = tailSide(forecastPositions[t], rule.tailFraction);
    if (side === 0) return;
    const row = countBefore(series.days, day);
    const entryPrice = entryPriceAt(series, row, rule.entry);
    const exitPrice = series.columns.close?.[row] ?? NaN;
    if (!(entryPrice > 0 && exitPrice > 0)) {
      skipped.push(day);
      return;
    }
    const [bought, sold] = side > 0 ? [entryPrice, exitPrice] : [exitPrice, entryPrice];
    const costs = pointValue * (bought * buyRate + sold * sellRate) + 2 * fixed + tax;
    const profit = pointValue * (sold - bought) - costs;
    trades.push({ day, side, entryPrice, exitPrice, costs, profit, netReturn: profit / (pointValue * entryPrice) });
  });

  const notices: Notice[] = series.columns.close
    ? noticeOfDays(
        "STALE_OPENS",
        skipped,
        (when) =>
          `${series.symbol} has a signal on ${when} with an open that is missing, zero or equal to the close ` +
          "before. Those days are not traded. Import real opening prices.",
      )
    : [{ code: "NO_PRICES", message: `${series.symbol} has returns but no prices, so nothing is traded.` }];
  if (rule.entry === "PREVIOUS_CLOSE") {
    notices.push({
      code: "UNTRADABLE_ENTRY",
      message: "The previous close comes before the signal exists, so this profit cannot be earned. Use OPEN for that.",
    });
  }
  return { trades, skipped: skipped.length, notices };
}

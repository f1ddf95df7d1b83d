import { countBefore, type Day } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import type { Given } from "../forecasting/settings.ts";
import { noticeOfDays } from "../series/findings.ts";
import { isStaleOpen } from "../series/range-variance.ts";
import type { Series } from "../series/series.ts";
import { tailSide } from "./scores.ts";
import { checkTailFraction } from "./spec.ts";

/** Of trading one unit of an index. */
export interface TradingCosts {
  /** Money for each point of the index. */
  readonly pointValue: number;
  /** Shares of the value bought and of the value sold. */
  readonly buyRate: number;
  readonly sellRate: number;
  /** Money for each purchase and each sale. */
  readonly fixed: number;
  /** Money for each sale. */
  readonly tax: number;
}

export interface TradingRule {
  readonly tailFraction: number;
  readonly entry: "OPEN" | "PREVIOUS_CLOSE";
  readonly costs: TradingCosts;
}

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
  const read = (name: keyof TradingCosts, fallback: number, most: number) => {
    const value = given[name] ?? fallback;
    if (value >= 0 && value <= most && (value > 0 || name !== "pointValue")) return value;
    const least = name === "pointValue" ? "above 0" : "at least 0";
    throw new DomainError("OUT_OF_RANGE", `${name} must be ${least} and at most ${most}; got ${value}.`);
  };
  return {
    pointValue: read("pointValue", 1, MAX_AMOUNT),
    buyRate: read("buyRate", 0, 1),
    sellRate: read("sellRate", 0, 1),
    fixed: read("fixed", 0, MAX_AMOUNT),
    tax: read("tax", 0, MAX_AMOUNT),
  };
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

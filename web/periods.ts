import { counted } from "./format.ts";
import type { Frequency } from "./generated/graphql.ts";

interface Period {
  readonly noun: string;
  readonly perYear?: number;
  /** Calendar days without a new row that weekends, holidays and late publication do not explain. */
  readonly staleAfter: number;
}

export const PERIODS: Record<Frequency, Period> = {
  DAILY: { noun: "day", perYear: 252, staleAfter: 5 },
  WEEKLY: { noun: "week", perYear: 52, staleAfter: 14 },
  MONTHLY: { noun: "month", perYear: 12, staleAfter: 75 },
  QUARTERLY: { noun: "quarter", perYear: 4, staleAfter: 220 },
  YEARLY: { noun: "year", perYear: 1, staleAfter: 800 },
  IRREGULAR: { noun: "period", staleAfter: 366 },
};

export const periods = (amount: number, frequency: Frequency) => counted(amount, PERIODS[frequency].noun);

/** One period's volatility by the square root of time. Irregular periods make no year, and stay as they are. */
export const annualised = (volatility: number, frequency: Frequency) =>
  volatility * Math.sqrt(PERIODS[frequency].perYear ?? 1);

export const volatilityUnit = (frequency: Frequency) => (PERIODS[frequency].perYear ? "Annualised" : "For one period");

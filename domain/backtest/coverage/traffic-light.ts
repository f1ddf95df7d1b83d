import betainc from "@stdlib/math-base-special-betainc";
import type { Frequency } from "../../calendar/frequency.ts";

export const BASEL_DAYS = 250;
/** The Basel Committee's (1996) additions to the capital multiplier, for 0 to 10 or more violations. */
const PLUS_FACTORS = [0, 0, 0, 0, 0, 0.4, 0.5, 0.65, 0.75, 0.85, 1];

export interface TrafficLight {
  readonly zone: "GREEN" | "YELLOW" | "RED";
  readonly days: number;
  readonly frequency: Frequency;
  readonly violations: number;
  /** The chance of this many violations or fewer, if the VaR is right. */
  readonly cumulativeProbability: number;
  /** Null unless the VaR is the Basel rule's own: 99%, one day, over 250 days. */
  readonly plusFactor: number | null;
}

/** Overlapping days count as `1 / inflation` of an independent day each. */
export function trafficLight(
  violations: number,
  days: number,
  confidence: number,
  inflation = 1,
  frequency: Frequency = "DAILY",
): TrafficLight {
  // The binomial distribution function, which the incomplete beta extends to fractions of a day.
  const cumulativeProbability =
    violations === days ? 1 : betainc(confidence, (days - violations) / inflation, violations / inflation + 1);
  // In a very short record even no violation at all has a high cumulative probability.
  const isGreen = cumulativeProbability < 0.95 || violations <= days * (1 - confidence);
  const isBasel = days === BASEL_DAYS && confidence === 0.99 && inflation === 1 && frequency === "DAILY";
  return {
    zone: isGreen ? "GREEN" : cumulativeProbability < 0.9999 ? "YELLOW" : "RED",
    days,
    frequency,
    violations,
    cumulativeProbability,
    plusFactor: isBasel ? PLUS_FACTORS[Math.min(violations, 10)] : null,
  };
}

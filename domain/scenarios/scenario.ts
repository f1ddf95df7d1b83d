import { checkBetween } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import type { Fit, ModelSpec } from "../forecasting/forecaster.ts";
import { oneOf, type ValueOf } from "../forecasting/settings.ts";
import type { History } from "../series/history.ts";
import { checkThreshold, type ExtremeDays } from "./extreme-days.ts";

export const JUMPS = oneOf("Jumps", "How extreme days enter the paths.", {
  NONE: "As any other day does.",
  HAWKES: "A Hawkes process times the extreme days, without counting them twice.",
  HAWKES_ADDED: "Past extreme returns are added on top of GARCH, as published. It overstates volatility.",
});
export type Jumps = ValueOf<typeof JUMPS>;
export const INNOVATION_SOURCE = oneOf(
  "InnovationSource",
  "Where standardised shocks are drawn from. Under HAWKES, those of the ordinary days.",
  {
    FITTED: "The model's fitted distribution.",
    RESIDUALS: "The model's standardised residuals, with replacement.",
    NORMAL: "The normal distribution.",
  },
);
export type InnovationSource = ValueOf<typeof INNOVATION_SOURCE>;

/** How the first simulated day is forced. */
export interface Stress {
  /** Its log return on every path. */
  readonly shock: number | null;
  readonly volatility: number | null;
}

/** What is to be simulated, with every default filled in. */
export interface ScenarioSettings {
  readonly horizon: number;
  readonly paths: number;
  readonly jumps: Jumps;
  readonly threshold: number;
  readonly innovations: InnovationSource;
  readonly stress: Stress;
  readonly seed: number;
}

/** All that paths are made from, as plain data. */
export interface Scenario extends ScenarioSettings {
  readonly spec: ModelSpec;
  readonly fit: Pick<Fit, "state" | "residuals" | "law">;
  /** Factors on the variance of the first days, where `spec` and `fit` are the base of a model that corrects it. */
  readonly corrections?: Float64Array;
  readonly history: History;
  /** Null without jumps. */
  readonly extremeDays: ExtremeDays | null;
}

/** With jumps, each method's own source; without, the one that the model's forecasts of risk use. */
export function defaultInnovations(jumps: Jumps, usesOwnLaw: boolean): InnovationSource {
  if (jumps === "HAWKES_ADDED") return "NORMAL";
  return jumps === "NONE" && usesOwnLaw ? "FITTED" : "RESIDUALS";
}

export function checkSettings(
  { jumps, threshold, innovations, stress }: ScenarioSettings,
  { law }: Scenario["fit"],
): void {
  checkThreshold(threshold);
  if (innovations === "FITTED" && !law) {
    throw new DomainError("NO_DISTRIBUTION", "This model has no fitted distribution. Ask for RESIDUALS or NORMAL.");
  }
  if (stress.shock !== null)
    checkBetween("stress.shock, a log return where -0.1 is a fall of about 10%,", stress.shock, -3, 3);
  if (stress.volatility !== null)
    checkBetween("stress.volatility, a daily figure where 0.03 is 3%,", stress.volatility, 1e-8, 1);
  if (jumps === "HAWKES_ADDED" && (stress.shock ?? stress.volatility) !== null) {
    throw new DomainError(
      "STRESS_UNSUPPORTED",
      "Under HAWKES_ADDED no shock reaches the variance, so it cannot be stressed. Use HAWKES or NONE.",
    );
  }
}

export function scenarioNotices({ jumps, extremeDays }: Pick<Scenario, "jumps" | "extremeDays">): Notice[] {
  const message =
    "HAWKES_ADDED adds jumps to a variance that already holds the extreme days, so it counts them twice and " +
    "overstates volatility. Its shocks never move that variance, so its VaR can still be too low. It is here to " +
    "reproduce the published method; HAWKES keeps the model's variance.";
  return [
    ...(jumps === "HAWKES_ADDED" ? [{ code: "EXTREMES_COUNTED_TWICE" as const, message }] : []),
    ...(extremeDays?.notices ?? []),
  ];
}

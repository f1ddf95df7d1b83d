import type { NoticeCode } from "../codes/notices.ts";
import { DomainError, type Notice } from "../errors.ts";
import { chiSquareUpperTail } from "../numerics/special.ts";
import { type TestResult, UNDEFINED_TEST } from "../numerics/test-result.ts";
import { DailyHawkes, type Events, intensityByDay } from "./hawkes.ts";
import { estimateHawkes, type HawkesEstimate, MIN_EVENTS, poissonEstimate, timeRescalingTest } from "./hawkes-fit.ts";
import { shuffleTestOfExcitation } from "./hawkes-profile.ts";

/** The days whose standardised residual lies beyond a threshold, and the Hawkes process fitted to them. */
export interface ExtremeDays extends HawkesEstimate, Events {
  readonly threshold: number;
  /** Positions among the residuals, from 1. */
  readonly times: Int32Array;
  /** The intensity above the baseline just after the last close. */
  readonly excess: number;
  readonly poissonTest: TestResult;
  readonly timeRescaling: TestResult;
  readonly notices: readonly Notice[];
}

const SIGNIFICANCE = 0.05;
const MIN_THRESHOLD = 0.5;

export function checkThreshold(threshold: number): number {
  if (threshold >= MIN_THRESHOLD) return threshold;
  throw new DomainError(
    "OUT_OF_RANGE",
    `threshold must be at least ${MIN_THRESHOLD}; got ${threshold}. It is in standard deviations, and 2 is usual.`,
  );
}

function fewEventsNotice({ times, threshold }: Omit<ExtremeDays, "notices">): Notice {
  if (times.length === 0) {
    const message = `No standardised residual lies beyond ${threshold}, so there are no jumps. Lower the threshold.`;
    return { code: "NO_EXTREME_DAYS", message };
  }
  const message =
    `The number of days with a standardised residual beyond ${threshold} is ${times.length}, and measuring excitation ` +
    `needs ${MIN_EVENTS}. They are taken to come at a constant rate. Lower the threshold, or fit a longer range.`;
  return { code: "FEW_EXTREME_DAYS", message };
}

function noticesOf(fit: Omit<ExtremeDays, "notices">): Notice[] {
  if (fit.times.length < MIN_EVENTS) return [fewEventsNotice(fit)];
  const notices: Notice[] = [];
  const add = (code: NoticeCode, message: string) => notices.push({ code, message });
  const [poisson, rescaling] = [fit.poissonTest.pValue ?? 1, fit.timeRescaling.pValue ?? 1];
  if (poisson > SIGNIFICANCE) {
    const estimate =
      fit.excitation === 0
        ? "The excitation is estimated at 0, so the decay means nothing and there are no standard errors."
        : "The estimated excitation may be chance.";
    add(
      "NO_SELF_EXCITATION",
      `Extreme days show no self-excitation: a Poisson process does as well (p = ${poisson.toFixed(2)}). ${estimate}`,
    );
  }
  const textbook = chiSquareUpperTail(fit.poissonTest.statistic ?? 0, 2);
  if (poisson <= SIGNIFICANCE && textbook > SIGNIFICANCE) {
    add(
      "WEAK_SELF_EXCITATION",
      "There is no clear self-excitation. By the usual, conservative chi-squared test a Poisson process does as well " +
        `(p = ${textbook.toFixed(2)}), though extreme days cluster more than shuffled ones do (p = ${poisson.toFixed(3)}).`,
    );
  }
  if (fit.converged && fit.excitation > 0 && !fit.standardErrors) {
    add("HAWKES_ON_BOUND", "The Hawkes fit is on a bound or on a flat ridge, so it has no standard errors.");
  }
  if (!fit.converged)
    add(
      "HAWKES_NOT_CONVERGED",
      "The optimum of the Hawkes likelihood could not be confirmed, so it has no standard errors.",
    );
  if (rescaling < SIGNIFICANCE) {
    add(
      "HAWKES_POOR_FIT",
      "The gaps between extreme days do not look as the Hawkes process says they should. Where they are frequent, " +
        "counting in whole days can alone cause this: try a higher threshold.",
    );
  }
  return notices;
}

export function fitExtremeDays(residuals: Float64Array, threshold: number): ExtremeDays {
  const days = residuals.length;
  const times = Int32Array.from(residuals, (_, t) => t + 1).filter((time) => Math.abs(residuals[time - 1]) > threshold);
  const events = { times, days };
  const estimate = estimateHawkes(events);
  const testable = times.length >= MIN_EVENTS;
  const statistic = Math.max(0, 2 * (estimate.logLikelihood - poissonEstimate(events).logLikelihood));
  const fit = {
    ...events,
    ...estimate,
    threshold,
    excess: intensityByDay(estimate, events)[days - 1] - estimate.baseline,
    poissonTest: testable ? { statistic, pValue: shuffleTestOfExcitation(events) } : UNDEFINED_TEST,
    timeRescaling: testable ? timeRescalingTest(estimate, events) : UNDEFINED_TEST,
  };
  return { ...fit, notices: noticesOf(fit) };
}

/** Of at least one extreme day among the next `days`. */
export function chanceOfExtremeDay(fit: ExtremeDays, days: number): number {
  return new DailyHawkes(fit).chanceWithin(fit.excess, days);
}

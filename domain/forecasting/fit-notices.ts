import type { Notice } from "../errors.ts";
import type { Maximum } from "../numerics/likelihood.ts";
import { estimatesAt } from "../numerics/standard-errors.ts";
import type { Fit } from "./forecaster.ts";

/** A maximum as a fit reports it, with what to tell the user about the search. */
export function fittedParameters(
  maximum: Maximum,
  inference = true,
): Pick<Fit, "converged" | "parameters" | "notices"> {
  const { converged, parameters, onBound, singular } = estimatesAt(maximum, inference);
  const notices: Notice[] = [];
  if (!converged) {
    notices.push({
      code: "NOT_CONVERGED",
      message:
        "No starting value led to a checked optimum. These are the best estimates found, without standard errors. " +
        "Try a longer sample or a simpler model.",
    });
  }
  if (onBound.length > 0) {
    notices.push({
      code: "PARAMETER_ON_BOUND",
      message: `On the edge of the admissible range, and so without standard errors: ${onBound.join(", ")}.`,
    });
  }
  if (singular) {
    notices.push({
      code: "SINGULAR_HESSIAN",
      message: "The data do not tell some parameters apart, so there are no standard errors. Try a simpler model.",
    });
  }
  return { converged, parameters, notices };
}

/** From this persistence on, variance shocks are taken never to fade. */
export const UNIT_PERSISTENCE = 1 - 1e-6;

export function persistenceNotices(persistence: number): Notice[] {
  if (persistence < UNIT_PERSISTENCE) return [];
  const message = "Persistence is 1: variance shocks never fade, so there is no half-life or long-run variance.";
  return [{ code: "UNIT_PERSISTENCE", message }];
}

/** For an answer that shows no standard errors, and so needs no notice about them. */
export function withoutInferenceNotices(notices: readonly Notice[]): Notice[] {
  return notices.filter(({ code }) => code !== "PARAMETER_ON_BOUND" && code !== "SINGULAR_HESSIAN");
}

const MONTH = 22;

/** Warns of a variance that runs far above the sample's `level`, or that stays there for over a month; else undefined. */
export function explosionNotices(variances: Float64Array, level: number): Notice[] | undefined {
  const ceiling = 100 * Math.max(variances[0], level);
  const first = variances.findIndex((variance) => variance > ceiling);
  if (first >= 0) {
    const message =
      `From period ${first + 1} the expected variance is over 100 times both the first's and the sample's. ` +
      "Trust this fit at shorter horizons only, or choose another model.";
    return [{ code: "EXPLOSIVE_FORECAST", message }];
  }
  const last = variances[variances.length - 1];
  if (variances.length <= MONTH || last <= 2 * level || last < 0.9 * variances[0]) return undefined;
  const message =
    `After ${variances.length} periods the expected volatility is ${Math.sqrt(last / level).toFixed(1)} times the sample's, ` +
    "and has not fallen back: this fit's persistence is close to 1. Risk so far ahead may be much too high. " +
    "Compare it with a model that reverts sooner, such as EGARCH.";
  return [{ code: "SLOW_REVERSION", message }];
}

import { empirical } from "../distributions/empirical.ts";
import { lawOf } from "../distributions/families.ts";
import { DomainError } from "../errors.ts";
import { Random } from "../numerics/random.ts";
import { mean, variance } from "../numerics/statistics.ts";
import { column, type History, type InputName } from "../series/history.ts";
import type { Fit, Prediction, Target } from "./forecaster.ts";
import { oneOf, type ValueOf } from "./settings.ts";

export const ROLLING_FORECAST = oneOf("RollingForecast", "How a model of variance forecasts ROLLING_VOLATILITY.", {
  KNOWN_DAYS: "The expected deviation, with the returns up to the origin taken as they were.",
  RAW_SIGMA: "The target date's volatility. It leaves out what is known, and so flatters rivals.",
});
export type RollingForecast = ValueOf<typeof ROLLING_FORECAST>;

export const ROLLING_DAYS = 5;
export const ROLLING_DRAWS = 512;

/** The input that a target is measured from. */
export function targetInput(target: Target): InputName {
  return target === "REALIZED_VARIANCE" ? "realizedVariance" : "returns";
}

/** The target on each day of a history; NaN on the first four days of ROLLING_VOLATILITY. */
export function targetValues(target: Target, history: History): Float64Array {
  const values = column(history, targetInput(target));
  if (target === "REALIZED_VARIANCE") return values;
  if (target === "SQUARED_RETURN") return values.map((r) => r * r);
  if (target === "ABSOLUTE_RETURN") return values.map(Math.abs);
  return values.map((_, t) =>
    t < ROLLING_DAYS - 1 ? NaN : Math.sqrt(variance(values.subarray(t + 1 - ROLLING_DAYS, t + 1), 0)),
  );
}

/** Turns a prediction made at the end of `history` into the target on each day ahead. */
export type TargetForecaster = (prediction: Prediction, history: History) => Float64Array;

/** A Latin hypercube of the shocks' quantiles: far closer to the expectation than as many free draws. */
function stratifiedShocks({ law, residuals }: Fit): Float64Array[] {
  const innovations = law ? lawOf(law) : empirical(residuals);
  const quantiles = new Float64Array(ROLLING_DRAWS).map((_, i) => innovations.quantile((i + 0.5) / ROLLING_DRAWS));
  const random = new Random(0);
  return Array.from({ length: ROLLING_DAYS }, () => {
    const shocks = new Float64Array(ROLLING_DRAWS);
    for (let i = 0; i < ROLLING_DRAWS; i++) {
      const j = random.integer(i + 1);
      shocks[i] = shocks[j];
      shocks[j] = quantiles[i];
    }
    return shocks;
  });
}

/** The expected deviation of five returns, of which those up to the origin are taken as they were. */
function expectedRolling(fit: Fit): TargetForecaster {
  const shocks = stratifiedShocks(fit);
  const sums = new Float64Array(ROLLING_DRAWS);
  const squares = new Float64Array(ROLLING_DRAWS);
  return (prediction, history) => {
    const returns = column(history, "returns");
    return prediction.variance.map((_, step) => {
      sums.fill(0);
      squares.fill(0);
      for (let back = 0; back < ROLLING_DAYS; back++) {
        const day = step - back;
        const centre = day < 0 ? returns[returns.length + day] : prediction.mean[day];
        const size = day < 0 ? 0 : Math.sqrt(prediction.variance[day]);
        const z = shocks[back];
        for (let i = 0; i < ROLLING_DRAWS; i++) {
          const r = centre + size * z[i];
          sums[i] += r;
          squares[i] += r * r;
        }
      }
      let total = 0;
      for (let i = 0; i < ROLLING_DRAWS; i++) {
        total += Math.sqrt(Math.max(0, squares[i] - (sums[i] * sums[i]) / ROLLING_DAYS));
      }
      return total / (ROLLING_DRAWS * Math.sqrt(ROLLING_DAYS));
    });
  };
}

/** The share of close-to-close variance that falls within the trading session, on the days of a sample. */
export function sessionShare(sample: History): number {
  const returns = column(sample, "returns");
  const realized = column(sample, "realizedVariance");
  let [session, whole] = [0, 0];
  for (let t = 0; t < returns.length; t++) {
    if (Number.isNaN(realized[t] + returns[t])) continue;
    session += realized[t];
    whole += returns[t] * returns[t];
  }
  if (session > 0 && whole > 0) return session / whole;
  throw new DomainError(
    "MISSING_VALUE",
    `${sample.symbol} has no realized variance on the days of a fit, so a model of returns cannot be scaled to it. ` +
      "Start the test later.",
  );
}

function fromVariance(target: Target, fit: Fit, sample: History, rolling: RollingForecast) {
  const { residuals, law } = fit;
  const scaled =
    (factor: number, root: boolean): TargetForecaster =>
    (prediction) =>
      prediction.variance.map((value) => factor * (root ? Math.sqrt(value) : value));
  if (target === "SQUARED_RETURN") return scaled(1, false);
  if (target === "REALIZED_VARIANCE") return scaled(sessionShare(sample), false);
  if (target === "ABSOLUTE_RETURN") return scaled(law ? lawOf(law).meanAbs() : mean(residuals.map(Math.abs)), true);
  return rolling === "RAW_SIGMA" ? scaled(1, true) : expectedRolling(fit);
}

/** A model's own forecast of the target where it makes one, else one from its variance and what `fit` learned. */
export function targetForecaster(
  target: Target,
  fit: Fit,
  sample: History,
  rolling: RollingForecast = "KNOWN_DAYS",
): TargetForecaster {
  let derive: TargetForecaster | undefined;
  return (prediction, history) => {
    if (prediction.target) return prediction.target;
    derive ??= fromVariance(target, fit, sample, rolling);
    return derive(prediction, history);
  };
}

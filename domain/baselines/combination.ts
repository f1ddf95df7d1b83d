import type { Notice } from "../errors.ts";
import { checkSampleFor } from "../forecasting/definition.ts";
import type { Fit, FitOptions, Forecaster, Prediction, Registry, Target } from "../forecasting/forecaster.ts";
import { predictAll } from "../forecasting/predict-all.ts";
import { stepMonitor } from "../forecasting/step-monitor.ts";
import { type TargetForecaster, targetForecaster, targetValues } from "../forecasting/targets.ts";
import { tally } from "../notices.ts";
import { withoutErrors } from "../numerics/standard-errors.ts";
import { type History, sliceHistory } from "../series/history.ts";
import { type Catalog, type CombinationSpec, trialDays } from "./combination-spec.ts";
import { inverseMseWeights, leastLossWeights } from "./combination-weights.ts";

interface CombinationState {
  readonly target: Target;
  /** The length of the estimation sample. */
  readonly days: number;
  readonly fits: readonly Fit[];
  readonly weights: readonly number[];
}

function weighted(weights: readonly number[], columns: readonly Float64Array[]): Float64Array {
  return columns[0].map((_, k) => columns.reduce((total, column, i) => total + weights[i] * column[k], 0));
}

/** Each code once. */
function distinct(notices: readonly Notice[]): Notice[] {
  return tally([], notices).map(({ code, message }) => ({ code, message }));
}

/**
 * The residuals under the weighted variance, on the last days that all members have. Each 1 / z^2 is a variance
 * over the same squared shock, but for the members' means, which matter only to residuals near zero.
 */
function combinedResiduals({ fits, weights }: Pick<CombinationState, "fits" | "weights">): Float64Array {
  const days = Math.min(...fits.map(({ residuals }) => residuals.length));
  const recent = fits.map(({ residuals }) => residuals.subarray(residuals.length - days));
  const precision = weighted(
    weights,
    recent.map((residuals) => residuals.map((z) => 1 / (z * z + 1e-300))),
  );
  return weighted(weights, recent).map((z, t) => Math.sign(z) / Math.sqrt(precision[t]));
}

/** A weighted mean of its members' forecasts. */
export function combinationForecaster(
  catalog: Catalog,
  registry: Registry,
): Forecaster<CombinationSpec, CombinationState> {
  const toTargets = new WeakMap<Fit, TargetForecaster>();
  const targetOf = (target: Target, fit: Fit, days: number, prediction: Prediction, history: History) => {
    const toTarget = toTargets.get(fit) ?? targetForecaster(target, fit, sliceHistory(history, 0, days));
    toTargets.set(fit, toTarget);
    return toTarget(prediction, history);
  };

  /** From one-day forecasts of the sample's last days, by fits that have not seen them. */
  async function learnWeights(spec: CombinationSpec, history: History, options: FitOptions, steps: number) {
    const { target, seed } = options;
    const n = history.days.length;
    const days = trialDays(catalog, spec, n);
    const earlier = sliceHistory(history, 0, days);
    const origins = Array.from({ length: n - days }, (_, t) => sliceHistory(history, 0, days + t));
    const forecasts: Float64Array[] = [];
    for (const [step, member] of spec.members.entries()) {
      checkSampleFor(catalog.definitionOf(member), member, target, earlier);
      const monitor = stepMonitor(options.monitor, { step }, steps);
      // No warm start: the fit before this one has seen the days that are held out.
      const fit = await registry(member).fit(member, earlier, { target, seed, horizon: 1, inference: false, monitor });
      const predictions = await predictAll(registry(member), member, fit.state, origins, 1);
      forecasts.push(Float64Array.from(predictions, (each, t) => targetOf(target, fit, days, each, origins[t])[0]));
    }
    const actual = targetValues(target, history).subarray(days);
    return spec.weighting === "INVERSE_MSE"
      ? inverseMseWeights(forecasts, actual)
      : leastLossWeights(target, forecasts, actual);
  }

  async function forecastBatch(
    { members }: CombinationSpec,
    { target, days, fits, weights }: CombinationState,
    histories: readonly History[],
    horizon: number,
  ): Promise<Prediction[]> {
    const byMember: Prediction[][] = [];
    for (const [i, member] of members.entries()) {
      byMember.push(await predictAll(registry(member), member, fits[i].state, histories, horizon));
    }
    const noResponse = new Float64Array(horizon).fill(1, 0, 1);
    return histories.map((history, t) => {
      const made = byMember.map((predictions) => predictions[t]);
      const meanOf = (pick: (each: Prediction, i: number) => Float64Array) => weighted(weights, made.map(pick));
      return {
        mean: meanOf((each) => each.mean),
        variance: meanOf((each) => each.variance),
        target: meanOf((each, i) => targetOf(target, fits[i], days, each, history)),
        shockResponse: made.some((each) => each.shockResponse)
          ? meanOf((each) => each.shockResponse ?? noResponse)
          : undefined,
        notices: distinct(made.flatMap((each) => each.notices ?? [])),
      };
    });
  }

  return {
    kind: "combination",
    async fit(spec, history, options) {
      const { members } = spec;
      const trials = spec.holdOut > 0 && members.length > 1 ? members.length : 0;
      const steps = trials + members.length;
      const weights =
        trials > 0 ? await learnWeights(spec, history, options, steps) : members.map(() => 1 / members.length);
      const fits: Fit[] = [];
      for (const [i, member] of members.entries()) {
        const monitor = stepMonitor(options.monitor, { step: trials + i }, steps);
        const warmStart = options.warmStart?.fits[i].state;
        fits.push(await registry(member).fit(member, history, { ...options, warmStart, monitor }));
      }
      const days = history.days.length;
      return {
        state: { target: options.target, days, fits, weights },
        observations: days,
        converged: fits.every(({ converged }) => converged),
        parameters: fits.flatMap(({ parameters }, i) => [
          withoutErrors(`weight${i + 1}`, weights[i]),
          ...parameters.map((parameter) => ({ ...parameter, name: `member${i + 1}.${parameter.name}` })),
        ]),
        logLikelihood: null,
        residuals: combinedResiduals({ fits, weights }),
        notices: distinct(fits.flatMap(({ notices }) => notices)),
      };
    },
    forecast: async (spec, state, history, horizon) => (await forecastBatch(spec, state, [history], horizon))[0],
    forecastBatch,
  };
}

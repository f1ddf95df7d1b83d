import { lawOf } from "../distributions/families.ts";
import { standardNormal } from "../distributions/normal.ts";
import { resampler, type Sampler, tabulate } from "../distributions/samplers.ts";
import { DomainError } from "../errors.ts";
import type { Random } from "../numerics/random.ts";
import { mean, variance } from "../numerics/statistics.ts";
import type { ExtremeDays } from "./extreme-days.ts";
import { DailyHawkes } from "./hawkes.ts";
import type { Scenario } from "./scenario.ts";

/** Standardised shocks for a block of paths, a day at a time. Given the past, each has mean 0 and variance 1. */
export interface ShockPaths {
  draw(out: Float64Array): void;
  /** Takes the day as having had this shock on every path. */
  force(shock: number): void;
}

export type ShockSource = (random: Random, paths: number) => ShockPaths;

type Ingredients = Pick<Scenario, "fit" | "innovations">;

/** Ordinary days keep at least this share of their variance. */
const LEAST_ORDINARY_VARIANCE = 0.25;

function chosenLaw({ fit, innovations }: Ingredients) {
  return innovations === "FITTED" && fit.law ? lawOf(fit.law) : standardNormal;
}

export function independentShocks(scenario: Ingredients): ShockSource {
  const { residuals } = scenario.fit;
  // A sample's variance is never quite 1, and the recursion would compound the difference.
  const [centre, spread] = [mean(residuals), Math.sqrt(variance(residuals, 0))];
  const sampler =
    scenario.innovations === "RESIDUALS"
      ? resampler(residuals.map((z) => (z - centre) / spread))
      : tabulate(chosenLaw(scenario));
  return (random) => ({ draw: (out) => sampler.sample(random, out), force() {} });
}

function ordinaryDays(scenario: Ingredients, threshold: number): Sampler {
  if (scenario.innovations !== "RESIDUALS") return tabulate(chosenLaw(scenario), threshold);
  const sampler = resampler(scenario.fit.residuals.filter((z) => Math.abs(z) <= threshold));
  if (sampler.variance > 0) return sampler;
  throw new DomainError(
    "NO_ORDINARY_DAYS",
    `Too few standardised residuals lie within ${threshold}. Raise the threshold.`,
  );
}

/**
 * The Hawkes process picks the days that draw from the extreme residuals. Left at that, clusters would compound through the
 * variance recursion and raise it above the model's. So ordinary days are shifted and scaled to make each day's mixture
 * standard; only when extremes are so likely that this is not enough are they scaled down too.
 */
export function timedShocks(scenario: Ingredients, extremeDays: ExtremeDays): ShockSource {
  const { times, threshold } = extremeDays;
  if (times.length === 0) return independentShocks(scenario);
  const extremes = Float64Array.from(times, (time) => scenario.fit.residuals[time - 1]);
  const extremeMean = mean(extremes);
  const extremeSquare = mean(extremes.map((z) => z * z));
  const ordinary = ordinaryDays(scenario, threshold);
  const [ordinaryMean, ordinaryVariance] = [ordinary.mean, ordinary.variance];
  const timing = new DailyHawkes(extremeDays);

  return (random, paths) => {
    const excess = new Float64Array(paths).fill(extremeDays.excess);
    return {
      draw(out) {
        ordinary.sample(random, out);
        for (let i = 0; i < paths; i++) {
          const chance = timing.chance(excess[i]);
          const perOrdinary = 1 / (1 - chance);
          const shift = -chance * extremeMean * perOrdinary;
          const room = (1 - chance * extremeSquare) * perOrdinary - shift * shift;
          const taken = Math.max(room, LEAST_ORDINARY_VARIANCE * ordinaryVariance);
          const isExtreme = random.uniform() < chance;
          const z = isExtreme
            ? extremes[random.integer(extremes.length)]
            : shift + (out[i] - ordinaryMean) * Math.sqrt(taken / ordinaryVariance);
          out[i] = taken === room ? z : z / Math.sqrt(1 + (taken - room) * (1 - chance));
          excess[i] = timing.next(excess[i], isExtreme);
        }
      },
      force: (shock) => void excess.fill(timing.next(excess[0], Math.abs(shock) > threshold)),
    };
  };
}

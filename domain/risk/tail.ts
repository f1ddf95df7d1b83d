import type { Innovations, Law } from "../distributions/distribution.ts";
import { empirical } from "../distributions/empirical.ts";
import { type DistributionName, fitLaw, lawOf } from "../distributions/families.ts";
import { type Sampler, tabulate } from "../distributions/samplers.ts";
import { DomainError } from "../errors.ts";
import type { Fit } from "../forecasting/forecaster.ts";
import { ageWeighted } from "./age-weighted.ts";
import { blended } from "./blended.ts";
import { extremeValue } from "./extreme-value.ts";

export const TAIL_METHODS = [
  "NORMAL",
  "STUDENT_T",
  "SKEW_T",
  "FILTERED_HISTORICAL",
  "EXTREME_VALUE",
  "AGE_WEIGHTED",
  "BLENDED",
] as const;
export type TailMethod = (typeof TAIL_METHODS)[number];

/** The distribution that turns a volatility into a loss. */
export interface Tail {
  readonly method: TailMethod | DistributionName;
  readonly innovations: Innovations;
  /** How many residuals there are, where the tail cannot reach beyond the worst of them. */
  readonly sampleSize?: number;
}

/** A law that draws from a table, made when it is first needed: several times as fast as its own sampler. */
function tabulated(law: Law): Innovations {
  let table: Sampler | undefined;
  return {
    quantile: (probability) => law.quantile(probability),
    tailMean: (probability) => law.tailMean(probability),
    sample(random, out) {
      table ??= tabulate(law);
      table.sample(random, out);
    },
  };
}

/**
 * The tail of a fit by a method, or with null by the model's own if it has one. A parametric
 * method other than the model's own has its shape fitted to the standardised residuals.
 */
export function tailOf(fit: Pick<Fit, "residuals" | "law" | "blendsTail">, asked: TailMethod | null): Tail {
  const { residuals, law } = fit;
  const wanted = asked ?? (fit.blendsTail ? "BLENDED" : null);
  if (law && (wanted === null || wanted === law.name)) return { method: law.name, innovations: tabulated(lawOf(law)) };
  const method = wanted ?? "FILTERED_HISTORICAL";
  if (method !== "NORMAL" && residuals.length === 0) {
    throw new DomainError(
      "MISSING_COLUMN",
      `A ${method} tail is estimated from returns, and this series has none. Import its prices, or ask for NORMAL.`,
    );
  }
  if (method === "FILTERED_HISTORICAL")
    return { method, innovations: empirical(residuals), sampleSize: residuals.length };
  if (method === "AGE_WEIGHTED") {
    const innovations = ageWeighted(residuals);
    return { method, innovations, sampleSize: innovations.effectiveSize };
  }
  if (method === "BLENDED") {
    const innovations = blended(residuals, lawOf(law ?? fitLaw("SKEW_T", residuals)));
    return { method, innovations, sampleSize: innovations.effectiveSize };
  }
  if (method === "EXTREME_VALUE") return { method, innovations: extremeValue(residuals) };
  return { method, innovations: tabulated(lawOf(fitLaw(method, residuals))) };
}

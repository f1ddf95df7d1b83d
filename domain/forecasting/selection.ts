import type { ModelSpec } from "./forecaster.ts";

export interface Likelihood {
  readonly logLikelihood: number;
  readonly parameterCount: number;
}

/** Per observation, as in rugarch. Lower is better. */
export interface InformationCriteria extends Likelihood {
  readonly observations: number;
  readonly akaike: number;
  readonly bayes: number;
  readonly shibata: number;
  readonly hannanQuinn: number;
}

export function informationCriteria({ logLikelihood, parameterCount: k }: Likelihood, n: number): InformationCriteria {
  const deviance = (-2 * logLikelihood) / n;
  return {
    logLikelihood,
    parameterCount: k,
    observations: n,
    akaike: deviance + (2 * k) / n,
    bayes: deviance + (k * Math.log(n)) / n,
    shibata: deviance + Math.log((n + 2 * k) / n),
    hannanQuinn: deviance + (2 * k * Math.log(Math.log(n))) / n,
  };
}

export type SelectionCriterion = "AIC" | "BIC";

export interface Candidate extends Likelihood {
  readonly name: string;
  readonly spec: ModelSpec;
  readonly converged: boolean;
}

export interface Selection {
  readonly criterion: SelectionCriterion;
  /** The chosen one first. `value` is the criterion per observation. */
  readonly candidates: readonly (Candidate & { readonly value: number })[];
}

/** The candidate with the least criterion, among those with a checked optimum if there are any. */
export function choose<Tried extends Candidate>(
  criterion: SelectionCriterion,
  observations: number,
  tried: readonly Tried[],
): { best: Tried; selection: Selection } {
  const criterionOf = (candidate: Tried) =>
    informationCriteria(candidate, observations)[criterion === "AIC" ? "akaike" : "bayes"];
  const ranked = tried.toSorted((a, b) => Number(b.converged) - Number(a.converged) || criterionOf(a) - criterionOf(b));
  const candidates = ranked.map((candidate) => {
    const { name, spec, converged, logLikelihood, parameterCount } = candidate;
    return { name, spec, converged, logLikelihood, parameterCount, value: criterionOf(candidate) };
  });
  return { best: ranked[0], selection: { criterion, candidates } };
}

/** Every pair of orders; one that is null ranges over `choices`. */
export function orderPairs(first: number | null, second: number | null, choices: readonly number[]): number[][] {
  const range = (order: number | null) => (order === null ? choices : [order]);
  return range(first).flatMap((a) => range(second).map((b) => [a, b]));
}

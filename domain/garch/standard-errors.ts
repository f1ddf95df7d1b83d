import { flip } from "../numerics/parameter.ts";
import { shifted } from "../numerics/problem.ts";
import { type StandardErrors, standardErrorsAt } from "../numerics/standard-errors.ts";
import type { Estimate } from "./estimate.ts";

/** Indices of the reported parameters that cannot move while those in `held` stay where they are. */
export function pinnedParameters({ search: { likelihood }, state }: Estimate, held: readonly number[]): number[] {
  const { model } = likelihood;
  if (!model.process.reported) return [...held];
  const here = model.report(state.params);
  const moved = state.params.flatMap((_, j) =>
    held.includes(j) ? [] : [model.report(shifted(state.params, j, 1e-6))],
  );
  return here.map((_, i) => i).filter((i) => moved.every((there) => there[i] === here[i]));
}

/** Standard errors of the reported parameters, with those in `held` treated as known. */
export function standardErrors(found: Estimate, held: readonly number[]): StandardErrors {
  const { likelihood, problem, optimum, scale } = found.search;
  const { model } = likelihood;
  const params = flip(model.parameters, optimum.x);
  return standardErrorsAt({
    problem,
    optimum,
    ranges: model.parameters,
    scores: likelihood.scores(params),
    held,
    natural: (at) => model.report(model.rescale(at, scale)),
    pinned: pinnedParameters(found, held),
    cusped: model.process.cusped?.(model.processParams(params)) ? problem.kinked : [],
  });
}

import { definitionOf } from "../catalog/catalog.ts";
import { checkSample } from "../catalog/plan.ts";
import { DomainError } from "../errors.ts";
import type { Fit, FitOptions, Forecaster, ModelSpec } from "../forecasting/forecaster.ts";
import { type History, sliceHistory } from "../series/history.ts";

/** A fit, with the rows `[start, end)` of the history that it saw. */
export interface HeldFit {
  readonly fit: Fit;
  readonly start: number;
  readonly end: number;
}

/** A sound fit has no `fault`. One that did not converge has both. */
export interface Attempt {
  readonly held?: HeldFit;
  readonly fault?: DomainError;
}

/** Fits one window. A fault of the data is returned; anything else, such as a cancellation, is thrown. */
export async function attemptFit(
  forecaster: Forecaster,
  spec: ModelSpec,
  history: History,
  [start, end]: readonly [number, number],
  options: FitOptions,
): Promise<Attempt> {
  const sample = sliceHistory(history, start, end);
  const failure = (cause: string) => new DomainError("FIT_FAILED", cause);
  try {
    checkSample({ spec, target: options.target }, sample);
    const fit = await forecaster.fit(spec, sample, options);
    let total = 0;
    for (const { estimate } of fit.parameters) total += estimate;
    for (let t = 0; t < fit.residuals.length; t++) total += fit.residuals[t];
    if (!Number.isFinite(total)) return { fault: failure("The fit is not finite. Look for bad prints in the data.") };
    // Training that stops at its last epoch is not a failure: it has no optimum to check.
    const sound = fit.converged || definitionOf(spec).runsOn(spec) === "runner";
    return { held: { fit, start, end }, fault: sound ? undefined : failure("No checked optimum was found.") };
  } catch (error) {
    if (error instanceof DomainError && error.code === "BAD_INPUT") return { fault: error };
    throw error;
  }
}

/** How many windows back a converged fit is looked for, once there is an unconverged one to make do with. */
const PATIENCE = 10;

/**
 * What stands in when the first fit of a piece of the walk fails: the latest earlier window that can be fitted.
 * `earlier(k)` attempts the k-th fit back, of `count`.
 */
export async function standInFor(
  failed: Attempt,
  count: number,
  earlier: (back: number) => Promise<Attempt>,
): Promise<HeldFit> {
  let makeshift = failed.held;
  for (let back = 1; back <= count && !(makeshift && back > PATIENCE); back++) {
    const { held, fault } = await earlier(back);
    if (held && !fault) return held;
    makeshift ??= held;
  }
  if (makeshift) return makeshift;
  throw failed.fault;
}

import type { History } from "../series/history.ts";
import type { Forecaster, ModelSpec, ReturnPaths } from "./forecaster.ts";

/** Starts blocks of paths from the end of a history, on one pass over it where the model can. Undefined without dynamics. */
export function simulatorOf(
  forecaster: Forecaster,
  spec: ModelSpec,
  state: unknown,
  history: History,
): ((paths: number) => ReturnPaths) | undefined {
  const prepare = forecaster.simulateFrom?.bind(forecaster, spec, state, history);
  if (!prepare) return forecaster.simulate?.bind(forecaster, spec, state, history);
  let from: ReturnType<typeof prepare> | undefined;
  return (paths) => {
    from ??= prepare();
    return from(history.days.length - 1, paths);
  };
}

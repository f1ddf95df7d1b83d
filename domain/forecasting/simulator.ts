import type { History } from "../series/history.ts";
import type { Forecaster, ModelSpec, Prediction, ReturnPaths } from "./forecaster.ts";

/** A base's paths, with each day's variance multiplied by the prediction's correction of it. */
export function corrected(
  paths: ReturnPaths,
  { mean, corrections }: Pick<Prediction, "mean" | "corrections">,
): ReturnPaths {
  if (!corrections) return paths;
  let day = 0;
  return {
    step(shocks, out) {
      paths.step(shocks, out);
      const [centre, scale] = [mean[day], Math.sqrt(corrections[day++] ?? 1)];
      if (scale !== 1) for (let path = 0; path < out.length; path++) out[path] = centre + scale * (out[path] - centre);
    },
  };
}

/** Starts blocks of paths from the end of a history, on one pass over it where the model can. Undefined without dynamics. */
export function simulatorOf(
  forecaster: Forecaster,
  spec: ModelSpec,
  state: unknown,
  history: History,
  prediction: Prediction,
): ((paths: number) => ReturnPaths) | undefined {
  const prepare = forecaster.simulateFrom?.bind(forecaster, spec, state, history);
  if (!prepare) return forecaster.simulate?.bind(forecaster, spec, state, history);
  let from: ReturnType<typeof prepare> | undefined;
  return (paths) => {
    from ??= prepare();
    return corrected(from(history.days.length - 1, paths), prediction);
  };
}

import { DomainError } from "../errors.ts";
import type { Forecaster, Registry } from "../forecasting/forecaster.ts";
import { DEFINITIONS } from "./catalog.ts";

/** The econometric models, and whatever else the host can run. */
export function createRegistry(more: readonly Forecaster[] = []): Registry {
  const registry: Registry = (spec) => {
    const { kind } = spec;
    const forecaster = all.find((candidate) => candidate.kind === kind && (candidate.serves?.(spec) ?? true));
    if (forecaster) return forecaster;
    throw new DomainError("MODEL_NEEDS_RUNNER", `A ${kind} model runs on a gpu-runner. Use \`volgraph serve\`.`);
  };
  const all: Forecaster[] = DEFINITIONS.flatMap(({ forecaster }) =>
    typeof forecaster === "function" ? forecaster(registry) : (forecaster ?? []),
  ).concat(more);
  return registry;
}

import { exportOnnx } from "../domain/catalog/onnx-export.ts";
import { checkInteger } from "../domain/checks.ts";
import { DomainError } from "../domain/errors.ts";
import type { Forecaster } from "../domain/forecasting/forecaster.ts";
import type { EngineDescription } from "../domain/neural/runner.ts";
import type { Engine } from "../models/graph/engine.ts";
import { recurrentForecasters } from "../models/recurrent/forecasters.ts";
import { chooseEngine, ENGINE_CHOICES } from "./engines/choose.ts";

export type { Engine };

/** The engine that VOLGRAPH_ENGINE and VOLGRAPH_ENGINE_THREADS ask for. */
export async function openEngine(env = process.env): Promise<Engine> {
  const engine = ENGINE_CHOICES.find((choice) => choice === (env.VOLGRAPH_ENGINE || "auto"));
  if (!engine) {
    const message = `VOLGRAPH_ENGINE is "${env.VOLGRAPH_ENGINE}". Choose from: ${ENGINE_CHOICES.join(", ")}.`;
    throw new DomainError("UNKNOWN_ENGINE", message);
  }
  const threads = checkInteger("VOLGRAPH_ENGINE_THREADS", Number(env.VOLGRAPH_ENGINE_THREADS || 1), 1, 256);
  return chooseEngine({ engine, threads });
}

export function describeEngine({ name, device, notices }: Engine): EngineDescription {
  return { name, device, notices };
}

export function neuralForecasters(engine: Engine): Forecaster[] {
  return recurrentForecasters(engine);
}

export const neuralTasks = { exportOnnx };

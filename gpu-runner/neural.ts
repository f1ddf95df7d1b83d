import type { Forecaster } from "../domain/forecasting/forecaster.ts";
import type { EngineDescription } from "../domain/neural/runner.ts";

export type Engine = object;

export async function openEngine(): Promise<Engine> {
  return {};
}

export function describeEngine(_engine: Engine): EngineDescription {
  return { name: "none", device: "cpu", notices: [] };
}

export function neuralForecasters(_engine: Engine): Forecaster[] {
  return [];
}

export const neuralTasks = {};

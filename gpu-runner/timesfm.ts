import type { Forecaster } from "../domain/forecasting/forecaster.ts";
import type { Engine } from "./neural.ts";

export function timesFmForecasters(_engine: Engine, _checkpointDir: string): Forecaster[] {
  return [];
}

export const timesFmTasks = {};

import type { Forecaster } from "../domain/forecasting/forecaster.ts";
import type { Engine } from "../models/graph/engine.ts";
import { timesFmForecaster } from "../models/timesfm/forecaster.ts";
import { CheckpointStore } from "./checkpoints/store.ts";

export function timesFmForecasters(engine: Engine, checkpointDir: string): Forecaster[] {
  return [timesFmForecaster(engine, new CheckpointStore(checkpointDir))];
}

export const timesFmTasks = {};

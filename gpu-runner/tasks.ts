import { hostedTasks } from "../domain/backtest/hosted.ts";
import { createRegistry } from "../domain/catalog/registry.ts";
import type { Registry } from "../domain/forecasting/forecaster.ts";
import type { TaskContext } from "../domain/forecasting/task.ts";
import { informerForecaster } from "../models/informer/forecaster.ts";
import { describeEngine, type Engine, neuralForecasters, neuralTasks } from "./neural.ts";
import { timesFmForecasters, timesFmTasks } from "./timesfm.ts";

/** What a runner lends to a task. */
export interface RunnerContext extends TaskContext {
  readonly engine: Engine;
  readonly checkpointDir: string;
}

/** Everything that a runner can be asked to do. */
export const runnerTasks = {
  ...hostedTasks,
  ...neuralTasks,
  ...timesFmTasks,
  describeEngine: (_input: null, { engine }: RunnerContext) => describeEngine(engine),
};

export type RunnerTasks = typeof runnerTasks;

export function createRunnerRegistry(engine: Engine, checkpointDir: string): Registry {
  return createRegistry([
    ...neuralForecasters(engine),
    informerForecaster(engine),
    ...timesFmForecasters(engine, checkpointDir),
  ]);
}

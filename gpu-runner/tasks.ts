import { hostedTasks } from "../domain/backtest/hosted.ts";
import { exportOnnx } from "../domain/catalog/onnx-export.ts";
import { createRegistry } from "../domain/catalog/registry.ts";
import type { Registry } from "../domain/forecasting/forecaster.ts";
import type { TaskContext } from "../domain/forecasting/task.ts";
import type { PanelRequest } from "../domain/neural/panel.ts";
import type { EngineDescription } from "../domain/neural/runner.ts";
import { fitFactors } from "../domain/portfolio/factors.ts";
import type { History } from "../domain/series/history.ts";
import { correctorForecasters, type PanelLoader } from "../models/corrector/forecasters.ts";
import type { Engine } from "../models/graph/engine.ts";
import { informerForecaster } from "../models/informer/forecaster.ts";
import { trainPanel } from "../models/panel/train.ts";
import { recurrentForecasters } from "../models/recurrent/forecasters.ts";
import { timesFmForecaster } from "../models/timesfm/forecaster.ts";
import { CheckpointStore } from "./checkpoints/store.ts";

/** What a runner lends to a task. */
export interface RunnerContext extends TaskContext {
  readonly engine: Engine;
  readonly checkpointDir: string;
  /** Asks the API for the series at a place in the task's panel. */
  loadMember(place: number): Promise<History>;
}

function describeEngine(_input: null, { engine: { name, device, notices } }: RunnerContext): EngineDescription {
  return { name, device, notices };
}

/** Everything that a runner can be asked to do. */
export const runnerTasks = {
  ...hostedTasks,
  fitFactors,
  trainPanel: (request: PanelRequest, { engine, loadMember, monitor }: RunnerContext) =>
    trainPanel(engine, request, loadMember, monitor),
  exportOnnx,
  describeEngine,
};

export type RunnerTasks = typeof runnerTasks;

/** A neural model's forecaster needs an engine, so its definition cannot hold it. */
export function createRunnerRegistry(engine: Engine, checkpointDir: string, loadPanel?: PanelLoader): Registry {
  return createRegistry([
    ...correctorForecasters(engine, loadPanel),
    ...recurrentForecasters(engine),
    informerForecaster(engine),
    timesFmForecaster(engine, new CheckpointStore(checkpointDir)),
  ]);
}

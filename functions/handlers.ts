import { hostedTasks } from "../domain/backtest/hosted.ts";
import type { Task } from "../domain/forecasting/task.ts";
import { onnxInputs } from "../domain/neural/onnx-inputs.ts";
import { scenarioTasks } from "../domain/scenarios/tasks.ts";
import { backtestHandlers } from "./handlers/backtest.ts";
import { networkHandlers } from "./handlers/network.ts";
import { portfolioHandlers } from "./handlers/portfolio.ts";
import { seriesHandlers } from "./handlers/series.ts";
import { statisticsHandlers } from "./handlers/statistics.ts";

/** Every function, by name. Each is pure, so a call can safely be made again. */
export const handlers = {
  ...hostedTasks,
  ...seriesHandlers,
  ...statisticsHandlers,
  ...backtestHandlers,
  ...networkHandlers,
  ...portfolioHandlers,
  ...scenarioTasks,
  onnxInputs,
} satisfies Record<string, Task>;

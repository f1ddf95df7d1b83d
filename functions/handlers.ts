import { hostedTasks, type Task } from "../domain/forecasting/hosted.ts";
import { backtestHandlers } from "./handlers/backtest.ts";
import { networkHandlers } from "./handlers/network.ts";
import { scenariosHandlers } from "./handlers/scenarios.ts";
import { seriesHandlers } from "./handlers/series.ts";
import { statisticsHandlers } from "./handlers/statistics.ts";

/** Every function, by name. Each is pure, so a call can safely be made again. */
export const handlers = {
  ...hostedTasks,
  ...seriesHandlers,
  ...statisticsHandlers,
  ...backtestHandlers,
  ...networkHandlers,
  ...scenariosHandlers,
} satisfies Record<string, Task>;

import { walkForward } from "./walk.ts";

/** Backtest work that runs wherever its model does. */
export const backtestTasks = { walkForward };

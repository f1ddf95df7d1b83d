/** Backtest work that runs wherever its model does. */
export const backtestTasks = {};

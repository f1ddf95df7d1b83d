import type { Command } from "commander";
import { addNetworkBacktestCommand } from "./network/backtest.ts";
import { addBuildCommand } from "./network/build.ts";
import { addPortfolioCommand } from "./network/portfolio.ts";

export function addNetworkCommands(program: Command): void {
  addBuildCommand(program);
  addNetworkBacktestCommand(program);
  addPortfolioCommand(program);
}

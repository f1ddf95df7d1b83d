import type { Command } from "commander";
import { addExchangeCommands } from "./exchange.ts";

export function addSyncCommands(program: Command): void {
  addExchangeCommands(program);
}

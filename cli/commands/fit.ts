import type { Command } from "commander";

export function addFitCommands(_program: Command): void {}

import type { Command } from "commander";

export function addSeriesCommands(_program: Command): void {}

import { resolve } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import { DomainError } from "../domain/errors.ts";
import type { Command } from "./command.ts";

export function numberValue(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

/** Reads "1,5,22". */
export function numberList(text: string): number[] {
  return text.split(",").map(numberValue);
}

export interface OutputFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
}

export interface ClientFlags extends OutputFlags {
  readonly api: string;
  readonly key?: string;
}

/** The flags that are input to the API. */
export function inputOf<Flags extends ClientFlags>({ api, key, json, csv, ...input }: Flags) {
  return input;
}

export function withOutputFlags(command: Command, units = ""): Command {
  return command
    .addOption(new Option("--json", `print JSON${units}`).conflicts("csv"))
    .option("--csv", `print CSV${units}`);
}

/** Adds a command that is a client of a running API, with the flags that all such share. */
export function clientCommand(parent: Command, usage: string): Command {
  const command = parent
    .command(usage)
    .addOption(new Option("--api <url>", "the address of the API").env("VOLGRAPH_API").default("http://127.0.0.1:4000"))
    .addOption(new Option("--key <key>", "an API key, where the API asks for one").env("VOLGRAPH_KEY"));
  return withOutputFlags(command);
}

export const choice = (flags: string, description: string, choices: readonly string[]) =>
  new Option(flags, description).choices(choices);

/** "log-variance" as the API's LOG_VARIANCE. */
export const enumValue = <Value extends string>(text?: string | null) =>
  text?.toUpperCase().replaceAll("-", "_") as Value | undefined;

/** Refuses those of `names` that are set, since they would have no effect. */
export function refuseFlags<Flags extends object>(
  flags: Flags,
  names: readonly (keyof Flags & string)[],
  why: string,
): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given === undefined) return;
  throw new DomainError(
    "UNSUPPORTED_OPTION",
    `--${given.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} ${why}.`,
  );
}

export interface DirectoryFlags {
  readonly dataDir: string;
  readonly checkpointDir?: string;
}

/** Adds the flags that say where a runner's checkpoints are. */
export function withDirectory(command: Command): Command {
  const dataDir = new Option("--data-dir <dir>", "the runner's data directory");
  const checkpointDir = new Option("--checkpoint-dir <dir>", "where checkpoints are, if not in the data directory");
  return command
    .addOption(dataDir.env("VOLGRAPH_DATA_DIR").default(".volgraph"))
    .addOption(checkpointDir.env("VOLGRAPH_CHECKPOINT_DIR"));
}

export function checkpointDirOf({ dataDir, checkpointDir }: DirectoryFlags): string {
  return resolve(checkpointDir || resolve(dataDir, "checkpoints"));
}

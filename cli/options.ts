import { type Command, InvalidArgumentError, Option } from "commander";
import { DomainError } from "../domain/errors.ts";

/** Help text with example commands. */
export function examples(...commands: string[]): string {
  return `\nExamples:\n${commands.map((command) => `  $ ${command}`).join("\n")}`;
}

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

/** Adds a command that is a client of a running API, with the flags that all such share. */
export function clientCommand(parent: Command, usage: string): Command {
  return parent
    .command(usage)
    .addOption(new Option("--api <url>", "the address of the API").env("VOLGRAPH_API").default("http://127.0.0.1:4000"))
    .addOption(new Option("--key <key>", "an API key, where the API asks for one").env("VOLGRAPH_KEY"))
    .addOption(new Option("--json", "print JSON").conflicts("csv"))
    .option("--csv", "print CSV");
}

const GARCH_PROCESSES = ["gjr", "egarch", "aparch", "igarch", "figarch"];

function settingValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export const MODEL_HELP =
  "KIND[:SETTING=VALUE,...] as in gjr:distribution=SKEW_T or har:log=true, or a ModelSpec as JSON";

/** Reads a model as `ModelSpec` variables. A dot reaches into a nested setting, as in `training.epochs=20`. */
export function modelValue(text: string): Record<string, unknown> {
  if (text.trimStart().startsWith("{")) {
    const spec = settingValue(text);
    if (typeof spec === "string") throw new InvalidArgumentError("It is not valid JSON.");
    return spec as Record<string, unknown>;
  }
  const [name, list = ""] = text.split(/:(.*)/s);
  const isProcess = GARCH_PROCESSES.includes(name.toLowerCase());
  const settings: Record<string, unknown> = Object.create(null);
  if (isProcess) settings.process = name.toUpperCase();
  for (const pair of list.split(",").filter(Boolean)) {
    const [path, value] = pair.split(/=(.*)/s);
    if (value === undefined) throw new InvalidArgumentError(`Write ${pair} as SETTING=VALUE.`);
    const keys = path.split(".");
    let owner = settings;
    for (const key of keys.slice(0, -1)) {
      if (typeof owner[key] !== "object" || owner[key] === null) owner[key] = Object.create(null);
      owner = owner[key] as Record<string, unknown>;
    }
    owner[keys[keys.length - 1]] = settingValue(value);
  }
  return { [isProcess ? "garch" : name]: settings };
}

/** Also reads "default", as false: commander would turn a missing value into an empty string. */
export function modelOrDefault(text: string): Record<string, unknown> | false {
  return text !== "default" && modelValue(text);
}

export const choice = (flags: string, description: string, choices: readonly string[]) =>
  new Option(flags, description).choices(choices);

/** "log-variance" as the API's LOG_VARIANCE. */
export const enumValue = (text?: string) => text?.toUpperCase().replaceAll("-", "_");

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

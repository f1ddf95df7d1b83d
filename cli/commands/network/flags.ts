import { type Command, Option } from "commander";
import { DomainError } from "../../../domain/errors.ts";
import { numberValue } from "../../options.ts";

export interface NarGarchFlags {
  readonly lags?: number;
  readonly tailFraction?: number;
  readonly significance?: number;
  readonly falseDiscoveryControl?: boolean;
}

export function withNarGarchFlags(command: Command): Command {
  return command
    .option("--tail-fraction <share>", "NAR-GARCH: the share of days in each tail (default: 0.2)", numberValue)
    .option("--significance <level>", "NAR-GARCH: the level of both tests (default: 0.05)", numberValue)
    .option("--false-discovery-control", "NAR-GARCH: hold the false-discovery rate at that level");
}

export function narGarchSettings({ lags, tailFraction, significance, falseDiscoveryControl }: NarGarchFlags) {
  return { lags, tailFraction, significance, falseDiscoveryControl };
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

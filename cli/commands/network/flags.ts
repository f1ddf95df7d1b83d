import type { Command } from "../../command.ts";
import type { NarGarchSpec } from "../../generated/graphql.ts";
import { numberValue } from "../../options.ts";

export type NarGarchFlags = Pick<NarGarchSpec, "lags" | "tailFraction" | "significance" | "falseDiscoveryControl">;

export function withNarGarchFlags(command: Command): Command {
  return command
    .option("--tail-fraction <share>", "NAR-GARCH: the share of days in each tail (default: 0.2)", numberValue)
    .option("--significance <level>", "NAR-GARCH: the level of both tests (default: 0.05)", numberValue)
    .option("--false-discovery-control", "NAR-GARCH: hold the false-discovery rate at that level");
}

export function narGarchSettings({ lags, tailFraction, significance, falseDiscoveryControl }: NarGarchFlags) {
  return { lags, tailFraction, significance, falseDiscoveryControl };
}

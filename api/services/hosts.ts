import type { HostedTasks } from "../../domain/backtest/hosted.ts";
import { definitionOf } from "../../domain/catalog/catalog.ts";
import type { ModelSpec } from "../../domain/forecasting/forecaster.ts";
import type { InputOf, OutputOf } from "../../domain/forecasting/task.ts";
import type { FunctionInput, Priority } from "../../functions/protocol.ts";
import type { Context } from "../context.ts";
import type { RunnerCallOptions } from "./runners/runners.ts";

export function needsRunner(spec: ModelSpec): boolean {
  return definitionOf(spec).runsOn(spec) === "runner";
}

/** Runs a task where its model lives: in a function, or on a runner. */
export function callHost<Name extends keyof HostedTasks>(
  { functions, runners, signal }: Context,
  spec: ModelSpec,
  name: Name,
  input: InputOf<HostedTasks[Name]>,
  options: Partial<RunnerCallOptions> & { readonly priority?: Priority } = {},
): Promise<OutputOf<HostedTasks[Name]>> {
  if (needsRunner(spec)) return runners.call(name, input, { slot: "inference", signal, ...options });
  const output = functions.call(name, input as FunctionInput<Name>, { signal, ...options });
  return output as Promise<OutputOf<HostedTasks[Name]>>;
}

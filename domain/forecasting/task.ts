import type { Breakable } from "../breaks.ts";
import type { Registry, TrainingMonitor } from "./forecaster.ts";

/** What a host lends to a task. */
export interface TaskContext extends Breakable {
  readonly registry: Registry;
  readonly monitor?: TrainingMonitor;
}

/** Work for a function or a runner: plain data in, plain data out. */
export type Task = (input: never, context: TaskContext) => unknown;
export type InputOf<T> = T extends (input: infer Input, ...rest: never[]) => unknown ? Input : never;
export type OutputOf<T> = T extends (...args: never[]) => infer Output ? Awaited<Output> : never;

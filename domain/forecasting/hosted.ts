import { backtestTasks } from "../backtest/tasks.ts";
import { modelTasks, type TaskContext } from "./tasks.ts";

/** The tasks that run wherever their model does: in a function, or on the gpu-runner. */
export const hostedTasks = { ...modelTasks, ...backtestTasks };

export type HostedTasks = typeof hostedTasks;

/** Plain data in, plain data out. */
export type Task = (input: never, context: TaskContext) => unknown;
export type InputOf<T> = T extends (input: infer Input, ...rest: never[]) => unknown ? Input : never;
export type OutputOf<T> = T extends (...args: never[]) => infer Output ? Awaited<Output> : never;

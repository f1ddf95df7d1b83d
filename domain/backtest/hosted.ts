import { modelTasks } from "../catalog/tasks.ts";
import { walkForward } from "./walk.ts";

/** The tasks that run wherever their model does: in a function, or on the gpu-runner. */
export const hostedTasks = { ...modelTasks, walkForward };

export type HostedTasks = typeof hostedTasks;

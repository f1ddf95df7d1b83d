// The process in which a slot's tasks run, one at a time. Its argument is the checkpoint directory.
import { setImmediate as nextTurn } from "node:timers/promises";
import { decode, encode } from "../domain/codec.ts";
import { DomainError, toFailure } from "../domain/errors.ts";
import type { TrainingMonitor } from "../domain/forecasting/forecaster.ts";
import { openEngine } from "./engines/choose.ts";
import type { Work, WorkerMessage } from "./protocol.ts";
import { createRunnerRegistry, type RunnerContext, runnerTasks } from "./tasks.ts";

const tasks = new Map<string, (input: never, context: RunnerContext) => unknown>(Object.entries(runnerTasks));
const checkpointDir = process.argv[2];
let host: RunnerContext | undefined;

async function openHost(): Promise<RunnerContext> {
  const engine = await openEngine();
  return { engine, checkpointDir, registry: createRunnerRegistry(engine, checkpointDir) };
}

async function tell(message: WorkerMessage): Promise<void> {
  await new Promise((resolve) => process.send?.(message, resolve));
  // A turn of the event loop, in which the runner's death is noticed.
  await nextTurn();
}

async function perform({ name, input, resumeFrom }: Work): Promise<WorkerMessage> {
  try {
    const task = tasks.get(name);
    if (!task) throw new DomainError("UNKNOWN_TASK", "The gpu-runner is of another version. Update it.");
    host ??= await openHost();
    const monitor: TrainingMonitor = {
      resumeFrom: resumeFrom ? decode(resumeFrom) : undefined,
      onEpoch: (epoch, state) => tell({ epoch, resumeFrom: encode(state) }),
    };
    return { outcome: { output: encode(await task(decode<never>(input), { ...host, monitor })) } };
  } catch (error) {
    const stack = error instanceof DomainError ? undefined : String((error as Error | null)?.stack ?? error);
    return { outcome: { failure: toFailure(error) }, stack };
  }
}

process.on("message", async (work: Work) => tell(await perform(work)));
process.on("disconnect", () => process.exit(0));
// A signal to the whole process group is the runner's to act on. Dying of it here would count against the task.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});

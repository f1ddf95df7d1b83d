// The process in which a slot's tasks run, one at a time. Its argument is the checkpoint directory.
import { setImmediate as nextTurn } from "node:timers/promises";
import { decode, encode } from "../domain/codec.ts";
import { DomainError, toFailure } from "../domain/errors.ts";
import type { TrainingMonitor } from "../domain/forecasting/forecaster.ts";
import type { PanelCheckpoint } from "../domain/neural/panel.ts";
import { openEngine } from "./engines/choose.ts";
import type { RunnerMessage, TaskOutcome, TaskPart, Work, WorkerMessage } from "./protocol.ts";
import { createRunnerRegistry, type RunnerContext, runnerTasks } from "./tasks.ts";

const tasks = new Map<string, (input: never, context: RunnerContext) => unknown>(Object.entries(runnerTasks));
const checkpointDir = process.argv[2];
let host: RunnerContext | undefined;
/** The parts that were asked for and have not come, by number. */
const awaited = new Map<number, (part: TaskOutcome) => void>();
let partsWanted = 0;
/** Those of the present task, which may fit many times from one. */
const checkpoints = new Map<string, PanelCheckpoint>();

async function fetchPart<Value>(wanted: TaskPart): Promise<Value> {
  const number = partsWanted++;
  const outcome = await new Promise<TaskOutcome>((resolve) => {
    awaited.set(number, resolve);
    void tell({ wanted, number });
  });
  awaited.delete(number);
  if ("failure" in outcome) throw DomainError.from(outcome.failure);
  return decode(outcome.output);
}

async function loadPanel(id: string): Promise<PanelCheckpoint> {
  const checkpoint = checkpoints.get(id) ?? (await fetchPart<PanelCheckpoint>({ checkpoint: id }));
  checkpoints.set(id, checkpoint);
  return checkpoint;
}

async function openHost(): Promise<RunnerContext> {
  const engine = await openEngine();
  const registry = createRunnerRegistry(engine, checkpointDir, loadPanel);
  return { engine, checkpointDir, registry, loadMember: (member) => fetchPart({ member }) };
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
  } finally {
    checkpoints.clear();
  }
}

process.on("message", async (message: RunnerMessage) =>
  "part" in message ? awaited.get(message.number)?.(message.part) : tell(await perform(message)),
);
process.on("disconnect", () => process.exit(0));
// A signal to the whole process group is the runner's to act on. Dying of it here would count against the task.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});

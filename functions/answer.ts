import { createRegistry } from "../domain/catalog/registry.ts";
import { decode, encode } from "../domain/codec.ts";
import { DomainError, toFailure } from "../domain/errors.ts";
import type { Task } from "../domain/forecasting/task.ts";
import { CallClock, CallPaused } from "./clock.ts";
import { type Division, divisionOf } from "./divisions.ts";
import { handlers } from "./handlers.ts";
import type { FunctionCall, Reply } from "./protocol.ts";

const tasks = new Map<string, Task>(Object.entries(handlers));
const registry = createRegistry();

/** Runs of items double in length while there is time, since each run has some setting up to do. */
async function inRuns(task: Task, { count, part, join }: Division, clock: CallClock): Promise<unknown> {
  let { done, output } = (clock.resumeFrom ?? { done: 0 }) as { done: number; output?: unknown };
  for (let length = 0; done < count; done += length) {
    clock.offer({ done, output });
    length = Math.min(length === 0 ? 1 : clock.hasRoom ? 2 * length : length, count - done);
    const more = await task(part(done, done + length) as never, { registry });
    output = done === 0 ? more : join(output, more);
  }
  return output;
}

async function outputOf({ name, body, stateBytes, cpuMs }: FunctionCall): Promise<unknown> {
  const deadline = performance.now() + cpuMs;
  const task = tasks.get(name);
  if (!task) throw new DomainError("UNKNOWN_FUNCTION", "The function host is of another version.");
  const end = body.length - stateBytes;
  const input = decode<never>(body.subarray(0, end));
  if (deadline === Infinity && stateBytes === 0) return task(input, { registry });
  const clock = new CallClock(deadline, stateBytes > 0 ? decode(body.subarray(end)) : undefined);
  const division = divisionOf(name, input);
  return division ? inRuns(task, division, clock) : task(input, { registry, breaks: clock });
}

/** Runs a call on this thread, and answers with its encoded `Reply`. */
export async function answer(call: FunctionCall): Promise<Uint8Array<ArrayBuffer>> {
  const reply = (value: Reply<unknown>) => encode(value);
  try {
    return reply({ output: await outputOf(call) });
  } catch (error) {
    if (error instanceof CallPaused) return reply({ paused: encode(error.state) });
    const isBug = error instanceof Error && !(error instanceof DomainError);
    return reply({ failure: toFailure(error), stack: isBug ? error.stack : undefined });
  }
}

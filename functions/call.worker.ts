import { createRegistry } from "../domain/catalog/registry.ts";
import { decode, encode } from "../domain/codec.ts";
import { DomainError, toFailure } from "../domain/errors.ts";
import type { Task } from "../domain/forecasting/task.ts";
import { handlers } from "./handlers.ts";
import type { Reply } from "./protocol.ts";

const tasks = new Map<string, Task>(Object.entries(handlers));
const context = { registry: createRegistry() };

async function answer(name: string, body: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const reply = (value: Reply<unknown>) => encode(value);
  try {
    const task = tasks.get(name);
    if (!task) throw new DomainError("UNKNOWN_FUNCTION", "The function host is of another version.");
    return reply({ output: await task(decode<never>(body), context) });
  } catch (error) {
    const isBug = error instanceof Error && !(error instanceof DomainError);
    return reply({ failure: toFailure(error), stack: isBug ? error.stack : undefined });
  }
}

self.onmessage = async ({ data }: MessageEvent<{ name: string; body: Uint8Array }>) => {
  const bytes = await answer(data.name, data.body);
  self.postMessage(bytes, [bytes.buffer]);
};

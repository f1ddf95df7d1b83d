import type { Logger } from "pino";
import { decode, encode } from "../domain/codec.ts";
import { type EngineDescription, SLOTS, type Slot } from "../domain/neural/runner.ts";
import { ENGINE_VERSION } from "../domain/version.ts";
import { attempt } from "./attempt.ts";
import { CheckpointStore } from "./checkpoints/store.ts";
import { Connection, pause } from "./connection.ts";
import { Worker } from "./worker.ts";

export interface RunnerSettings {
  /** A UUID. A runner that comes back under the same id has its tasks freed at once. */
  readonly id: string;
  readonly name: string;
  readonly apiUrl: string;
  readonly secret: string;
  readonly checkpointDir: string;
}

const ANNOUNCE_MS = 2_000;
const LAST_WORDS_MS = 2_000;
/** How long a worker is kept with nothing to do. Inference keeps its loaded weights for longer. */
const IDLE_MS: Record<Slot, number> = { training: 30_000, inference: 300_000 };

/** Loads the engine in a process that then ends, so that an idle runner holds none of it. */
async function probeEngine(checkpointDir: string, log: Logger, signal: AbortSignal): Promise<EngineDescription> {
  const worker = new Worker(checkpointDir, 0, log);
  const ending = await worker.run({ name: "describeEngine", input: encode(null), resumeFrom: null }, signal);
  const unusable = (message: string) => ({
    name: "none",
    device: "none",
    notices: [{ code: "NO_ENGINE" as const, message }],
  });
  if ("crash" in ending) return unusable(`The engine crashed as it loaded (${ending.crash}).`);
  return "output" in ending.outcome ? decode(ending.outcome.output) : unusable(ending.outcome.failure.message);
}

/** Works for the API until `signal` is aborted, then hands its tasks back. Rejects if the API refuses the runner. */
export async function runRunner(settings: RunnerSettings, log: Logger, signal: AbortSignal): Promise<void> {
  const { id, name, checkpointDir } = settings;
  const api = new Connection(settings.apiUrl, settings.secret, log);
  const store = new CheckpointStore(checkpointDir);
  const [stop, giveUp] = [new AbortController(), new AbortController()];
  const [stopping, gone] = [stop.signal, giveUp.signal];
  signal.addEventListener("abort", () => stop.abort());
  stopping.addEventListener("abort", () => setTimeout(() => giveUp.abort(), LAST_WORDS_MS).unref());
  let engine: EngineDescription | null = null;
  let readable = true;

  async function announce(): Promise<void> {
    const checkpoints = await store.list().catch((err: unknown) => {
      if (readable) log.warn({ err }, "The checkpoint directory cannot be read");
      readable = false;
      return [];
    });
    await api.call("announce", { id, name, version: ENGINE_VERSION, engine, checkpoints }, stopping);
  }

  async function keepAnnouncing(): Promise<void> {
    for (await pause(ANNOUNCE_MS, stopping); !stopping.aborted; await pause(ANNOUNCE_MS, stopping)) await announce();
  }

  async function learnEngine(): Promise<void> {
    engine = await probeEngine(checkpointDir, log, stopping);
    if (stopping.aborted) return;
    for (const { code, message } of engine.notices) log.warn({ code }, message);
    await announce();
    log.info({ runnerId: id, engine: engine.name, device: engine.device }, "The runner is ready");
  }

  async function serveSlot(slot: Slot): Promise<void> {
    const worker = new Worker(checkpointDir, IDLE_MS[slot], log.child({ slot }));
    try {
      while (!stopping.aborted) {
        const assignment = await api.call("claim", { runnerId: id, slot }, stopping);
        if (assignment) await attempt(assignment, { api, worker, log, stopping, gone });
      }
    } finally {
      worker.stop();
    }
  }

  await announce();
  const duties = [keepAnnouncing(), learnEngine(), ...SLOTS.map(serveSlot)];
  try {
    await Promise.all(duties);
  } finally {
    stop.abort();
    await Promise.allSettled(duties);
  }
  await api.call("leave", { runnerId: id }, gone);
}

import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { constants, getPriority, setPriority } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";

export interface Supervised {
  stop(): Promise<void>;
}

const KILL_AFTER_MS = 3_000;

/** The children compute at length, while the API's turns are short and someone is waiting for each. */
function yieldToParent({ pid }: ChildProcess): void {
  try {
    if (pid) setPriority(pid, Math.min(getPriority() + 10, constants.priority.PRIORITY_LOW));
  } catch {
    // The child has already ended, or the system does not allow it: it then runs as it is.
  }
}

/**
 * Keeps a child running, restarting it with a growing pause. The child must have a pipe for its standard input
 * and exit when that ends: that is how it is stopped, and how it learns that this process was killed.
 */
export function supervise(name: string, spawn: () => ChildProcess, log: Logger): Supervised {
  const stopping = new AbortController();
  let child: ChildProcess;

  async function keepRunning(): Promise<void> {
    for (let pause = 50; !stopping.signal.aborted; ) {
      const startedAt = Date.now();
      child = spawn();
      yieldToParent(child);
      child.stdin?.on("error", () => {});
      log.info({ child: name, childPid: child.pid }, "Child started");
      const [code, signal] = await once(child, "exit").catch((error: Error) => [error.message]);
      if (stopping.signal.aborted) return;
      log.warn({ child: name, code, signal }, "A child process ended, and is restarted");
      pause = Date.now() - startedAt > 5_000 ? 50 : Math.min(2 * pause, 5_000);
      await sleep(pause, undefined, { signal: stopping.signal }).catch(() => {});
    }
  }

  const ended = keepRunning();
  return {
    async stop() {
      stopping.abort();
      child.stdin?.end();
      const timer = setTimeout(() => child.kill("SIGKILL"), KILL_AFTER_MS);
      await ended;
      clearTimeout(timer);
    },
  };
}

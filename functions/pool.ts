import type { Priority } from "./protocol.ts";

type Bytes = Uint8Array<ArrayBuffer>;

interface Call {
  readonly name: string;
  readonly body: Bytes;
  readonly priority: Priority;
  /** A call whose caller has gone is dropped if it has not started. One that has started runs to its end. */
  readonly abandoned: () => boolean;
  readonly resolve: (reply: Bytes) => void;
  readonly reject: (error: Error) => void;
}

/** Warm worker threads, started as they are needed: `bulkLimit` of them, and one more for interactive calls. */
export class WorkerPool {
  readonly #bulkLimit: number;
  readonly #idle: Worker[] = [this.#spawn()];
  readonly #waiting: Record<Priority, Call[]> = { interactive: [], bulk: [] };
  readonly #running: Record<Priority, number> = { interactive: 0, bulk: 0 };

  constructor(bulkLimit: number) {
    this.#bulkLimit = bulkLimit;
  }

  run(call: Omit<Call, "resolve" | "reject">): Promise<Bytes> {
    return new Promise((resolve, reject) => {
      this.#waiting[call.priority].push({ ...call, resolve, reject });
      this.#dispatch();
    });
  }

  #spawn(): Worker {
    return new Worker(new URL("./call.worker.js", import.meta.url), { type: "module" });
  }

  #dispatch(): void {
    const running = this.#running;
    while (running.interactive + running.bulk <= this.#bulkLimit) {
      // Bulk work keeps one worker however many interactive calls wait.
      const starved = running.bulk === 0 && running.interactive > 0 ? this.#waiting.bulk.shift() : undefined;
      const call =
        starved ??
        this.#waiting.interactive.shift() ??
        (running.bulk < this.#bulkLimit ? this.#waiting.bulk.shift() : undefined);
      if (!call) return;
      if (call.abandoned()) call.reject(new Error("The caller has gone."));
      else this.#start(call);
    }
  }

  #start(call: Call): void {
    // The worker used last has the warmest compiled code.
    const worker = this.#idle.pop() ?? this.#spawn();
    const finish = () => {
      this.#running[call.priority]--;
      this.#dispatch();
    };
    this.#running[call.priority]++;
    worker.onmessage = ({ data }: MessageEvent<Bytes>) => {
      call.resolve(data);
      this.#idle.push(worker);
      finish();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      call.reject(new Error(event.message));
      finish();
    };
    worker.postMessage({ name: call.name, body: call.body }, [call.body.buffer]);
  }
}

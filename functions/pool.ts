import type { FunctionCall } from "./protocol.ts";
import { type Claim, Schedule } from "./schedule.ts";

type Bytes = Uint8Array<ArrayBuffer>;

interface Call extends Claim {
  readonly work: FunctionCall;
  /** A call whose caller has gone is dropped if it has not started. One that has started runs to its end. */
  readonly abandoned: () => boolean;
  readonly resolve: (reply: Bytes) => void;
  readonly reject: (error: Error) => void;
}

/** Warm worker threads, started as they are needed: `bulkLimit` of them, and one more for interactive calls. */
export class WorkerPool {
  readonly #schedule: Schedule<Call>;
  readonly #idle: Worker[] = [this.#spawn()];

  constructor(bulkLimit: number) {
    this.#schedule = new Schedule(bulkLimit);
  }

  run(call: Omit<Call, "resolve" | "reject">): Promise<Bytes> {
    return new Promise((resolve, reject) => {
      this.#schedule.add({ ...call, resolve, reject });
      this.#dispatch();
    });
  }

  #spawn(): Worker {
    return new Worker(new URL("./call.worker.js", import.meta.url), { type: "module" });
  }

  #dispatch(): void {
    for (let call = this.#schedule.next(); call; call = this.#schedule.next()) {
      if (call.abandoned()) {
        this.#schedule.end(call);
        call.reject(new Error("The caller has gone."));
      } else {
        this.#start(call);
      }
    }
  }

  #start(call: Call): void {
    // The worker used last has the warmest compiled code.
    const worker = this.#idle.pop() ?? this.#spawn();
    const finish = () => {
      this.#schedule.end(call);
      this.#dispatch();
    };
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
    worker.postMessage(call.work, [call.work.body.buffer]);
  }
}

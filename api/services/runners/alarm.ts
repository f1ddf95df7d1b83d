import type { Store } from "../../../db/store.ts";

/** Lets a loop sleep until a message is published, without missing one that came while it was awake. */
export class Alarm {
  readonly close: () => void;
  #rung = false;
  #wake = () => {};

  constructor(store: Store, channel: string, message: string, signals: readonly AbortSignal[]) {
    const ring = () => {
      this.#rung = true;
      this.#wake();
    };
    const unsubscribe = store.subscribe(channel, (published) => published === message && ring());
    for (const signal of signals) signal.addEventListener("abort", ring);
    this.close = () => {
      unsubscribe();
      for (const signal of signals) signal.removeEventListener("abort", ring);
    };
  }

  /** Until the message comes or a signal is aborted. Messages from other APIs can be lost, hence the limit. */
  async sleep(atMostMs: number): Promise<void> {
    if (!this.#rung) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        timer = setTimeout(resolve, atMostMs);
      });
      clearTimeout(timer);
    }
    this.#rung = false;
  }
}

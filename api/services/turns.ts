import { FairQueue, type Party } from "../../domain/fair-queue.ts";

// One thread serves every request. Each may work for a slice of time in a round of the event loop. One that has more
// to do joins the backlog, of which a single request goes on in each round. So a round stays short however many
// large requests there are, and a small request never waits in line.

const SLICE_MS = 10;
/** What a step resumes passes through a few promises before it gets to work, and must do so before the clock is read. */
const PROMISES_PER_STEP = 8;

const backlog = new FairQueue<{ readonly party: Party; resume(): void }>();
let round = 0;
let isNextRoundSet = false;

function setNextRound(): void {
  if (isNextRoundSet) return;
  isNextRoundSet = true;
  setImmediate(() => {
    isNextRoundSet = false;
    round++;
    backlog.take()?.resume();
    if (!backlog.isEmpty) setNextRound();
  });
}

/** One request's share of the event loop, or one job's. */
export class Turns {
  readonly #party: Party;
  #steps: (() => void)[] = [];
  #stepsTaken = 0;
  #state: "idle" | "stepping" | "backlogged" = "idle";
  #round = -1;
  #sliceEnd = 0;

  constructor(party: Party) {
    this.#party = party;
  }

  /** Whether work may go on without waiting for `next`. */
  get hasTime(): boolean {
    if (this.#state === "backlogged") return false;
    if (this.#round === round) return performance.now() < this.#sliceEnd;
    this.#round = round;
    this.#sliceEnd = performance.now() + SLICE_MS;
    setNextRound();
    return true;
  }

  /** Await this before each piece of work. Those that wait go on one at a time, while there is time. */
  next(): Promise<void> {
    return new Promise((resolve) => {
      this.#steps.push(resolve);
      if (this.#state === "idle") void this.#takeSteps();
    });
  }

  /** A value that many wait for, handed to one of them at a time. */
  async after<Value>(shared: Promise<Value>): Promise<Value> {
    const value = await shared;
    await this.next();
    return value;
  }

  /** Calls back once all that can go on has done so, however many slices that takes. A batch is then complete. */
  readonly whenIdle = (callback: () => void): void => {
    const look = () => (this.#state === "idle" ? callback() : this.next().then(() => this.whenIdle(callback)));
    // A tick that a promise asks for comes after every other promise.
    void Promise.resolve().then(() => process.nextTick(look));
  };

  /** Reads items in portions of about `most` in size, a turn for each: the embedded database works on this thread. */
  async inPortions<Item, Row>(
    items: readonly Item[],
    { sizeOf, most }: { sizeOf: (item: Item) => number; most: number },
    read: (portion: Item[]) => Promise<Row[]>,
  ): Promise<Row[]> {
    const rows: Row[][] = [];
    for (let start = 0, end = 0; start < items.length; start = end) {
      for (let size = 0; end < items.length && size < most; end++) size += sizeOf(items[end]);
      await this.next();
      rows.push(await read(items.slice(start, end)));
    }
    return rows.flat();
  }

  async #takeSteps(): Promise<void> {
    this.#state = "stepping";
    while (this.#stepsTaken < this.#steps.length) {
      if (!this.hasTime) {
        this.#state = "backlogged";
        backlog.add({ party: this.#party, resume: () => void this.#takeSteps() });
        setNextRound();
        return;
      }
      this.#steps[this.#stepsTaken++]();
      for (let i = 0; i < PROMISES_PER_STEP; i++) await Promise.resolve();
    }
    this.#steps = [];
    this.#stepsTaken = 0;
    this.#state = "idle";
  }
}

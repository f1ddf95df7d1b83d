import { DomainError, type Failure, toFailure } from "./errors.ts";

/**
 * Lets a host that allows a call little time stop long work, and take it up in another call with the same input.
 * The result must not depend on where the work was stopped.
 */
export interface Breaks {
  /** What was offered when the work was stopped, after a journey as plain data. */
  readonly resumeFrom?: unknown;
  /**
   * Comes before each step, with all that is needed to go on from there. It throws to stop the work, though never
   * the first time, so every call gets further.
   */
  offer(state: unknown): void;
}

type StepOutcome = { readonly value: unknown } | { readonly failure: Failure };

interface StepLog {
  readonly done: StepOutcome[];
  /** How far the step after those had got. */
  readonly inner?: unknown;
}

/**
 * Breaks for work that has no state to hand over, such as an optimiser's. It is run again from its start, and the
 * steps that were taken before answer at once. Their values must be plain data that nothing changes afterwards.
 */
export class StepJournal {
  readonly #breaks?: Breaks;
  readonly #done: StepOutcome[];
  #inner: unknown;
  #next = 0;

  constructor(breaks?: Breaks) {
    const { done = [], inner } = (breaks?.resumeFrom ?? {}) as Partial<StepLog>;
    this.#breaks = breaks;
    this.#done = done;
    this.#inner = inner;
  }

  /** `work` is given breaks of its own, for where it is long itself. */
  take<Value>(work: (breaks?: Breaks) => Value): Value {
    if (!this.#breaks) return work();
    if (this.#next === this.#done.length) {
      const within = this.#begin(this.#breaks);
      try {
        this.#done.push({ value: work(within) });
      } catch (error) {
        this.#fail(error);
      }
    }
    return this.#recall();
  }

  async takeAsync<Value>(work: () => Promise<Value>): Promise<Value> {
    if (!this.#breaks) return work();
    if (this.#next === this.#done.length) {
      this.#begin(this.#breaks);
      await work().then(
        (value) => this.#done.push({ value }),
        (error: unknown) => this.#fail(error),
      );
    }
    return this.#recall();
  }

  #begin(breaks: Breaks): Breaks {
    const [done, resumeFrom] = [this.#done, this.#inner];
    this.#inner = undefined;
    breaks.offer({ done, inner: resumeFrom } satisfies StepLog);
    let offers = 0;
    // The step's first offer is the one that has just been made.
    return { resumeFrom, offer: (inner) => void (offers++ > 0 && breaks.offer({ done, inner } satisfies StepLog)) };
  }

  /** The work may catch a failure and go on, so it has to meet the same one when it is run again. */
  #fail(error: unknown): void {
    if (!(error instanceof DomainError)) throw error;
    this.#done.push({ failure: toFailure(error) });
  }

  #recall<Value>(): Value {
    const outcome = this.#done[this.#next++];
    if ("failure" in outcome) throw DomainError.from(outcome.failure);
    return outcome.value as Value;
  }
}

/** The part of a task's context that work with no model needs. */
export interface Breakable {
  readonly breaks?: Breaks;
}

import fc from "fast-check";
import { expect, test } from "vitest";
import { StepJournal } from "../../domain/breaks.ts";
import { decode, encode } from "../../domain/codec.ts";
import { DomainError } from "../../domain/errors.ts";
import { CallClock, CallPaused } from "../../functions/clock.ts";

/** A number is a step, which fails if it is negative. A list is a step with steps of its own. */
function work(plan, breaks, taken) {
  const steps = new StepJournal(breaks);
  return plan.map((part) => {
    try {
      return steps.take((within) => {
        if (Array.isArray(part)) return work(part, within, taken);
        taken.push(part);
        if (part < 0) throw new DomainError("FIT_FAILED", `No fit for ${part}.`);
        return 2 * part;
      });
    } catch (error) {
      if (error instanceof DomainError) return error.message;
      throw error;
    }
  });
}

const { list } = fc.letrec((tie) => ({
  list: fc.array(fc.oneof({ maxDepth: 3 }, fc.integer({ min: -3, max: 9 }), tie("list")), { maxLength: 4 }),
}));

test("work that is paused anywhere takes each step once, and ends as it would have", () => {
  const property = fc.property(list, fc.nat(5), (plan, budget) => {
    const taken = [];
    const expected = work(plan, undefined, []);
    for (let state, calls = 0; calls < 1_000; calls++) {
      let ticks = 0;
      try {
        expect(work(plan, new CallClock(budget, state, () => ticks++), taken)).toEqual(expected);
        expect(taken).toEqual(plan.flat(Infinity));
        return;
      } catch (error) {
        if (!(error instanceof CallPaused)) throw error;
        state = decode(encode(error.state));
      }
    }
    expect.unreachable("the work got no further");
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a call pauses before the step that its longest so far says would overrun", () => {
  const times = [50, 80, 90, 100, 165, 170];
  const clock = new CallClock(230, undefined, () => times.shift());
  for (let step = 0; step < 4; step++) clock.offer(step);
  // That step took 65, and another would end at 230.
  expect(() => clock.offer(4)).toThrow(expect.objectContaining({ state: 4 }));
});

import { expect } from "vitest";

/** Networks compute in single precision, whose last digits depend on the processor. */
export const withinRounding = (value) =>
  JSON.parse(JSON.stringify(value), (_, each) =>
    typeof each === "number"
      ? expect.toSatisfy((got) => Math.abs(got - each) <= 1e-4 * Math.abs(each), `near ${each}`)
      : each,
  );

import { expect } from "vitest";

/** Numbers, or lists of them, agree within `absolute + relative * |expected|`. */
export function expectClose(actual, expected, { relative = 0, absolute = 0 }, label = "") {
  const [got, wanted] = [actual, expected].map((value) =>
    typeof value === "number" || value == null ? [value] : Array.from(value),
  );
  expect(got.length, label).toBe(wanted.length);
  const at = wanted.findIndex(
    (value, i) => typeof got[i] !== "number" || !(Math.abs(got[i] - value) <= absolute + relative * Math.abs(value)),
  );
  expect(at, `${label} [${at}]: got ${got[at]}, expected ${wanted[at]}`).toBe(-1);
}

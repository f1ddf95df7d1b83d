import fc from "fast-check";
import { expect, test } from "vitest";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { SEARCH_SPACE } from "../../../domain/neural/recurrent.ts";
import { splitOrigins } from "../../../domain/neural/training.ts";
import { historyWith } from "../../support/data.ts";

test.each([
  [{ recurrent: { coupling: "OUTPUT_GATE" } }, "UNSUPPORTED_OPTION"],
  [{ recurrent: { coupling: "OUTPUT_GATE", cell: "LSTM", layers: 2 } }, "UNSUPPORTED_OPTION"],
  [{ transformer: { hiddenSize: 6, heads: 4 } }, "UNSUPPORTED_OPTION"],
  [{ recurrent: { hiddenSize: 0 } }, "OUT_OF_RANGE"],
  [{ recurrent: { dropout: 1 } }, "OUT_OF_RANGE"],
  [{ recurrent: { training: { learningRate: 0 } } }, "OUT_OF_RANGE"],
  [{ recurrent: { hiddenSize: 1e6 } }, "LIMIT_EXCEEDED"],
  [{ recurrent: { layers: 5 } }, "LIMIT_EXCEEDED"],
  [{ transformer: { window: 1e6 } }, "LIMIT_EXCEEDED"],
  [{ recurrent: { seeds: 21 } }, "LIMIT_EXCEEDED"],
  [{ recurrent: { search: { trials: 51 } } }, "LIMIT_EXCEEDED"],
  [{ recurrent: { training: { epochs: 1e9 } } }, "LIMIT_EXCEEDED"],
  [{ recurrent: { window: 252, hiddenSize: 256 } }, "LIMIT_EXCEEDED"],
  [{ recurrent: { window: 100, search: {} } }, "LIMIT_EXCEEDED"],
  [
    { recurrent: { hiddenSize: 8, layers: 1, dropout: 0, training: { learningRate: 0.1 }, search: {} } },
    "NOTHING_TO_SEARCH",
  ],
])("%j is refused", (model, reason) => {
  expect(() => resolveModel(model)).toThrow(expect.objectContaining({ reason }));
});

test.each([
  ["recurrent", {}],
  ["recurrent", { cell: "LSTM", coupling: "OUTPUT_GATE" }],
  ["transformer", {}],
])("a search of %s %j starts on its grid, and a full spec resolves to itself", (kind, settings) => {
  const spec = resolveModel({ [kind]: { ...settings, search: {}, training: { epochs: null, validateFrom: 18_000 } } });
  for (const name of spec.search.over) expect(SEARCH_SPACE[name]).toContain({ ...spec, ...spec.training }[name]);
  expect(resolveModel({ [kind]: spec })).toEqual(spec);
});

test("no day is a target of both training and validation, and none lies outside the sample", () => {
  const sizes = [fc.integer({ min: 150, max: 400 }), fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 20 })];
  const property = fc.property(...sizes, (days, window, horizon) => {
    const history = historyWith({ returns: new Float64Array(days) });
    const { trainingDays, training, validation } = splitOrigins(history, { window, horizon, validateFrom: null });
    expect(trainingDays).toBe(Math.round(0.8 * days));
    expect([training[0] + 1 - window, training.at(-1) + horizon]).toEqual([0, trainingDays - 1]);
    expect([validation[0] + 1, validation.at(-1) + horizon]).toEqual([trainingDays, days - 1]);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

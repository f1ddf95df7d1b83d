import fc from "fast-check";
import { test } from "vitest";
import { DEFINITIONS, definitionOf, resolveModel } from "../../../domain/catalog/catalog.ts";
import { processes } from "../../../domain/garch/processes.ts";
import { expectNoLookAhead } from "../../support/look-ahead.ts";

/** Settings that a kind needs here. A new model is tested with its defaults as soon as it is in the catalog. */
const REQUIRED = {
  // AIC may choose a constant, which no data could change.
  arima: { arOrder: 1, maOrder: 1 },
  combination: { members: [{ garch: {} }, { ewma: {} }, { har: { log: true } }], holdOut: 40 },
  pretrained: { checkpoint: "any" },
  timesFm: { checkpoint: "any" },
};

const inFunctions = DEFINITIONS.map(({ kind }) => ({ [kind]: REQUIRED[kind] ?? {} }))
  .map((model) => ({ model, spec: resolveModel(model) }))
  .filter(({ spec }) => definitionOf(spec).runsOn(spec) === "functions");

// Each kind on all its targets. The variance processes share the mapping to targets, so one each will do.
const cases = [
  ...inFunctions.map(({ model, spec }) => [model, definitionOf(spec).targets(spec)]),
  ...Object.keys(processes).map((process) => [{ garch: { process, arOrder: 1 } }, ["SQUARED_RETURN"]]),
];

test.each(cases)("later data change no earlier forecast of %j", async (model, targets) => {
  const spec = resolveModel(model);
  const days = Math.max(250, definitionOf(spec).minimumDays(spec) + 60);
  for (const [i, target] of targets.entries()) {
    const backtests = fc.record({
      seed: fc.integer({ min: 1, max: 1_000 }),
      changedDays: fc.integer({ min: 2, max: 12 }),
      refitEvery: fc.constantFrom(0, 7, 10),
      window: fc.constantFrom(null, days - 40),
      tail: fc.constantFrom(null, "FILTERED_HISTORICAL", "EXTREME_VALUE", "SKEW_T"),
      riskBasis: fc.constantFrom("SUMMED", "SINGLE_DAY"),
    });
    await fc.assert(
      fc.asyncProperty(backtests, (options) => expectNoLookAhead(model, { days, target, ...options })),
      { seed: 31 * JSON.stringify(model).length + i, numRuns: 1, endOnFailure: true },
    );
  }
});

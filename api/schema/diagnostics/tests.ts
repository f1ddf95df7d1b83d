import type { LagTest } from "../../../domain/diagnostics/autocorrelation.ts";
import type { CriticalValues, TestResult } from "../../../domain/numerics/test-result.ts";
import { builder, type ObjectType } from "../builder.ts";
import { exposeFinite } from "../common.ts";

/** Gives a type the two fields of a `TestResult`. */
export function withTestFields<Shape extends TestResult>(type: ObjectType<Shape>): ObjectType<Shape> {
  builder.objectFields(type as unknown as ObjectType<TestResult>, (t) => ({
    statistic: exposeFinite(t, "statistic", {
      description: "The test statistic, without unit. Null where the data do not vary enough to define it.",
    }),
    pValue: exposeFinite(t, "pValue", {
      description: "From 0 to 1. A small value speaks against the null hypothesis.",
    }),
  }));
  return type;
}

export const LagTestType = withTestFields(
  builder.objectRef<LagTest>("LagTest").implement({
    description: "A test of all lags up to one.",
    fields: (t) => ({ lag: t.exposeInt("lag", { description: "The longest lag, in trading days." }) }),
  }),
);

export const CriticalValuesType = builder.objectRef<CriticalValues>("CriticalValues").implement({
  description: "The values of a test statistic beyond which its null hypothesis is rejected.",
  fields: (t) => ({
    tenPercent: t.exposeFloat("tenPercent", { description: "At the 10% level, without unit." }),
    fivePercent: t.exposeFloat("fivePercent", { description: "At the 5% level, without unit." }),
    onePercent: t.exposeFloat("onePercent", { description: "At the 1% level, without unit." }),
  }),
});

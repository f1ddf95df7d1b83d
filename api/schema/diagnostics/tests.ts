import type { LagTest } from "../../../domain/diagnostics/autocorrelation.ts";
import type { CriticalValues, Test } from "../../../domain/diagnostics/test.ts";
import { builder, type ObjectType } from "../builder.ts";
import { finiteOrNull } from "../common.ts";

/** Gives a type the two fields of a `TestResult`. */
export function withTestFields<Shape extends Test>(type: ObjectType<Shape>): ObjectType<Shape> {
  builder.objectFields(type as unknown as ObjectType<Test>, (t) => ({
    statistic: t.float({
      nullable: true,
      description: "The test statistic, without unit. Null where the data do not vary enough to define it.",
      resolve: ({ statistic }) => finiteOrNull(statistic),
    }),
    pValue: t.float({
      nullable: true,
      description: "From 0 to 1. A small value speaks against the null hypothesis.",
      resolve: ({ pValue }) => finiteOrNull(pValue),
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

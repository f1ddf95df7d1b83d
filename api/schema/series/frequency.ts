import type { Frequency } from "../../../domain/calendar/frequency.ts";
import type { Context } from "../../context.ts";
import { builder, type ObjectType } from "../builder.ts";

export const FrequencyType = builder.enumType("Frequency", {
  description:
    "How long one row of a series is, as its latest 50 dates show. Where a description speaks of days, as of a " +
    "horizon, a window, a lag or a half-life, a series that is not daily has these periods. Portfolios count days always.",
  values: {
    DAILY: { description: "A trading day." },
    WEEKLY: { description: "A week." },
    MONTHLY: { description: "A month." },
    QUARTERLY: { description: "A quarter." },
    YEARLY: { description: "A year." },
    IRREGULAR: { description: "Any other span, such as a fortnight. The notice NOT_DAILY says how long it is." },
  } as const,
});

/** Says in which periods a type counts. */
export function addFrequencyField<Shape>(
  type: ObjectType<Shape>,
  resolve: (parent: Shape, context: Context) => Frequency | Promise<Frequency>,
  extensions: Record<string, unknown> = {},
): void {
  builder.objectField(type, "frequency", (t) =>
    t.field({
      type: FrequencyType,
      description: "How long one period is. Unless it is DAILY, every count of days here is of these periods.",
      extensions,
      resolve: (parent, _args, context) => resolve(parent, context),
    }),
  );
}

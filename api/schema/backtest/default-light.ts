import { defaultLightOf } from "../../services/backtests/default-light.ts";
import { builder, COMPUTED } from "../builder.ts";
import { AnalysisType, IndexType } from "../refs.ts";
import { TrafficLightType } from "./coverage.ts";

for (const type of [IndexType, AnalysisType]) {
  builder.objectField(type, "trafficLight", (t) =>
    t.field({
      ...COMPUTED,
      type: TrafficLightType,
      description:
        "The Basel zone of the default model's one-day 99% VaR over the last 250 days, each forecast from the days " +
        "before it, with a refit every 22. It is what `runBacktest` finds, but needs no job. A weekly series counts weeks.",
      resolve: (index, _args, context) => defaultLightOf(context, index),
    }),
  );
}

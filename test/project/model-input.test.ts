import { coerceInputValue } from "graphql";
import { expect, test } from "vitest";
import { schema } from "../../api/schema/index.ts";
import { modelInputOf, resolveModel } from "../../domain/catalog/catalog.ts";
import { MODEL_LISTINGS } from "../../domain/catalog/listing.ts";

const models = [
  ...MODEL_LISTINGS.flatMap(({ example, aliases, presets }) => [
    example,
    ...[...aliases, ...presets].map(({ model }) => model),
  ]),
  { garch: { select: { processes: ["GARCH", "GJR"] }, arOrder: 1 } },
  { combination: { weighting: "EQUAL", members: [{ ewma: {} }, { combination: { members: [{ mf2: {} }] } }] } },
  { recurrent: { search: { trials: 3 }, layers: 2, training: { validateFrom: "2020-01-02" } } },
  { recurrent: { cell: "LSTM", coupling: "OUTPUT_GATE", search: {} } },
  { transformer: { search: {}, training: { learningRate: 0.01 } } },
  { informer: { form: "PUBLISHED", volatilityModel: { process: "GJR" } } },
  { timesFm: { checkpoint: "a", fineTuning: "HEAD_ONLY" } },
];

test("a spec that is written back is a valid ModelSpec, and resolves to itself", () => {
  for (const model of models) {
    const spec = resolveModel(model);
    const sent = coerceInputValue(JSON.parse(JSON.stringify(modelInputOf(spec))), schema.getType("ModelSpec"));
    expect(JSON.stringify(resolveModel(sent))).toBe(JSON.stringify(spec));
  }
});

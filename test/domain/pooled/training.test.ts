import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { formatDay } from "../../../domain/calendar/day.ts";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { fitByQlike } from "../../../domain/pooled/regression.ts";
import { trainWeights } from "../../../domain/pooled/training.ts";
import { formatWeights, parseWeights, SHIPPED_WEIGHTS } from "../../../domain/pooled/weights.ts";
import { expectClose } from "../../support/close.ts";
import { fullHistory } from "../../support/look-ahead.ts";
import { weights } from "./plain.ts";

test("the regression finds the weights that made the variances", () => {
  const [rows, random] = [40_000, new Random(1)];
  const inputs = new Float32Array(3 * rows).map((_, i) => (i % 3 === 0 ? 1 : random.normal()));
  const ratios = new Float64Array(rows).map(
    (_, t) => Math.exp(1 + 0.7 * inputs[3 * t + 1] - 0.3 * inputs[3 * t + 2]) * random.normal() ** 2,
  );
  // Three standard errors, of sqrt(2 / rows) each.
  expectClose(fitByQlike({ width: 3, inputs, ratios }, 1), [1, 0.7, -0.3], { absolute: 0.021 });
});

test("training sees nothing from the cut-off on, and learns a part for each input that it is given", () => {
  const history = fullHistory(1_700);
  const cutOff = history.days[1_500];
  const change = (values) => values.map((value, t) => (t < 1_500 ? value : 3 * value));
  const inputs = Object.fromEntries(Object.entries(history.inputs).map(([name, values]) => [name, change(values)]));
  const trained = trainWeights([history], cutOff);
  expect(trainWeights([{ ...history, inputs }], cutOff)).toEqual(trained);
  expect(trained.notices.map(({ code }) => code)).toEqual(["FEW_TRAINING_DAYS"]);
  const read = parseWeights(formatWeights(trained.weights));
  expect(read.trainedThrough).toBe(history.days[1_499]);
  expect(read.range).toBeUndefined();
  for (const part of ["closes", "realized", "implied"])
    expectClose(read[part].flat(), trained.weights[part].flat(), { absolute: 5e-6 }, part);
  expect(() => trainWeights([history], history.days[900])).toThrow(/at least 1000 days/);
});

test("the weights that ship end before 2016, and stay as stored fits know them", () => {
  expect(formatDay(SHIPPED_WEIGHTS.trainedThrough)).toBe("2015-12-31");
  expect(createHash("sha256").update(formatWeights(SHIPPED_WEIGHTS)).digest("hex").slice(0, 16)).toBe(
    "c8cea9765a546217",
  );
});

test.each([
  ["{", /not JSON/],
  ["null", /format/],
  [JSON.stringify({ ...weights, trainedThrough: 5 }), /trainedThrough/],
  [JSON.stringify({ ...weights, closes: undefined }), /7 rows of 29 numbers.*"closes"/],
  [JSON.stringify({ ...weights, implied: weights.implied.map(() => [0, "1", 1e9]) }), /"implied"/],
])("weights that are not whole are refused (%#)", (text, message) => {
  expect(() => resolveModel({ pooled: { weights: text } })).toThrow(message);
});

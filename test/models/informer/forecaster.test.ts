import fc from "fast-check";
import ort from "onnxruntime-node";
import { describe, expect, test } from "vitest";
import { formatDay, parseDay } from "../../../domain/calendar/day.ts";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { garchForecaster } from "../../../domain/garch/forecaster.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { mean } from "../../../domain/numerics/statistics.ts";
import { sliceHistory } from "../../../domain/series/history.ts";
import { informerForecaster } from "../../../models/informer/forecaster.ts";
import { calendarFeatures, InformerSample } from "../../../models/informer/sample.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith } from "../../support/data.ts";
import { expectNoLookAhead } from "../../support/look-ahead.ts";
import { engine } from "../engines.ts";

const forecaster = informerForecaster(engine);
const TINY = { form: "CORRECTION", window: 8, hiddenSize: 4, factor: 1, training: { epochs: 2, learningRate: 0.01 } };
const HORIZON = 3;

/** A volatility that wanders on its own, so that only the quote knows tomorrow's. */
function market(days) {
  const random = new Random(7);
  const [returns, impliedVolatility] = [new Float64Array(days), new Float64Array(days)];
  for (let t = 0, log = 0; t < days; t++) {
    returns[t] = 0.01 * Math.exp(log) * random.normal();
    log = 0.9 * log + 0.25 * random.normal();
    impliedVolatility[t] = 16 * Math.exp(log);
  }
  return historyWith({ returns, impliedVolatility });
}

const whole = market(1500);
const upTo = (days, history = whole) => sliceHistory(history, 0, days);
const withInputs = (change) => ({ ...whole, inputs: { ...whole.inputs, ...change } });

async function fitted(settings = {}, { history = upTo(400), target = "SQUARED_RETURN", horizon = HORIZON } = {}) {
  const spec = resolveModel({ informer: { ...TINY, ...settings } });
  const fit = await forecaster.fit(spec, history, { target, horizon, seed: 1 });
  return { spec, ...fit, forecast: (from, days = horizon) => forecaster.forecast(spec, fit.state, from, days) };
}

test("calendar features run from -0.5 to 0.5", () => {
  expect(calendarFeatures(parseDay("2024-01-01"))).toEqual([-0.5, -0.5, -0.5]);
  // A Tuesday, and the 366th day of its year.
  expectClose(calendarFeatures(parseDay("2024-12-31")), [1 / 6 - 0.5, 0.5, 0.5], { absolute: 1e-15 });
});

test.each(["SQUARED_RETURN", "ABSOLUTE_RETURN"])(
  "untrained for %s, it is EGARCH of the training days",
  async (target) => {
    const training = { epochs: 1, learningRate: 1e-30, validateFrom: formatDay(whole.days[300]) };
    const { spec, forecast, parameters } = await fitted({ training }, { target });
    const egarch = garchForecaster.fit(spec.volatilityModel, upTo(300), {});
    const expected = garchForecaster.forecast(spec.volatilityModel, egarch.state, upTo(450), HORIZON);
    expect(spec.volatilityModel.process).toBe("EGARCH");
    expect(parameters).toEqual(egarch.parameters);
    expectClose((await forecast(upTo(450))).variance, expected.variance, { relative: 1e-6 });
  },
);

test("it learns what the implied volatility knows, on days that it has not seen", async () => {
  const { spec, state } = await fitted(
    { training: { epochs: 15, learningRate: 0.01 } },
    { history: upTo(1000), horizon: 1 },
  );
  const histories = Array.from({ length: 500 }, (_, k) => upTo(1000 + k));
  const predictions = await forecaster.forecastBatch(spec, state, histories, 1);
  const qlike = (variances) => mean(variances.map((h, k) => Math.log(h) + whole.inputs.returns[1000 + k] ** 2 / h));
  const egarch = qlike(
    histories.map((h) => garchForecaster.forecast(spec.volatilityModel, state.garch, h, 1).variance[0]),
  );
  const truth = qlike(histories.map(({ inputs }) => (inputs.impliedVolatility.at(-1) / 1600) ** 2));
  // It closes more than half of the gap between EGARCH and the true variance.
  expect(qlike(predictions.map(({ variance }) => variance[0]))).toBeLessThan((egarch + truth) / 2);
});

describe.each([
  ["CORRECTION", "SQUARED_RETURN"],
  ["CORRECTION", "ABSOLUTE_RETURN"],
  ["PUBLISHED", "SQUARED_RETURN"],
  ["PUBLISHED", "ABSOLUTE_RETURN"],
])("%s for %s", (form, target) => {
  test("a forecast is the same alone or in a batch, and is what the residuals rest on", async () => {
    const { spec, state, forecast, residuals } = await fitted({ form }, { target });
    const histories = Array.from({ length: 70 }, (_, k) => upTo(330 + k));
    const batch = await forecaster.forecastBatch(spec, state, histories, HORIZON);
    for (const k of [0, 17, 69]) expect(await forecast(histories[k])).toEqual(batch[k]);
    expect((await forecast(histories[0], 1)).variance[0]).toBe(batch[0].variance[0]);
    const expected = batch.map((p, k) => (whole.inputs.returns[330 + k] - p.mean[0]) / Math.sqrt(p.variance[0]));
    expectClose(residuals.subarray(-70), expected, { relative: 1e-12 });
  });

  test("its ONNX file gives the same forecast on plain onnxruntime-node", async () => {
    const { spec, state, forecast } = await fitted({ form }, { target });
    const sample = new InformerSample(spec, state.garch, upTo(420), true);
    const feed = (values, shape = [values.length]) => new ort.Tensor("float32", Float32Array.from(values), shape);
    const session = await ort.InferenceSession.create(forecaster.toOnnx(spec, state));
    const outputs = await session.run({
      returns: feed(whole.inputs.returns.subarray(412, 420)),
      impliedVolatility: feed(whole.inputs.impliedVolatility.subarray(412, 420)),
      variances: feed(sample.filtered.variances.subarray(413)),
      ...(form === "PUBLISHED"
        ? { calendar: feed([...whole.days.subarray(412, 420 + HORIZON)].flatMap(calendarFeatures), [8 + HORIZON, 3]) }
        : {
            variancesAhead: feed(
              garchForecaster.forecast(spec.volatilityModel, state.garch, upTo(420), HORIZON).variance,
            ),
          }),
    });
    await session.release();
    const expected = await forecast(upTo(420));
    expectClose(outputs.variance.data, expected.variance, { relative: 1e-5 });
    expectClose(outputs.target.data, expected.target ?? expected.variance, { relative: 1e-5 });
  });
});

test("the published volatility is sqrt(pi / 2) times the absolute return", async () => {
  const { variance, target } = await (await fitted({ form: "PUBLISHED" }, { target: "ABSOLUTE_RETURN" })).forecast(
    whole,
  );
  expectClose(
    variance.map(Math.sqrt),
    target.map((size) => Math.sqrt(Math.PI / 2) * size),
    { relative: 1e-12 },
  );
});

test.each(["CORRECTION", "PUBLISHED"])("%s: returns in percent give 10,000 times the variance", async (form) => {
  const percent = withInputs({ returns: whole.inputs.returns.map((r) => 100 * r) });
  const plain = await (await fitted({ form })).forecast(whole);
  const scaled = await (await fitted({ form }, { history: upTo(400, percent) })).forecast(percent);
  expectClose(
    scaled.variance,
    plain.variance.map((h) => 1e4 * h),
    { relative: 1e-3 },
  );
});

test("no quote, however wild, takes the correction past its bounds", async () => {
  const { spec, state, forecast } = await fitted();
  const [egarch] = garchForecaster.forecast(spec.volatilityModel, state.garch, whole, 1).variance;
  const quote = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
  const property = fc.asyncProperty(quote, async (last) => {
    const { variance } = await forecast(
      withInputs({ impliedVolatility: whole.inputs.impliedVolatility.with(-1, last) }),
    );
    expect(Math.abs(Math.log(variance[0] / egarch))).toBeLessThanOrEqual(2);
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test("without an implied volatility it says so, and is the model that ignores one", async () => {
  const bare = withInputs({ impliedVolatility: undefined });
  const [lacking, ignoring] = [
    await fitted({}, { history: upTo(400, bare) }),
    await fitted({ impliedVolatility: false }),
  ];
  expect(lacking.notices.map(({ code }) => code)).toContain("NO_IMPLIED_VOLATILITY");
  expect(ignoring.notices.map(({ code }) => code)).not.toContain("NO_IMPLIED_VOLATILITY");
  expect(await lacking.forecast(bare)).toEqual(await ignoring.forecast(whole));
});

test("an implied volatility may begin late; one that has ended is flagged, and one that is gone refused", async () => {
  const late = withInputs({ impliedVolatility: whole.inputs.impliedVolatility.slice().fill(NaN, 0, 150) });
  const { forecast, state } = await fitted({}, { history: upTo(400, late) });
  expect(state.readsImplied).toBe(true);
  expect((await forecast(late)).notices).toEqual([]);
  const ended = withInputs({ impliedVolatility: whole.inputs.impliedVolatility.slice().fill(20, -30) });
  expect((await forecast(ended)).notices).toMatchObject([{ code: "STALE_IMPLIED_VOLATILITY" }]);
  await expect(forecast(withInputs({ impliedVolatility: undefined }))).rejects.toMatchObject({
    reason: "MISSING_COLUMN",
  });
});

test.each([
  { process: "EGARCH", impliedVolatility: true },
  { process: "APARCH", arOrder: 1 },
  { process: "FIGARCH" },
  { select: { processes: ["GARCH", "GJR"] } },
])("in training, the base at each origin is what %j forecasts from it", (volatilityModel) => {
  const spec = resolveModel({ informer: { volatilityModel } });
  const { state } = garchForecaster.fit(spec.volatilityModel, upTo(300), { inference: false });
  const expected = garchForecaster.forecast(spec.volatilityModel, state, upTo(200), 5).variance;
  expectClose(new InformerSample(spec, state, upTo(400), true).varianceAhead(199, 5), expected, { relative: 1e-13 });
});

test("validation days inform no scaler", async () => {
  const changed = withInputs({
    returns: whole.inputs.returns.map((r, t) => (t < 320 ? r : 2 * r)),
    impliedVolatility: whole.inputs.impliedVolatility.map((quote, t) => (t < 320 ? quote : 2 * quote)),
  });
  const [first, second] = [(await fitted()).state, (await fitted({}, { history: upTo(400, changed) })).state];
  for (const name of ["scaler.mean", "scaler.deviation"]) expect(second.weights[name]).toEqual(first.weights[name]);
  expect([second.garch, second.level]).toEqual([first.garch, first.level]);
});

test.each(["CORRECTION", "PUBLISHED"])("%s does not look ahead", (form) =>
  expectNoLookAhead(
    { informer: { ...TINY, form } },
    { registry: createRegistry([forecaster]), horizons: [1, HORIZON] },
  ),
);

test.each([
  [{ window: 5, encoderLayers: 3, decoderLayers: 2, hiddenSize: 3, heads: 3 }, 22],
  [{ window: 4, encoderLayers: 1, dropout: 0, calendar: true, training: { epochs: 1, batchSize: 1 } }, 2],
  [{ volatilityModel: { process: "GJR", distribution: "SKEW_T", arOrder: 1 } }, 2],
])("it fits and forecasts with %j", async (settings, horizon) => {
  const { variance } = await (await fitted(settings, { horizon })).forecast(whole);
  expect(variance.filter((h) => h > 0 && h < 1)).toHaveLength(horizon);
});

test.each([
  [{ hiddenSize: 10, heads: 4 }, /multiple of heads/],
  [{ dropout: 1 }, /dropout/],
  [{ window: 4, encoderLayers: 4 }, /halves the window/],
  [{ window: 100_000 }, /limit is 252/],
  [{ window: 252, hiddenSize: 256, training: { batchSize: 1024 } }, /batchSize x layers/],
  [{ volatilityModel: { archOrder: 0 } }, /archOrder/],
])("%j is refused", (informer, message) => {
  expect(() => resolveModel({ informer })).toThrow(message);
});

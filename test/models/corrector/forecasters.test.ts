import ort from "onnxruntime-node";
import { expect, test } from "vitest";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { modelTasks } from "../../../domain/catalog/tasks.ts";
import { decode, encode } from "../../../domain/codec.ts";
import { simulatorOf } from "../../../domain/forecasting/simulator.ts";
import { correctorInputs } from "../../../domain/neural/corrector-inputs.ts";
import { planPanel } from "../../../domain/neural/panel.ts";
import { factsOf } from "../../../domain/neural/pretrained.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { mean, variance } from "../../../domain/numerics/statistics.ts";
import { lastDay, sliceHistory, TIMING } from "../../../domain/series/history.ts";
import { correctorForecasters } from "../../../models/corrector/forecasters.ts";
import { trainPanel } from "../../../models/panel/train.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, simulatedReturns } from "../../support/data.ts";
import { expectNoLookAhead } from "../../support/look-ahead.ts";
import { engine } from "../engines.ts";

const TINY = { window: 4, hiddenSize: 2 };
const HORIZON = 3;
/** Weekdays in 13 weeks. */
const QUARTER = 65;

/** A share whose volatility is five times as high on the day of its report. */
function share(seed, days = 700) {
  const reports = (t) => t % QUARTER === (7 * seed) % QUARTER;
  const returns = simulatedReturns(days, { seed }).map((value, t) => (reports(t) ? 5 : 1) * value);
  return { ...historyWith({ returns }, `S${seed}`), reports };
}

const panel = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => share(seed));
function trained(training = {}, { monitor, memory, load = async (place) => panel[place], members = panel } = {}) {
  const model = { recurrent: { ...TINY, training: { epochs: 4, batchSize: 128, learningRate: 0.01, ...training } } };
  const listed = members.map(({ symbol, days }) => ({ symbol, days: days.length }));
  return trainPanel(engine, { ...planPanel(model, HORIZON), seed: 1, members: listed }, load, monitor, memory);
}

const checkpoint = await trained();
const registry = createRegistry(correctorForecasters(engine, async () => decode(encode(checkpoint))));
const pretrained = (settings = {}) => ({
  pretrained: { checkpoint: "shares", facts: factsOf(checkpoint), ...settings },
});
const unseen = share(9, 1_400);
const upTo = (days, history = unseen) => sliceHistory(history, 0, days);
const codesOf = ({ notices }) => notices.map(({ code }) => code);

async function fitted(model, history = upTo(700)) {
  const spec = resolveModel(model);
  const request = { spec, history, target: "SQUARED_RETURN", horizon: HORIZON, seed: 1 };
  const fit = await modelTasks.fit(request, { registry });
  return {
    spec,
    fit,
    forecast: (from, horizon = HORIZON) => modelTasks.forecast({ spec, fit, history: from, horizon }, { registry }),
    risk: (horizon) => modelTasks.risk({ ...request, fit, horizon, confidence: 0.99, tail: null }, { registry }),
  };
}

test("a checkpoint foresees the reports of a share that it never saw, and leaves later days to the base", async () => {
  expect(checkpoint).toMatchObject({ cutOff: lastDay(panel[0]), seriesCount: 8, horizon: HORIZON });
  expect(checkpoint.training.seeds[0].validationLoss).toBeLessThan(checkpoint.baseLoss);
  const [ours, base] = [await fitted(pretrained()), await fitted({ pooled: {} })];
  const rows = Array.from({ length: 700 }, (_, k) => 700 + k);
  const histories = rows.map((row) => upTo(row));
  const predictions = await registry(ours.spec).forecastBatch(ours.spec, ours.fit.state, histories, 5);
  const factorOn = (isReport) =>
    mean(predictions.filter((_, k) => unseen.reports(rows[k]) === isReport).map(({ corrections }) => corrections[0]));
  expect(factorOn(true)).toBeGreaterThan(4);
  expect(factorOn(false)).toBeLessThan(1);

  for (const k of [0, 17, 699]) {
    const [alone, plain] = [await ours.forecast(histories[k], 5), await base.forecast(histories[k], 5)];
    expect(alone.variance).toEqual(predictions[k].variance);
    expect(alone.variance).toEqual(
      plain.variance.map((value, day) => (day < HORIZON ? alone.corrections[day] : 1) * value),
    );
  }
  // The tail is that of the corrected forecasts.
  const [{ variance: dayBefore, mean: centre }, last] = [await ours.forecast(upTo(699), 1), unseen.inputs.returns[699]];
  expectClose(ours.fit.residuals.at(-1), (last - centre[0]) / Math.sqrt(dayBefore[0]), { relative: 1e-5 });
});

test("paths have the corrected variance of each day", async () => {
  const { spec, fit, forecast } = await fitted(pretrained());
  const history = upTo(QUARTER * 11 + 62);
  const prediction = await forecast(history, 5);
  expect(prediction.corrections[1]).toBeGreaterThan(3);
  expect(prediction.notices.find(({ code }) => code === "LARGE_CORRECTION").message).toContain("on day 2 ahead");
  expect(codesOf(await forecast(upTo(QUARTER * 11 + 30)))).not.toContain("LARGE_CORRECTION");
  const paths = simulatorOf(registry(spec), spec, fit.state, history, prediction)(40_000);
  const [random, out] = [new Random(1), new Float64Array(40_000)];
  const variances = prediction.variance.map(() => {
    paths.step(
      out.map(() => random.normal()),
      out,
    );
    return variance(out);
  });
  expectClose(variances, prediction.variance, { relative: 0.03 });
});

test("a forecast from before the cut-off says so", async () => {
  const { forecast } = await fitted(pretrained(), upTo(300));
  expect(codesOf(await forecast(upTo(699)))).toContain("LOOK_AHEAD");
  expect(codesOf(await forecast(upTo(700)))).not.toContain("LOOK_AHEAD");
});

test("fine-tuning starts from the checkpoint, and learns what is the series' own", async () => {
  const asItIs = await (await fitted(pretrained())).forecast(upTo(800));
  const still = await fitted(pretrained({ fineTune: true, training: { epochs: 1, learningRate: 1e-30 } }));
  expect((await still.forecast(upTo(800))).variance).toEqual(asItIs.variance);

  // Unlike the panel's shares, this one reports every 61 days, so a quarter after a report nothing happens.
  const odd = historyWith({ returns: simulatedReturns(1_400).map((value, t) => (t % 61 === 0 ? 5 : 1) * value) });
  const lossWith = async (training) => {
    const { fit } = await fitted(pretrained({ fineTune: true, training }), odd);
    return fit.training.seeds[0].validationLoss;
  };
  const before = await lossWith({ epochs: 1, learningRate: 1e-30 });
  expect(await lossWith({ epochs: 3, learningRate: 0.01 })).toBeLessThan(before - 0.02);
});

test.each(["recurrent", "informer"])("a %s that learns nothing is the pooled model, and says so", async (kind) => {
  const ours = await fitted({ [kind]: { ...TINY, training: { epochs: 1, learningRate: 1e-30 } } });
  const base = await fitted({ pooled: {} });
  expect(codesOf(ours.fit)).toContain("FELL_BACK_TO_BASE");
  expect(ours.fit.residuals).toEqual(base.fit.residuals);
  for (const horizon of [1, HORIZON])
    expect(await ours.risk(horizon)).toEqual({ ...(await base.risk(horizon)), model: expect.any(String) });
});

test("a checkpoint that is worse than the base on a series' validation days falls back when it is fine-tuned", async () => {
  // Reports stop where validation begins.
  const { returns } = unseen.inputs;
  const quiet = historyWith({
    returns: returns.map((value, t) => (t >= 1_120 && unseen.reports(t) ? 0 : t >= 1_120 ? 1.3 * value : value)),
  });
  const { fit } = await fitted(pretrained({ fineTune: true, training: { epochs: 1, learningRate: 1e-30 } }), quiet);
  expect(codesOf(fit)).toContain("FELL_BACK_TO_BASE");
  expect(fit.state.corrector.members).toEqual([]);
});

test("an Informer learns from a market that closes later, and says when it has not closed", async () => {
  const random = new Random(3);
  const rises = new Float64Array(900).map(() => 0.2 * random.normal());
  const returns = rises.map((_, t) => 0.01 * Math.exp(3 * (rises[t - 1] ?? 0)) * random.normal());
  const timing = new Uint8Array(900).fill(TIMING.later).with(899, TIMING.awaited);
  const history = {
    ...historyWith({ returns }),
    markets: [{ symbol: "B", shocks: rises.map(() => 0), rises, timing }],
  };
  const training = { epochs: 6, learningRate: 0.03 };
  const { fit, forecast, spec } = await fitted(
    { informer: { ...TINY, otherMarkets: ["B"], training } },
    upTo(800, history),
  );
  const after = (rise) =>
    forecast({
      ...upTo(850, history),
      markets: upTo(850, { ...history, markets: [{ ...history.markets[0], rises: rises.with(849, rise) }] }).markets,
    });
  const [calm, wild] = [await after(-0.2), await after(0.2)];
  // The truth is exp(2.4), or 11.
  expect(wild.variance[0] / calm.variance[0]).toBeGreaterThan(3);
  expect(codesOf(wild)).toContain("LATER_CLOSES_READ");
  expect(codesOf(await forecast(history))).toContain("CLOSE_AWAITED");
  await expectOnnxToAgree(spec, fit, upTo(850, history), await forecast(upTo(850, history)));
});

async function expectOnnxToAgree(spec, { state }, history, { variance }) {
  const session = await ort.InferenceSession.create(registry(spec).toOnnx(spec, state), { intraOpNumThreads: 1 });
  const inputs = correctorInputs(state, history);
  const feeds = session.inputMetadata.map(({ name, shape }) => [name, new ort.Tensor(inputs[name], shape)]);
  const outputs = await session.run(Object.fromEntries(feeds));
  await session.release();
  expectClose(outputs.variance.data, variance, { relative: 1e-5 });
}

test.each([
  ["a checkpoint", () => pretrained()],
  ["two seeds", () => ({ recurrent: { ...TINY, seeds: 2, training: { epochs: 3, learningRate: 0.01 } } })],
  ["a fit that fell back", () => ({ recurrent: { ...TINY, training: { epochs: 1, learningRate: 1e-30 } } })],
])("the ONNX file of %s gives its forecast", async (_name, model) => {
  const { spec, fit, forecast } = await fitted(model());
  await expectOnnxToAgree(spec, fit, upTo(777), await forecast(upTo(777)));
});

test("a checkpoint never looks ahead", async () => {
  await expectNoLookAhead(pretrained(), { registry, days: 200, changedDays: 8 });
});

test("a panel gives the same bits whether its series are kept or asked for again, and when it is resumed", async () => {
  const saved = [];
  const monitor = { onEpoch: async (_epoch, state) => void saved.push(encode(state)) };
  const kept = { portionDays: 2_000, keptBytes: Infinity };
  const asked = [];
  const load = async (place) => {
    asked.push(place);
    return panel[place];
  };
  const whole = await trained({ epochs: 2 }, { memory: kept, monitor, load });
  expect(asked).toEqual([...panel.keys()]);
  const resuming = { resumeFrom: decode(saved[0]), onEpoch: async ({ epoch }) => expect(epoch).toBe(2) };
  expect(await trained({ epochs: 2 }, { memory: { ...kept, keptBytes: 0 }, monitor: resuming, load })).toEqual(whole);
  expect(asked.length).toBeGreaterThan(3 * panel.length);
});

test("a panel with too few days is refused, and a small one says so", async () => {
  const short = [upTo(200)];
  await expect(trained({}, { members: short, load: async () => short[0] })).rejects.toMatchObject({
    reason: "SERIES_TOO_SHORT",
  });
  expect(codesOf(checkpoint)).toContain("FEW_TRAINING_DAYS");
});

import { describe, expect, test } from "vitest";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { mean } from "../../../domain/numerics/statistics.ts";
import { sliceHistory } from "../../../domain/series/history.ts";
import { installPretrained } from "../../../gpu-runner/checkpoints/local.ts";
import { CheckpointStore } from "../../../gpu-runner/checkpoints/store.ts";
import { datedVariances } from "../../../models/timesfm/corpus.ts";
import { timesFmForecaster } from "../../../models/timesfm/forecaster.ts";
import { pretrain } from "../../../models/timesfm/pretrain.ts";
import { dailyVariances } from "../../../models/timesfm/series.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith } from "../../support/data.ts";
import { engine } from "../engines.ts";
import { realizedHistory, scratchPaths } from "./fixtures.ts";

/** Brownian days, with a fifth of their variance overnight. The log variance is an AR(1) with shocks of `swing`. */
function rangedHistory(n, seed, swing = 0.2) {
  const random = new Random(seed);
  const [returns, range, truth] = [0, 1, 2].map(() => new Float64Array(n));
  for (let t = 0, level = 0; t < n; t++) {
    level = 0.97 * level + swing * random.normal();
    truth[t] = 1e-4 * Math.exp(level);
    let price = Math.sqrt(0.2 * truth[t]) * random.normal();
    let [high, low] = [price, price];
    for (let step = 0; step < 50; step++) {
      price += Math.sqrt((0.8 * truth[t]) / 50) * random.normal();
      [high, low] = [Math.max(high, price), Math.min(low, price)];
    }
    [returns[t], range[t]] = [price, high - low];
  }
  return { ...historyWith({ returns, range }), truth };
}

const having = (history, inputs) => ({ ...history, inputs: { ...history.inputs, ...inputs } });
const upTo = (history, end) => sliceHistory(history, 0, end);
const codes = ({ notices }) => notices.map(({ code }) => code).filter((code) => !/LOCALLY|LOOK_AHEAD/.test(code));
const history = rangedHistory(1_200, 1);
const { returns, range } = history.inputs;

describe("the variance from the range", () => {
  const read = (of) => dailyVariances(of, "DAILY_RANGE").variances;

  test("has the mean of the close-to-close variance, with or without a range", () => {
    const steady = rangedHistory(4_000, 2, 0);
    for (const each of [steady, having(steady, { range: undefined })]) {
      expectClose(mean(read(each)), 1e-4, { relative: 0.1 });
    }
  });

  test("counts a gap overnight, and treats a bad high as a missing one", () => {
    const [gapped, traded] = [0.002, 0.01].map((width) =>
      read(having(history, { returns: returns.with(500, 0.01), range: range.with(500, width) })),
    );
    expect(gapped).toEqual(traded);
    const [bad, missing] = [2.3, NaN].map((value) => read(having(history, { range: range.with(500, value) })));
    expect(bad).toEqual(missing);
    expect(missing.every((value) => value > 0 && value < 0.01)).toBe(true);
  });

  test.each([0, 50, 70])("reads no later day, after %i days without a move", (still) => {
    const late = having(history, {
      returns: returns.slice().fill(0, 0, still),
      range: range.slice().fill(NaN, 0, still),
    });
    for (const end of [64, 69, 70, 71, 89, 90, 91, 400])
      expect(read(upTo(late, end))).toEqual(read(late).slice(0, end));
  });
});

describe("a checkpoint", async () => {
  const store = new CheckpointStore(scratchPaths()());
  const install = async (name, histories, measure, epochs) => {
    const cutOff = history.days[999];
    const series = histories.map((each) => datedVariances(each, cutOff, measure));
    const trained = await pretrain(engine, series, { width: 16, layers: 1, context: 64, epochs, cutOff });
    return { ...(await installPretrained(store, name, trained)), notices: trained.notices };
  };
  const closes = having(rangedHistory(1_200, 4), { range: undefined });
  const ranged = await install("ranged", [rangedHistory(1_200, 3), closes], "DAILY_RANGE", 6);
  await install("realized", [realizedHistory(400)], undefined, 1);

  const forecaster = timesFmForecaster(engine, store);
  async function fitted(sample, settings = {}) {
    const spec = resolveModel({ timesFm: { checkpoint: "ranged", context: 64, ...settings } });
    const fit = await forecaster.fit(spec, sample, { target: "SQUARED_RETURN", horizon: 1, seed: 1 });
    return { ...fit, from: (histories, state = fit.state) => forecaster.forecastBatch(spec, state, histories, 1) };
  }

  test("records its series, and names those that had no range", async () => {
    expect((await store.list()).map(({ series }) => series)).toEqual(["DAILY_RANGE", "REALIZED_VARIANCE"]);
    expect(codes(ranged)).toEqual(["CLOSES_STAND_IN"]);
  });

  test("reads the range by default, and comes nearer to the true variance than on squared returns", async () => {
    const ends = Array.from({ length: 600 }, (_, k) => 600 + k);
    const loss = async (settings) => {
      const predictions = await (await fitted(upTo(history, 600), settings)).from(
        ends.map((end) => upTo(history, end)),
      );
      return mean(ends.map((t, k) => history.truth[t] / predictions[k].variance[0]).map((r) => r - Math.log(r) - 1));
    };
    expect(await loss({})).toBeLessThan(0.8 * (await loss({ series: "SQUARED_RETURN" })));
  });

  test("forecasts the same bits in a batch as from a copy that ends at the origin", async () => {
    const { from } = await fitted(upTo(history, 200));
    const { days, inputs } = upTo(history, 300);
    const copy = {
      ...history,
      days: days.slice(),
      inputs: { returns: inputs.returns.slice(), range: inputs.range.slice() },
    };
    expect((await from([upTo(history, 300), history]))[0]).toEqual((await from([copy]))[0]);
  });

  test("a fit that does not name its series reads squared returns", async () => {
    const { state, from } = await fitted(upTo(history, 200), { series: "SQUARED_RETURN" });
    const byDefault = await fitted(upTo(history, 200));
    expect(await byDefault.from([history], { ...state, series: undefined })).toEqual(await from([history]));
  });

  test("says when the range is missing or has ended", async () => {
    expect(codes(await fitted(upTo(closes, 200)))).toEqual(["CLOSES_STAND_IN"]);
    const ended = having(history, { range: range.slice().fill(NaN, 300) });
    const predictions = await (await fitted(upTo(ended, 200))).from([301, 310].map((end) => upTo(ended, end)));
    expect(predictions.map(codes)).toEqual([[], ["CLOSES_STAND_IN"]]);
  });

  test("a bad tick or a halt in the sample hardly moves later forecasts", async () => {
    const tick = having(history, { returns: returns.with(500, 4.6).with(501, -4.6) });
    const halt = having(history, {
      returns: returns.slice().fill(0, 400, 550),
      range: range.slice().fill(NaN, 400, 550),
    });
    const [usual] = await (await fitted(history)).from([history]);
    for (const each of [tick, halt]) {
      const [{ variance }] = await (await fitted(each)).from([each]);
      expectClose(variance, usual.variance, { relative: 0.25 });
    }
    expect(codes(await fitted(upTo(tick, 505)))).toContain("OUTLIER_PLAYED_DOWN");
  });

  test("reads realized variance where it learned from that and the series has it", async () => {
    const whole = realizedHistory(400, 5);
    const { realizedVariance } = whole.inputs;
    const { state, from } = await fitted(upTo(whole, 300), { checkpoint: "realized" });
    expect(state.series).toBe("REALIZED_VARIANCE");
    const ended = having(whole, { realizedVariance: realizedVariance.slice().fill(NaN, 390) });
    const [usual, stoodIn] = await from([whole, ended]);
    expect(codes(stoodIn)).toEqual(["CLOSES_STAND_IN"]);
    expect(Math.abs(Math.log(stoodIn.variance[0] / usual.variance[0]))).toBeLessThan(1);

    const without = await fitted(upTo(closes, 200), { checkpoint: "realized" });
    expect([without.state.series, codes(without)]).toEqual(["SQUARED_RETURN", ["CLOSES_STAND_IN"]]);
  });
});

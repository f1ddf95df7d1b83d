import { describe, expect, test } from "vitest";
import { parseDay } from "../../../domain/calendar/day.ts";
import { planModel } from "../../../domain/catalog/plan.ts";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { modelTasks } from "../../../domain/catalog/tasks.ts";
import { lawOf } from "../../../domain/distributions/families.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { dot, mean, sum } from "../../../domain/numerics/statistics.ts";
import { pooledPaths } from "../../../domain/pooled/paths.ts";
import { tailOf } from "../../../domain/risk/tail.ts";
import { summedRisk } from "../../../domain/risk/value-at-risk.ts";
import { historyOf, sliceHistory } from "../../../domain/series/history.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, simulatedReturns, sp500 } from "../../support/data.ts";
import { fullHistory } from "../../support/look-ahead.ts";
import { plainSpans, plainVariance } from "./plain.ts";

const registry = createRegistry();
const GJR = { garch: { process: "GJR", distribution: "SKEW_T" } };
const { date, high, low, close } = sp500();
const columns = Object.fromEntries(Object.entries({ high, low, close }).map(([k, v]) => [k, Float64Array.from(v)]));
const sample = historyOf(
  { symbol: "SPX", kind: "PRICE", days: Int32Array.from(date, parseDay), columns },
  { needs: ["returns"] },
);
const upTo = (day, rows = Infinity) => {
  const end = sample.days.findLastIndex((each) => each <= parseDay(day)) + 1;
  return sliceHistory(sample, Math.max(0, end - rows), end);
};
const recent = upTo("2018-11-30", 1_000);

/** `history` with one input rewritten; `back` is 0 on the last day. */
function changed(history, name, change) {
  const values = history.inputs[name].map((value, t) => change(value, history.days.length - 1 - t));
  return { ...history, inputs: { ...history.inputs, [name]: values } };
}

async function fitted(history, model?) {
  const { spec, target } = planModel(model);
  const forecaster = registry(spec);
  const fit = await forecaster.fit(spec, history, { target, horizon: 1, seed: 1 });
  return {
    fit,
    forecast: (horizon, known = history) => forecaster.forecast(spec, fit.state, known, horizon),
    batch: (histories, horizon) => forecaster.forecastBatch(spec, fit.state, histories, horizon),
    simulate: (paths, first?) => forecaster.simulate(spec, fit.state, history, paths, first),
  };
}

const riskOf = (history, model?) =>
  modelTasks.fitAndRisk({ ...planModel(model), history, horizon: 1, confidence: 0.99, seed: 1 }, { registry });
const codesOf = ({ notices }) => notices.map(({ code }) => code);

describe("the forecast", () => {
  // Stored fits rest on these weights and inputs too.
  test.each([false, true])("on the sample is the plain calculation's, with closesOnly %s", async (closesOnly) => {
    const { returns, range } = sample.inputs;
    const spans = plainSpans(returns, closesOnly ? undefined : range);
    const ofGjr = (await (await fitted(sample, GJR)).forecast(252)).variance;
    const { variance } = await (await fitted(sample, { pooled: { closesOnly } })).forecast(300);
    const expected = variance.map((_, k) => plainVariance(spans, Math.min(k + 1, 252), ofGjr[Math.min(k, 251)]));
    expectClose(variance, expected, { relative: 1e-9 });
  });

  test("keeps the series' own GJR, and has residuals of its own for every day", async () => {
    const [pooled, gjr] = [await fitted(recent), await fitted(recent, GJR)];
    expect(pooled.fit.parameters).toEqual(gjr.fit.parameters);
    expect(pooled.fit.residuals).toHaveLength(1_000);
    const rows = [999, 20, 500, 21];
    const predictions = await pooled.batch(
      rows.map((row) => sliceHistory(recent, 0, row)),
      1,
    );
    const expected = predictions.map((p, i) => (recent.inputs.returns[rows[i]] - p.mean[0]) / Math.sqrt(p.variance[0]));
    expectClose(
      rows.map((row) => pooled.fit.residuals[row]),
      expected,
      { relative: 1e-12 },
    );
  });

  test("reads no later high or low", async () => {
    const { batch, forecast } = await fitted(sliceHistory(recent, 0, 900));
    const later = changed(recent, "range", (value, back) => (back < 50 ? 2 * value : value));
    const [early, late] = await batch([sliceHistory(later, 0, 950), later], 30);
    expect(early).toEqual(await forecast(30, sliceHistory(recent, 0, 950)));
    expect(late.variance[0]).toBeGreaterThan(1.3 * (await forecast(30, recent)).variance[0]);
  });

  test("has the unit of the returns, whatever that of realized and implied variance", async () => {
    const history = fullHistory(800);
    let scaled = changed(history, "returns", (value) => 100 * value);
    scaled = changed(scaled, "realizedVariance", (value) => 7 * value);
    scaled = changed(scaled, "impliedVolatility", (value) => value / 100);
    expectClose((await riskOf(scaled)).valueAtRisk, 100 * (await riskOf(history)).valueAtRisk, { relative: 1e-5 });
  });

  test.each(["realizedVariance", "impliedVolatility"])("rises with %s, unless closesOnly", async (name) => {
    const history = fullHistory(800);
    const raised = changed(history, name, (value, back) => (back < 2 ? 1.8 * value : value));
    expect((await riskOf(raised)).volatility).toBeGreaterThan(1.05 * (await riskOf(history)).volatility);
    const model = { pooled: { closesOnly: true } };
    expect(await riskOf(raised, model)).toEqual(await riskOf(history, model));
  });

  test("says when its origin is before the cut-off", async () => {
    expect(codesOf(await riskOf(upTo("2015-12-30", 1_100)))).toContain("BEFORE_TRAINING_CUT_OFF");
    expect(codesOf(await riskOf(upTo("2015-12-31", 1_100)))).not.toContain("BEFORE_TRAINING_CUT_OFF");
  });
});

describe("messy data", () => {
  const ratioTo = async (history, base = recent) =>
    (await riskOf(history)).valueAtRisk / (await riskOf(base)).valueAtRisk;

  test.each([1.02, 1.04, 1.06, 1.1, 2, 100])("a last high at %s times its value moves VaR little", async (factor) => {
    const bad = changed(recent, "range", (value, back) => (back === 0 ? value + Math.log(factor) : value));
    expectClose(await ratioTo(bad), 1, { absolute: factor < 1.1 ? 0.25 : 0.1 });
  });

  test("ranges that stop, and quotes that stop, leave the forecast from closes", async () => {
    const closes = await riskOf(recent, { pooled: { closesOnly: true } });
    const stopped = changed(recent, "range", (value, back) => (back < 30 ? NaN : value));
    stopped.inputs.impliedVolatility = recent.inputs.returns.map((_, t) => (t < 990 ? 15 + (t % 3) : 40));
    expectClose((await riskOf(stopped)).volatility, closes.volatility, { relative: 1e-12 });
  });

  test("realized variance that changes its unit is learned afresh", async () => {
    const history = fullHistory(800);
    const rescaled = changed(history, "realizedVariance", (value, back) => (back < 300 ? 1e4 * value : value));
    expectClose(await ratioTo(rescaled, history), 1, { absolute: 0.05 });
  });

  test.each([
    ["a price 100 times too high", [4.6, -4.6]],
    ["a change of unit", [-4.6]],
  ])("%s is named at first, and soon forgotten", async (_name, jumps) => {
    const at = (ago) => changed(recent, "returns", (value, back) => value + (jumps[ago - back] ?? 0));
    expect(codesOf(await riskOf(at(3)))).toContain("OUTLIER_PLAYED_DOWN");
    expect(await ratioTo(at(3))).toBeLessThan(2.5);
    expect(codesOf(await riskOf(at(60)))).not.toContain("OUTLIER_PLAYED_DOWN");
    expectClose(await ratioTo(at(60)), 1, { absolute: 0.2 });
  });

  test.each([
    ["exact", 0],
    ["tight", 0.005],
  ])("soon after a peg that is %s ends, the forecast has caught up", async (_name, share) => {
    const free = simulatedReturns(1_000, { omega: 1e-4, alpha: 0, beta: 0 });
    for (const ago of share > 0 ? [10, 40] : [40]) {
      const { volatility } = await riskOf(
        historyWith({ returns: free.map((r, t) => (t < 1_000 - ago ? share * r : r)) }),
      );
      expectClose(volatility, 0.01, { relative: 0.4 }, `${ago} days on`);
    }
  });

  test("60 returns get a figure and a notice, and 59 are refused", async () => {
    const short = await riskOf(upTo("2018-11-30", 60));
    expect(codesOf(short)).toContain("SHORT_HISTORY");
    expectClose(short.valueAtRisk, (await riskOf(recent)).valueAtRisk, { relative: 0.25 });
    await expect(riskOf(upTo("2018-11-30", 59))).rejects.toThrow(/59 returns.*at least 60/);
  });

  test.each([5, 21])(
    "returns over %s days get volatilities of the size that a GJR fitted to them gives",
    async (step) => {
      const rows = Array.from({ length: Math.floor(sample.days.length / step) }, (_, i) => i * step);
      const returns = Float64Array.from(rows, (row) => sum(sample.inputs.returns.subarray(row, row + step)));
      const days = Int32Array.from(rows, (row) => sample.days[row + step - 1]);
      const meanSize = async (model?) =>
        mean((await fitted({ symbol: "SPX", days, inputs: { returns } }, model)).fit.residuals.map(Math.abs));
      expectClose(await meanSize(), await meanSize(GJR), { relative: 0.15 });
    },
  );
});

describe("paths", () => {
  test.each([undefined, 0.0025])("have the forecast's variance on every day, from a first of %s", async (first) => {
    const { fit, forecast, simulate } = await fitted(recent);
    const { variance, mean: drift } = await forecast(260);
    const [futures, random] = [simulate(20_000, first), new Random(1)];
    const [shocks, out] = [new Float64Array(20_000), new Float64Array(20_000)];
    const { innovations } = tailOf(fit, null);
    const ratios = variance.map((expected, k) => {
      innovations.sample(random, shocks);
      futures.step(shocks, out);
      const stress = 1 + ((first ?? variance[0]) / variance[0] - 1) * 0.92 ** k;
      return (dot(out, out) / out.length - drift[k] ** 2) / (expected * stress);
    });
    for (const days of [5, 22, 63, 260]) expectClose(mean(ratios.subarray(0, days)), 1, { absolute: 0.03 }, `${days}`);
  });

  test("a fall raises an index's variance by the formula, and endless crashes do not explode it", () => {
    const futures = pooledPaths({ mean: 0, variances: Float64Array.of(1), leverage: 1 }, 1);
    const out = new Float64Array(1);
    const varianceUnder = (z) => {
      futures.step(Float64Array.of(z), out);
      return (out[0] / z) ** 2;
    };
    expect(varianceUnder(-10)).toBe(1);
    expect(varianceUnder(-10)).toBeCloseTo(1 + 0.11 * (100 - 1 + 24), 10);
    for (let day = 0; day < 1_000; day++) varianceUnder(-10);
    expect(varianceUnder(-10)).toBeCloseTo(1 + (0.11 * 6 * 123) / 0.08, 6);
  });

  // History's figures are those of docs/models/pooled.md.
  test.each([
    [22, 1.66, 2.96, 4.82],
    [63, 1.66, 3.12, 4.4],
    [252, 1.56, 2.8, 3.33],
  ])("have history's tail at %s days", async (horizon, ...history) => {
    const { fit, forecast, simulate } = await fitted(sample);
    const options = { originDay: 0, tail: tailOf(fit, null), confidences: [0.95, 0.99], seed: 1, paths: 20_000 };
    const [near, far] = summedRisk({ ...options, prediction: await forecast(horizon), simulate });
    const losses = [near.valueAtRisk, far.valueAtRisk, far.expectedShortfall].map((loss) => loss / far.volatility);
    expectClose(losses, history, { relative: 0.2 });
    // A normal's is 1.146.
    expect(far.expectedShortfall / far.valueAtRisk).toBeGreaterThan(1.2);
  });
});

test("a blended tail lies between the residuals' and the law's, and its draws have its quantiles", () => {
  const law = { name: "SKEW_T", shape: [0.9, 6] };
  const residuals = simulatedReturns(3_000, { omega: 1, alpha: 0, beta: 0 });
  const own = tailOf({ residuals }, "AGE_WEIGHTED");
  const share = own.sampleSize / (own.sampleSize + 1_000);
  const { method, innovations } = tailOf({ residuals, law, blendsTail: true }, null);
  expect(method).toBe("BLENDED");
  const draws = new Float64Array(200_000);
  innovations.sample(new Random(1), draws);
  draws.sort();
  for (const figure of ["quantile", "tailMean"]) {
    const expected = share * own.innovations[figure](0.01) + (1 - share) * lawOf(law)[figure](0.01);
    expect(innovations[figure](0.01)).toBeCloseTo(expected, 12);
    expectClose(figure === "quantile" ? draws[2_000] : mean(draws.subarray(0, 2_000)), expected, { relative: 0.03 });
  }
  expectClose([mean(draws), dot(draws, draws) / draws.length], [0, 1], { absolute: 0.01 });
});

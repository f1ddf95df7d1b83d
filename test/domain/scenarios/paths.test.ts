import fc from "fast-check";
import { expect, test } from "vitest";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { lawOf } from "../../../domain/distributions/families.ts";
import { tabulate } from "../../../domain/distributions/samplers.ts";
import { fitGarch } from "../../../domain/garch/fit.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { normalCdf, normalQuantile } from "../../../domain/numerics/special.ts";
import { mean, quantile, sum, variance } from "../../../domain/numerics/statistics.ts";
import { horizonVolatility } from "../../../domain/risk/horizon.ts";
import { fitExtremeDays } from "../../../domain/scenarios/extreme-days.ts";
import { chanceOfTouching, drawdownQuantile, simulatedRisk } from "../../../domain/scenarios/outcomes.ts";
import { timedShocks } from "../../../domain/scenarios/shocks.ts";
import { localDispatcher, measureBands, measureOutcomes } from "../../../domain/scenarios/tasks.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, simulatedReturns } from "../../support/data.ts";

const registry = createRegistry();
const run = localDispatcher({ registry });
const returns = simulatedReturns(2_000, {
  alpha: 0.04,
  gamma: 0.08,
  beta: 0.88,
  law: lawOf({ name: "SKEW_T", shape: [0.9, 9] }),
});
const history = historyWith({ returns });

function scenarioOf(model = {}, settings = {}) {
  const spec = garchSpec({ distribution: "SKEW_T", ...model });
  const usual = { horizon: 20, paths: 2_500, jumps: "NONE", innovations: "FITTED", extremeDays: null, seed: 1 };
  return {
    spec,
    fit: fitGarch(spec, returns),
    history,
    stress: { shock: null, volatility: null },
    ...usual,
    ...settings,
  };
}

/** The sample's extreme days, under a process far more excitable than they are. */
function withJumps(scenario, jumps, process = { baseline: 0.02, excitation: 0.12, decay: 0.2, excess: 0.2 }) {
  return { ...scenario, jumps, extremeDays: { ...fitExtremeDays(scenario.fit.residuals, 2), ...process } };
}

const forecastOf = ({ spec, fit, horizon }) => registry(spec).forecast(spec, fit.state, history, horizon);
const allPaths = (scenario) => run.call("simulatePaths", { scenario, range: { first: 0, end: scenario.paths } });

/** The mean of `values` is within 3.5 of its own standard errors of `expected`. */
function expectMean(values, expected) {
  expectClose(mean(values), expected, { absolute: 3.5 * Math.sqrt(variance(values) / values.length) });
}

async function expectVariance(scenario, expected) {
  const { sums } = await measureOutcomes(run, scenario);
  const centre = mean(sums);
  expectMean(
    sums.map((value) => (value - centre) ** 2),
    expected,
  );
}

test.each([
  { name: "NORMAL", shape: [] },
  { name: "STUDENT_T", shape: [4] },
  { name: "SKEW_T", shape: [0.7, 5] },
  { name: "GED", shape: [0.6] },
  { name: "GED", shape: [20] },
])("the table of %o has its moments and its quantiles", (fitted) => {
  const law = lawOf(fitted);
  const table = tabulate(law);
  expectClose([table.mean, table.variance], [0, 1], { absolute: 1e-4 });
  const draws = new Float64Array(400_000);
  table.sample(new Random(1), draws);
  for (const p of [0.0002, 0.01, 0.3, 0.5, 0.9, 0.999]) {
    const level = law.quantile(p);
    expectMean(
      draws.map((z) => Number(z <= level)),
      p,
    );
  }
});

test("a table within a limit is the truncated law", () => {
  const density = Math.exp(-2) / Math.sqrt(2 * Math.PI);
  const { variance: truncated } = tabulate(lawOf({ name: "NORMAL", shape: [] }), 2);
  expectClose(truncated, 1 - (4 * density) / (2 * normalCdf(2) - 1), { relative: 1e-5 });
});

test.each([
  [{}, "FITTED"],
  [{}, "RESIDUALS"],
  [{ process: "GJR", arOrder: 1 }, "FITTED"],
  [{ process: "EGARCH", distribution: "GED" }, "FITTED"],
  [{ process: "APARCH" }, "FITTED"],
  [{ process: "IGARCH", distribution: "NORMAL" }, "FITTED"],
  [{ process: "FIGARCH", distribution: "STUDENT_T" }, "FITTED"],
])("without jumps, %o with %s shocks has the variance of its forecast", async (model, innovations) => {
  const scenario = scenarioOf(model, { innovations, paths: 40_000, horizon: 30 });
  await expectVariance(scenario, horizonVolatility(forecastOf(scenario), scenario.horizon, "SUMMED") ** 2);
});

test.each(["RESIDUALS", "FITTED"])(
  "HAWKES with %s keeps that variance, however strong the excitation",
  async (innovations) => {
    const scenario = withJumps(scenarioOf({}, { innovations, paths: 40_000, horizon: 60 }), "HAWKES");
    await expectVariance(scenario, sum(forecastOf(scenario).variance));
  },
);

test("under HAWKES one extreme day makes the next more likely, by the excitation", () => {
  const scenario = withJumps(scenarioOf(), "HAWKES", { baseline: 0.05, excitation: 0.05, decay: 0.5, excess: 0 });
  const shocks = timedShocks(scenario, scenario.extremeDays)(new Random(1), 200_000);
  const [first, second] = [0, 1].map(() => {
    const day = new Float64Array(200_000);
    shocks.draw(day);
    // Ordinary days may be scaled to a little beyond the threshold, so look well past it.
    return day.map((z) => Number(Math.abs(z) > 2.5));
  });
  const large = mean(
    Array.from(scenario.extremeDays.times, (t) => Number(Math.abs(scenario.fit.residuals[t - 1]) > 2.5)),
  );
  expectMean(first, 0.05 * large);
  expectMean(
    second.filter((_, i) => first[i]),
    (0.05 + (0.05 * (1 - Math.exp(-0.5))) / 0.5) * large,
  );
});

test("HAWKES_ADDED adds a compound Poisson variance to the forecast's", async () => {
  const poisson = { baseline: 0.05, excitation: 0, decay: 1, excess: 0 };
  const scenario = withJumps(scenarioOf({}, { innovations: "NORMAL", paths: 40_000 }), "HAWKES_ADDED", poisson);
  const jumpSquare = mean(Array.from(scenario.extremeDays.times, (time) => returns[time - 1] ** 2));
  await expectVariance(scenario, sum(forecastOf(scenario).variance) + 0.05 * 20 * jumpSquare);
});

test("a stress sets the first day, and the recursion carries it on", async () => {
  const plain = scenarioOf({}, { horizon: 2, paths: 40_000 });
  const [mu, omega, alpha, beta] = plain.fit.state.params;
  const scenario = { ...plain, stress: { shock: -0.1, volatility: 0.03 } };
  expectClose(
    (await allPaths({ ...scenario, paths: 3 })).map(([first]) => first),
    [-0.1, -0.1, -0.1],
    { relative: 1e-12 },
  );
  await expectVariance(scenario, omega + alpha * (-0.1 - mu) ** 2 + beta * 0.03 ** 2);
  await expectVariance({ ...plain, horizon: 1, stress: { shock: null, volatility: 0.03 } }, 0.03 ** 2);
});

test("bands and outcomes are those of all the paths, however the work is split", async () => {
  const base = scenarioOf({}, { horizon: 6, innovations: "RESIDUALS" });
  const shocked = { ...base, stress: { shock: 0.02, volatility: null } };
  const variants = [base, shocked, withJumps(base, "HAWKES"), withJumps(base, "HAWKES_ADDED")];
  const probability = fc.double({ min: 1e-9, max: 1 - 1e-9, noNaN: true });
  const arbitraries = [
    fc.constantFrom(...variants),
    fc.integer({ min: 1, max: 3_200 }),
    fc.array(probability, { minLength: 1, maxLength: 20, size: "max" }),
  ];
  const property = fc.asyncProperty(...arbitraries, async (variant, count, probabilities) => {
    const scenario = { ...variant, paths: count };
    const paths = await allPaths(scenario);
    const ranges = [3_000, 0, 2_000, 1_000]
      .filter((first) => first < count)
      .map((first) => ({ first, end: Math.min(first + 1_000, count) }));
    const days = Array.from(paths[0], (_, day) => Float64Array.from(paths, (path) => path[day]).sort());
    const bands = await measureBands(run, scenario, probabilities, ranges);
    expect(bands).toEqual(probabilities.map((p) => Float64Array.from(days, (sums) => quantile(sums, p))));

    const fall = (path) =>
      Math.max(...[0, ...path].flatMap((peak, t) => [peak, ...path.slice(t)].map((later) => peak - later)));
    const outcomes = await measureOutcomes(run, scenario, ranges);
    expectClose(outcomes.sums, days.at(-1), {});
    expectClose(outcomes.drawdowns, Float64Array.from(paths, fall).sort(), {});
    expect(chanceOfTouching(outcomes, -0.01).estimate).toBe(
      mean(paths.map((path) => Number(Math.min(...path) <= -0.01))),
    );
    expect(chanceOfTouching(outcomes, 0.01).estimate).toBe(
      mean(paths.map((path) => Number(Math.max(...path) >= 0.01))),
    );
  });
  await fc.assert(property, {
    seed: 1,
    numRuns: 10,
    examples: variants.map((variant) => [variant, 2_001, [0.5, 0.001]]),
  });
});

test("a path depends on the seed, but not on the horizon or on how many there are", async () => {
  const scenario = withJumps(scenarioOf({}, { paths: 1_200 }), "HAWKES");
  const paths = await allPaths(scenario);
  expect((await allPaths({ ...scenario, paths: 2, horizon: 5 }))[1]).toEqual(paths[1].slice(0, 5));
  expect((await allPaths({ ...scenario, paths: 2, seed: 2 }))[1]).not.toEqual(paths[1]);
  expect(paths[1_001]).not.toEqual(paths[1]);
});

test("Monte Carlo errors are the spread over seeds, around the exact one-day figures", async () => {
  const scenario = scenarioOf({ distribution: "NORMAL" }, { horizon: 1, paths: 2_000 });
  const runs = [];
  for (let seed = 0; seed < 150; seed++) {
    const outcomes = await measureOutcomes(run, { ...scenario, seed });
    const risk = simulatedRisk(outcomes, 0.95);
    runs.push([
      { estimate: risk.valueAtRisk, standardError: risk.valueAtRiskStandardError },
      { estimate: risk.expectedShortfall, standardError: risk.expectedShortfallStandardError },
      drawdownQuantile(outcomes, 0.95),
      chanceOfTouching(outcomes, -0.005),
    ]);
  }
  const forecast = forecastOf(scenario);
  const [mu, sigma, z] = [forecast.mean[0], Math.sqrt(forecast.variance[0]), normalQuantile(0.05)];
  const shortfall = (sigma * Math.exp(-(z * z) / 2)) / Math.sqrt(2 * Math.PI) / 0.05 - mu;
  [-mu - sigma * z, shortfall, 1 - Math.exp(mu + sigma * z), normalCdf((-0.005 - mu) / sigma)].forEach((exact, k) => {
    const estimates = runs.map((row) => row[k].estimate);
    expectMean(estimates, exact);
    // A deviation from 150 runs is itself uncertain by 6%.
    expectClose(mean(runs.map((row) => row[k].standardError)), Math.sqrt(variance(estimates)), { relative: 0.2 });
  });
});

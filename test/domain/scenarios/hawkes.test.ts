import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../../domain/numerics/random.ts";
import { mean, sum, variance } from "../../../domain/numerics/statistics.ts";
import { chanceOfExtremeDay, fitExtremeDays } from "../../../domain/scenarios/extreme-days.ts";
import {
  DailyHawkes,
  hawkesLogLikelihood,
  intensityByDay,
  rescaledGaps,
  thinOneDay,
} from "../../../domain/scenarios/hawkes.ts";
import { estimateHawkes, poissonEstimate, timeRescalingTest } from "../../../domain/scenarios/hawkes-fit.ts";
import { shuffleTestOfExcitation } from "../../../domain/scenarios/hawkes-profile.ts";
import { expectClose } from "../../support/close.ts";
import { oracle } from "../../support/shared.ts";

const ours = ({ mu, alpha, beta }) => ({ baseline: mu, excitation: alpha, decay: beta });
const inOrder = ({ baseline, excitation, decay }) => [baseline, excitation, decay];
const codes = ({ notices }) => notices.map(({ code }) => code);
const residualsWith = (days, isExtreme) => Float64Array.from({ length: days }, (_, t) => (isExtreme(t) ? -3 : 0.5));

/** By the cluster representation, which shares nothing with thinning: each event has Poisson many children. */
function clusteredTimes({ baseline, excitation, decay }, days, random) {
  const wait = (rate) => -Math.log(random.uniform()) / rate;
  const times = [];
  for (let time = wait(baseline); time < days; time += wait(baseline)) times.push(time);
  for (const parent of times) {
    for (let used = wait(1); used < excitation / decay; used += wait(1)) times.push(parent + wait(decay));
  }
  return Float64Array.from(times.filter((time) => time < days)).sort();
}

test("the likelihood, the fit and its checks agree with the reference", () => {
  for (const expected of oracle("hawkes").cases) {
    const events = { times: expected.times, days: expected.horizon };
    const gradient = [];
    const value = hawkesLogLikelihood(ours(expected.atFixedParams.params), events, gradient);
    expectClose([value, ...gradient], [expected.atFixedParams.logLik, ...expected.atFixedParams.gradient], {
      relative: 1e-7,
    });

    const fit = estimateHawkes(events);
    expect(fit.converged).toBe(true);
    expectClose(inOrder(fit), inOrder(ours(expected.params)), { relative: 1e-4 });
    expectClose(inOrder(fit.standardErrors), inOrder(ours(expected.se)), { relative: 1e-3 });
    expectClose([fit.logLikelihood, poissonEstimate(events).logLikelihood], [expected.logLik, expected.poissonLogLik], {
      absolute: 1e-6,
    });

    const theirs = ours(expected.params);
    expectClose(intensityByDay(theirs, events).at(-1), expected.intensityAtEnd, { relative: 1e-9 });
    expectClose(sum(rescaledGaps(theirs, events)), expected.compensatorLast.at(-1), { relative: 1e-9 });
    expectClose(timeRescalingTest(theirs, events).statistic, expected.ksStatistic, { relative: 1e-8 });
    expect(shuffleTestOfExcitation(events)).toBe(0.001);
  }
});

test("the recursion gives the likelihood of the double sum", () => {
  const rate = fc.double({ min: 1e-3, max: 3, noNaN: true });
  const property = fc.property(
    fc.uniqueArray(fc.integer({ min: 1, max: 200 })),
    rate,
    rate,
    rate,
    (days, mu, alpha, beta) => {
      const times = days.toSorted((a, b) => a - b);
      const logs = times.map((t, i) =>
        Math.log(mu + alpha * sum(times.slice(0, i).map((s) => Math.exp(-beta * (t - s))))),
      );
      const integral = 200 * mu + (alpha / beta) * sum(times.map((t) => 1 - Math.exp(-beta * (200 - t))));
      const value = hawkesLogLikelihood(ours({ mu, alpha, beta }), { times, days: 200 });
      expectClose(value, sum(logs) - integral, { relative: 1e-10, absolute: 1e-9 });
    },
  );
  fc.assert(property, { seed: 1 });
});

test.each([
  { baseline: 0.03, excitation: 0.15, decay: 0.3 },
  { baseline: 0.01, excitation: 0.008, decay: 0.01 },
])("%o is recovered from simulated events, with honest standard errors", (truth) => {
  const scores = Array.from({ length: 40 }, (_, seed) => {
    const events = { times: clusteredTimes(truth, 60_000, new Random(seed)), days: 60_000 };
    const fit = estimateHawkes(events);
    expect(timeRescalingTest(fit, events).pValue).toBeGreaterThan(0.01);
    return Object.keys(truth).map((name) => (fit[name] - truth[name]) / fit.standardErrors[name]);
  });
  for (const k of [0, 1, 2]) {
    const column = scores.map((row) => row[k]);
    expectClose([mean(column), Math.sqrt(variance(column))], [0, 1], { absolute: 0.5 });
  }
});

test.each([
  { baseline: 0.05, excitation: 1.2, decay: 2 },
  { baseline: 0.02, excitation: 0.004, decay: 0.005 },
])("thinning %o gives the expected number of events", (process) => {
  const { baseline, excitation, decay } = process;
  const [days, paths, start] = [400, 4_000, 0.1];
  const [excess, counts, totals] = [
    new Float64Array(paths).fill(start),
    new Int32Array(paths),
    new Float64Array(paths),
  ];
  const random = new Random(1);
  for (let day = 0; day < days; day++) {
    thinOneDay(process, excess, counts, random);
    for (let i = 0; i < paths; i++) totals[i] += counts[i];
  }
  // The mean intensity relaxes to its stationary level at the rate decay - excitation.
  const [level, speed] = [(baseline * decay) / (decay - excitation), decay - excitation];
  const expected = level * days + ((baseline + start - level) * (1 - Math.exp(-speed * days))) / speed;
  expectClose(mean(totals), expected, { absolute: 3.5 * Math.sqrt(variance(totals) / paths) });
});

test.each([0.3, 0.005])("on whole days, with decay %d, the event rate is baseline / (1 - branching ratio)", (decay) => {
  const timing = new DailyHawkes({ baseline: 0.03, excitation: 0.4 * decay, decay });
  const random = new Random(2);
  let [excess, events] = [0, 0];
  for (let day = 0; day < 2e6; day++) {
    const extreme = random.uniform() < timing.chance(excess);
    excess = timing.next(excess, extreme);
    events += Number(extreme);
  }
  // Three standard errors: a count of 100,000 has a variance of 100,000 / 0.6^2.
  expectClose(events / 2e6, 0.05, { relative: 0.016 });
});

test("the test against a Poisson process rejects random days at about its level", () => {
  const pValues = Array.from({ length: 200 }, (_, seed) => {
    const random = new Random(seed, 7);
    const times = Array.from({ length: 400 }, (_, t) => t + 1).filter(() => random.uniform() < 0.05);
    return shuffleTestOfExcitation({ times, days: 400 });
  });
  expectClose(mean(pValues.map((p) => Number(p <= 0.1))), 0.1, { absolute: 0.05 });
});

test("evenly spaced extremes have no excitation, and fail the time-rescaling check", () => {
  const fit = fitExtremeDays(
    residualsWith(1_000, (t) => t % 20 === 0),
    2,
  );
  expect(fit).toMatchObject({
    baseline: 0.05,
    excitation: 0,
    standardErrors: null,
    poissonTest: { statistic: 0, pValue: 1 },
  });
  expect(codes(fit)).toEqual(["NO_SELF_EXCITATION", "HAWKES_POOR_FIT"]);
  expect(chanceOfExtremeDay(fit, 10)).toBeCloseTo(1 - 0.95 ** 10, 12);
});

test("a recent cluster raises the chance of an extreme day", () => {
  const inBursts = (days) =>
    fitExtremeDays(
      residualsWith(days, (t) => t % 100 >= 95),
      2,
    );
  expect(inBursts(1_000).poissonTest.pValue).toBe(0.001);
  expect(chanceOfExtremeDay(inBursts(1_000), 1)).toBeGreaterThan(10 * chanceOfExtremeDay(inBursts(1_050), 1));
});

test("any pattern of extreme days gives a finite, stationary fit that is no worse than Poisson", () => {
  const property = fc.property(fc.nat(), fc.nat(150), fc.nat(150), fc.nat(10), (seed, from, length, tenths) => {
    const random = new Random(seed);
    const fit = fitExtremeDays(
      residualsWith(150, (t) => t >= from && t < from + length && 10 * random.uniform() < tenths),
      2,
    );
    expect([...inOrder(fit), fit.excess, ...Object.values(fit.standardErrors ?? {})].every(Number.isFinite)).toBe(true);
    expect(fit.excitation / fit.decay).toBeLessThan(1);
    expect(fit.logLikelihood).toBeGreaterThan(poissonEstimate(fit).logLikelihood - 1e-9);
  });
  fc.assert(property, {
    seed: 1,
    numRuns: 25,
    examples: [
      [1, 0, 150, 10],
      [1, 145, 5, 10],
      [1, 149, 1, 10],
    ],
  });
});

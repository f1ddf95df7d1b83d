import { chiSquareTest, type TestResult, UNDEFINED_TEST } from "../../numerics/test-result.ts";

export interface DurationTest extends TestResult {
  /** The Weibull shape: below 1, violations cluster. */
  readonly shape: number | null;
}

const SHAPES = [0.001, 10];

/** The waits for each violation. The days whose horizon overlaps that of the last one counted are passed over. */
function durationsOf(hits: Float64Array, horizon: number): { complete: number[]; censored: number[] } {
  const complete: number[] = [];
  const censored: number[] = [];
  let waitingSince = 0;
  for (let t = 0; t < hits.length; t++) {
    if (t < waitingSince || !hits[t]) continue;
    if (waitingSince > 0) complete.push(t + 1 - waitingSince);
    else if (t > 0) censored.push(t + 1);
    waitingSince = t + horizon;
  }
  if (waitingSince < hits.length) censored.push(hits.length - waitingSince);
  return { complete, censored };
}

/** Christoffersen and Pelletier (2004): whether the waits between violations have no memory, against a Weibull law. */
export function durationTest(hits: Float64Array, horizon: number): DurationTest {
  const { complete, censored } = durationsOf(hits, horizon);
  const count = complete.length;
  if (count < 2) return { ...UNDEFINED_TEST, shape: null };
  const logs = [...complete, ...censored].map(Math.log);
  const logTotal = complete.reduce((total, wait) => total + Math.log(wait), 0);
  // With the scale at its best for each shape, and constants left out. It is concave, so its slope has one root.
  const profile = (shape: number) => {
    let [powers, weighted] = [0, 0];
    for (const log of logs) {
      const power = Math.exp(shape * log);
      powers += power;
      weighted += power * log;
    }
    return {
      value: count * Math.log(shape / powers) + (shape - 1) * logTotal,
      slope: count / shape + logTotal - (count * weighted) / powers,
    };
  };
  let [low, high] = SHAPES;
  while (high - low > 1e-10) {
    const middle = (low + high) / 2;
    if (profile(middle).slope > 0) low = middle;
    else high = middle;
  }
  return { ...chiSquareTest(2 * (profile(low).value - profile(1).value), 1), shape: low };
}

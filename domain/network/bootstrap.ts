import type { Breakable } from "../breaks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { Random } from "../numerics/random.ts";
import { fUpperTail, studentQuantile } from "../numerics/special.ts";
import { fitVar } from "./diebold-yilmaz.ts";
import { adjustedPValues } from "./false-discoveries.ts";
import {
  connectednessOf,
  type IntervalColumns,
  intervalAt,
  type ShareTable,
  shareTable,
  type Uncertainty,
} from "./graph.ts";
import type { BootstrapSpec, DieboldYilmazSpec } from "./spec.ts";
import { residualsOf, samplerOf } from "./var-paths.ts";
import { scaledResponses, sharesOf } from "./variance-decomposition.ts";
import type { VectorAutoregression } from "./vector-autoregression.ts";

// Samples are rebuilt from the fitted VAR and blocks of its residuals, which keeps volatility clustered within and
// across markets (Bruggemann, Jentsch and Trenkler 2016), and the VAR is fitted to each.

/** Sums over samples, and sums of squares, for each of a table's `figuresOf`. */
interface Moments {
  readonly sums: Float64Array;
  readonly squares: Float64Array;
}

/** What some samples gave. Tallies add, so the work can be split without keeping a table for each sample. */
export interface Tally {
  readonly draws: number;
  /** Each figure less its estimate. */
  readonly errors: Moments;
  /** The figures of the responses' errors alone: what a sample would show where the true response is zero. */
  readonly noise: Moments;
}

/** A table's shares, then each market's to, from and net, then the total. */
function figuresOf(shares: Float64Array): Float64Array {
  const { toOthers, fromOthers, total } = connectednessOf(shareTable(shares));
  const summaries = [...toOthers, ...fromOthers, ...toOthers.map((to, i) => to - fromOthers[i]), total];
  const figures = new Float64Array(shares.length + summaries.length);
  figures.set(shares);
  figures.set(summaries, shares.length);
  return figures;
}

function record({ sums, squares }: Moments, figures: Float64Array): void {
  for (let at = 0; at < figures.length; at++) {
    sums[at] += figures[at];
    squares[at] += figures[at] ** 2;
  }
}

/** It grows with the cube root of the days: 16 of them for 500. */
const blockLength = (days: number) => Math.round(2 * Math.cbrt(days));

/** The rows of one circular block sample. */
function blockRows(days: number, random: Random): Int32Array {
  const length = blockLength(days);
  const rows = new Int32Array(days);
  for (let t = 0; t < days; t++) rows[t] = t % length === 0 ? random.integer(days) : (rows[t - 1] + 1) % days;
  return rows;
}

/** Each of `draws` is the number of a sample, which has a stream of its own. */
export function drawTables(
  input: {
    columns: readonly Float64Array[];
    autoregression: VectorAutoregression;
    spec: DieboldYilmazSpec;
    seed: number;
    draws: readonly number[];
  },
  { breaks }: Breakable = {},
): Tally {
  const { columns, autoregression, spec } = input;
  const { observations, penalty } = autoregression;
  const residuals = residualsOf(autoregression, columns);
  const sample = samplerOf(autoregression, columns);
  const estimated = scaledResponses(autoregression, spec) as Float64Array;
  const estimates = figuresOf(sharesOf(estimated, spec.horizon));
  const resumed = breaks?.resumeFrom as (Tally & { readonly next: number }) | undefined;
  const empty = () => ({ sums: estimates.map(() => 0), squares: estimates.map(() => 0) });
  const { errors, noise } = resumed ?? { errors: empty(), noise: empty() };
  // Mixing in residuals from days of each market's own gives the samples the shrunk covariance.
  const [apart, together] = [Math.sqrt(penalty?.shrinkage ?? 0), Math.sqrt(1 - (penalty?.shrinkage ?? 0))];
  let draws = resumed?.draws ?? 0;
  for (let next = resumed?.next ?? 0; next < input.draws.length; next++) {
    breaks?.offer({ next, draws, errors, noise });
    const random = new Random(input.seed, input.draws[next]);
    const rows = blockRows(observations, random);
    const ownRows = residuals.map(() => (penalty ? blockRows(observations, random) : rows));
    const shock = (i: number, t: number) => together * residuals[i][rows[t]] + apart * residuals[i][ownRows[i][t]];
    const refitted = fitVar(sample(observations, shock), spec, penalty?.strength);
    const responses = refitted && scaledResponses(refitted, spec);
    if (!responses) continue;
    draws++;
    const figures = figuresOf(sharesOf(responses, spec.horizon));
    for (let at = 0; at < figures.length; at++) figures[at] -= estimates[at];
    record(errors, figures);
    for (let at = 0; at < responses.length; at++) responses[at] -= estimated[at];
    record(noise, figuresOf(sharesOf(responses, spec.horizon)));
  }
  return { draws, errors, noise };
}

export function addTallies(a: Tally, b: Tally): Tally {
  const add = (x: Moments, y: Moments): Moments => ({
    sums: x.sums.map((value, at) => value + y.sums[at]),
    squares: x.squares.map((value, at) => value + y.squares[at]),
  });
  return { draws: a.draws + b.draws, errors: add(a.errors, b.errors), noise: add(a.noise, b.noise) };
}

function meanAndVariance({ sums, squares }: Moments, at: number, draws: number): [number, number] {
  const mean = sums[at] / draws;
  return [mean, Math.max((squares[at] - draws * mean * mean) / (draws - 1), 0)];
}

/** Samples without a fit are the wildest, so leaving out more than this share would narrow the intervals. */
const MOST_FAILED = 0.1;

/**
 * A share less its bias. The bootstrap tells the bias where the truth is the estimate, and `noise` is what it would be
 * where the truth is zero, so an upward bias is read between the two. A downward one, as from a penalty, takes a fixed
 * amount off the responses, and so is undone on the scale of their size.
 */
function withoutBias(estimate: number, bias: number, noise: number): number {
  if (bias <= 0) return (2 * Math.sqrt(estimate) - Math.sqrt(Math.max(estimate + bias, 0))) ** 2;
  return bias < estimate ? Math.max(estimate - bias - ((noise - bias) * bias) / estimate, 0) : 0;
}

/**
 * Percentile intervals fail here: noise inflates a share, and the bootstrap inflates it again. A share is a sum of
 * squares like a noncentral chi-squared, whose variance is in proportion to its noise plus twice its true value. Its
 * interval holds the values that are within z of their own deviations from the estimate less its bias. A net figure
 * is a difference, and gets a symmetric interval.
 */
export function summariseDraws(input: {
  table: ShareTable;
  days: number;
  tally: Tally;
  bootstrap: BootstrapSpec;
}): Uncertainty {
  const { size, shares } = input.table;
  const { draws, errors, noise } = input.tally;
  if (draws < (1 - MOST_FAILED) * input.bootstrap.draws) {
    throw new DomainError(
      "FIT_FAILED",
      `Only ${draws} of ${input.bootstrap.draws} bootstrap samples have a fit, as when the VAR is explosive or a ` +
        "series seldom moves. Use RETURNS, leave that series out, or leave `bootstrap` out.",
    );
  }
  // A variance from few blocks and few draws is itself uncertain. Overlapping blocks count for half as many again.
  const degrees = 1 / (blockLength(input.days) / (1.5 * input.days) + 1 / draws);
  const z = studentQuantile((1 + input.bootstrap.confidence) / 2, degrees);
  const estimates = figuresOf(shares);
  const cells = size * size;
  const shareAt = (at: number) => {
    const [bias, variance] = meanAndVariance(errors, at, draws);
    const floor = noise.sums[at] / draws;
    /** What the variance of the bootstrap's samples is in proportion to. */
    const drawn = floor + 2 * Math.max(estimates[at] + Math.min(bias, 0), 0);
    return { centre: withoutBias(estimates[at], bias, floor), variance, floor, drawn };
  };
  const ofShare = (most: number) => (at: number) => {
    const { centre, variance, floor, drawn } = shareAt(at);
    const slope = (z * z * variance) / drawn || 0;
    const reach = Math.sqrt(slope * (2 * centre + slope + floor));
    return [centre + slope - reach, centre + slope + reach].map((end) => Math.min(Math.max(end, 0), most));
  };
  const ofDifference = (at: number) => {
    const [to, from] = [shareAt(at - 2 * size), shareAt(at - size)];
    const [, variance] = meanAndVariance(errors, at, draws);
    const widening = (to.floor + from.floor + 2 * (to.centre + from.centre)) / (to.drawn + from.drawn) || 1;
    return [-z, z].map((side) => to.centre - from.centre + side * Math.sqrt(variance * Math.max(widening, 1)));
  };
  const intervals = (start: number, count: number, endsOf: (at: number) => number[]): IntervalColumns => {
    const [lower, upper] = [new Float64Array(count), new Float64Array(count)];
    for (let i = 0; i < count; i++) [lower[i], upper[i]] = endsOf(start + i);
    return { lower, upper };
  };
  // An F law with the noise's mean and variance reaches p-values far below 1 / draws, which many edges need.
  const pValues = shares.map((share, at) => {
    if (at % (size + 1) === 0) return NaN;
    const [mean, variance] = meanAndVariance(noise, at, draws);
    return variance > 0 ? fUpperTail(share / mean, (2 * mean * mean) / variance, degrees) : 1;
  });
  return {
    draws,
    edges: intervals(0, cells, ofShare(1)),
    toOthers: intervals(cells, size, ofShare(size - 1)),
    fromOthers: intervals(cells + size, size, ofShare(1)),
    net: intervals(cells + 2 * size, size, ofDifference),
    total: intervalAt(intervals(cells + 3 * size, 1, ofShare(1)), 0),
    pValues,
    qValues: adjustedPValues(pValues),
  };
}

/** From this total under independence on, the bias is too large for the bootstrap to measure well. */
const MUCH_CHANCE = 0.1;

export function bootstrapNotices({ penalised }: DieboldYilmazSpec, totalUnderIndependence = 0): Notice[] {
  if (!penalised && totalUnderIndependence < MUCH_CHANCE) return [];
  const cause = penalised
    ? "A penalised VAR understates its links, and the bootstrap cannot bring back those that it dropped."
    : "There are so few days for these regressors that the bootstrap cannot measure all of the bias.";
  const message = `${cause} The intervals hold the truth less often than \`confidence\` says.`;
  return [{ code: "ROUGH_INTERVALS", message }];
}

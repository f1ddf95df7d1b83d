import { oneOf, type ValueOf } from "../forecasting/settings.ts";
import { Random } from "../numerics/random.ts";
import { dot, mean } from "../numerics/statistics.ts";

export const SET_STATISTIC = oneOf(
  "ConfidenceSetStatistic",
  "How the model confidence set finds the next model to drop.",
  {
    RANGE: "The largest studentised difference between two models.",
    MAX: "The largest studentised excess of a model over the average of those left.",
  },
);
export type SetStatistic = ValueOf<typeof SET_STATISTIC>;

export interface ConfidenceSetRequest {
  /** Each model's daily losses, all finite. */
  readonly losses: readonly Float64Array[];
  readonly statistic: SetStatistic;
  readonly draws: number;
  /** The mean length of a block, in days. */
  readonly blockLength: number;
  readonly seed: number;
}

export interface ConfidenceSet {
  /** A model is in the set of every size up to its p-value. */
  readonly pValues: readonly number[];
  /** The models in the order in which they were dropped, the survivor last. */
  readonly eliminated: readonly number[];
}

/** Block lengths are looked up among this many quantiles of the geometric law, which spares a logarithm each. */
const LENGTHS = 2 ** 13;

/** Writes where each block of one stationary-bootstrap sample starts and ends, and returns how many entries that is. */
function drawBlocks(random: Random, lengths: Int32Array, n: number, ends: Int32Array): number {
  let count = 0;
  for (let left = n; left > 0; ) {
    // One number serves twice: its whole part is the start, and what is left of it picks the length.
    const position = random.uniform() * n;
    const start = position | 0;
    const length = Math.min(left, lengths[((position - start) * LENGTHS) | 0]);
    ends[count++] = start;
    ends[count++] = start + length < n ? start + length : start + length - n;
    left -= length;
  }
  return count;
}

/**
 * For each model, its mean loss in each bootstrap sample less that in the data. A block's total is the difference
 * of two running totals, so a sample costs one step for each block, not for each day. Centred losses total zero,
 * so the same holds for a block that wraps around.
 */
function bootstrapMeans(losses: readonly Float64Array[], { draws, blockLength, seed }: ConfidenceSetRequest) {
  const n = losses[0].length;
  const totals = losses.map((loss) => {
    const centre = mean(loss);
    const running = new Float64Array(n);
    for (let t = 1; t < n; t++) running[t] = running[t - 1] + loss[t - 1] - centre;
    return running;
  });
  const lengths = new Int32Array(LENGTHS).map((_, i) =>
    Math.min(n, 1 + Math.floor(Math.log((i + 0.5) / LENGTHS) / Math.log1p(-1 / blockLength))),
  );
  const random = new Random(seed);
  const ends = new Int32Array(2 * n);
  const means = losses.map(() => new Float64Array(draws));
  for (let draw = 0; draw < draws; draw++) {
    const count = drawBlocks(random, lengths, n, ends);
    for (let i = 0; i < totals.length; i++) {
      const running = totals[i];
      let total = 0;
      for (let k = 0; k < count; k += 2) total += running[ends[k + 1]] - running[ends[k]];
      means[i][draw] = total / n;
    }
  }
  return means;
}

/** One round: the model to drop, the statistic, and the statistic in each bootstrap sample. */
type Round = (remaining: readonly number[]) => { worst: number; observed: number; simulated: Float64Array };

/** The largest studentised difference between two models. */
function rangeRound(means: readonly number[], samples: readonly Float64Array[]): Round {
  const draws = samples[0].length;
  const scales = samples.map((a, i) =>
    samples.slice(0, i).map((b) => {
      let squares = 0;
      for (let draw = 0; draw < draws; draw++) squares += (a[draw] - b[draw]) ** 2;
      return 1 / Math.sqrt(squares / draws + Number.MIN_VALUE);
    }),
  );
  return (remaining) => {
    const simulated = new Float64Array(draws);
    let [worst, observed] = [remaining[0], -1];
    for (const i of remaining) {
      for (const j of remaining.filter((other) => other < i)) {
        const [a, b, scale] = [samples[i], samples[j], scales[i][j]];
        for (let draw = 0; draw < draws; draw++) {
          const size = Math.abs(a[draw] - b[draw]) * scale;
          if (size > simulated[draw]) simulated[draw] = size;
        }
        const size = Math.abs(means[i] - means[j]) * scale;
        if (size > observed) [worst, observed] = [means[i] >= means[j] ? i : j, size];
      }
    }
    return { worst, observed, simulated };
  };
}

/** The largest studentised excess of a model over the average of those that remain. */
function maxRound(means: readonly number[], samples: readonly Float64Array[]): Round {
  const draws = samples[0].length;
  return (remaining) => {
    const average = new Float64Array(draws);
    for (const i of remaining) {
      for (let draw = 0; draw < draws; draw++) average[draw] += samples[i][draw] / remaining.length;
    }
    const centre = mean(remaining.map((i) => means[i]));
    const simulated = new Float64Array(draws).fill(-Infinity);
    const excess = new Float64Array(draws);
    let [worst, observed] = [remaining[0], -Infinity];
    for (const i of remaining) {
      for (let draw = 0; draw < draws; draw++) excess[draw] = samples[i][draw] - average[draw];
      const scale = 1 / Math.sqrt(dot(excess, excess) / draws + Number.MIN_VALUE);
      for (let draw = 0; draw < draws; draw++) simulated[draw] = Math.max(simulated[draw], excess[draw] * scale);
      if ((means[i] - centre) * scale > observed) [worst, observed] = [i, (means[i] - centre) * scale];
    }
    return { worst, observed, simulated };
  };
}

/**
 * The model confidence set of Hansen, Lunde and Nason (2011). Models with the very same losses, such as one model
 * under two tails, count once and share their p-value.
 */
export function confidenceSet(request: ConfidenceSetRequest): ConfidenceSet {
  const { losses, draws } = request;
  const twinOf = losses.map((loss) => losses.findIndex((other) => other.every((value, t) => value === loss[t])));
  const firsts = [...new Set(twinOf)];
  const distinct = firsts.map((i) => losses[i]);
  const round = (request.statistic === "RANGE" ? rangeRound : maxRound)(
    distinct.map(mean),
    bootstrapMeans(distinct, request),
  );
  const pValues = losses.map(() => 1);
  const eliminated: number[] = [];
  let pValue = 0;
  for (let remaining = [...distinct.keys()]; remaining.length > 0; ) {
    const { worst, observed, simulated } = round(remaining);
    let beyond = 0;
    for (let draw = 0; draw < draws; draw++) if (simulated[draw] >= observed) beyond++;
    pValue = remaining.length === 1 ? 1 : Math.max(pValue, beyond / draws);
    for (const i of losses.keys()) {
      if (twinOf[i] !== firsts[worst]) continue;
      pValues[i] = pValue;
      eliminated.push(i);
    }
    remaining = remaining.filter((i) => i !== worst);
  }
  return { pValues, eliminated };
}

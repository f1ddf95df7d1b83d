import { Random } from "../numerics/random.ts";
import { dot, mean } from "../numerics/statistics.ts";

export type SetStatistic = "RANGE" | "MAX";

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

/**
 * For each model, its mean loss in each stationary-bootstrap sample less that in the data. A block's total is the
 * difference of two running totals, so a sample costs one step for each block, not for each day.
 */
function bootstrapMeans(losses: readonly Float64Array[], { draws, blockLength, seed }: ConfidenceSetRequest) {
  const [count, n] = [losses.length, losses[0].length];
  // Day by day over two laps, since blocks wrap around; the models of one day lie side by side.
  const totals = new Float64Array((2 * n + 1) * count);
  losses.forEach((loss, i) => {
    const centre = mean(loss);
    for (let t = 0; t < 2 * n; t++) totals[(t + 1) * count + i] = totals[t * count + i] + (loss[t % n] - centre) / n;
  });
  const random = new Random(seed);
  const perLog = 1 / Math.log1p(-1 / blockLength);
  const means = losses.map(() => new Float64Array(draws));
  const sample = new Float64Array(count);
  for (let draw = 0; draw < draws; draw++) {
    sample.fill(0);
    for (let left = n; left > 0; ) {
      const length = Math.min(left, 1 + Math.floor(Math.log(random.uniform()) * perLog)) | 0;
      const from = (random.integer(n) | 0) * count;
      const to = from + length * count;
      for (let i = 0; i < count; i++) sample[i] += totals[to + i] - totals[from + i];
      left -= length;
    }
    for (let i = 0; i < count; i++) means[i][draw] = sample[i];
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

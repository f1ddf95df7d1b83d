import { Random } from "../../domain/numerics/random.ts";
import { sum } from "../../domain/numerics/statistics.ts";

// The tree-structured Parzen estimator of Bergstra and others (2011), on a grid of ordered values.

export type SearchPoint<Name extends string> = Readonly<Record<Name, number>>;

const RANDOM_TRIALS = 4;
const GOOD_SHARE = 0.25;
const CANDIDATES = 24;
/** The kernel's standard deviation, as a share of a setting's range. */
const BANDWIDTH = 0.15;

/** A flat prior, and a bell around each observed value: the chance of each of `values`. */
function parzen(values: readonly number[], observed: readonly number[]): number[] {
  const width = BANDWIDTH * values.length;
  const bells = observed.map((value) => {
    const bell = values.map((_, k) => Math.exp(-0.5 * ((k - values.indexOf(value)) / width) ** 2));
    return bell.map((height) => height / sum(bell));
  });
  return values.map((_, k) => (1 / values.length + sum(bells.map((bell) => bell[k]))) / (1 + observed.length));
}

function draw(weights: readonly number[], random: Random): number {
  let left = random.uniform() * sum(weights);
  for (const [k, weight] of weights.entries()) {
    left -= weight;
    if (left <= 0) return k;
  }
  return weights.length - 1;
}

/**
 * The next point to try, never one tried before. It depends on the trials and the seed alone, so an interrupted
 * search goes on as it would have. A trial that failed has a loss of null.
 */
export function suggest<Name extends string>(
  space: Readonly<Record<Name, readonly number[]>>,
  trials: readonly { readonly point: SearchPoint<Name>; readonly loss: number | null }[],
  seed: number,
): SearchPoint<Name> {
  const names = Object.keys(space) as Name[];
  const untried = names
    .reduce(
      (points, name) => points.flatMap((point) => space[name].map((value) => ({ ...point, [name]: value }))),
      [{} as SearchPoint<Name>],
    )
    .filter((point) => !trials.some((trial) => names.every((name) => trial.point[name] === point[name])));
  const random = new Random(seed, -2 - trials.length);
  if (trials.length < RANDOM_TRIALS) return untried[random.integer(untried.length)];

  const ranked = trials.toSorted((a, b) => (a.loss ?? Number.MAX_VALUE) - (b.loss ?? Number.MAX_VALUE));
  const cut = Math.ceil(GOOD_SHARE * trials.length);
  const [good, bad] = [ranked.slice(0, cut), ranked.slice(cut)].map((group) => {
    const chances = names.map((name) =>
      parzen(
        space[name],
        group.map(({ point }) => point[name]),
      ),
    );
    return untried.map((point) =>
      names.reduce((product, name, k) => product * chances[k][space[name].indexOf(point[name])], 1),
    );
  });
  const candidates = Array.from({ length: CANDIDATES }, () => draw(good, random));
  return untried[candidates.reduce((best, k) => (good[k] / bad[k] > good[best] / bad[best] ? k : best))];
}

// The expectation of a power of `y[k] = constant[k] + factor * y[k-1]`, with independent random factors. It has no
// closed form, so the whole distribution of y is carried forward as a few dozen weighted points.

export interface Points {
  readonly values: number[];
  readonly weights: number[];
}

/** Points are merged where the logs of their powers differ by less than this. */
const BIN_WIDTH = 0.4;

/** Collects positive values in narrow bins, and gives two points for each that keep its mean and variance. */
class Bins {
  readonly #sums = new Map<number, [weight: number, first: number, second: number]>();

  /** In logs, and narrow enough that both points of a bin are positive. */
  readonly #width: number;

  constructor(power: number) {
    this.#width = Math.min(BIN_WIDTH / power, 0.6);
  }

  add(value: number, weight: number): void {
    const key = Math.floor(Math.log(value) / this.#width) | 0;
    let sums = this.#sums.get(key);
    if (!sums) {
      sums = [0, 0, 0];
      this.#sums.set(key, sums);
    }
    sums[0] += weight;
    sums[1] += weight * value;
    sums[2] += weight * value * value;
  }

  points(): Points {
    const points: Points = { values: [], weights: [] };
    for (const [weight, first, second] of this.#sums.values()) {
      const mean = first / weight;
      const spread = Math.sqrt(Math.max(second / weight - mean * mean, 0));
      points.values.push(mean - spread, mean + spread);
      points.weights.push(weight / 2, weight / 2);
    }
    return points;
  }
}

/** Entry k is `E y[k]^power`, from `y[0] = start`. */
export function expectedPowers(
  { start, constant, factors }: { start: number; constant: (k: number) => number; factors: Points },
  power: number,
  horizon: number,
): Float64Array {
  const pooled = new Bins(power);
  factors.values.forEach((value, i) => {
    // Factors close to zero differ in their logs but not in their effect.
    pooled.add(Math.max(value, 1e-6), factors.weights[i]);
  });
  const factor = pooled.points();
  const expected = new Float64Array(horizon).fill(start ** power);
  let now: Points = { values: [start], weights: [1] };
  let shares = [expected[0]];
  for (let k = 1; k < horizon; k++) {
    const next = new Bins(power);
    const added = constant(k);
    for (let i = 0; i < now.values.length; i++) {
      if (now.weights[i] < 1e-12 && shares[i] < 1e-10 * expected[k - 1]) continue;
      for (let j = 0; j < factor.values.length; j++) {
        next.add(added + factor.values[j] * now.values[i], now.weights[i] * factor.weights[j]);
      }
    }
    const { values, weights } = next.points();
    now = { values, weights };
    shares = values.map((value, i) => weights[i] * value ** power);
    expected[k] = shares.reduce((total, share) => total + share, 0);
    if (!(expected[k] < 1e60 * expected[0])) return expected.fill(Infinity, k);
  }
  return expected;
}

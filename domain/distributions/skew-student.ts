import { kernels, totals } from "../numerics/kernels.ts";
import type { Random } from "../numerics/random.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { type Distribution, type Law, runDensity } from "./distribution.ts";
import { degreesOfFreedom, StudentLaw } from "./student.ts";

/**
 * Fernandez and Steel's (1998) skew-t, standardised as in Lambert and Laurent (2001). The raw variable
 * `u = s z + m` is a unit-variance t stretched by `xi` above zero and by `1 / xi` below.
 */
class SkewStudentLaw implements Law {
  readonly xi: number;
  readonly base: StudentLaw;
  readonly m: number;
  readonly s: number;
  readonly logFactor: number;
  /** P(u < 0). */
  readonly #below: number;
  #negativeSecondMoment?: number;

  constructor(xi: number, nu: number) {
    this.xi = xi;
    this.base = new StudentLaw(nu);
    this.m = this.base.meanAbs() * (xi - 1 / xi);
    this.s = Math.sqrt(xi * xi + 1 / (xi * xi) - 1 - this.m * this.m);
    this.logFactor = Math.log((2 * this.s) / (xi + 1 / xi));
    this.#below = 1 / (1 + xi * xi);
  }

  logDensity(z: number): number {
    const u = this.s * z + this.m;
    return this.logFactor + this.base.logDensity(u < 0 ? u * this.xi : u / this.xi);
  }

  cdf(z: number): number {
    const u = this.s * z + this.m;
    return u < 0
      ? 2 * this.#below * this.base.cdf(u * this.xi)
      : 1 - 2 * (1 - this.#below) * this.base.cdf(-u / this.xi);
  }

  quantile(probability: number): number {
    const u =
      probability < this.#below
        ? this.base.quantile(probability / (2 * this.#below)) / this.xi
        : -this.base.quantile((1 - probability) / (2 * (1 - this.#below))) * this.xi;
    return (u - this.m) / this.s;
  }

  /** E[z; z < x] and E[z^2; z < x], from the outer tail on the side of the mode where x lies. */
  #momentsBelow(x: number): [first: number, second: number] {
    const { base, m, s } = this;
    const u = s * x + m;
    const stretch = u < 0 ? 1 / this.xi : -this.xi;
    const weight = 2 * (u < 0 ? this.#below : 1 - this.#below);
    const edge = u / stretch;
    const mass = weight * base.cdf(edge);
    const rawFirst = weight * stretch * base.firstMomentBelow(edge);
    const rawSecond = weight * stretch * stretch * base.secondMomentBelow(edge);
    const first = (rawFirst - m * mass) / s;
    const second = (rawSecond - 2 * m * rawFirst + m * m * mass) / (s * s);
    return u < 0 ? [first, second] : [-first, 1 - second];
  }

  tailMean(probability: number): number {
    return this.#momentsBelow(this.quantile(probability))[0] / probability;
  }

  meanAbs(): number {
    return -2 * this.#momentsBelow(0)[0];
  }

  negativeSecondMoment(): number {
    this.#negativeSecondMoment ??= this.#momentsBelow(0)[1];
    return this.#negativeSecondMoment;
  }

  sample(random: Random, out: Float64Array): void {
    this.base.sample(random, out);
    const [down, up] = [-1 / (this.xi * this.s), this.xi / this.s];
    const shift = this.m / this.s;
    for (let i = 0; i < out.length; i++) {
      out[i] = Math.abs(out[i]) * (random.uniform() < this.#below ? down : up) - shift;
    }
  }
}

let latest: SkewStudentLaw | undefined;

/** An optimiser's constraints and likelihood ask for the same shape in turn, and its moments cost as much as 1,000 days. */
function skewLaw(shape: Vector): SkewStudentLaw {
  if (!latest || latest.xi !== shape[0] || latest.base.nu !== shape[1]) latest = new SkewStudentLaw(shape[0], shape[1]);
  return latest;
}

/** `skew` below 1 leans to the left. The same family as Hansen's (1994), with lambda = (xi^2 - 1) / (xi^2 + 1). */
export const skewStudent: Distribution = {
  parameters: [{ name: "skew", lower: 0.1, upper: 10 }, degreesOfFreedom],
  start: [0.95, 7],
  law: skewLaw,
  logLikelihood(shape, shocks, byShape) {
    const xi = shape[0];
    const nu = shape[1];
    const { base, m, s, logFactor } = skewLaw(shape);
    const n = shocks.residuals.length;
    const spread = 1 / (nu - 2);
    // The stretched square is u (even u + odd |u|): no branch on the sign, which a processor cannot predict.
    const even = 0.5 * (xi ** -2 + xi ** 2) * spread;
    const odd = 0.5 * (xi ** -2 - xi ** 2) * spread;
    runDensity(shocks, (terms) => kernels.skewStudentTerms(...terms, nu, s, m, even, odd));
    const [logVariances, logKernels, pulls, pullsByZ, pullsByAbs] = totals();

    // Both shapes also act through m and s.
    const byS = n / s - pullsByZ;
    const byM = -pulls - (byS * m) / s;
    const peakSlope = base.logPeakSlope();
    byShape[0] =
      byM * base.meanAbs() * (1 + xi ** -2) +
      (byS * (xi - xi ** -3)) / s -
      (n * (1 - xi ** -2)) / (xi + 1 / xi) +
      pullsByAbs / xi;
    byShape[1] =
      byM * m * (peakSlope + spread - 1 / (nu - 1)) +
      n * peakSlope -
      0.5 * logKernels +
      0.5 * spread * (s * pullsByZ + m * pulls);
    return n * (logFactor + base.logPeak) - 0.5 * logVariances - 0.5 * (nu + 1) * logKernels;
  },
};

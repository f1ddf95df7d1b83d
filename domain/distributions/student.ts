import digamma from "@stdlib/math-base-special-digamma";
import gammaln from "@stdlib/math-base-special-gammaln";
import { kernels, totals } from "../numerics/kernels.ts";
import type { ParameterRange } from "../numerics/parameter.ts";
import type { Random } from "../numerics/random.ts";
import { studentCdf, studentQuantile } from "../numerics/special.ts";
import { type Distribution, type Law, runDensity } from "./distribution.ts";

export const degreesOfFreedom: ParameterRange = { name: "shape", lower: 2.05, upper: 300, reciprocal: true };

/** The Student-t scaled to unit variance, with the partial moments that its skewed form is built from. */
export class StudentLaw implements Law {
  readonly nu: number;
  /** The log-density at zero. */
  readonly logPeak: number;
  readonly #scale: number;
  /** VaR and then ES ask for the same one, which takes longer than a likelihood. */
  #lastQuantile = { probability: NaN, value: NaN };

  constructor(nu: number) {
    this.nu = nu;
    this.logPeak = gammaln((nu + 1) / 2) - gammaln(nu / 2) - 0.5 * Math.log(Math.PI * (nu - 2));
    this.#scale = Math.sqrt((nu - 2) / nu);
  }

  /** The derivative of `logPeak` by nu. */
  logPeakSlope(): number {
    return 0.5 * (digamma((this.nu + 1) / 2) - digamma(this.nu / 2) - 1 / (this.nu - 2));
  }

  logDensity(z: number): number {
    return this.logPeak - 0.5 * (this.nu + 1) * Math.log(1 + (z * z) / (this.nu - 2));
  }

  cdf(z: number): number {
    return studentCdf(z / this.#scale, this.nu);
  }

  quantile(probability: number): number {
    if (probability !== this.#lastQuantile.probability) {
      this.#lastQuantile = { probability, value: this.#scale * studentQuantile(probability, this.nu) };
    }
    return this.#lastQuantile.value;
  }

  /** E[z; z < x]. */
  firstMomentBelow(x: number): number {
    return (-Math.exp(this.logDensity(x)) * (this.nu - 2 + x * x)) / (this.nu - 1);
  }

  /** E[z^2; z < x], by parts. */
  secondMomentBelow(x: number): number {
    return x * this.firstMomentBelow(x) + studentCdf(x, this.nu - 2);
  }

  tailMean(probability: number): number {
    return this.firstMomentBelow(this.quantile(probability)) / probability;
  }

  meanAbs(): number {
    return -2 * this.firstMomentBelow(0);
  }

  negativeSecondMoment(): number {
    return 0.5;
  }

  sample(random: Random, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = this.#scale * random.student(this.nu);
  }
}

/** Bollerslev (1987). */
export const student: Distribution = {
  parameters: [degreesOfFreedom],
  start: [7],
  law: (shape) => new StudentLaw(shape[0]),
  logLikelihood(shape, shocks, byShape) {
    const nu = shape[0];
    const n = shocks.residuals.length;
    const spread = 1 / (nu - 2);
    runDensity(shocks, (terms) => kernels.studentTerms(...terms, nu));
    const [logVariances, logKernels, pullsByZ] = totals();
    const law = new StudentLaw(nu);
    byShape[0] = n * law.logPeakSlope() - 0.5 * logKernels + 0.5 * spread * pullsByZ;
    return n * law.logPeak - 0.5 * logVariances - 0.5 * (nu + 1) * logKernels;
  },
};

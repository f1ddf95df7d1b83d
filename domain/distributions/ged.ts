import digamma from "@stdlib/math-base-special-digamma";
import gammaincinv from "@stdlib/math-base-special-gammaincinv";
import gammaln from "@stdlib/math-base-special-gammaln";
import { gammaUpperTail } from "../numerics/special.ts";
import { type Distribution, type Law, PRODUCT_MAX, PRODUCT_MIN } from "./distribution.ts";

/** The density is `exp(logPeak - |z / width|^nu)`, so that `|z / width|^nu` is Gamma(1 / nu). */
function constants(nu: number): { logWidth: number; logPeak: number } {
  const logWidth = 0.5 * (gammaln(1 / nu) - gammaln(3 / nu));
  return { logWidth, logPeak: Math.log(nu / 2) - logWidth - gammaln(1 / nu) };
}

function gedLaw(nu: number): Law {
  const { logWidth, logPeak } = constants(nu);
  const width = Math.exp(logWidth);
  const meanAbs = width * Math.exp(gammaln(2 / nu) - gammaln(1 / nu));
  const power = (z: number) => Math.abs(z / width) ** nu;
  const powerAt = (probability: number) => gammaincinv(2 * Math.min(probability, 1 - probability), 1 / nu, true);
  return {
    logDensity: (z) => logPeak - power(z),
    cdf(z) {
      const tail = 0.5 * gammaUpperTail(power(z), 1 / nu);
      return z < 0 ? tail : 1 - tail;
    },
    quantile: (probability) => Math.sign(probability - 0.5) * width * powerAt(probability) ** (1 / nu),
    tailMean: (probability) => (-0.5 * meanAbs * gammaUpperTail(powerAt(probability), 2 / nu)) / probability,
    meanAbs: () => meanAbs,
    negativeSecondMoment: () => 0.5,
    sample(random, out) {
      for (let i = 0; i < out.length; i++) {
        out[i] = (random.uniform() < 0.5 ? -width : width) * random.gamma(1 / nu) ** (1 / nu);
      }
    },
  };
}

/** The generalised error distribution of Nelson (1991). A shape of 2 is the normal, 1 the Laplace. */
export const ged: Distribution = {
  parameters: [{ name: "shape", lower: 0.25, upper: 50 }],
  start: [1.4],
  kinked: true,
  law: (shape) => gedLaw(shape[0]),
  logLikelihood(shape, { residuals, variances, byResidual, byVariance }, byShape) {
    const nu = shape[0];
    const { logWidth, logPeak } = constants(nu);
    const n = residuals.length;
    let logVariances = 0;
    let product = 1;
    let powers = 0;
    let powersByLog = 0;
    for (let t = 0; t < n; t++) {
      const e = residuals[t];
      const precision = 1 / variances[t];
      const logSize = e === 0 ? 0 : 0.5 * Math.log(e * e * precision) - logWidth;
      const power = e === 0 ? 0 : Math.exp(nu * logSize);
      byResidual[t] = e === 0 ? 0 : (-nu * power) / e;
      byVariance[t] = 0.5 * (nu * power - 1) * precision;
      powers += power;
      powersByLog += power * logSize;
      product *= variances[t];
      if (product > PRODUCT_MAX || product < PRODUCT_MIN) {
        logVariances += Math.log(product);
        product = 1;
      }
    }
    const widthSlope = (3 * digamma(3 / nu) - digamma(1 / nu)) / (2 * nu * nu);
    byShape[0] = n * (1 / nu - widthSlope + digamma(1 / nu) / (nu * nu)) - powersByLog + nu * widthSlope * powers;
    return n * logPeak - 0.5 * (logVariances + Math.log(product)) - powers;
  },
};

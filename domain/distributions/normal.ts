import { normalCdf, normalQuantile } from "../numerics/special.ts";
import { type Distribution, type Law, PRODUCT_MAX, PRODUCT_MIN } from "./distribution.ts";

const LOG_TWO_PI = Math.log(2 * Math.PI);
const logDensity = (z: number): number => -0.5 * (LOG_TWO_PI + z * z);

export const standardNormal: Law = {
  logDensity,
  cdf: normalCdf,
  quantile: normalQuantile,
  tailMean: (probability) => -Math.exp(logDensity(normalQuantile(probability))) / probability,
  meanAbs: () => Math.sqrt(2 / Math.PI),
  negativeSecondMoment: () => 0.5,
  sample(random, out) {
    for (let i = 0; i < out.length; i++) out[i] = random.normal();
  },
};

export const normal: Distribution = {
  parameters: [],
  start: [],
  law: () => standardNormal,
  logLikelihood(_shape, { residuals, variances, byResidual, byVariance }) {
    const n = residuals.length;
    let squares = 0;
    let logs = 0;
    let product = 1;
    for (let t = 0; t < n; t++) {
      const precision = 1 / variances[t];
      const pull = residuals[t] * precision;
      const square = residuals[t] * pull;
      squares += square;
      byResidual[t] = -pull;
      byVariance[t] = 0.5 * (square - 1) * precision;
      product *= variances[t];
      if (product > PRODUCT_MAX || product < PRODUCT_MIN) {
        logs += Math.log(product);
        product = 1;
      }
    }
    return -0.5 * (n * LOG_TWO_PI + logs + Math.log(product) + squares);
  },
};

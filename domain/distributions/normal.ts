import { kernels, totals } from "../numerics/kernels.ts";
import { normalCdf, normalQuantile } from "../numerics/special.ts";
import { type Distribution, type Law, runDensity } from "./distribution.ts";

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
  logLikelihood(_shape, shocks) {
    runDensity(shocks, (terms) => kernels.normalTerms(...terms));
    const [logVariances, squares] = totals();
    return -0.5 * (shocks.residuals.length * LOG_TWO_PI + logVariances + squares);
  },
};

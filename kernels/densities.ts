// The sums over days that a log-likelihood is made of, and its derivatives by each day's residual and variance.
// Terms are multiplied, and a logarithm is taken when the product leaves a safe range: one a day would cost more than the rest.

import { add, both, div, first, mul, pairAt, second, set, setPair, setTotal, sub, TOTALS } from "./pairs";

const PRODUCT_MAX = 1e120;
const PRODUCT_MIN = 1e-120;

export function isSafe(least: v128, most: v128): bool {
  return !v128.any_true(v128.or(f64x2.lt(least, both(PRODUCT_MIN)), f64x2.gt(most, both(PRODUCT_MAX))));
}

export function logOf(product: v128): f64 {
  return Math.log(first(product)) + Math.log(second(product));
}

/** Totals: the log variances; the squared standardised residuals. */
export function normalTerms(residuals: usize, variances: usize, byResidual: usize, byVariance: usize, days: i32): void {
  // The day that fills an odd sample's last pair adds nothing.
  set(residuals, days, 0);
  set(variances, days, 1);
  const one = both(1);
  const half = both(0.5);
  let squares = both(0);
  let logVariances = 0.0;
  for (let t = 0; t < days; ) {
    let product = one;
    do {
      const e = pairAt(residuals, t);
      const h = pairAt(variances, t);
      const precision = div(one, h);
      const pull = mul(e, precision);
      const square = mul(e, pull);
      setPair(byResidual, t, f64x2.neg(pull));
      setPair(byVariance, t, mul(mul(half, sub(square, one)), precision));
      squares = add(squares, square);
      product = mul(product, h);
      t += 2;
    } while (t < days && isSafe(product, product));
    logVariances += logOf(product);
  }
  set(TOTALS, 0, logVariances);
  setTotal(1, squares);
}

/** The t whose kernel is `1 + z^2 / (nu - 2)`. Totals: the log variances; the log kernels; minus z times the slopes by z. */
export function studentTerms(
  residuals: usize,
  variances: usize,
  byResidual: usize,
  byVariance: usize,
  days: i32,
  nu: f64,
): void {
  set(residuals, days, 0);
  set(variances, days, 1);
  const one = both(1);
  const half = both(0.5);
  const spread = both(1 / (nu - 2));
  let pullsByZ = both(0);
  let logVariances = 0.0;
  let logKernels = 0.0;
  for (let t = 0; t < days; ) {
    let varianceProduct = one;
    let kernelProduct = one;
    do {
      const e = pairAt(residuals, t);
      const h = pairAt(variances, t);
      const precision = div(one, h);
      const lever = mul(mul(e, precision), spread);
      const kernel = add(one, mul(e, lever));
      const pull = div(mul(both(nu + 1), lever), kernel);
      setPair(byResidual, t, f64x2.neg(pull));
      setPair(byVariance, t, mul(mul(half, sub(mul(pull, e), one)), precision));
      pullsByZ = add(pullsByZ, mul(pull, e));
      varianceProduct = mul(varianceProduct, h);
      kernelProduct = mul(kernelProduct, kernel);
      t += 2;
    } while (t < days && isSafe(varianceProduct, f64x2.pmax(varianceProduct, kernelProduct)));
    logVariances += logOf(varianceProduct);
    logKernels += logOf(kernelProduct);
  }
  set(TOTALS, 0, logVariances);
  set(TOTALS, 1, logKernels);
  setTotal(2, pullsByZ);
}

/**
 * A t with `nu` degrees of freedom in `u = s z + m`, whose kernel is `1 + u (even u + odd |u|)`. A day's pull is minus the
 * slope of its log-density by u. Totals: the log variances; the log kernels; the pulls; those times z; those times |u|.
 */
export function skewStudentTerms(
  residuals: usize,
  variances: usize,
  byResidual: usize,
  byVariance: usize,
  days: i32,
  nu: f64,
  s: f64,
  m: f64,
  even: f64,
  odd: f64,
): void {
  // The day that fills an odd sample's last pair has u = 0, and adds nothing.
  set(residuals, days, -m / s);
  set(variances, days, 1);
  const one = both(1);
  const half = both(0.5);
  let pulls = both(0);
  let pullsByZ = both(0);
  let pullsByAbs = both(0);
  let logVariances = 0.0;
  let logKernels = 0.0;
  for (let t = 0; t < days; ) {
    let varianceProduct = one;
    let kernelProduct = one;
    do {
      const h = pairAt(variances, t);
      const inverseSigma = div(one, f64x2.sqrt(h));
      const z = mul(pairAt(residuals, t), inverseSigma);
      const u = add(mul(both(s), z), both(m));
      const size = f64x2.abs(u);
      const lever = add(mul(both(even), u), mul(both(odd), size));
      const kernel = add(one, mul(u, lever));
      const pull = div(mul(both(nu + 1), lever), kernel);
      setPair(byResidual, t, mul(mul(pull, both(-s)), inverseSigma));
      setPair(byVariance, t, mul(mul(half, sub(mul(pull, mul(both(s), z)), one)), mul(inverseSigma, inverseSigma)));
      pulls = add(pulls, pull);
      pullsByZ = add(pullsByZ, mul(pull, z));
      pullsByAbs = add(pullsByAbs, mul(pull, size));
      varianceProduct = mul(varianceProduct, h);
      kernelProduct = mul(kernelProduct, kernel);
      t += 2;
    } while (t < days && isSafe(varianceProduct, f64x2.pmax(varianceProduct, kernelProduct)));
    logVariances += logOf(varianceProduct);
    logKernels += logOf(kernelProduct);
  }
  set(TOTALS, 0, logVariances);
  set(TOTALS, 1, logKernels);
  setTotal(2, pulls);
  setTotal(3, pullsByZ);
  setTotal(4, pullsByAbs);
}

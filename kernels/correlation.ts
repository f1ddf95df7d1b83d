// The likelihood of a DCC of two series, written out in their correlation. domain/portfolio/dcc.ts has the model.

import { isSafe, logOf } from "./densities";
import { add, both, div, get, mul, set, setTotal, sub, TOTALS } from "./pairs";

/**
 * One lane pairs the middle series, y, with that on its left, and the other with that on its right: both are x here.
 * `targets` is the 3 by 3 covariance, and `shape` is zero for the normal. Totals, over both lanes: the log determinants;
 * the logs of `shape - 2 + distance`; the distances times their pulls; the derivatives by `a` and by `b`.
 * False if a correlation reaches 1.
 */
export function pairTerms(
  left: usize,
  middle: usize,
  right: usize,
  days: i32,
  targets: usize,
  a: f64,
  b: f64,
  shape: f64,
): bool {
  const one = both(1);
  const keep = both(1 - a - b);
  const news = both(a);
  const decay = both(b);
  const targetX = f64x2(get(targets, 0), get(targets, 8));
  const targetXY = f64x2(get(targets, 1), get(targets, 5));
  const targetY = both(get(targets, 4));
  let qX = targetX;
  let qXY = targetXY;
  let qY = targetY;
  // The derivatives of Q's entries by a, and by b.
  let aX = both(0);
  let aXY = both(0);
  let aY = both(0);
  let bX = both(0);
  let bXY = both(0);
  let bY = both(0);
  let byA = both(0);
  let byB = both(0);
  let distances = both(0);
  let logDeterminants = 0.0;
  let logKernels = 0.0;
  for (let t = 0; t < days; ) {
    let determinants = one;
    let kernels = one;
    do {
      const x = f64x2(get(left, t), get(right, t));
      const y = both(get(middle, t));
      const xx = mul(x, x);
      const xy = mul(x, y);
      const yy = mul(y, y);
      const inverse = div(one, mul(qX, qY));
      const scale = f64x2.sqrt(inverse);
      const rho = mul(qXY, scale);
      const rest = div(one, sub(one, mul(rho, rho)));
      if (!i64x2.all_true(f64x2.gt(rest, both(0)))) return false;
      const distance = mul(sub(add(xx, yy), mul(add(rho, rho), xy)), rest);
      const kernel = shape > 0 ? add(both(shape - 2), distance) : one;
      const pull = shape > 0 ? div(both(shape + 2), kernel) : one;
      const byRho = mul(add(rho, mul(pull, sub(xy, mul(rho, distance)))), rest);
      const lever = mul(mul(both(0.5), rho), inverse);
      byA = add(byA, mul(byRho, sub(mul(aXY, scale), mul(lever, add(mul(aX, qY), mul(aY, qX))))));
      byB = add(byB, mul(byRho, sub(mul(bXY, scale), mul(lever, add(mul(bX, qY), mul(bY, qX))))));
      distances = add(distances, mul(pull, distance));
      determinants = mul(determinants, rest);
      kernels = mul(kernels, kernel);
      aX = add(sub(xx, targetX), mul(decay, aX));
      aXY = add(sub(xy, targetXY), mul(decay, aXY));
      aY = add(sub(yy, targetY), mul(decay, aY));
      bX = add(sub(qX, targetX), mul(decay, bX));
      bXY = add(sub(qXY, targetXY), mul(decay, bXY));
      bY = add(sub(qY, targetY), mul(decay, bY));
      qX = add(add(mul(keep, targetX), mul(news, xx)), mul(decay, qX));
      qXY = add(add(mul(keep, targetXY), mul(news, xy)), mul(decay, qXY));
      qY = add(add(mul(keep, targetY), mul(news, yy)), mul(decay, qY));
      t++;
    } while (t < days && isSafe(kernels, f64x2.pmax(determinants, kernels)));
    logDeterminants -= logOf(determinants);
    logKernels += logOf(kernels);
  }
  set(TOTALS, 0, logDeterminants);
  set(TOTALS, 1, logKernels);
  setTotal(2, distances);
  setTotal(3, byA);
  setTotal(4, byB);
  return true;
}

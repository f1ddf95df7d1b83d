// GARCH(1,1) and GJR(1,1) about a constant mean: h[t+1] = omega + e[t] (even e[t] - odd |e[t]|) + beta h[t].
// Both days of a pair are reached from the day before it, by beta and by beta squared, so neither waits for the other.

import { add, both, div, first, get, mul, pairAt, second, set, setPair, setTotal, sub, TOTALS } from "./pairs";

/** `(alpha + gamma [e < 0]) e^2`, where `even` is alpha + gamma / 2 and `odd` is gamma / 2. */
export function news(e: v128, even: f64, odd: f64): v128 {
  return mul(e, sub(mul(both(even), e), mul(both(odd), f64x2.abs(e))));
}

/** Totals: the mean; the mean squared distance from it. */
export function moments(values: usize, days: i32): void {
  let total = both(0);
  set(values, days, 0);
  for (let t = 0; t < days; t += 2) total = add(total, pairAt(values, t));
  const mean = (first(total) + second(total)) / days;
  let squares = both(0);
  set(values, days, mean);
  for (let t = 0; t < days; t += 2) {
    const distance = sub(pairAt(values, t), both(mean));
    squares = add(squares, mul(distance, distance));
  }
  set(TOTALS, 0, mean);
  setTotal(1, div(squares, both(days)));
}

/** Turns returns times `unit` into residuals in place, and fills the variances from `firstVariance` on. */
export function firstOrderForward(
  residuals: usize,
  variances: usize,
  days: i32,
  unit: f64,
  mu: f64,
  omega: f64,
  even: f64,
  odd: f64,
  beta: f64,
  firstVariance: f64,
): void {
  const carried = f64x2(beta, beta * beta);
  const within = f64x2(0, beta);
  let before = both(firstVariance);
  set(variances, 0, firstVariance);
  set(residuals, days, 0);
  for (let t = 0; t < days; t += 2) {
    const e = sub(mul(pairAt(residuals, t), both(unit)), both(mu));
    const fresh = add(both(omega), news(e, even, odd));
    const h = add(add(fresh, mul(within, v128.shuffle<f64>(fresh, fresh, 0, 0))), mul(carried, before));
    setPair(residuals, t, e);
    setPair(variances, t + 1, h);
    before = v128.shuffle<f64>(h, h, 1, 1);
  }
}

/**
 * The chain rule, from the last day back. A variance's total effect on the likelihood is its direct one, `byVariance`, plus
 * beta times the next day's total. Totals: the derivatives by mu, omega, even, odd, beta and the first variance.
 */
export function firstOrderBackward(
  residuals: usize,
  variances: usize,
  byResidual: usize,
  byVariance: usize,
  days: i32,
  even: f64,
  odd: f64,
  beta: f64,
): void {
  // Days beyond the sample have no effect.
  set(byResidual, days, 0);
  setPair(byVariance, days, both(0));
  const carried = f64x2(beta * beta, beta);
  const within = f64x2(beta, 0);
  let after = both(0);
  let direct = both(0);
  let byOmega = both(0);
  let byShock = both(0);
  let bySize = both(0);
  let bySquare = both(0);
  let bySignedSquare = both(0);
  let byBeta = both(0);
  for (let t = (days - 1) & ~1; t >= 0; t -= 2) {
    const own = pairAt(byVariance, t + 1);
    const effect = add(add(own, mul(within, v128.shuffle<f64>(own, own, 1, 1))), mul(carried, after));
    const e = pairAt(residuals, t);
    const onShock = mul(effect, e);
    const onSize = mul(effect, f64x2.abs(e));
    direct = add(direct, pairAt(byResidual, t));
    byOmega = add(byOmega, effect);
    byShock = add(byShock, onShock);
    bySize = add(bySize, onSize);
    bySquare = add(bySquare, mul(onShock, e));
    bySignedSquare = add(bySignedSquare, mul(onSize, e));
    byBeta = add(byBeta, mul(effect, pairAt(variances, t)));
    after = v128.shuffle<f64>(effect, effect, 0, 0);
  }
  setTotal(0, sub(sub(mul(both(2 * odd), bySize), mul(both(2 * even), byShock)), direct));
  setTotal(1, byOmega);
  setTotal(2, bySquare);
  setTotal(3, f64x2.neg(bySignedSquare));
  setTotal(4, byBeta);
  set(TOTALS, 5, get(byVariance, 0) + beta * first(after));
}

/** The largest squared residual over its variance. */
export function largestSquare(residuals: usize, variances: usize, days: i32): f64 {
  set(residuals, days, 0);
  let largest = both(0);
  for (let t = 0; t < days; t += 2) {
    const e = pairAt(residuals, t);
    largest = f64x2.pmax(largest, div(mul(e, e), pairAt(variances, t)));
  }
  return Math.max(first(largest), second(largest));
}

/** Divides the residuals by their volatilities in place, and gives the least variance. */
export function standardise(residuals: usize, variances: usize, days: i32): f64 {
  set(variances, days, Infinity);
  let least = both(Infinity);
  for (let t = 0; t < days; t += 2) {
    const h = pairAt(variances, t);
    setPair(residuals, t, div(pairAt(residuals, t), f64x2.sqrt(h)));
    least = f64x2.pmin(least, h);
  }
  return Math.min(first(least), second(least));
}

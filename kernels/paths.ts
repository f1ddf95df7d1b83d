// One day on many paths. A stored simulation is redrawn from its seed, so the order of the operations may not change.

import { news } from "./first-order";
import { add, both, mul, pairAt, setPair, sub } from "./pairs";

/** Turns standardised shocks into returns, and moves the variances on, both in place. */
export function firstOrderStep(
  shocks: usize,
  variances: usize,
  paths: i32,
  mu: f64,
  omega: f64,
  even: f64,
  odd: f64,
  beta: f64,
): void {
  for (let i = 0; i < paths; i += 2) {
    const h = pairAt(variances, i);
    const e = mul(pairAt(shocks, i), f64x2.sqrt(h));
    setPair(shocks, i, add(e, both(mu)));
    setPair(variances, i, add(add(both(omega), mul(both(beta), h)), news(e, even, odd)));
  }
}

/** The same for the multipliers of the pooled model, whose equation is in domain/pooled/paths.ts. */
export function pooledStep(
  shocks: usize,
  multipliers: usize,
  paths: i32,
  mean: f64,
  variance: f64,
  twiceAsymmetry: f64,
  persistence: f64,
  reaction: f64,
  saturation: f64,
): void {
  const one = both(1);
  for (let i = 0; i < paths; i += 2) {
    const m = pairAt(multipliers, i);
    const z = pairAt(shocks, i);
    const surprise = sub(mul(z, sub(z, both(twiceAsymmetry))), one);
    const response = mul(both(reaction), f64x2.pmin(m, both(saturation)));
    setPair(shocks, i, add(both(mean), mul(f64x2.sqrt(mul(both(variance), m)), z)));
    setPair(multipliers, i, add(add(one, mul(both(persistence), sub(m, one))), mul(response, surprise)));
  }
}

export function accumulate(sums: usize, returns: usize, paths: i32): void {
  for (let i = 0; i < paths; i += 2) setPair(sums, i, add(pairAt(sums, i), pairAt(returns, i)));
}

/** Updates each path's lowest and highest sum and its largest fall, with no branch for a processor to mispredict. */
export function trackExtremes(sums: usize, lowest: usize, highest: usize, drawdowns: usize, paths: i32): void {
  for (let i = 0; i < paths; i += 2) {
    const sum = pairAt(sums, i);
    const peak = f64x2.pmax(pairAt(highest, i), sum);
    setPair(lowest, i, f64x2.pmin(pairAt(lowest, i), sum));
    setPair(highest, i, peak);
    setPair(drawdowns, i, f64x2.pmax(pairAt(drawdowns, i), sub(peak, sum)));
  }
}

// One factor of a book over all its scenarios, added to running totals. domain/portfolio calls each once for a factor.

import { add, both, first, get, mul, pairAt, second, set, setPair, setTotal } from "./pairs";

/** Keeps the sums finite where a simulated path has exploded. */
const LARGEST_MOVE: f64 = 100;
/** Up to this size, the series of exp(x) - 1 below is right to 1e-13 of the result. */
const SMALL_MOVE: f64 = 0.1;

/** V8 builds a vector of literals anew on every turn of a loop, so the series' coefficients are read from memory. */
const CONSTANTS = memory.data<f64>([
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  SMALL_MOVE,
]);

function constant(i: i32): v128 {
  return v128.load64_splat(CONSTANTS + (i << 3));
}

/** Where `addGrowth` lists the pairs with a large move, for a block of scenarios at a time. */
const BLOCK = 512;
const LARGE_PAIRS = memory.data(4 * (BLOCK / 2 + 1), 16);

/** Adds `amount` times exp(move) - 1, where the move is `mean + size * shock * scale`. */
export function addGrowth(
  totals: usize,
  shocks: usize,
  scales: usize,
  count: i32,
  amount: f64,
  mean: f64,
  size: f64,
): void {
  const c2 = constant(0);
  const c3 = constant(1);
  const c4 = constant(2);
  const c5 = constant(3);
  const c6 = constant(4);
  const c7 = constant(5);
  const c8 = constant(6);
  const small = constant(7);
  for (let start = 0; start < count; start += BLOCK) {
    const end = min(start + BLOCK, count);
    let listed = 0;
    // Large moves are left for later: with a branch or a call in it, this loop would not keep its constants in registers.
    for (let t = start; t < end; t += 2) {
      const move = add(both(mean), mul(mul(both(size), pairAt(shocks, t)), pairAt(scales, t)));
      const isLarge = f64x2.gt(f64x2.abs(move), small);
      store<i32>(LARGE_PAIRS + (listed << 2), t);
      listed += i32(v128.any_true(isLarge));
      const x = v128.andnot(move, isLarge);
      const square = mul(x, x);
      const low = add(add(c2, mul(x, c3)), mul(square, add(c4, mul(x, c5))));
      const high = add(add(c6, mul(x, c7)), mul(square, c8));
      const growth = add(x, mul(square, add(low, mul(mul(square, square), high))));
      setPair(totals, t, add(pairAt(totals, t), mul(both(amount), growth)));
    }
    for (let i = 0; i < 2 * listed; i++) {
      const t = load<i32>(LARGE_PAIRS + ((i >> 1) << 2)) + (i & 1);
      const move = mean + size * get(shocks, t) * get(scales, t);
      if (Math.abs(move) > SMALL_MOVE)
        set(totals, t, get(totals, t) + amount * Math.expm1(Math.min(move, LARGEST_MOVE)));
    }
  }
}

/** The same with the move itself. */
export function addMoves(
  totals: usize,
  shocks: usize,
  scales: usize,
  count: i32,
  amount: f64,
  mean: f64,
  size: f64,
): void {
  for (let t = 0; t < count; t += 2) {
    const x = add(both(mean), mul(mul(both(size), pairAt(shocks, t)), pairAt(scales, t)));
    setPair(totals, t, add(pairAt(totals, t), mul(both(amount), x)));
  }
}

export function addScaled(totals: usize, values: usize, count: i32, scale: f64): void {
  for (let t = 0; t < count; t += 2) setPair(totals, t, add(pairAt(totals, t), mul(both(scale), pairAt(values, t))));
}

function clipped(shocks: v128, largest: f64): v128 {
  return f64x2.pmin(f64x2.pmax(shocks, both(-largest)), both(largest));
}

/** Adds `size` times each shock, which counts as `largest` at most, and the square of that. */
export function addParts(totals: usize, squares: usize, shocks: usize, count: i32, size: f64, largest: f64): void {
  for (let t = 0; t < count; t += 2) {
    const part = mul(both(size), clipped(pairAt(shocks, t), largest));
    setPair(totals, t, add(pairAt(totals, t), part));
    setPair(squares, t, add(pairAt(squares, t), mul(part, part)));
  }
}

export function sumOfProducts(a: usize, b: usize, count: i32): f64 {
  let even = both(0);
  let odd = both(0);
  let t = 0;
  for (; t + 3 < count; t += 4) {
    even = add(even, mul(pairAt(a, t), pairAt(b, t)));
    odd = add(odd, mul(pairAt(a, t + 2), pairAt(b, t + 2)));
  }
  let total = first(even) + second(even) + first(odd) + second(odd);
  for (; t < count; t++) total += get(a, t) * get(b, t);
  return total;
}

// The sums below put a zero after each column's last entry, which completes an odd one's last pair.

/** Totals: the sums of x², y² and xy, where each value counts as `largest` at most. */
export function clippedProducts(xs: usize, ys: usize, count: i32, largest: f64): void {
  set(xs, count, 0);
  set(ys, count, 0);
  let ofX = both(0);
  let ofY = both(0);
  let ofBoth = both(0);
  for (let t = 0; t < count; t += 2) {
    const x = clipped(pairAt(xs, t), largest);
    const y = clipped(pairAt(ys, t), largest);
    ofX = add(ofX, mul(x, x));
    ofY = add(ofY, mul(y, y));
    ofBoth = add(ofBoth, mul(x, y));
  }
  setTotal(0, ofX);
  setTotal(1, ofY);
  setTotal(2, ofBoth);
}

/** The weighted sum of each shock times the one before, where each counts as `largest` at most. */
export function laggedProducts(shocks: usize, weights: usize, count: i32, largest: f64): f64 {
  set(shocks, count, 0);
  set(weights, count, 0);
  let total = both(0);
  for (let t = 1; t < count; t += 2) {
    const product = mul(clipped(pairAt(shocks, t), largest), clipped(pairAt(shocks, t - 1), largest));
    total = add(total, mul(pairAt(weights, t), product));
  }
  return first(total) + second(total);
}

/** Totals: the weighted sums of the values and of their squares. */
export function weightedPowers(values: usize, weights: usize, count: i32): void {
  set(values, count, 0);
  set(weights, count, 0);
  let ofValues = both(0);
  let ofSquares = both(0);
  for (let t = 0; t < count; t += 2) {
    const weighted = mul(pairAt(weights, t), pairAt(values, t));
    ofValues = add(ofValues, weighted);
    ofSquares = add(ofSquares, mul(weighted, pairAt(values, t)));
  }
  setTotal(0, ofValues);
  setTotal(1, ofSquares);
}

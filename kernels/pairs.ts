// Arithmetic on two doubles at once. Each lane rounds exactly as JavaScript does.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function first(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

export function second(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

/** Entries `i` and `i + 1` of a column. */
export function pairAt(column: usize, i: i32): v128 {
  return v128.load(column + (i << 3));
}

export function setPair(column: usize, i: i32, pair: v128): void {
  v128.store(column + (i << 3), pair);
}

export function get(column: usize, i: i32): f64 {
  return load<f64>(column + (i << 3));
}

export function set(column: usize, i: i32, value: f64): void {
  store<f64>(column + (i << 3), value);
}

/** Where a kernel leaves its results, if it has several. */
export const TOTALS: usize = memory.data(64, 16);

export function setTotal(i: i32, pair: v128): void {
  set(TOTALS, i, first(pair) + second(pair));
}

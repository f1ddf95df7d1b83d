// Random draws. A stored simulation is redrawn from its seed, so none of this may change by a bit.

import { add, both, mul, pairAt, set, setPair, sub } from "./pairs";

/** Draws as `Random.uniform` does, by xoroshiro128+ (Blackman and Vigna, 2018). `state` holds its two 64-bit words. */
export function uniforms(state: usize, out: usize, count: i32): void {
  let s0 = load<u64>(state);
  let s1 = load<u64>(state, 8);
  for (let i = 0; i < count; i++) {
    set(out, i, (f64(i32(s0 + s1)) + 2147483648.5) * (1.0 / 4294967296));
    s1 ^= s0;
    s0 = rotl<u64>(s0, 24) ^ s1 ^ (s1 << 16);
    s1 = rotl<u64>(s1, 37);
  }
  // The entry that fills an odd count's last pair must also lead into a table.
  set(out, count, 0);
  store<u64>(state, s0);
  store<u64>(state, s1, 8);
}

/** Added to a whole number, this leaves it in the low bits of the sum: far quicker than a conversion. */
const TWO_TO_52 = 4503599627370496.0;

function addressesOf(slots: v128, table: usize, bytesPerSlot: f64): v128 {
  return add(mul(slots, both(bytesPerSlot)), both(TWO_TO_52 + f64(table)));
}

/** The doubles at two addresses. */
function gather(addresses: v128): v128 {
  const low = v128.load_zero<u64>(i32x4.extract_lane(addresses, 0));
  return v128.load_lane<u64>(i32x4.extract_lane(addresses, 2), low, 1);
}

function plus(addresses: v128, bytes: i64): v128 {
  return i64x2.add(addresses, i64x2.splat(bytes));
}

/** Each slot of an alias table is a cut and then two parts: the first for draws below the cut, and the second for the rest. */
function partsOf(slots: v128, within: v128, bytesPerPart: i64): v128 {
  const skipped = v128.and(f64x2.ge(within, gather(slots)), i64x2.splat(bytesPerPart));
  return i64x2.add(plus(slots, 8), skipped);
}

/** Turns uniforms into values in place, by a table whose parts are values. */
export function pickAtoms(draws: usize, count: i32, table: usize, slots: i32): void {
  for (let i = 0; i < count; i += 2) {
    const u = mul(pairAt(draws, i), both(slots));
    const slot = f64x2.floor(u);
    setPair(draws, i, gather(partsOf(addressesOf(slot, table, 24), sub(u, slot), 8)));
  }
}

/** The same where each part is a line, its start and then its slope, along which the rest of the uniform runs. */
export function placeInCells(draws: usize, count: i32, table: usize, slots: i32): void {
  for (let i = 0; i < count; i += 2) {
    const u = mul(pairAt(draws, i), both(slots));
    const slot = f64x2.floor(u);
    const within = sub(u, slot);
    const lines = partsOf(addressesOf(slot, table, 40), within, 16);
    setPair(draws, i, add(gather(lines), mul(within, gather(plus(lines, 8)))));
  }
}

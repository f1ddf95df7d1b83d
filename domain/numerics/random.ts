import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { kernels, scratch, TOTALS, totals } from "./kernels.ts";

/** MurmurHash3's finaliser: neighbouring inputs give unrelated outputs. */
function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** A seed of a name's own, so that its draws do not depend on what else is drawn. */
export function seedOf(name: string, seed = 0): number {
  let hash = mix(seed + 0x9e3779b9);
  for (let i = 0; i < name.length; i++) hash = mix(hash + name.charCodeAt(i));
  return hash;
}

/** From 0 up to 1, fixed by the seed and the place alone. */
export const uniformAt = (seed: number, place: number): number => (mix(seed + mix(place)) >>> 0) * 2 ** -32;

/** A seeded generator. Each `stream` of a seed is independent, so work can be split without changing a result. */
export class Random {
  #bits: ReturnType<typeof xoroshiro128plusFromState>;
  #spareNormal = NaN;

  constructor(seed: number, stream = 0) {
    const a = mix(seed + 0x9e3779b9);
    const b = mix(stream + 0x7f4a7c15);
    const c = mix(a + mix(b + 1));
    const d = mix(b + mix(c + 2));
    this.#bits = xoroshiro128plusFromState([c, d, mix(a + d), mix(b + c) | 1]);
  }

  /** Strictly between 0 and 1, on a grid of 2^32 points. */
  uniform(): number {
    return (this.#bits.next() + 0x80000000 + 0.5) * 2 ** -32;
  }

  /** The next `count` of those, in a scratch column of the kernels. */
  uniforms(count: number): Float64Array {
    const [draws] = scratch(1, count);
    const words = new Int32Array(totals().buffer, TOTALS, 4);
    // The generator lists the high half of each 64-bit word first, and memory the low half.
    const [high0, low0, high1, low1] = this.#bits.getState();
    words.set([low0, high0, low1, high1]);
    kernels.uniforms(TOTALS, draws.byteOffset, count);
    this.#bits = xoroshiro128plusFromState([words[1], words[0], words[3], words[2]]);
    return draws;
  }

  /** From 0 to `count - 1`. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Marsaglia's polar method. */
  normal(): number {
    const spare = this.#spareNormal;
    if (!Number.isNaN(spare)) {
      this.#spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.#spareNormal = v * factor;
      return u * factor;
    }
  }

  /** Unit scale; Marsaglia and Tsang (2000). */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const x = this.normal();
      const root = 1 + c * x;
      const v = root * root * root;
      if (v > 0 && Math.log(this.uniform()) < 0.5 * x * x + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  /** The textbook Student-t; Bailey's (1994) polar method. */
  student(degrees: number): number {
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius < 1) return u * Math.sqrt((degrees * (Math.exp((-2 / degrees) * Math.log(radius)) - 1)) / radius);
    }
  }
}

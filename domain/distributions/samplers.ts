import { kernels, resident } from "../numerics/kernels.ts";
import type { Random } from "../numerics/random.ts";
import { dot, mean, sum, variance } from "../numerics/statistics.ts";
import type { Atoms, Law } from "./distribution.ts";

/** Independent draws, with their exact moments. */
export interface Sampler {
  readonly mean: number;
  readonly variance: number;
  sample(random: Random, out: Float64Array): void;
}

/** Draws with replacement. */
export function resampler(values: Float64Array): Sampler {
  return {
    mean: mean(values),
    variance: variance(values, 0),
    sample(random, out) {
      const draws = random.uniforms(out.length);
      for (let i = 0; i < out.length; i++) out[i] = values[(draws[i] * values.length) | 0];
    },
  };
}

const CELLS = 2_048;
/** The uniform's own resolution. */
const OUTERMOST = 2 ** -32;

/** Vose's (1991) alias table: slot i is cell i up to `cuts[i]`, and cell `aliases[i]` from there to 1. */
function aliasTable(shares: Float64Array) {
  const cuts = shares.map((share) => share * shares.length);
  const aliases = Int32Array.from(shares, (_, i) => i);
  const [under, over]: number[][] = [[], []];
  for (const i of aliases) (cuts[i] < 1 ? under : over).push(i);
  for (let small = under.pop(); small !== undefined && over.length > 0; small = under.pop()) {
    const large = over[over.length - 1];
    aliases[small] = large;
    cuts[large] -= 1 - cuts[small];
    if (cuts[large] < 1) under.push(...over.splice(-1));
  }
  return { cuts, aliases };
}

/** Draws through an alias table that is laid out as its kernel reads it. */
function tableDraws(table: Float64Array, slots: number, kernel: "pickAtoms" | "placeInCells"): Sampler["sample"] {
  return (random, out) => {
    const address = resident(table);
    const draws = random.uniforms(out.length);
    kernels[kernel](draws.byteOffset, out.length, address, slots);
    out.set(draws);
  };
}

/** Draws values with chances `shares`, which sum to 1, at one uniform each. */
export function weightedDraws(values: Float64Array, shares: Float64Array): Sampler["sample"] {
  const { cuts, aliases } = aliasTable(shares);
  const table = new Float64Array(3 * values.length);
  for (let slot = 0; slot < values.length; slot++) {
    table[3 * slot] = cuts[slot];
    table[3 * slot + 1] = values[slot];
    table[3 * slot + 2] = values[aliases[slot]];
  }
  return tableDraws(table, values.length, "pickAtoms");
}

/** The lowest `probability` of ascending atoms, as a distribution of its own. */
export function lowestAtoms({ values, shares }: Atoms, probability: number): Atoms {
  const kept: number[] = [];
  for (let left = probability; left > 0 && kept.length < values.length; left -= shares[kept.length - 1]) {
    kept.push(Math.min(shares[kept.length], left) / probability);
  }
  return { values: values.subarray(0, kept.length), shares: Float64Array.from(kept) };
}

/** The same of equally likely values, of which at least so many are first and ascending. */
export function lowestOfSorted(sorted: Float64Array, probability: number): Atoms {
  return lowestAtoms({ values: sorted, shares: new Float64Array(sorted.length).fill(1 / sorted.length) }, probability);
}

/** Draws with mean 0 and variance 1: over many days, the chance mean and variance of a sample would compound. */
export function standardDraws({ values, shares }: Atoms): Sampler["sample"] {
  const centre = dot(shares, values);
  const spread = Math.sqrt(values.reduce((squares, z, i) => squares + shares[i] * (z - centre) ** 2, 0)) || 1;
  return weightedDraws(
    values.map((z) => (z - centre) / spread),
    shares,
  );
}

/** A law, or its part within `limit` of zero, in cells that widen into the tails and are under 0.01 wide at 1. */
function histogram(law: Law, limit: number) {
  const scale = (law.quantile(0.75) - law.quantile(0.25)) / 2;
  const first = Math.asinh(Math.max(law.quantile(OUTERMOST), -limit) / scale);
  const last = Math.asinh(Math.min(law.quantile(1 - OUTERMOST), limit) / scale);
  const edges = Float64Array.from(
    { length: CELLS + 1 },
    (_, i) => scale * Math.sinh(first + ((last - first) * i) / CELLS),
  );
  const centres = edges.subarray(1).map((edge, i) => (edges[i] + edge) / 2);
  const widths = edges.subarray(1).map((edge, i) => edge - edges[i]);
  // Gauss-Legendre with two points.
  const density = (i: number, side: number) =>
    Math.exp(law.logDensity(centres[i] + (side * widths[i]) / Math.sqrt(12)));
  const masses = widths.map((width, i) => width * (density(i, -1) + density(i, 1)));
  const total = sum(masses);
  return { edges, centres, widths, shares: masses.map((mass) => mass / total) };
}

/** A law as the centres of its histogram's cells, ascending. */
export function atomsOf(law: Law): Atoms {
  const { centres, shares } = histogram(law, Infinity);
  return { values: centres, shares };
}

/** Draws from a law's histogram, at one uniform and no logarithm each. Each cell has its exact share to rounding. */
export function tabulate(law: Law, limit = Infinity): Sampler {
  const { edges, centres, widths, shares } = histogram(law, limit);
  const centre = sum(shares.map((share, i) => share * centres[i]));

  // Each part of a slot is mapped onto its whole cell, so what is left of the uniform places the draw within the cell.
  const { cuts, aliases } = aliasTable(shares);
  const table = new Float64Array(5 * CELLS);
  cuts.forEach((cut, slot) => {
    const alias = aliases[slot];
    const slope = widths[alias] / (1 - cut);
    table.set([cut, edges[slot], widths[slot] / cut, edges[alias] - cut * slope, slope], 5 * slot);
  });
  return {
    mean: centre,
    variance: sum(shares.map((share, i) => share * ((centres[i] - centre) ** 2 + widths[i] ** 2 / 12))),
    sample: tableDraws(table, CELLS, "placeInCells"),
  };
}

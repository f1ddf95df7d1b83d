import type { Atoms } from "../distributions/distribution.ts";
import { type FittedLaw, lawOf } from "../distributions/families.ts";
import { atomsOf } from "../distributions/samplers.ts";
import { dot } from "../numerics/statistics.ts";
import { capped, shareOfResiduals } from "../risk/blended.ts";
import { tailAtoms } from "../risk/tail-atoms.ts";

// What a book needs of the laws that its factors' tails are blended with.

/**
 * A law for a book's profit: the mean of its factors' skew-t laws, each mirrored where the position is short. A lone
 * holding gets its own. Skews are averaged in logs, and degrees of freedom as their inverses.
 */
export function averageLaw(
  factors: readonly { readonly law: FittedLaw | null }[],
  shares: ArrayLike<number>,
  exposures: ArrayLike<number>,
): FittedLaw | null {
  let [total, logSkew, inverse] = [0, 0, 0];
  factors.forEach(({ law }, f) => {
    if (law?.name !== "SKEW_T") return;
    total += shares[f];
    logSkew += shares[f] * Math.sign(exposures[f]) * Math.log(law.shape[0]);
    inverse += shares[f] / law.shape[1];
  });
  return total > 0 ? { name: "SKEW_T", shape: [Math.exp(logSkew / total), total / inverse] } : null;
}

const REMEMBERED = 64;

/** A backtest asks for the same few on every day, and each takes a millisecond or two. */
function remembered<Value>(compute: (law: FittedLaw, confidence: number) => Value) {
  const known = new Map<string, Value>();
  return (law: FittedLaw, confidence = 0): Value => {
    const key = `${law.name} ${law.shape} ${confidence}`;
    const value = known.get(key) ?? compute(law, confidence);
    if (known.size >= REMEMBERED) known.clear();
    known.set(key, value);
    return value;
  };
}

/** A law at one confidence: its quantile, then the points of its tail, with the shares that give VaR and ES. */
export interface LawPoints {
  readonly shocks: Float64Array;
  readonly nearQuantile: Float64Array;
  readonly inTail: Float64Array;
}

export const lawPoints = remembered((fitted, confidence): LawPoints => {
  const law = lawOf(fitted);
  const tail = tailAtoms(law, 1 - confidence);
  const shocks = Float64Array.of(law.quantile(1 - confidence), ...tail.values);
  return { shocks, nearQuantile: shocks.map((_, i) => Number(i === 0)), inTail: Float64Array.of(0, ...tail.shares) };
});

const lawAtoms = remembered((law): Atoms => atomsOf(lawOf(law)));

/** Shocks are ranked by bins of this many to a volatility, which spares a sort. */
const BINS = 50;
const binOf = (shock: number) => Math.round((capped(shock) - capped(-Infinity)) * BINS);

/** Each day's shock, moved towards the law's at the same rank: a BLENDED tail that keeps the days together. */
export function towardsLaw(shocks: Float64Array, chances: Float64Array, law: FittedLaw): Float64Array {
  const { values, shares } = lawAtoms(law);
  const masses = new Float64Array(binOf(Infinity) + 1);
  for (let t = 0; t < shocks.length; t++) masses[binOf(shocks[t])] += chances[t];
  let [atom, left] = [0, shares[0]];
  const ofLaw = masses.map((mass) => {
    let [wanted, total] = [mass, 0];
    for (; wanted > left && atom < values.length - 1; left = shares[++atom]) {
      total += left * values[atom];
      wanted -= left;
    }
    left -= wanted;
    return (total + wanted * values[atom]) / mass;
  });
  const share = shareOfResiduals(1 / dot(chances, chances));
  const moved = new Float64Array(shocks.length);
  for (let t = 0; t < shocks.length; t++) moved[t] = share * shocks[t] + (1 - share) * ofLaw[binOf(shocks[t])];
  return moved;
}

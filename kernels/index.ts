// The hottest loops, in AssemblyScript with SIMD. `npm run kernels` compiles them; domain/numerics/kernels.ts calls them.
// A `usize` is the address of a column of doubles. Loops take two entries at a time, so columns have room to spare.

export {
  addGrowth,
  addMoves,
  addParts,
  addScaled,
  clippedProducts,
  laggedProducts,
  sumOfProducts,
  weightedPowers,
} from "./books";
export { pairTerms } from "./correlation";
export { normalTerms, skewStudentTerms, studentTerms } from "./densities";
export { pickAtoms, placeInCells, uniforms } from "./draws";
export { firstOrderBackward, firstOrderForward, largestSquare, moments, standardise } from "./first-order";
export { TOTALS } from "./pairs";
export { accumulate, firstOrderStep, pooledStep, trackExtremes } from "./paths";

/** Memory from here on is the caller's. */
export const FREE: usize = (__heap_base + 63) & ~63;

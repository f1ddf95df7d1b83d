import { sumOfColumn, sumOfProducts } from "../numerics/columns.ts";
import { kernels, loaded, scratch } from "../numerics/kernels.ts";
import { dot } from "../numerics/statistics.ts";
import type { BookModel, BookOutlook } from "./book-model.ts";
import { CLIPPED_AT } from "./stand-ins.ts";

// Each factor's model follows its own volatility, but past days keep the correlations of their time. What they do to
// this book is one number a day: the variance of its profit over the sum of its parts' variances. That ratio is
// filtered in turn. For a single factor it is 1 on every day, so nothing here changes a lone holding's risk.

/** Each variance is the mean of two exponentially weighted ones, with these half-lives: docs/studies/portfolios.md. */
const [FAST, SLOW] = [20, 250].map((halfLife) => 1 - 0.5 ** (1 / halfLife));

/** Today's positions on each past day, to first order. */
interface Parts {
  readonly totals: Float64Array;
  readonly squares: Float64Array;
}

function partsOf({ panel }: BookModel, { rows, valuation, volatilities }: BookOutlook): Parts {
  const [totals, squares, column] = scratch(3, rows);
  totals.fill(0);
  squares.fill(0);
  panel.shocks.forEach((shocks, f) => {
    const size = valuation.byFactor[f] * volatilities[f];
    kernels.addParts(totals.byteOffset, squares.byteOffset, loaded(column, shocks), rows, size, CLIPPED_AT);
  });
  return { totals: totals.slice(), squares: squares.slice() };
}

/** The ratio as it was forecast for each day, and last for tomorrow. */
function ratiosOf({ totals, squares }: Parts): Float64Array {
  const rows = totals.length;
  const whole = sumOfProducts(totals, totals) / rows;
  const parts = sumOfColumn(squares) / rows;
  const ratios = new Float64Array(rows + 1);
  if (!(whole > 1e-12 * parts)) return ratios.fill(1);
  let fastWhole = whole;
  let slowWhole = whole;
  let fastParts = parts;
  let slowParts = parts;
  ratios[0] = whole / parts;
  for (let t = 0; t < rows; t++) {
    const square = totals[t] * totals[t];
    fastWhole += FAST * (square - fastWhole);
    slowWhole += SLOW * (square - slowWhole);
    fastParts += FAST * (squares[t] - fastParts);
    slowParts += SLOW * (squares[t] - slowParts);
    ratios[t + 1] = (fastWhole + slowWhole) / (fastParts + slowParts);
  }
  return ratios;
}

/** For each past day, what takes its shocks from the correlations of that time to today's. */
export function correlationScales(model: BookModel, outlook: BookOutlook): Float64Array {
  const ratios = ratiosOf(partsOf(model, outlook));
  const { rows } = outlook;
  const today = ratios[rows];
  for (let t = 0; t < rows; t++) ratios[t] = Math.sqrt(today / ratios[t]);
  return ratios.subarray(0, rows);
}

/**
 * The covariance of each factor's part with the other factors' parts of the day before, over the book's variance. It is
 * positive where a market that closes early, or was on holiday, follows the rest; for a hedge across time zones, negative.
 */
export function lateShare(
  model: BookModel,
  outlook: BookOutlook,
  weights: Float64Array,
  { totals } = partsOf(model, outlook),
): number {
  const { rows, valuation, volatilities } = outlook;
  let [variance, lagged] = [0, 0];
  for (let t = 1; t < rows; t++) {
    variance += weights[t] * totals[t] * totals[t];
    lagged += weights[t] * totals[t] * totals[t - 1];
  }
  // How a factor follows itself is its own model's business.
  const [column, chances] = scratch(2, rows);
  loaded(chances, weights);
  for (const [f, shocks] of model.panel.shocks.entries()) {
    const own = kernels.laggedProducts(loaded(column, shocks), chances.byteOffset, rows, CLIPPED_AT);
    lagged -= (valuation.byFactor[f] * volatilities[f]) ** 2 * own;
  }
  return variance > 0 ? lagged / variance : 0;
}

/** Days after which half of a change in correlations has faded. */
const FADING_HALF_LIFE = 60;
/** Sampling error must not make a book's days cancel one another. */
const LEAST_VARIANCE_RATIO = 0.2;

/** The same for paths, which draw past days one by one, as a factor on their summed moves. It restores the late share too. */
export function horizonScale(model: BookModel, outlook: BookOutlook, weights: Float64Array, horizon: number): number {
  const parts = partsOf(model, outlook);
  const ratios = ratiosOf(parts);
  const fading = (horizon * Math.LN2) / FADING_HALF_LIFE;
  const present = 1 + ((ratios[outlook.rows] / dot(weights, ratios) - 1) * -Math.expm1(-fading)) / fading;
  const late = 2 * (1 - 1 / horizon) * lateShare(model, outlook, weights, parts);
  return Math.sqrt(present * Math.max(1 + late, LEAST_VARIANCE_RATIO));
}

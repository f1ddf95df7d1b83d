import { addScaled } from "../numerics/columns.ts";
import { cholesky, inner, type Matrix, solveCholesky, submatrix, zeros } from "../numerics/small-matrix.ts";
import { COLLINEAR } from "./vector-autoregression.ts";

type Rows = readonly Float64Array[];

/** The lasso's share of the penalty; the rest is ridge. */
export const LASSO_SHARE = 0.5;
/** Descent stops when no slope moves by more than this, in standard deviations of the errors. */
const TOLERANCE = 1e-6;
const MAX_SWEEPS = 2_000;
/** Regressors that move together all look useful until one of them is in, so only the best few enter at a time. */
const ENTERING = 8;

/** A penalised regressor that has been let in. `cross` and `products` are net of the free regressors. */
interface Candidate {
  readonly regressor: number;
  /** Its slopes on the free regressors. */
  readonly onFree: number[];
  /** With the target, and with each candidate. */
  readonly cross: number;
  readonly products: number[];
}

function largestSize(values: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) if (Math.abs(values[at]) > largest) largest = Math.abs(values[at]);
  return largest;
}

/** The largest first. */
function placesBeyond(values: Float64Array, threshold: number): number[] {
  const places: number[] = [];
  for (let at = 0; at < values.length; at++) if (Math.abs(values[at]) > threshold) places.push(at);
  return places.sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]));
}

/**
 * One regression by coordinate descent on the covariances of standardised variables (Friedman, Hastie and Tibshirani 2010). With the
 * target scaled so that the `free` regressors leave a variance of 1, it minimises
 * `mean(error^2) / 2 + strength * sum(LASSO_SHARE |b| + (1 - LASSO_SHARE) b^2 / 2)` over the others' slopes b.
 * The free ones are projected out, so their being nearly collinear slows nothing. Each solution starts the next.
 */
export class ElasticNet {
  /** The standard deviation of what the free regressors leave of the target. */
  readonly unit: number;
  readonly #covariances: Rows;
  readonly #target: number;
  readonly #free: readonly number[];
  readonly #factor: Matrix;
  readonly #freeAlone: number[];
  readonly #firstRegressor: number;
  readonly #candidates: Candidate[] = [];
  readonly #slopes: number[] = [];
  /** With no candidate in, where that is known. Most equations of a large VAR never get one. */
  #largestPull = Infinity;

  private constructor(covariances: Rows, target: number, free: number[], firstRegressor: number, factor: Matrix) {
    this.#covariances = covariances;
    this.#target = target;
    this.#free = free;
    this.#firstRegressor = firstRegressor;
    this.#factor = factor;
    this.#freeAlone = solveCholesky(factor, this.#withFree(target));
    this.unit = Math.sqrt(covariances[target][target] - inner(this.#freeAlone, this.#withFree(target)));
  }

  /** The regressors are the rows from `firstRegressor` on. Null where the free ones are collinear, or leave no error. */
  static of(covariances: Rows, target: number, free: number[], firstRegressor: number): ElasticNet | null {
    const factor = cholesky(submatrix(covariances, free), COLLINEAR);
    const net = factor && new ElasticNet(covariances, target, free, firstRegressor, factor);
    return net && net.unit ** 2 > COLLINEAR ? net : null;
  }

  /** The slopes that are not zero, the free ones first. */
  terms(): { regressor: number; slope: number }[] {
    const terms = this.#free.map((regressor, i) => ({ regressor, slope: this.#freeAlone[i] }));
    this.#candidates.forEach(({ regressor, onFree }, c) => {
      const slope = this.#slopes[c];
      if (slope === 0) return;
      for (let i = 0; i < onFree.length; i++) terms[i].slope -= slope * onFree[i];
      terms.push({ regressor, slope });
    });
    return terms;
  }

  /** Before any `solve`: the least strength at which every penalised slope is zero. */
  strongest(): number {
    this.#largestPull = largestSize(this.#pulls());
    return this.#largestPull / (LASSO_SHARE * this.unit);
  }

  solve(strength: number): void {
    const threshold = strength * LASSO_SHARE * this.unit;
    if (this.#candidates.length === 0 && this.#largestPull <= threshold) return;
    for (;;) {
      this.#descend(threshold, strength * (1 - LASSO_SHARE));
      const wanting = placesBeyond(this.#pulls(), threshold);
      if (wanting.length === 0) return;
      for (const regressor of wanting.slice(0, Math.max(ENTERING, this.#candidates.length))) this.#admit(regressor);
    }
  }

  #withFree(row: number): number[] {
    return this.#free.map((regressor) => this.#covariances[row][regressor]);
  }

  /** The covariance of the errors with each regressor that is still outside; zero for the others. */
  #pulls(): Float64Array {
    const pulls = this.#covariances[this.#target].slice();
    for (const { regressor, slope } of this.terms()) addScaled(pulls, this.#covariances[regressor], -slope);
    pulls.fill(0, 0, this.#firstRegressor);
    for (const regressor of this.#free) pulls[regressor] = 0;
    for (const { regressor } of this.#candidates) pulls[regressor] = 0;
    return pulls;
  }

  #admit(regressor: number): void {
    const row = this.#covariances[regressor];
    const withFree = this.#withFree(regressor);
    const onFree = solveCholesky(this.#factor, withFree);
    const products = this.#candidates.map((other) => {
      const product = row[other.regressor] - inner(other.onFree, withFree);
      other.products.push(product);
      return product;
    });
    products.push(row[regressor] - inner(onFree, withFree));
    this.#candidates.push({ regressor, onFree, products, cross: row[this.#target] - inner(this.#freeAlone, withFree) });
    this.#slopes.push(0);
  }

  #descend(threshold: number, ridge: number): void {
    const candidates = this.#candidates;
    const slopes = this.#slopes;
    const pulls = zeros(slopes.length);
    for (let c = 0; c < pulls.length; c++) pulls[c] = candidates[c].cross - inner(candidates[c].products, slopes);
    for (let sweep = 0, moved = Infinity; moved > TOLERANCE * this.unit && sweep < MAX_SWEEPS; sweep++) {
      moved = 0;
      for (let c = 0; c < slopes.length; c++) {
        const { products } = candidates[c];
        const alone = pulls[c] + products[c] * slopes[c];
        const excess = Math.abs(alone) - threshold;
        const slope = excess > 0 ? (Math.sign(alone) * excess) / (products[c] + ridge) : 0;
        const change = slope - slopes[c];
        if (change === 0) continue;
        slopes[c] = slope;
        for (let other = 0; other < pulls.length; other++) pulls[other] -= change * products[other];
        moved = Math.max(moved, Math.abs(change));
      }
    }
  }
}

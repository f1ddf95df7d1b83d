import { addScaled } from "../numerics/columns.ts";
import { zeros } from "../numerics/small-matrix.ts";
import { dot, isConstant, sum, variance } from "../numerics/statistics.ts";
import { ElasticNet } from "./elastic-net.ts";
import { squareOfZeros } from "./graph.ts";
import { residualsOf } from "./var-paths.ts";
import { dotEach, laggedProducts, type VectorAutoregression } from "./vector-autoregression.ts";

// A VAR for many markets on few days, after Demirer, Diebold, Liu and Yilmaz (2018). A market's own lags are not
// penalised and its residual variance is not shrunk, so the fit is drawn towards markets that are independent.

/** Each fold trains on the days before one of these shares of the sample, and is scored on those up to the next. */
const FOLD_EDGES = [0.55, 0.7, 0.85, 1];
/** Each penalty that is tried is this share of the one before, down to a thousandth of the first. */
const STEP = 0.8;
const MAX_STEPS = 31;
/** Weak penalties cost the most, so the search ends after this many that are no better, or one this much worse. */
const PATIENCE = 3;
const CLEARLY_WORSE = 1.005;

/** The equations of one sample, standardised on its own days. Indices are `lag * size + variable`. */
function equationsOf(columns: readonly Float64Array[], lags: number) {
  const root = Math.sqrt(columns[0].length - lags);
  // Scaled so that the sums of products are covariances of standardised variables.
  const norms = columns.map((values) => (isConstant(values) ? 0 : root * Math.sqrt(variance(values, 0))));
  const inverses = norms.map((norm) => (norm > 0 ? 1 / norm : 0));
  const scaled = columns.map((values, i) => {
    const out = new Float64Array(values.length);
    addScaled(out, values, inverses[i]);
    return out;
  });
  const { size, observations, means, products } = laggedProducts(scaled, lags);
  return columns.map((_, target) => {
    const ownLags = zeros(lags).map((_, lag) => (lag + 1) * size + target);
    const net = ElasticNet.of(products, target, ownLags, size);
    if (!net) return null;
    /** The present solution, in the units of the data. */
    const solution = () => {
      let intercept = means[target];
      const terms = net.terms().map(({ regressor, slope }) => {
        const variable = regressor % size;
        intercept -= slope * means[regressor];
        return { lag: Math.floor(regressor / size), variable, slope: slope * norms[target] * inverses[variable] };
      });
      return { intercept: intercept * norms[target], terms };
    };
    return { net, target, solution, ownVariance: (net.unit * norms[target]) ** 2 / observations };
  });
}

type Equation = NonNullable<ReturnType<typeof equationsOf>[number]>;

/** The sum of squared one-day forecast errors on rows `start` up to `end`, without unit. */
function forecastLoss(equation: Equation, columns: readonly Float64Array[], start: number, end: number): number {
  const { intercept, terms } = equation.solution();
  const errors = columns[equation.target].slice(start, end);
  for (let t = 0; t < errors.length; t++) errors[t] -= intercept;
  for (const { lag, variable, slope } of terms) addScaled(errors, columns[variable].subarray(start - lag), -slope);
  return dot(errors, errors) / equation.ownVariance;
}

/**
 * One penalty for all the equations: that whose fits to earlier days best forecast later ones. Folds drawn at random
 * would train on the future, and a penalty for each equation would let some of hundreds pick up noise. Null stands for
 * a penalty that leaves each market its own lags alone.
 */
function validate(columns: readonly Float64Array[], lags: number) {
  const edges = FOLD_EDGES.map((share) => lags + Math.round(share * (columns[0].length - lags)));
  const scored = edges.slice(1).flatMap((end, fold) => {
    const start = edges[fold];
    const training = columns.map((values) => values.subarray(0, start));
    return equationsOf(training, lags).flatMap((equation) => (equation ? [{ equation, start, end }] : []));
  });
  const loss = () => sum(scored.map(({ equation, start, end }) => forecastLoss(equation, columns, start, end)));
  const ownLoss = loss();
  const strongest = scored.reduce((most, { equation }) => Math.max(most, equation.net.strongest()), 0);
  let best = { strength: null as number | null, validationRatio: 1 };
  for (let step = 1, misses = 0; step <= MAX_STEPS && misses < PATIENCE && strongest > 0; step++) {
    const strength = strongest * STEP ** step;
    for (const { equation } of scored) equation.net.solve(strength);
    const validationRatio = loss() / ownLoss;
    if (validationRatio > CLEARLY_WORSE * best.validationRatio) break;
    // Among hundreds of equations the first few penalties let in next to nothing, and are no misses.
    if (validationRatio > best.validationRatio * (1 + 1e-4)) misses++;
    if (validationRatio >= best.validationRatio) continue;
    best = { strength, validationRatio };
    misses = 0;
  }
  return best;
}

/** The products of residuals that have mean zero, each pair's divided by the root of the two `degrees`. */
export function residualCovariance(residuals: readonly Float64Array[], degrees: readonly number[]): number[][] {
  const covariance = squareOfZeros(residuals.length);
  const products = new Float64Array(residuals.length);
  residuals.forEach((values, i) => {
    dotEach(values, residuals, i + 1, products);
    for (let j = 0; j <= i; j++) {
      covariance[i][j] = products[j] / Math.sqrt(degrees[i] * degrees[j]);
      covariance[j][i] = covariance[i][j];
    }
  });
  return covariance;
}

/**
 * The share by which to draw correlations towards zero: the sum of their sampling variances over the sum of their
 * squares (Ledoit and Wolf 2004, in the form of Schafer and Strimmer 2005). It is about 1 for noise.
 */
function shrinkageOf(residuals: readonly Float64Array[], covariance: readonly number[][]): number {
  const days = residuals[0].length;
  const [squares, fourths] = [new Float64Array(days), new Float64Array(days)];
  let correlations = 0;
  residuals.forEach((values, i) => {
    const meanSquare = dot(values, values) / days;
    for (let t = 0; t < days; t++) {
      const square = (values[t] * values[t]) / meanSquare;
      squares[t] += square;
      fourths[t] += square * square;
    }
    for (let j = 0; j < i; j++) correlations += (2 * covariance[i][j] ** 2) / (covariance[i][i] * covariance[j][j]);
  });
  const meanSquaredProducts = (dot(squares, squares) - sum(fourths)) / days;
  const noise = (meanSquaredProducts - correlations) / (days - 1);
  return noise < correlations ? Math.max(noise / correlations, 0) : 1;
}

/** Null where a variable is constant, or fixed by its own past. Without a `given` strength, validation chooses it. */
export function fitPenalised(
  columns: readonly Float64Array[],
  lags: number,
  given?: number,
): VectorAutoregression | null {
  const chosen = given === undefined ? validate(columns, lags) : { strength: given, validationRatio: NaN };
  const equations = equationsOf(columns, lags).filter((equation) => equation !== null);
  if (equations.length < columns.length) return null;
  const strength = chosen.strength ?? Math.max(...equations.map(({ net }) => net.strongest())) * (1 + 1e-9);
  const observations = columns[0].length - lags;
  const coefficients = zeros(lags).map(() => squareOfZeros(columns.length));
  const solutions = equations.map(({ net, target, solution }) => {
    net.solve(strength);
    const solved = solution();
    for (const { lag, variable, slope } of solved.terms) coefficients[lag - 1][target][variable] = slope;
    return solved;
  });
  const intercept = solutions.map((solved) => solved.intercept);
  const residuals = residualsOf({ intercept, coefficients }, columns);
  // An elastic net can keep more slopes than there are days, but they are shrunk, and use up far fewer.
  const degrees = solutions.map(({ terms }) => Math.max(observations - terms.length - 1, observations / 2));
  const plain = residualCovariance(residuals, degrees);
  const shrinkage = shrinkageOf(residuals, plain);
  const covariance = plain.map((row, i) => row.map((value, j) => (i === j ? value : (1 - shrinkage) * value)));
  const penalty = { strength, shrinkage, validationRatio: chosen.validationRatio };
  return { observations, intercept, coefficients, covariance, penalty };
}

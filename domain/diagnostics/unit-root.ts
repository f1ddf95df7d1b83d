import type { SelectionCriterion } from "../forecasting/selection.ts";
import { oneOf, type ValueOf } from "../forecasting/settings.ts";
import { classicCovariance, leastSquares, neweyWestSum } from "../numerics/regression.ts";
import { cholesky, type Vector } from "../numerics/small-matrix.ts";
import { normalCdf } from "../numerics/special.ts";
import { isConstant, mean } from "../numerics/statistics.ts";
import { type CriticalValues, type TestResult, UNDEFINED_TEST } from "../numerics/test-result.ts";

export const DETERMINISTIC = oneOf(
  "DeterministicTerms",
  "What a unit-root regression holds besides the series' own past.",
  {
    NONE: "Nothing.",
    CONSTANT: "A constant.",
    TREND: "A constant and a linear trend.",
  },
);
export type Deterministic = ValueOf<typeof DETERMINISTIC>;

export interface UnitRootOptions {
  readonly deterministic: Deterministic;
  /** A number of lagged differences, or how to choose it. */
  readonly lags: number | SelectionCriterion;
}

export interface UnitRootTest extends TestResult {
  readonly lags: number;
  readonly observations: number;
  readonly critical: CriticalValues;
}

// MacKinnon's response surfaces, as tabulated in statsmodels. `left` and `right` give the normal quantile of the
// p-value below and above `join`, as polynomials in the statistic that hold over `range` (1994). `critical` gives
// the 1%, 5% and 10% points as polynomials in 1 / n (2010).
const SURFACES = {
  NONE: {
    terms: 0,
    range: [-19.04, Infinity],
    join: -1.04,
    left: [0.6344, 1.2378, 0.032496],
    right: [0.4797, 0.93557, -0.06999, 0.033066],
    critical: [
      [-2.56574, -2.2358, -3.627],
      [-1.941, -0.2686, -3.365, 31.223],
      [-1.61682, 0.2656, -2.714, 25.364],
    ],
  },
  CONSTANT: {
    terms: 1,
    range: [-18.83, 2.74],
    join: -1.61,
    left: [2.1659, 1.4412, 0.038269],
    right: [1.7339, 0.93202, -0.12745, -0.010368],
    critical: [
      [-3.43035, -6.5393, -16.786, -79.433],
      [-2.86154, -2.8903, -4.234, -40.04],
      [-2.56677, -1.5384, -2.809],
    ],
  },
  TREND: {
    terms: 2,
    range: [-16.18, 0.7],
    join: -2.89,
    left: [3.2512, 1.6047, 0.049588],
    right: [2.5261, 0.61654, -0.37956, -0.060285],
    critical: [
      [-3.95877, -9.0531, -28.428, -134.155],
      [-3.41049, -4.3904, -9.036, -45.374],
      [-3.12705, -2.5856, -3.925, -22.38],
    ],
  },
};

const polynomial = (coefficients: Vector, x: number) => coefficients.reduceRight((total, each) => total * x + each, 0);

/** The most lags that leave a regression on `count` values about as many degrees of freedom as it has terms. */
export function mostLags(count: number): number {
  return Math.floor(count / 2) - 3;
}

/** The augmented Dickey-Fuller test, whose null is a unit root. */
export function augmentedDickeyFuller(values: Float64Array, options: UnitRootOptions): UnitRootTest {
  const { terms, range, join, left, right, critical } = SURFACES[options.deterministic];
  const centre = terms > 0 ? mean(values) : 0;
  const levels = values.map((value) => value - centre);
  const changes = values.subarray(1).map((value, t) => value - values[t]);
  const design = (lags: number) => {
    const explained = changes.subarray(lags);
    const deterministic = [explained.map(() => 1), explained.map((_, t) => t - explained.length / 2)].slice(0, terms);
    const lagged = Array.from({ length: lags }, (_, i) => changes.subarray(lags - 1 - i, -1 - i));
    return { explained, columns: [levels.subarray(lags, -1), ...deterministic, ...lagged] };
  };

  /** Among 0 to Schwert's bound, on the same days. The regressions are nested, so one factorisation serves all. */
  const chooseLags = (criterion: SelectionCriterion) => {
    const most = Math.min(Math.ceil(12 * (values.length / 100) ** 0.25), mostLags(values.length));
    const { explained, columns } = design(most);
    const n = explained.length;
    const parts = cholesky(neweyWestSum([...columns, explained], 0))?.at(-1);
    let best = { lags: 0, value: Infinity };
    for (let lags = most, unexplained = 0; parts && lags >= 0; lags--) {
      unexplained += parts[1 + terms + lags] ** 2;
      const value = n * Math.log(unexplained) + lags * (criterion === "AIC" ? 2 : Math.log(n));
      if (value <= best.value) best = { lags, value };
    }
    return best.lags;
  };

  const lags = typeof options.lags === "number" ? options.lags : chooseLags(options.lags);
  const { explained, columns } = design(lags);
  const [onePercent, fivePercent, tenPercent] = critical.map((surface) => polynomial(surface, 1 / explained.length));
  const frame = { lags, observations: explained.length, critical: { onePercent, fivePercent, tenPercent } };
  const regression = !isConstant(values) && !isConstant(changes) && leastSquares(explained, columns);
  if (!regression) return { ...frame, ...UNDEFINED_TEST };
  const statistic = regression.coefficients[0] / Math.sqrt(classicCovariance(regression)[0][0]);
  const pValue =
    statistic < range[0]
      ? 0
      : statistic > range[1]
        ? 1
        : normalCdf(polynomial(statistic <= join ? left : right, statistic));
  return { ...frame, statistic, pValue };
}

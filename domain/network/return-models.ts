import { autocorrelations, yuleWalker } from "../diagnostics/autocorrelation.ts";
import { leastSquares } from "../numerics/regression.ts";
import { mean } from "../numerics/statistics.ts";
import { effectsOf, fitNetworkEquation, laggedResidual } from "./network-equation.ts";
import type { Residuals } from "./residuals.ts";
import type { NarGarchSpec } from "./spec.ts";

export const RETURN_MODELS = ["AR", "ARMA_GARCH", "VAR_GARCH", "NAR_GARCH"] as const;
export type ReturnModelName = (typeof RETURN_MODELS)[number];

/** Another market, or the target itself, on the target's clock. */
export interface Neighbour {
  readonly market: number;
  /** For each of the target's rows, the row of the latest close before its open. */
  readonly latest: Int32Array;
  /** The same among closes of an earlier date, which is all that an ordinary VAR can use. */
  readonly previous: Int32Array;
  /** Its residuals as they stood at the close of one of its rows. */
  residualsAt(row: number): Residuals | null;
}

/** What a model may see when it is fitted on the target's rows `start` up to, not including, `end`. */
export interface Scene {
  readonly target: number;
  readonly returns: Float64Array;
  readonly start: number;
  readonly end: number;
  readonly markets: readonly Neighbour[];
  readonly spec: NarGarchSpec;
}

export interface FittedReturns {
  /** On each day of the window. */
  readonly fitted: Float64Array;
  /** Of the target's row, from what had closed by its open. Rows are asked for in order. */
  forecast(row: number): number;
}

const MAX_AR_ORDER = 5;

/** Yule-Walker estimates, with the order of least AIC. That of order 0 counts as zero. */
function autoregressionWeights(returns: Float64Array): number[] {
  let best = { weights: [] as number[], aic: 0 };
  let aic = 0;
  for (const weights of yuleWalker(autocorrelations(returns, MAX_AR_ORDER))) {
    aic += returns.length * Math.log(1 - weights[weights.length - 1] ** 2) + 2;
    if (aic < best.aic) best = { weights, aic };
  }
  return best.weights;
}

function autoregression({ returns, start, end }: Scene): FittedReturns {
  const window = returns.subarray(start, end);
  const centre = mean(window);
  const weights = autoregressionWeights(window);
  const forecast = (row: number) => {
    let total = centre;
    for (let i = 0; i < weights.length && row - 1 - i >= start; i++)
      total += weights[i] * (returns[row - 1 - i] - centre);
    return total;
  };
  return { fitted: window.map((_, t) => forecast(start + t)), forecast };
}

/** The target's own fit, whose window is the scene's. */
const ownResiduals = ({ markets, target, end }: Scene) => markets[target].residualsAt(end - 1) as Residuals;

function armaGarch(scene: Scene): FittedReturns {
  const { means, first } = ownResiduals(scene);
  return { fitted: means.subarray(0, scene.end - first), forecast: (row) => means[row - first] };
}

/** A return over its volatility, or zero where it is not known. */
function deGarched(residuals: Residuals | null, row: number): number {
  const at = residuals && row >= 0 ? row - residuals.first : -1;
  return residuals && at >= 0 ? residuals.returns[at] / residuals.volatilities[at] : 0;
}

/** The target's equation of a VAR(1) on returns over their volatilities: equations 4 and 5 of the paper. */
function varGarch(scene: Scene): FittedReturns | null {
  const { start, end, markets } = scene;
  const own = ownResiduals(scene);
  const y = new Float64Array(end - start).map((_, t) => deGarched(own, start + t));
  const regressors = markets.flatMap((neighbour) => {
    const residuals = neighbour.residualsAt(neighbour.previous[end]);
    const values = new Float64Array(y.length);
    for (let t = 0; t < y.length; t++) values[t] = deGarched(residuals, neighbour.previous[start + t]);
    return values.some((value) => value !== 0) ? [{ neighbour, values }] : [];
  });
  const regression = leastSquares(y, [new Float64Array(y.length).fill(1), ...regressors.map(({ values }) => values)]);
  if (!regression) return null;
  const [constant, ...slopes] = regression.coefficients;
  return {
    fitted: y.map((value, t) => (value - regression.residuals[t]) * own.volatilities[t]),
    forecast: (row) =>
      own.volatilities[row - start] *
      regressors.reduce(
        (total, { neighbour: { previous, residualsAt } }, i) =>
          total + slopes[i] * deGarched(residualsAt(previous[row]), previous[row]),
        constant,
      ),
  };
}

function narGarch(scene: Scene): FittedReturns {
  const { start, end, markets, target, spec } = scene;
  const { z, returns, means, volatilities } = ownResiduals(scene);
  const sources = markets.flatMap(({ market, latest, residualsAt }) => {
    const residuals = market === target ? null : residualsAt(latest[end]);
    return residuals ? [{ market, residuals, latest: latest.subarray(start, end) }] : [];
  });
  const window = { z: z.subarray(0, end - start), returns: returns.subarray(0, end - start) };
  const { links, coefficients, fitted } = fitNetworkEquation(window, sources, spec);
  const effects = effectsOf(links, coefficients);
  return {
    fitted: fitted.map((value, t) => means[t] + volatilities[t] * value),
    forecast: (row) =>
      effects.reduce(
        (total, { market, lag, size }) => {
          const { latest, residualsAt } = markets[market];
          return total + volatilities[row - start] * size * laggedResidual(residualsAt(latest[row]), latest[row], lag);
        },
        means[row - start],
      ),
  };
}

/** Each gives null where the window has no fit. */
export const returnModels: Record<ReturnModelName, (scene: Scene) => FittedReturns | null> = {
  AR: autoregression,
  ARMA_GARCH: armaGarch,
  VAR_GARCH: varGarch,
  NAR_GARCH: narGarch,
};

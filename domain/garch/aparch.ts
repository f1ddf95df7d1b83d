import type { Law } from "../distributions/distribution.ts";
import { powerMoments, wholeGrid } from "../distributions/quadrature.ts";
import { Random } from "../numerics/random.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { mean, sum } from "../numerics/statistics.ts";
import { impliedWeight } from "./implied.ts";
import { back, LagWindow, recurBackward, recurForward } from "./lags.ts";
import { expectedPowers, type Points } from "./power-moments.ts";
import { type Filtered, lagged, spreadOverLags, type VariancePaths, type VarianceProcess } from "./process.ts";
import { type GarchSpec, presetDays } from "./spec.ts";

// Omega, the weights of a fall and of a rise, memory, and the power.
const STARTS = [
  [0.03, 0.17, 0.02, 0.89, 1.3],
  [0.02, 0.09, 0.09, 0.89, 2],
  [0.012, 0.04, 0.03, 0.96, 1.2],
  [0.35, 0.3, 0.2, 0.4, 1.5],
  [1, 0, 0, 0, 2],
];

/** Forecasts leave out shocks beyond this many sigmas, which no simulation would ever draw. */
const FARTHEST_SHOCK = 1000;
const FORECAST_PATHS = 20_000;

/**
 * Ding, Granger and Engle (1993), with `y = h^(delta / 2)`:
 * `y[t] = omega + sum alpha_i (|e[t-i]| - gamma_i e[t-i])^delta + sum beta_j y[t-j]`.
 * The search runs over `fall = alpha (1 + gamma)^delta` and `rise = alpha (1 - gamma)^delta`, in which y is linear.
 * Equity indices have gamma = 1, where the slope in gamma itself is zero or infinite.
 */
export function aparch(spec: GarchSpec): VarianceProcess {
  const { archOrder: p, garchOrder: q } = spec;
  const first = presetDays(spec);
  const [riseAt, deltaAt] = [1 + p + q, 1 + 2 * p + q];
  const split = (params: Vector) => ({
    omega: params[0],
    falls: params.slice(1, 1 + p),
    betas: params.slice(1 + p, riseAt),
    rises: params.slice(riseAt, deltaAt),
    delta: params[deltaAt],
    theta: params[deltaAt + 1] ?? 0,
  });
  const persistence = (params: Vector, law: Law) => {
    const { falls, betas, rises, delta } = split(params);
    const { below, above } = powerMoments(law, delta);
    return sum(falls) * below + sum(rises) * above + sum(betas);
  };
  const ranges = (onFalls: string, onRises: string) => [
    { name: "omega", lower: 1e-9, upper: 100 },
    ...lagged(onFalls, p, 0, 8),
    ...lagged("beta", q, 0, 1),
    ...lagged(onRises, p, 0, 8),
    { name: "delta", lower: 0.3, upper: 4 },
    ...impliedWeight(spec),
  ];
  // Left by `filter` for `backpropagate`: ln|e|, |e|^delta, y and ln y.
  let [logSizes, powers, ys, logYs] = [0, 0, 0, 0].map(() => new Float64Array(0));

  const constantOn = (params: Vector, past: Filtered, k: number) => {
    const { omega, delta, theta } = split(params);
    return omega + theta * (past.impliedAhead?.(k) ?? 0) ** (delta / 2);
  };

  /** Paths of y, moved by each day's `|e|^delta`, given apart for falls and rises. */
  function powerPaths(params: Vector, past: Filtered, paths: number) {
    const { falls, betas, rises, delta } = split(params);
    const part = (sign: number) => (lag: number) => Math.max(sign * back(past.residuals, lag), 0) ** delta;
    const [fallen, risen] = [new LagWindow(p, paths, part(-1)), new LagWindow(p, paths, part(1))];
    const earlier = new LagWindow(q, paths, (lag) => back(past.variances, lag + 1) ** (delta / 2));
    const current = new Float64Array(paths).fill(back(past.variances, 0) ** (delta / 2));
    let day = 0;
    const advance = (fall: Float64Array, rise: Float64Array) => {
      fallen.push(fall);
      risen.push(rise);
      earlier.push(current);
      earlier.addTo(current.fill(constantOn(params, past, ++day)), betas);
      fallen.addTo(current, falls);
      risen.addTo(current, rises);
    };
    return { current, advance };
  }

  function simulate(params: Vector, _law: Law, past: Filtered, paths: number): VariancePaths & { ys: Float64Array } {
    const { delta } = split(params);
    const { current, advance } = powerPaths(params, past, paths);
    const variances = new Float64Array(paths).fill(back(past.variances, 0));
    const [fall, rise] = [new Float64Array(paths), new Float64Array(paths)];
    return {
      variances,
      ys: current,
      advance(residuals) {
        for (let i = 0; i < paths; i++) {
          const power = Math.exp(delta * Math.log(Math.abs(residuals[i])));
          fall[i] = residuals[i] < 0 ? power : 0;
          rise[i] = power - fall[i];
        }
        advance(fall, rise);
        for (let i = 0; i < paths; i++) variances[i] = Math.exp((2 / delta) * Math.log(current[i]));
      },
    };
  }

  /** With more lags the state has several dimensions. A fixed simulation serves, corrected by the exact E y. */
  function simulatedForecast(params: Vector, law: Law, past: Filtered, horizon: number): Float64Array {
    const { delta } = split(params);
    const { below, above } = powerMoments(law, delta);
    const exact = powerPaths(params, past, 1);
    // Only the search for the long-run variance looks so far ahead that it gets fewer paths.
    const paths = Math.min(FORECAST_PATHS, Math.floor(3e7 / horizon));
    const futures = simulate(params, law, past, paths);
    const random = new Random(1);
    const residuals = new Float64Array(paths);
    const expected = new Float64Array(horizon).fill(back(past.variances, 0));
    for (let k = 1; k < horizon; k++) {
      law.sample(random, residuals);
      for (let i = 0; i < residuals.length; i++) residuals[i] *= Math.sqrt(futures.variances[i]);
      futures.advance(residuals);
      exact.advance(Float64Array.of(below * exact.current[0]), Float64Array.of(above * exact.current[0]));
      expected[k] = mean(futures.variances) * (exact.current[0] / mean(futures.ys)) ** (2 / delta);
    }
    return expected;
  }

  return {
    parameters: ranges("fall", "rise"),
    reported: {
      names: ranges("alpha", "gamma").map(({ name }) => name),
      values(params) {
        const { falls, rises, delta } = split(params);
        const values = params.slice();
        for (let i = 0; i < p; i++) {
          const [down, up] = [falls[i] ** (1 / delta), rises[i] ** (1 / delta)];
          values[1 + i] = ((down + up) / 2) ** delta;
          values[riseAt + i] = down + up === 0 ? 0 : (down - up) / (down + up);
        }
        return values;
      },
    },
    starts: STARTS.map(([omega, fall, rise, memory, delta]) => [
      omega + (q > 0 ? 0 : memory),
      ...spreadOverLags(fall, p),
      ...spreadOverLags(memory, q),
      ...spreadOverLags(rise, p),
      delta,
      ...(spec.impliedVolatility ? [0] : []),
    ]),
    constraints: [(params, law) => 1 - persistence(params, law)],
    kinked: true,
    cusped: (params) => params[deltaAt] < 1,
    persistence,
    rescale: (params, scale) => [params[0] * scale ** params[deltaAt], ...params.slice(1)],
    // rugarch presets y to the mean of |e|^delta.
    level:
      first > 0
        ? (params, residuals) => mean(residuals.map((e) => Math.abs(e) ** params[deltaAt])) ** (2 / params[deltaAt])
        : undefined,

    filter(params, { level, implied }, residuals, variances) {
      const { omega, falls, betas, rises, delta, theta } = split(params);
      const n = variances.length;
      if (ys.length !== n) [logSizes, powers, ys, logYs] = [0, 0, 0, 0].map(() => new Float64Array(n));
      const [logSize, power, y, logY] = [logSizes, powers, ys, logYs];
      const before = level ** (delta / 2);
      for (let t = 0; t < residuals.length; t++) {
        logSize[t] = residuals[t] === 0 ? 0 : Math.log(Math.abs(residuals[t]));
        power[t] = residuals[t] === 0 ? 0 : Math.exp(delta * logSize[t]);
      }
      y.fill(omega).fill(before, 0, first);
      for (let i = 0; i < p; i++) {
        const [fall, rise] = [falls[i], rises[i]];
        for (let t = first; t < n; t++) {
          y[t] += t > i ? (residuals[t - 1 - i] < 0 ? fall : rise) * power[t - 1 - i] : ((fall + rise) / 2) * before;
        }
      }
      if (implied) for (let t = first; t < n; t++) y[t] += theta * Math.exp((delta / 2) * implied.logs[t]);
      recurForward(y, betas, before, first);
      for (let t = 0; t < n; t++) {
        logY[t] = Math.log(y[t]);
        variances[t] = Math.exp((2 / delta) * logY[t]);
      }
    },

    backpropagate(params, { level, implied }, { residuals, variances, byResidual, byVariance: by }, byParams) {
      const { falls, betas, rises, delta, theta } = split(params);
      const [logSize, power, y, logY] = [logSizes, powers, ys, logYs];
      const n = residuals.length;
      const before = level ** (delta / 2);
      let byDelta = 0;
      byParams.fill(0);
      // From here on `by[t]` is the derivative by y[t].
      for (let t = 0; t < n; t++) {
        const byLog = (2 / delta) * by[t] * variances[t];
        byDelta -= (byLog * logY[t]) / delta;
        by[t] = byLog / y[t];
      }
      let byBefore = recurBackward(by, y, betas, before, first, byParams, 1 + p) + sum(by.subarray(0, first));
      byParams[0] = sum(by.fill(0, 0, first));
      for (let i = 0; i < p; i++) {
        const early = sum(by.subarray(0, i + 1)) / 2;
        byBefore += early * (falls[i] + rises[i]);
        byParams[1 + i] = byParams[riseAt + i] = early * before;
      }
      for (let t = 0; t < n; t++) {
        if (residuals[t] === 0) continue;
        const at = residuals[t] < 0 ? 1 : riseAt;
        let byPower = first > 0 ? byBefore / n : 0;
        for (let i = 0; i < p && t + 1 + i < n; i++) {
          byPower += by[t + 1 + i] * params[at + i];
          byParams[at + i] += by[t + 1 + i] * power[t];
        }
        byDelta += byPower * power[t] * logSize[t];
        byResidual[t] += (byPower * delta * power[t]) / residuals[t];
      }
      for (let t = first; implied && t < n; t++) {
        const byTheta = by[t] * Math.exp((delta / 2) * implied.logs[t]);
        byParams[deltaAt + 1] += byTheta;
        byDelta += (byTheta * theta * implied.logs[t]) / 2;
      }
      const byLogBefore = first > 0 ? 0 : byBefore * before;
      byParams[deltaAt] = byDelta + (byLogBefore * Math.log(level)) / 2;
      return { level: (byLogBefore * delta) / (2 * level), moment: 0 };
    },

    /** E h, not `(E y)^(2 / delta)`, which is lower whenever delta is below 2. */
    forecast(params, law, past, horizon) {
      const tomorrow = back(past.variances, 0);
      if (horizon === 1) return Float64Array.of(tomorrow);
      if (p > 1 || q > 1) return simulatedForecast(params, law, past, horizon);
      const { falls, betas, rises, delta } = split(params);
      const { points, weights } = wholeGrid(law);
      const kept = weights.map((weight, i) => (Math.abs(points[i]) < FARTHEST_SHOCK && weight > 1e-20 ? weight : 0));
      const total = sum(kept);
      const factors: Points = { values: [], weights: [] };
      points.forEach((z, i) => {
        if (kept[i] === 0) return;
        factors.values.push(sum(betas) + (z < 0 ? falls[0] : rises[0]) * Math.abs(z) ** delta);
        factors.weights.push(kept[i] / total);
      });
      // In units of tomorrow's y, so that the bins, and with them the result, do not depend on the unit.
      const constant = (k: number) => constantOn(params, past, k) / tomorrow ** (delta / 2);
      return expectedPowers({ start: 1, constant, factors }, 2 / delta, horizon).map((share) => share * tomorrow);
    },

    simulate,
  };
}

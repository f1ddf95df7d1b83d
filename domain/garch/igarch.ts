import { type Vector, zeros } from "../numerics/small-matrix.ts";
import { sum } from "../numerics/statistics.ts";
import type { VarianceProcess } from "./process.ts";
import { garch } from "./quadratic.ts";
import type { GarchSpec } from "./spec.ts";

// Omega and the total weight on news. The last leaves the variance where it starts.
const STARTS = [
  [0.015, 0.12],
  [0.002, 0.04],
  [0.08, 0.35],
  [1e-9, 0],
];

/** Engle and Bollerslev (1986): a GARCH whose last beta is whatever brings the persistence to 1. */
export function igarch(spec: GarchSpec): VarianceProcess {
  const { archOrder: p, garchOrder: q } = spec;
  const whole = garch(spec);
  const last = p + q;
  const lastBeta = (params: Vector) => 1 - sum(params.slice(1, last));
  const expand = (params: Vector) => params.toSpliced(last, 0, lastBeta(params));
  const byWhole = zeros(whole.parameters.length);

  return {
    parameters: whole.parameters
      .toSpliced(last, 1)
      .map((range, i) => (i >= 1 && i <= p ? { ...range, upper: 1 } : range)),
    reported: { names: whole.parameters.map(({ name }) => name), values: expand },
    starts: STARTS.map(([omega, news]) => [
      omega,
      ...zeros(p).fill(news / p),
      ...zeros(q - 1).fill((1 - news) / q),
      ...(spec.impliedVolatility ? [0] : []),
    ]),
    constraints: last > 2 ? [lastBeta] : [],
    persistence: () => 1,
    rescale: whole.rescale,
    filter: (params, ...rest) => whole.filter(expand(params), ...rest),
    backpropagate(params, inputs, shocks, byParams) {
      const byInputs = whole.backpropagate(expand(params), inputs, shocks, byWhole);
      byWhole.toSpliced(last, 1).forEach((by, i) => {
        byParams[i] = i >= 1 && i < last ? by - byWhole[last] : by;
      });
      return byInputs;
    },
    forecast: (params, ...rest) => whole.forecast(expand(params), ...rest),
    simulate: (params, ...rest) => whole.simulate(expand(params), ...rest),
  };
}

import { drawTables, summariseDraws } from "../domain/network/bootstrap.ts";
import { fitVar } from "../domain/network/diebold-yilmaz.ts";
import { decompose } from "../domain/network/frequency.ts";
import { connectednessOf, type IntervalColumns, type ShareTable } from "../domain/network/graph.ts";
import { bootstrapSpec, dieboldYilmazSpec } from "../domain/network/spec.ts";
import { samplerOf } from "../domain/network/var-paths.ts";
import type { VarDynamics, VectorAutoregression } from "../domain/network/vector-autoregression.ts";
import { Random } from "../domain/numerics/random.ts";
import { cholesky, inner, zeros } from "../domain/numerics/small-matrix.ts";
import { mean } from "../domain/numerics/statistics.ts";

/** A VAR(1) of markets in threes. In each, the first leads the second, whose shocks go with the third's. */
export function plantedVar(size: number, { own = 0.2, lead = 0.3, correlation = 0.4 } = {}): VarDynamics {
  const matrix = (entry: (i: number, j: number) => number) =>
    zeros(size).map((_, i) => zeros(size).map((_, j) => entry(i, j)));
  const follows = (i: number, j: number, place: number) => i % 3 === place && j === i - 1;
  return {
    coefficients: [matrix((i, j) => (i === j ? own : follows(i, j, 1) ? lead : 0))],
    covariance: matrix((i, j) => (i === j ? 1 : follows(i, j, 2) || follows(j, i, 2) ? correlation : 0)),
  };
}

const BURN_IN = 100;

/** With `clustered`, the shocks are Student-t, and their variance follows a GARCH process that all the markets share. */
export function plantedSample(model: VarDynamics, days: number, seed: number, clustered = false): Float64Array[] {
  const random = new Random(seed);
  const lower = cholesky(model.covariance) as number[][];
  let variance = 1;
  const shocks = zeros(BURN_IN + days).map(() => {
    const z = lower.map(() => (clustered ? Math.sqrt((variance * 6) / 8) * random.student(8) : random.normal()));
    variance = 0.04 + 0.16 * (inner(z, z) / z.length) + 0.8 * variance;
    return lower.map((row) => inner(row, z));
  });
  const coefficients = model.coefficients as number[][][];
  const start = lower.map(() => new Float64Array(coefficients.length));
  const sample = samplerOf({ intercept: zeros(lower.length), coefficients }, start);
  return sample(shocks.length, (i, day) => shocks[day][i]).map((values) => values.slice(-days));
}

export interface CoverageTrial {
  readonly model: VarDynamics;
  readonly days: number;
  readonly clustered?: boolean;
  readonly lags?: number;
  readonly penalised?: boolean;
  readonly samples: number;
  readonly draws: number;
}

/** How often 95% intervals hold the true figures, and how `significantEdges` does at a false-discovery rate of 5%. */
export function measureCoverage({ model, days, clustered, lags = 1, penalised, samples, draws }: CoverageTrial) {
  const spec = dieboldYilmazSpec({ lags, penalised });
  const bootstrap = bootstrapSpec({ draws });
  const truth = decompose(model, spec) as ShareTable;
  const { toOthers, fromOthers, total } = connectednessOf(truth);
  const edges = [...truth.shares.keys()].filter((at) => at % (truth.size + 1) !== 0);
  const [linked, absent] = [edges.filter((at) => truth.shares[at] > 0), edges.filter((at) => truth.shares[at] === 0)];
  const holds = ({ lower, upper }: IntervalColumns, at: number, value: number) =>
    lower[at] <= value && value <= upper[at];
  const shareOf = (places: readonly number[], test: (at: number) => boolean) =>
    places.filter(test).length / places.length;

  const outcomes = zeros(samples).map((_, seed) => {
    const columns = plantedSample(model, days, seed, clustered);
    const autoregression = fitVar(columns, spec) as VectorAutoregression;
    const tally = drawTables({ columns, autoregression, spec, seed: samples + seed, draws: [...zeros(draws).keys()] });
    const found = summariseDraws({ table: decompose(autoregression, spec) as ShareTable, days, tally, bootstrap });
    const isKept = (at: number) => found.qValues[at] <= 0.05;
    return {
      total: Number(found.total.lower <= total && total <= found.total.upper),
      net: shareOf([...toOthers.keys()], (i) => holds(found.net, i, toOthers[i] - fromOthers[i])),
      linkedEdges: shareOf(linked, (at) => holds(found.edges, at, truth.shares[at])),
      absentEdges: shareOf(absent, (at) => holds(found.edges, at, 0)),
      falseDiscoveries: absent.filter(isKept).length / (edges.filter(isKept).length || 1),
      linksFound: shareOf(linked, isKept),
    };
  });
  const names = Object.keys(outcomes[0]) as (keyof (typeof outcomes)[number])[];
  const means = names.map((name) => [name, mean(outcomes.map((outcome) => outcome[name]))]);
  return Object.fromEntries(means) as (typeof outcomes)[number];
}

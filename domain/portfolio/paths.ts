import type { FittedLaw } from "../distributions/families.ts";
import type { ModelSpec, Prediction, Registry, ReturnPaths } from "../forecasting/forecaster.ts";
import { corrected } from "../forecasting/simulator.ts";
import type { TaskContext } from "../forecasting/task.ts";
import { momentsOf } from "../numerics/columns.ts";
import { Random, seedOf } from "../numerics/random.ts";
import { mean } from "../numerics/statistics.ts";
import { driven, type NextDay, outcomesAfter, type PathRange } from "../risk/engine.ts";
import { blocksFrom } from "../risk/value-at-risk.ts";
import type { History } from "../series/history.ts";
import { type BookModel, type BookOutlook, staleWidening } from "./book-model.ts";
import { horizonScale } from "./comovement.ts";
import { advance, type Dcc } from "./dcc.ts";
import { historyOn } from "./factor-history.ts";
import { correctionOn, isSlow, movingSpec } from "./factors.ts";
import { towardsLaw } from "./laws.ts";
import { keyOf } from "./layout.ts";
import { type MethodSettings, weightsOf } from "./methods.ts";
import { materiality } from "./origin.ts";
import type { Scenarios } from "./scenarios.ts";

// Beyond one day each factor moves by its own model, so that every shock feeds back into its volatility.

interface Moving {
  readonly key: string;
  /** Null for a factor without a model of its own, which keeps `volatility`. */
  readonly own: { readonly state: unknown; readonly history: History } | null;
  /** Of its own model's paths, by a checkpoint. */
  readonly correction?: Pick<Prediction, "mean" | "corrections">;
  /** Over one book day. */
  readonly volatility: number;
  readonly pace: number;
  /** On the past days. */
  readonly shocks: Float64Array;
  /** What they are drawn towards. */
  readonly law: FittedLaw | null;
}

/** Where the joint shocks come from: past days with these chances, or a DCC that takes its factors in this order. */
type Draws = { readonly chances: Float64Array } | { readonly dcc: Dcc; readonly order: readonly number[] };

/** Past days are drawn alike for any of the factors, so those can be simulated apart. A DCC needs them all. */
export interface PathsRequest {
  readonly spec: ModelSpec;
  readonly factors: readonly Moving[];
  readonly draws: Draws;
  readonly horizon: number;
  readonly block: number;
  readonly seed: number;
  readonly firstStream: number;
  readonly range: PathRange;
}

/** Each path of a DCC has a matrix of its own. */
const DCC_BLOCK = 500;

/** For all the paths of all the factors. */
export function pathsRequest(
  model: BookModel,
  outlook: BookOutlook,
  settings: MethodSettings,
  dcc: Dcc | null,
): PathsRequest {
  const { plan, horizon, paths, seed } = settings;
  const { rows, bookDay, originDay, volatilities } = outlook;
  const factors = model.factors.map(
    (factor, f): Moving => ({
      key: keyOf(factor),
      own: factor.model === "OWN" ? { state: factor.state, history: historyOn(factor, bookDay) } : null,
      correction: correctionOn(factor, bookDay),
      volatility: volatilities[f],
      pace: factor.pace,
      law: settings.method === "FILTERED_HISTORICAL" ? factor.law : null,
      shocks: model.panel.shocks[f].subarray(0, dcc ? 0 : rows),
    }),
  );
  // A factor's shock depends on those before it alone, so the tiny ones go last.
  const weights = materiality(model.shares);
  const order = [...weights.keys()].sort((a, b) => Number(weights[b] > 0) - Number(weights[a] > 0));
  const draws: Draws = dcc
    ? { dcc, order }
    : { chances: weightsOf(model, outlook, settings) ?? new Float64Array(rows).fill(1 / rows) };
  const blocks = blocksFrom(originDay, paths, seed, dcc ? DCC_BLOCK : undefined);
  return { spec: movingSpec(plan.spec), factors, draws, horizon, ...blocks, range: { first: 0, end: paths } };
}

/** By the inverse of the distribution function, so that a slight change of the chances changes few draws. */
function rowPicker(chances: Float64Array): (uniform: number) => number {
  const n = chances.length;
  const ends = new Float64Array(n);
  for (let t = 0, total = 0; t < n; t++) {
    total += chances[t];
    ends[t] = total;
  }
  ends[n - 1] = 1;
  const guide = new Int32Array(n);
  for (let cell = 0, t = 0; cell < n; cell++) {
    while (ends[t] < cell / n) t++;
    guide[cell] = t;
  }
  return (uniform) => {
    let t = guide[Math.floor(uniform * n)];
    while (ends[t] < uniform) t++;
    return t;
  };
}

/** With mean 0 and variance 1: over many days, the chance mean and variance of a few years would compound. */
function drawable({ shocks, law }: Moving, chances: Float64Array): Float64Array {
  const values = law ? towardsLaw(shocks, chances, law) : shocks.slice();
  const { centre, spread } = momentsOf(values, chances);
  for (let t = 0; t < values.length; t++) values[t] = (values[t] - centre) / (spread || 1);
  return values;
}

function drawDays({ factors, block }: PathsRequest, chances: Float64Array): (random: Random) => NextDay {
  const pick = rowPicker(chances);
  const columns = factors.map((factor) => drawable(factor, chances));
  const rows = new Int32Array(block);
  return (random) => (shocks) => {
    for (let path = 0; path < block; path++) rows[path] = pick(random.uniform());
    shocks.forEach((out, f) => {
      const column = columns[f];
      for (let path = 0; path < block; path++) out[path] = column[rows[path]];
    });
  };
}

/** Each path has its own correlations, which its own shocks move. Each factor has a stream of its own. */
function drawFromDcc({ factors, block }: PathsRequest, given: Dcc, order: readonly number[]) {
  const size = order.length;
  const inOrder = (matrix: Float64Array) =>
    Float64Array.from(order.flatMap((i) => order.map((j) => matrix[i * size + j])));
  const dcc = { ...given, target: inOrder(given.target), next: inOrder(given.next) };
  const lower = new Float64Array(size * size);
  const [normals, z] = [new Float64Array(size), new Float64Array(size)];
  return (random: Random): NextDay => {
    const seed = random.integer(2 ** 31);
    const streams = order.map((f) => new Random(seedOf(factors[f].key, seed)));
    const states = Array.from({ length: block }, () => dcc.next.slice());
    return (shocks) => {
      states.forEach((q, path) => {
        const mixing = dcc.shape === null ? 1 : Math.sqrt((dcc.shape - 2) / (2 * random.gamma(dcc.shape / 2)));
        for (let i = 0; i < size; i++) {
          normals[i] = streams[i].normal();
          // Row i of Q's Cholesky factor, and its product with the normals.
          let total = 0;
          for (let j = 0; j <= i; j++) {
            let rest = q[i * size + j];
            for (let k = 0; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k];
            lower[i * size + j] = j < i ? rest / lower[j * size + j] : Math.sqrt(Math.max(rest, 1e-12));
            total += lower[i * size + j] * normals[j];
          }
          z[i] = (mixing * total) / Math.sqrt(q[i * size + i]);
          shocks[order[i]][path] = z[i];
        }
        advance(q, z, dcc);
      });
    };
  };
}

/** A model whose steps are longer than a book day takes the shocks of several days at once. */
function paced(model: ReturnPaths, factor: Moving, { horizon, block }: PathsRequest): ReturnPaths {
  const steps = Math.max(Math.round(factor.pace * horizon), 1);
  const scale = isSlow(factor) ? Math.sqrt((factor.pace * horizon) / steps) : 1;
  const gathered = new Float64Array(block);
  let [day, taken, waiting] = [0, 0, 0];
  return {
    step(shocks, out) {
      for (let path = 0; path < block; path++) gathered[path] += shocks[path];
      waiting++;
      if (++day * steps < (taken + 1) * horizon) return void out.fill(0);
      for (let path = 0; path < block; path++) gathered[path] /= Math.sqrt(waiting);
      model.step(gathered, out);
      for (let path = 0; path < block; path++) out[path] *= scale;
      gathered.fill(0);
      [taken, waiting] = [taken + 1, 0];
    },
  };
}

function pathsOf(factor: Moving, request: PathsRequest, registry: Registry): ReturnPaths {
  const { spec, block } = request;
  const { own, correction, volatility, pace } = factor;
  const base = own && registry(spec).simulate?.(spec, own.state, own.history, block);
  const model = base && correction ? corrected(base, correction) : base;
  if (model) return pace < 1 ? paced(model, factor, request) : model;
  return {
    step(shocks, out) {
      for (let path = 0; path < block; path++) out[path] = volatility * shocks[path];
    },
  };
}

/** Each factor's move over the horizon, on every path of the range. */
export function simulateFactors(request: PathsRequest, { registry }: TaskContext): Float64Array[] {
  const { factors, draws, horizon, block, seed, firstStream, range } = request;
  const draw = "dcc" in draws ? drawFromDcc(request, draws.dcc, draws.order) : drawDays(request, draws.chances);
  const start = (random: Random) =>
    driven(
      factors.map((factor) => pathsOf(factor, request, registry)),
      draw(random),
      block,
    );
  return outcomesAfter({ seriesCount: factors.length, horizon, block, seed, firstStream, start }, range, [horizon])[0];
}

/** `moves` are those of `simulateFactors`, and are centred in place. */
export function pathScenarios(
  model: BookModel,
  outlook: BookOutlook,
  { method, paths }: MethodSettings,
  { draws, horizon }: Pick<PathsRequest, "draws" | "horizon">,
  moves: readonly Float64Array[],
): Scenarios {
  const widening = staleWidening(model, outlook, horizon);
  const factors = moves.map((shocks, f) => {
    const centre = mean(shocks);
    for (let path = 0; path < paths; path++) shocks[path] -= centre;
    return { mean: centre, size: widening[f], shocks };
  });
  const follows = method === "FILTERED_HISTORICAL" && "chances" in draws;
  const scales = follows ? new Float64Array(paths).fill(horizonScale(model, outlook, draws.chances, horizon)) : null;
  return { count: paths, factors, weights: null, days: null, scales };
}

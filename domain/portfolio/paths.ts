import { simulateGarch } from "../garch/forecast.ts";
import { GarchModel, type GarchState } from "../garch/model.ts";
import type { GarchSpec } from "../garch/spec.ts";
import type { Random } from "../numerics/random.ts";
import { driven, type NextDay, outcomesAfter, type PathRange } from "../risk/engine.ts";
import { advance, type Dcc } from "./dcc.ts";

export interface PathsRequest {
  readonly spec: GarchSpec;
  readonly margins: readonly { readonly state: GarchState; readonly returns: Float64Array }[];
  /** Where the joint shocks come from: a DCC, or each market's standardised residuals on the common days. */
  readonly shocks: { readonly dcc: Dcc } | { readonly residuals: readonly Float64Array[] };
  readonly horizon: number;
  readonly range: PathRange;
  readonly seed: number;
}

export const BLOCK = 500;

/** Past days are replayed in runs of this many, which keeps a move that reaches another market only the day after. */
const RUN_DAYS = 5;

function replayDays(residuals: readonly Float64Array[], paths: number, random: Random): NextDay {
  const days = residuals[0].length;
  const rows = new Int32Array(paths);
  let step = 0;
  return (shocks) => {
    const fresh = step++ % RUN_DAYS === 0;
    for (let path = 0; path < paths; path++) rows[path] = fresh ? random.integer(days) : (rows[path] + 1) % days;
    shocks.forEach((out, market) => {
      for (let path = 0; path < paths; path++) out[path] = residuals[market][rows[path]];
    });
  };
}

/** Each path has its own correlations, which its own shocks move. */
function drawFromDcc(dcc: Dcc, size: number, paths: number, random: Random): NextDay {
  const states = Array.from({ length: paths }, () => dcc.next.slice());
  const lower = new Float64Array(size * size);
  const [normals, z] = [new Float64Array(size), new Float64Array(size)];
  return (shocks) => {
    states.forEach((q, path) => {
      const mixing = dcc.shape === null ? 1 : Math.sqrt((dcc.shape - 2) / (2 * random.gamma(dcc.shape / 2)));
      for (let i = 0; i < size; i++) {
        normals[i] = random.normal();
        // Row i of Q's Cholesky factor, and its product with the normals.
        let total = 0;
        for (let j = 0; j <= i; j++) {
          let rest = q[i * size + j];
          for (let k = 0; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k];
          lower[i * size + j] = j < i ? rest / lower[j * size + j] : Math.sqrt(rest);
          total += lower[i * size + j] * normals[j];
        }
        z[i] = (mixing * total) / Math.sqrt(q[i * size + i]);
        shocks[i][path] = z[i];
      }
      advance(q, z, dcc);
    });
  };
}

/** Each market's return summed over the horizon, on every path. Every shock feeds back into its variance. */
export function simulateHoldings({ spec, margins, shocks, horizon, range, seed }: PathsRequest): Float64Array[] {
  const model = new GarchModel(spec);
  const start = (random: Random) =>
    driven(
      margins.map(({ state, returns }) => simulateGarch(model, state, returns, BLOCK)),
      "dcc" in shocks
        ? drawFromDcc(shocks.dcc, margins.length, BLOCK, random)
        : replayDays(shocks.residuals, BLOCK, random),
      BLOCK,
    );
  return outcomesAfter({ seriesCount: margins.length, horizon, block: BLOCK, seed, start }, range, [horizon])[0];
}

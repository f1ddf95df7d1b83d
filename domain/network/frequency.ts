import { checkBetween, checkLimit } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { zeros } from "../numerics/small-matrix.ts";
import { dot } from "../numerics/statistics.ts";
import { type ShareTable, shareTable } from "./graph.ts";
import { type DecompositionSettings, scaledResponses, sharesOf } from "./variance-decomposition.ts";
import type { VarDynamics } from "./vector-autoregression.ts";

// Barunik and Krehlik (2018). With c[d] the sum of the products of a response's values d days apart, its power at the
// angle w is c[0] + 2 sum c[d] cos(w d). So a band's share is a weighted sum of the c[d], and the weights of all the
// bands add up to (1, 0, 0, ...), which is the whole table.

export type BandMethod = "FOURIER_GRID" | "INTEGRAL";

/** The cycles that are longer than `shortestCycle` days, and up to `longestCycle`. The first band has 2 days as well. */
export interface Band {
  readonly shortestCycle: number;
  /** Null for no end. */
  readonly longestCycle: number | null;
  readonly method: BandMethod;
  /** For each distance in days, from 0 to `horizon - 1`. */
  readonly weights: Float64Array;
}

/** Daily data show no faster cycle. */
const SHORTEST_CYCLE = 2;
const MAX_CYCLES = 12;
/** The horizon of the published studies. Below it the grid has too few points to stand for the integral. */
const GRID_HORIZON = 100;

type Span = Pick<Band, "shortestCycle" | "longestCycle">;

/**
 * The Fourier frequencies q = 0 ... horizon - 1 in a band. As in R's frequencyConnectedness, the highest counts as a
 * cycle of two days even where `horizon` is odd.
 */
function gridPoints({ shortestCycle, longestCycle }: Span, horizon: number): number[] {
  const span = 2 * Math.floor(horizon / 2);
  return [...zeros(horizon).keys()].filter((q) => {
    const turns = Math.min(q, horizon - q);
    const isLongEnough = shortestCycle === SHORTEST_CYCLE || turns === 0 || turns * shortestCycle < span;
    return isLongEnough && (longestCycle === null || (turns > 0 && turns * longestCycle >= span));
  });
}

function weightsOf(span: Span, method: BandMethod, horizon: number): Float64Array {
  const [fast, slow] = [span.shortestCycle, span.longestCycle ?? Infinity].map((cycle) => (2 * Math.PI) / cycle);
  const points = gridPoints(span, horizon);
  const meanCosine = (distance: number) => {
    if (method === "FOURIER_GRID") {
      return points.reduce((total, q) => total + Math.cos((2 * Math.PI * q * distance) / horizon), 0) / horizon;
    }
    if (distance === 0) return (fast - slow) / Math.PI;
    return (Math.sin(fast * distance) - Math.sin(slow * distance)) / (Math.PI * distance);
  };
  return Float64Array.from({ length: horizon }, (_, distance) => (distance === 0 ? 1 : 2) * meanCosine(distance));
}

/** The bands that `cycles` part, fastest first. Left open, the method is the published grid where that is fine enough. */
export function bandsOf(cycles: readonly number[], horizon: number, wanted?: BandMethod | null): Band[] {
  checkLimit("The number of cycles", cycles.length, MAX_CYCLES);
  if (cycles.length === 0)
    throw new DomainError("EMPTY_LIST", "Give at least one length in `cycles`, such as [10, 40].");
  const spans = [SHORTEST_CYCLE, ...cycles].map((shortestCycle, i): Span => {
    const longestCycle = cycles[i] ?? null;
    if (longestCycle !== null) checkBetween("Each of `cycles`, which ascend,", longestCycle, shortestCycle, Infinity);
    return { shortestCycle, longestCycle };
  });
  const empty = spans.find((span) => gridPoints(span, horizon).length === 0);
  if (empty && wanted === "FOURIER_GRID") {
    throw new DomainError(
      "OUT_OF_RANGE",
      `At a horizon of ${horizon} periods no Fourier frequency has a cycle of ${empty.shortestCycle} to ` +
        `${empty.longestCycle}. Use INTEGRAL, or a longer \`horizon\`.`,
    );
  }
  const method = wanted ?? (horizon >= GRID_HORIZON && !empty ? "FOURIER_GRID" : "INTEGRAL");
  return spans.map((span) => ({ ...span, method, weights: weightsOf(span, method, horizon) }));
}

export function bandNotices({ shortestCycle, longestCycle, weights }: Band): Notice[] {
  const edge = longestCycle ?? shortestCycle;
  if (2 * edge <= weights.length) return [];
  const message =
    `Responses are followed for ${weights.length} periods, which blurs cycles on the two sides of ${edge}. ` +
    "Build the spillover network with a `horizon` of at least twice that; 100 is usual.";
  return [{ code: "HORIZON_BELOW_CYCLE", message }];
}

/** Sets `out[d]` to the sum of the products of one cell's responses that are d days apart. */
export function responseProducts(responses: Float64Array, cell: number, out: Float64Array): void {
  const end = (cell + 1) * out.length;
  for (let distance = 0; distance < out.length; distance++) {
    let total = 0;
    for (let at = cell * out.length + distance; at < end; at++) total += responses[at] * responses[at - distance];
    out[distance] = total;
  }
}

export interface BandedTable extends ShareTable {
  /** The shares within each band that was asked for. */
  readonly bands?: readonly Float64Array[];
}

/** A VAR's table. Null where it is not finite. */
export function decompose(
  model: VarDynamics,
  settings: DecompositionSettings,
  bands?: readonly Band[],
): BandedTable | null {
  const responses = scaledResponses(model, settings);
  if (!responses) return null;
  const table = shareTable(sharesOf(responses, settings.horizon));
  if (!bands) return table;
  const parts = bands.map(() => new Float64Array(table.shares.length));
  const products = new Float64Array(settings.horizon);
  for (let cell = 0; cell < table.shares.length; cell++) {
    responseProducts(responses, cell, products);
    // Rounding may take a share of nothing below zero.
    for (let band = 0; band < bands.length; band++) parts[band][cell] = Math.max(dot(bands[band].weights, products), 0);
  }
  return { ...table, bands: parts };
}

export function splitSpillovers(input: {
  model: VarDynamics;
  settings: DecompositionSettings;
  bands: readonly Band[];
}) {
  return decompose(input.model, input.settings, input.bands);
}

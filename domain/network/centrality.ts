import { zeros } from "../numerics/small-matrix.ts";
import { sum } from "../numerics/statistics.ts";
import { edgesOf, type Graph, squareOfZeros } from "./graph.ts";

export interface Centrality {
  readonly node: number;
  readonly strength: number;
  readonly pageRank: number;
  readonly betweenness: number;
}

const DAMPING = 0.85;
/** Enough for 0.85 to fade below rounding. */
const ITERATIONS = 230;

/** A walker steps from a market to one of those that move it, so rank gathers at the movers of movers. */
function pageRank(weights: readonly number[][]): number[] {
  const size = weights.length;
  const totals = weights.map(sum);
  let rank = zeros(size).fill(1 / size);
  for (let round = 0; round < ITERATIONS; round++) {
    const next = zeros(size).fill((1 - DAMPING) / size);
    weights.forEach((row, target) => {
      for (let source = 0; source < size; source++) {
        next[source] += DAMPING * rank[target] * (totals[target] > 0 ? row[source] / totals[target] : 1 / size);
      }
    });
    rank = next;
  }
  return rank;
}

/** The share of other pairs whose shortest path leads through each market, an edge being as long as 1 / weight. */
function betweenness(weights: readonly number[][]): number[] {
  const size = weights.length;
  const distance = weights.map((row, i) => row.map((weight, j) => (i === j ? 0 : 1 / weight)));
  for (let via = 0; via < size; via++) {
    for (const row of distance) for (let j = 0; j < size; j++) row[j] = Math.min(row[j], row[via] + distance[via][j]);
  }
  return distance.map((onward, via) => {
    let count = 0;
    distance.forEach((row, i) => {
      for (let j = 0; j < size; j++) {
        const other = i !== via && j !== via && i !== j;
        if (other && row[j] < Infinity && row[via] + onward[j] <= row[j] * (1 + 1e-12)) count++;
      }
    });
    return size > 2 ? count / ((size - 1) * (size - 2)) : 0;
  });
}

/** The most influential market first. An edge counts by the size of its weight, summed over lags. */
export function centralityOf(graph: Graph): Centrality[] {
  const weights = squareOfZeros(graph.size);
  for (const { source, target, weight } of edgesOf(graph)) weights[target][source] += Math.abs(weight);
  const between = betweenness(weights);
  return pageRank(weights)
    .map((rank, node) => ({
      node,
      strength: sum(weights[node]) + sum(weights.map((row) => row[node])),
      pageRank: rank,
      betweenness: between[node],
    }))
    .sort((a, b) => b.pageRank - a.pageRank);
}

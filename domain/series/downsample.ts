import { logReturns, type Series } from "./series.ts";

/**
 * At most `maxPoints` of the rows from `start` up to `end`, for a chart. They are real rows: the first, the last, and
 * from each stretch between them those with the extreme values, so that no crash is averaged away.
 */
export function rowsToDraw(series: Series, start: number, end: number, maxPoints = Infinity): number[] {
  if (end - start <= maxPoints) return Array.from({ length: Math.max(0, end - start) }, (_, i) => start + i);
  const { close, realizedVariance } = series.columns;
  const returns = logReturns(series);
  const main = close ?? returns;
  const scores = [
    main && ((t: number) => -main[t]),
    main && ((t: number) => main[t]),
    close && returns && ((t: number) => Math.abs(returns[t])),
    realizedVariance && ((t: number) => realizedVariance[t]),
  ]
    .filter((score) => score !== undefined)
    .slice(0, maxPoints - 2);
  const stretches = Math.floor((maxPoints - 2) / Math.max(1, scores.length));
  const edge = (i: number) => start + 1 + Math.floor((i * (end - start - 2)) / stretches);
  const rows = new Set([start, end - 1]);
  for (let i = 0; i < stretches; i++) {
    for (const score of scores) {
      let best = edge(i);
      for (let t = best + 1; t < edge(i + 1); t++) if (score(t) > score(best) || Number.isNaN(score(best))) best = t;
      rows.add(best);
    }
  }
  return [...rows].sort((a, b) => a - b);
}

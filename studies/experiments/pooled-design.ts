import { parseDay } from "../../domain/calendar/day.ts";
import { trainParts } from "../../domain/pooled/training.ts";
import { formatWeights } from "../../domain/pooled/weights.ts";
import { rowsIn, sliceHistory } from "../../domain/series/history.ts";
import type { StudyContext } from "../harness.ts";
import { CUT_OFF, trainingMarkets } from "../pooled-series.ts";
import { dailyRiskTable, gainTable } from "../pooled-tables.ts";
import { type Candidate, FORMER_DEFAULT, HORIZONS, type Walk, walk } from "../pooled-walk.ts";

/** Crises are few and shared between series, so it is blocks of dates that are left out in turn. */
const BLOCK_STARTS = ["1980-01-01", "2005-01-01", "2009-01-01", "2012-07-01", CUT_OFF].map(parseDay);

const candidatesWith = (weights: string): Candidate[] => [
  { label: "Pooled", model: { pooled: { weights } } },
  { label: "Pooled, closes only", model: { pooled: { weights, closesOnly: true } } },
  { label: "Pooled, age-weighted tail", model: { pooled: { weights } }, tail: "AGE_WEIGHTED" },
  FORMER_DEFAULT,
];

/** The pooled model on its training series before the cut-off, each block forecast by weights that never saw it. */
export default async function pooledDesign({ dataDir, quick, printTable }: StudyContext) {
  const lastDay = parseDay(CUT_OFF) - 1;
  const histories = (await trainingMarkets(dataDir))
    .filter((_, i) => !quick || i % 14 === 3)
    .map(({ history }) => sliceHistory(history, ...rowsIn(history.days, { to: lastDay })));
  const entries = candidatesWith("").map(({ label }) => ({
    label,
    walks: histories.map((): Walk => HORIZONS.map(() => [])),
  }));
  for (const [block, to] of BLOCK_STARTS.slice(1).entries()) {
    const from = BLOCK_STARTS[block];
    const { parts } = trainParts(histories, (origin, end) => end < from || origin >= to);
    for (const [i, candidate] of candidatesWith(formatWeights({ ...parts, trainedThrough: lastDay })).entries()) {
      for (const [series, history] of histories.entries()) {
        const walked = await walk(candidate, history, from, to);
        for (const [h, outcomes] of walked.entries()) entries[i].walks[series][h].push(...outcomes);
      }
    }
  }
  const base = entries[entries.length - 1];
  printTable(`Gain in QLIKE over ${base.label}`, gainTable(entries.slice(0, 2).map((entry) => [entry, base])));
  printTable(`One-day risk on ${histories.length} series, at 99% / 95%`, dailyRiskTable(entries));
}

import { confidenceSet } from "../../domain/backtest/confidence-set.ts";
import { SET_DEFAULTS } from "../../domain/backtest/set-options.ts";
import { mean } from "../../domain/numerics/statistics.ts";
import type { Market } from "../pooled-series.ts";
import { type Entry, meanGain, seriesBetter, type Table } from "../pooled-tables.ts";

/** One model. Each loss is the mean of its seeds' losses: what one seed is expected to give, and no ensemble. */
export interface Seeded extends Entry {
  readonly seeds: readonly Entry[];
}

export function overSeeds(seeds: readonly Entry[]): Seeded {
  const walks = seeds[0].walks.map((walk, series) =>
    walk.map((outcomes, h) =>
      outcomes.map((outcome, i) => ({ ...outcome, qlike: mean(seeds.map(({ walks }) => walks[series][h][i].qlike)) })),
    ),
  );
  return { label: seeds[0].label, walks, seeds };
}

const figure = (value: number) => value.toFixed(3);
const withInterval = ([gain, low, high]: number[]) => `${figure(gain)} (${figure(low)} to ${figure(high)})`;

/** A month, over which a crisis makes the losses of neighbouring days alike. */
const BLOCK_DAYS = 22;

/** The p-values of the model confidence set, on each date's total over the series, which count alike. */
function setOf(entries: readonly Entry[]): readonly number[] {
  const days = [...new Set(entries[0].walks.flatMap(([daily]) => daily.map(({ originDay }) => originDay)))];
  const places = new Map(days.sort((a, b) => a - b).map((day, place) => [day, place]));
  const losses = entries.map(({ walks }) => {
    const totals = new Float64Array(days.length);
    for (const [daily] of walks) {
      for (const { originDay, qlike } of daily) totals[places.get(originDay) ?? 0] += qlike / daily.length;
    }
    return totals;
  });
  return confidenceSet({ ...SET_DEFAULTS, losses, blockLength: BLOCK_DAYS, seed: 1 }).pValues;
}

/** Gains over the first base, with their spread, and over the others. `inSet` are the models of the confidence set. */
export function oneDayTable(
  entries: readonly Seeded[],
  [base, ...others]: readonly Entry[],
  inSet: readonly Entry[],
): Table {
  const pValues = setOf(inSet);
  const rows = entries.map((entry) => {
    const ofSeeds = entry.seeds.map((seed) => meanGain(seed, base, 0)[0]);
    const own = [
      withInterval(meanGain(entry, base, 0)),
      ofSeeds.length > 1 ? `${figure(Math.min(...ofSeeds))} to ${figure(Math.max(...ofSeeds))}` : "",
      seriesBetter(entry, base),
    ];
    return [
      entry.label,
      ...own.map((cell) => (entry === base ? "" : cell)),
      ...others.map((other) => (entry === other ? "" : figure(meanGain(entry, other, 0)[0]))),
      pValues[inSet.indexOf(entry)]?.toFixed(3) ?? "",
    ];
  });
  const over = others.map(({ label }) => `Over ${label}`);
  return [["", `Over ${base.label}`, "Seeds", "Series better", ...over, "MCS p"], ...rows];
}

/** One-day gains in each group of series, then those of all at 10 and 22 days, where a model forecasts so far. */
export function breakdownTable(entries: readonly Entry[], base: Entry, markets: readonly Market[]): Table {
  const groups = [...new Set(markets.map(({ group }) => group))];
  const among = ({ label, walks }: Entry, group: string) => ({
    label,
    walks: walks.filter((_, i) => markets[i].group === group),
  });
  const rows = entries.map((entry) => [
    entry.label,
    ...groups.map((group) => figure(meanGain(among(entry, group), among(base, group), 0)[0])),
    ...[1, 2].map((h) => (entry.walks[0][h].length > 0 ? withInterval(meanGain(entry, base, h)) : "")),
  ]);
  const header = groups.map((group) => `${group} (${among(base, group).walks.length})`);
  return [["", ...header, "All, 10 days", "All, 22 days"], ...rows];
}

import { Random } from "../domain/numerics/random.ts";
import { mean, sortedQuantile, sortedTailMean } from "../domain/numerics/statistics.ts";
import { CONFIDENCES, dailyScores, HORIZONS, type Walk } from "./pooled-walk.ts";

/** One model's walks, one for each series. */
export interface Entry {
  readonly label: string;
  readonly walks: readonly Walk[];
}

export type Table = (string | number)[][];

const DRAWS = 2_000;
const DAYS_HEADER = HORIZONS.map((horizon) => (horizon === 1 ? "1 day" : String(horizon)));

/**
 * A weighted mean with its 95% interval, by a circular bootstrap of blocks of months. All series are drawn together, so
 * a crisis that they share counts once, and a block is twice the horizon or half a year, which covers the overlap.
 */
function meanWithInterval(points: readonly { month: number; value: number; weight: number }[], horizon: number) {
  const first = points.reduce((least, { month }) => Math.min(least, month), Infinity);
  const months = points.reduce((most, { month }) => Math.max(most, month), 0) - first + 1;
  const [totals, weights] = [new Float64Array(months), new Float64Array(months)];
  for (const { month, value, weight } of points) {
    totals[month - first] += weight * value;
    weights[month - first] += weight;
  }
  const block = Math.max(6, Math.round((2 * horizon) / 21));
  const random = new Random(1);
  const draws = new Float64Array(DRAWS).map(() => {
    let [total, weight, at] = [0, 0, 0];
    for (let taken = 0; taken < months; taken++) {
      at = taken % block === 0 ? random.integer(months) : (at + 1) % months;
      total += totals[at];
      weight += weights[at];
    }
    return total / weight;
  });
  draws.sort();
  return [mean(totals) / mean(weights), sortedQuantile(draws, 0.025), sortedQuantile(draws, 0.975)];
}

/** For each series, each origin's QLIKE under the base less that under the entry. */
function gainsAt(entry: Entry, base: Entry, h: number) {
  return entry.walks.map((walk, series) =>
    walk[h].map(({ month, qlike }, i) => {
      return { month, value: base.walks[series][h][i].qlike - qlike, weight: 1 / walk[h].length };
    }),
  );
}

/** At one of HORIZONS: the mean over the series of the gain in QLIKE, and the ends of its interval. */
export const meanGain = (entry: Entry, base: Entry, h: number): number[] =>
  meanWithInterval(gainsAt(entry, base, h).flat(), HORIZONS[h]);

/** On how many series the entry has the lower QLIKE at one day. */
export function seriesBetter(entry: Entry, base: Entry): string {
  const better = gainsAt(entry, base, 0).filter((days) => days.reduce((total, { value }) => total + value, 0) > 0);
  return `${better.length} of ${entry.walks.length}`;
}

export function gainTable(pairs: readonly (readonly [entry: Entry, base: Entry])[], withIntervals = false): Table {
  const rows = pairs.map(([entry, base]) => {
    const cells = HORIZONS.map((_, h) => {
      const [gain, low, high] = meanGain(entry, base, h).map((x) => x.toFixed(3));
      return withIntervals ? `${gain} (${low} to ${high})` : gain;
    });
    return [entry.label, ...cells, seriesBetter(entry, base)];
  });
  return [["", ...DAYS_HEADER, "Series better at 1 day"], ...rows];
}

/** Each cell is at 99% / 95%. */
export function dailyRiskTable(entries: readonly Entry[]): Table {
  const rows = entries.map(({ label, walks }) => {
    const levels = [1, 0].map((level) => walks.map((walk) => dailyScores(walk, level)));
    const meanOf = (figure: (scores: (typeof levels)[0][0]) => number, digits: number) =>
      levels.map((scores) => mean(Float64Array.from(scores, figure)).toFixed(digits)).join(" / ");
    const passes = (["kupiec", "conditionalCoverage", "dynamicQuantile", "mcNeilFrey", "acerbiSzekely"] as const).map(
      (test) => levels.map((scores) => scores.filter((each) => (each[test].pValue ?? 1) >= 0.05).length).join(" / "),
    );
    const loss = meanOf(({ fisslerZiegelLoss }) => fisslerZiegelLoss ?? NaN, 4);
    return [label, loss, meanOf(({ violations, observations }) => (100 * violations) / observations, 2), ...passes];
  });
  return [["", "FZ loss", "Breaches, %", "Kupiec", "CC", "DQ", "MF", "AS"], ...rows];
}

const simulatedAt = (walks: readonly Walk[], h: number) =>
  walks.flatMap((walk) => walk[h].flatMap(({ risk, ...rest }) => (risk ? { risk, ...rest } : [])));

/** In percent of all series' origins together. */
export function breachTable(entries: readonly Entry[], horizons = HORIZONS.length): Table {
  const rows = CONFIDENCES.flatMap((confidence, level) =>
    entries.map(({ label, walks }) => {
      const cells = HORIZONS.slice(1, horizons).map((horizon, k) => {
        const points = simulatedAt(walks, k + 1).map(({ month, summedReturn, risk }) => {
          return { month, value: summedReturn < -risk[level].valueAtRisk ? 100 : 0, weight: 1 };
        });
        const [rate, low, high] = meanWithInterval(points, horizon).map((x) => x.toFixed(1));
        return `${rate} (${low} to ${high})`;
      });
      return [label, `${100 * confidence}%`, ...cells];
    }),
  );
  return [["", "VaR", ...DAYS_HEADER.slice(1, horizons).map((days) => `${days} days`)], ...rows];
}

/** 95% VaR, 99% VaR and 99% ES in forecast volatilities: each model's median, and what followed the first's forecasts. */
export function shapeTable(entries: readonly Entry[]): Table {
  const horizons = HORIZONS.map((_, h) => h).slice(2);
  const cell = (figures: number[]) => figures.map((x) => x.toFixed(2)).join(" / ");
  const rows = entries.map(({ label, walks }) => [
    label,
    ...horizons.map((h) => {
      const ratios = simulatedAt(walks, h).map(({ risk, volatility }) =>
        [risk[0].valueAtRisk, risk[1].valueAtRisk, risk[1].expectedShortfall].map((loss) => loss / volatility),
      );
      return cell([0, 1, 2].map((i) => sortedQuantile(Float64Array.from(ratios, (each) => each[i]).sort(), 0.5)));
    }),
  ]);
  const happened = horizons.map((h) => {
    const outcomes = entries[0].walks.flatMap((walk) => walk[h]);
    const sorted = Float64Array.from(outcomes, ({ summedReturn, volatility }) => summedReturn / volatility).sort();
    return cell([-sortedQuantile(sorted, 0.05), -sortedQuantile(sorted, 0.01), -sortedTailMean(sorted, 0.01)]);
  });
  return [["", ...horizons.map((h) => `${HORIZONS[h]} days`)], ...rows, ["What happened", ...happened]];
}

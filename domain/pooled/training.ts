import { countBefore, type Day } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { column, type History, lastDay, sliceHistory } from "../series/history.ts";
import { fitByQlike } from "./regression.ts";
import { Signals } from "./signals.ts";
import { forecastSpans, PART_WIDTHS, type Parts, SPAN_ENDS, type WeightsPart, writeImplied } from "./spans.ts";
import type { PooledWeights } from "./weights.ts";

/** Whether a part may learn from the days from an origin to the end of a span. */
export type DayFilter = (origin: Day, end: Day) => boolean;

/** Origins start where the model begins to answer. */
const FIRST_ORIGIN = 59;
/** A day counts for at most 20 volatilities: QLIKE is linear in it, so one bad tick would outweigh thousands of days. */
export const LARGEST_RATIO = 400;
/** A part learns from the origins on which its input was sound, and is left out if there are fewer than so many. */
const LEAST_TRUST = 0.8;
const LEAST_ORIGINS = 1_000;
const LEAST_YEAR_AHEAD = 500;
/** The weights that ship learned from six times as many. */
const FEW_ORIGINS = 50_000;
/** Origins are left out where this share of the last 60 returns is zero: a peg or a halt would bend every weight. */
const STALE_SHARE = 0.3;
const STALE_DAYS = 60;

/** The ridge penalty for each span. The further ahead, the more the origins' outcomes overlap. */
const PENALTIES: Record<keyof Parts, number[]> = {
  closes: [30, 30, 50, 100, 1000, 2000, 4000],
  range: [200, 200, 300, 400, 1000, 2000, 4000],
  realized: [200, 200, 300, 400, 1000, 2000, 4000],
  implied: [30, 30, 50, 100, 200, 400, 800],
};

/** Neighbouring origins have nearly the same outcome in a long span, so only every so many is used. */
const strideOf = (span: number) => (span < 2 ? 1 : span < 4 ? 2 : 6);

/** The rows of one part in one span, as they are gathered. */
class Rows {
  readonly ratios: number[] = [];
  readonly #width: number;
  #inputs = new Float32Array(1024);

  constructor(width: number) {
    this.#width = width;
  }

  add(inputs: Float64Array, ratio: number): void {
    const at = this.ratios.length * this.#width;
    if (at + this.#width > this.#inputs.length) {
      const grown = new Float32Array(2 * this.#inputs.length);
      grown.set(this.#inputs);
      this.#inputs = grown;
    }
    for (let i = 0; i < this.#width; i++) this.#inputs[at + i] = inputs[i];
    this.ratios.push(ratio);
  }

  fit(penalty: number): number[] {
    return fitByQlike({ width: this.#width, inputs: this.#inputs, ratios: Float64Array.from(this.ratios) }, penalty);
  }
}

/** The mean squared return in rows `[start, end)`, over `variance`. */
function outcome(returns: Float64Array, start: number, end: number, variance: number): number {
  const largest = LARGEST_RATIO * variance;
  let total = 0;
  for (let t = start; t < end; t++) total += Math.min(returns[t] * returns[t], largest);
  return total / ((end - start) * variance);
}

export function isStale(returns: Float64Array, origin: number): boolean {
  let zeros = 0;
  for (let t = origin + 1 - STALE_DAYS; t <= origin; t++) if (returns[t] === 0) zeros++;
  return zeros >= STALE_SHARE * STALE_DAYS;
}

function gather(name: keyof Parts, earlier: Parts | null, history: History, isUsable: DayFilter, into: Rows[]): void {
  const signals = new Signals(history);
  const source = name === "closes" ? { trust: 1 } : signals[name];
  if (!source) return;
  const { days } = history;
  const returns = column(history, "returns");
  const inputs = new Float64Array(PART_WIDTHS[name]);
  const offsets = new Float64Array(SPAN_ENDS.length);
  for (let origin = Math.max(signals.firstOrigin, FIRST_ORIGIN); origin < days.length - 1; origin++) {
    signals.advanceTo(origin);
    if (source.trust < LEAST_TRUST || !isUsable(days[origin], days[origin + 1]) || isStale(returns, origin)) continue;
    if (earlier) forecastSpans(earlier, signals, offsets);
    if (name !== "implied") signals.writeCloses(inputs);
    const measure = name === "range" || name === "realized" ? signals[name] : undefined;
    if (measure) signals.writeMeasure(measure, inputs);
    SPAN_ENDS.forEach((end, span) => {
      if (origin % strideOf(span) !== 0 || origin + end >= days.length) return;
      if (!isUsable(days[origin], days[origin + end])) return;
      if (name === "implied") writeImplied(signals, offsets[span], inputs);
      const start = origin + 1 + (SPAN_ENDS[span - 1] ?? 0);
      into[span].add(inputs, outcome(returns, start, origin + end + 1, signals.variance) * Math.exp(-offsets[span]));
    });
  }
}

/** Learns one part as a correction of the `earlier` ones. */
function trainPart(name: keyof Parts, earlier: Parts | null, histories: readonly History[], isUsable: DayFilter) {
  const rows = SPAN_ENDS.map(() => new Rows(PART_WIDTHS[name]));
  for (const history of histories) gather(name, earlier, history, isUsable, rows);
  const origins = rows[0].ratios.length;
  const yearAhead = rows[rows.length - 1].ratios.length * strideOf(rows.length - 1);
  if (origins < LEAST_ORIGINS || yearAhead < LEAST_YEAR_AHEAD) return { origins: 0 };
  const part: WeightsPart = rows.map((ofSpan, span) => ofSpan.fit(PENALTIES[name][span] / strideOf(span)));
  return { origins, part };
}

export interface PooledTraining {
  readonly parts: Parts;
  /** How many origins each part learned from. */
  readonly origins: Readonly<Record<keyof Parts, number>>;
}

export function trainParts(histories: readonly History[], isUsable: DayFilter = () => true): PooledTraining {
  const closes = trainPart("closes", null, histories, isUsable);
  if (!closes.part) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `Training needs at least ${LEAST_ORIGINS} days on which prices move, beyond the first 60 of each series, and ` +
        `${LEAST_YEAR_AHEAD} of them with a year to follow. Give more series, or a later cut-off.`,
    );
  }
  const range = trainPart("range", { closes: closes.part }, histories, isUsable);
  const realized = trainPart("realized", { closes: closes.part }, histories, isUsable);
  const measured = { closes: closes.part, range: range.part, realized: realized.part };
  const implied = trainPart("implied", measured, histories, isUsable);
  return {
    parts: { ...measured, implied: implied.part },
    origins: { closes: closes.origins, range: range.origins, realized: realized.origins, implied: implied.origins },
  };
}

/** Learns weights from the days before `cutOff`: no later day is an input or an outcome. */
export function trainWeights(
  histories: readonly History[],
  cutOff: Day = Infinity,
): { weights: PooledWeights; origins: PooledTraining["origins"]; notices: Notice[] } {
  const early = histories
    .map((history) => sliceHistory(history, 0, countBefore(history.days, cutOff)))
    .filter(({ days }) => days.length > 0);
  const { parts, origins } = trainParts(early);
  const message =
    `The weights rest on ${origins.closes} days. With fewer than ${FEW_ORIGINS}, those that ship are likely to ` +
    "forecast better, above all far ahead. Compare the two in a backtest on later days.";
  return {
    weights: { ...parts, trainedThrough: Math.max(...early.map(lastDay)) },
    origins,
    notices: origins.closes < FEW_ORIGINS ? [{ code: "FEW_TRAINING_DAYS", message }] : [],
  };
}

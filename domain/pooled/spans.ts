import { clamp } from "./means.ts";
import { CLOSE_INPUTS, MEASURE_INPUTS, type Signals } from "./signals.ts";

/** The days ahead are cut into spans that end on these days. Each span has its own regression for its mean variance. */
export const SPAN_ENDS = [1, 3, 10, 22, 63, 126, 252];

export const IMPLIED_INPUTS = 3;

/** A row of weights for each span. */
export type WeightsPart = readonly (readonly number[])[];

/** The first part makes a forecast from closes. Each of the others corrects it, where a series has that input. */
export interface Parts {
  readonly closes: WeightsPart;
  readonly range?: WeightsPart;
  readonly realized?: WeightsPart;
  readonly implied?: WeightsPart;
}

export const PART_WIDTHS: Readonly<Record<keyof Parts, number>> = {
  closes: CLOSE_INPUTS,
  range: CLOSE_INPUTS + MEASURE_INPUTS,
  realized: CLOSE_INPUTS + MEASURE_INPUTS,
  implied: IMPLIED_INPUTS,
};

/** The log of the factor by which a forecast can differ from the series' recent variance, at most. */
const FURTHEST = 4;

/** The inputs of the implied part, given the log of the forecast without it, relative to the signals' variance. */
export function writeImplied({ implied, variance }: Signals, logForecast: number, out: Float64Array): void {
  if (!implied) return;
  out[0] = 1;
  out[1] = clamp(Math.log(implied.variance / variance) - logForecast, -1.5, 1.5);
  out[2] = implied.rise;
}

function weighted(weights: readonly number[], inputs: Float64Array): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i] * inputs[i];
  return total;
}

const inputs = new Float64Array(CLOSE_INPUTS + MEASURE_INPUTS);

/** Fills `out` with the log of the mean variance in each of the first spans, relative to the signals' variance. */
export function forecastSpans(parts: Parts, signals: Signals, out: Float64Array): void {
  signals.writeCloses(inputs);
  for (let span = 0; span < out.length; span++) out[span] = weighted(parts.closes[span], inputs);

  // The range and realized variance tell much the same, so where there are both their corrections are averaged.
  const ofRange = (parts.range && signals.range?.trust) || 0;
  const ofRealized = (parts.realized && signals.realized?.trust) || 0;
  const shared = 1 / Math.max(1, ofRange + ofRealized);
  if (parts.range && signals.range && ofRange > 0) {
    signals.writeMeasure(signals.range, inputs);
    for (let span = 0; span < out.length; span++) out[span] += shared * ofRange * weighted(parts.range[span], inputs);
  }
  if (parts.realized && signals.realized && ofRealized > 0) {
    signals.writeMeasure(signals.realized, inputs);
    for (let span = 0; span < out.length; span++) {
      out[span] += shared * ofRealized * weighted(parts.realized[span], inputs);
    }
  }

  const ofImplied = signals.implied?.trust ?? 0;
  for (let span = 0; span < out.length; span++) {
    if (parts.implied && ofImplied > 0) {
      writeImplied(signals, out[span], inputs);
      out[span] += ofImplied * weighted(parts.implied[span], inputs);
    }
    out[span] = clamp(out[span], -FURTHEST, FURTHEST);
  }
}

/** The log of each span's middle day, where its mean variance is taken to stand. */
const LOG_MIDDLES = SPAN_ENDS.map((end, span) => Math.log(((SPAN_ENDS[span - 1] ?? 0) + 1 + end) / 2));

/** The forecast of this day holds for all later ones. */
export const LAST_DAY = SPAN_ENDS[SPAN_ENDS.length - 1];

/** For each day from the first: the last span whose middle is not after it, and how far it lies towards the next. */
const PLACES = Array.from({ length: LAST_DAY }, (_, k) => {
  const logDay = Math.log(k + 1);
  const span = LOG_MIDDLES.findLastIndex((middle) => middle <= logDay);
  const next = LOG_MIDDLES[span + 1];
  return { span, onward: next === undefined ? 0 : (logDay - LOG_MIDDLES[span]) / (next - LOG_MIDDLES[span]) };
});

/** How many spans the first `days` days rest on. */
export function spansFor(days: number): number {
  const { span, onward } = PLACES[days - 1];
  return span + (onward > 0 ? 2 : 1);
}

/** The log variance of day `k + 1`: straight lines between the spans' middles, in the log of the day. */
export function logVarianceOn(k: number, spans: Float64Array): number {
  const { span, onward } = PLACES[k];
  return onward > 0 ? spans[span] + onward * (spans[span + 1] - spans[span]) : spans[span];
}

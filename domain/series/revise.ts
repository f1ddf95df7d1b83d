import { DomainError, type Notice } from "../errors.ts";
import { mergeSeries } from "./merge.ts";
import { qualityNotices } from "./quality.ts";
import { RANGE_ESTIMATOR_NAMES, type RangeEstimator, rangeVariance } from "./range-variance.ts";
import { COLUMN_NAMES, type Series } from "./series.ts";

/** A series as a revision holds it. */
export interface Revised extends Series {
  /** Set where `realizedVariance` is this estimate, not a measurement. */
  readonly rangeEstimator: RangeEstimator | null;
  readonly notices: readonly Notice[];
}

/** The series less a realized variance that was estimated from its range. */
export function asImported(series: Series, estimator: RangeEstimator | null): Series {
  return estimator ? { ...series, columns: { ...series.columns, realizedVariance: undefined } } : series;
}

/** Adds the range variance and the notices. Equal data come out as equal bytes, whatever their origin. */
export function finish(series: Series, rangeEstimator: RangeEstimator | null): Revised {
  const { symbol, kind, days } = series;
  const all = { ...series.columns };
  const notices = qualityNotices(series);
  if (rangeEstimator) {
    if (all.realizedVariance) {
      throw new DomainError(
        "HAS_REALIZED_VARIANCE",
        `${symbol} has a measured realized variance, which \`rangeEstimator\` would overwrite. ` +
          "Import its prices alone under another symbol.",
      );
    }
    const estimate = rangeVariance(series, rangeEstimator);
    all.realizedVariance = estimate.variance;
    const name = RANGE_ESTIMATOR_NAMES[rangeEstimator];
    const message = `The realized variance of ${symbol} is the ${name} estimate from daily prices, not from intraday returns.`;
    notices.push({ code: "RANGE_VARIANCE", message }, ...estimate.notices);
  }
  const columns: Series["columns"] = {};
  for (const name of COLUMN_NAMES) {
    // NaN has many bit patterns.
    if (all[name]) columns[name] = all[name].map((value) => (Number.isNaN(value) ? NaN : value));
  }
  return { symbol, kind, days, columns, rangeEstimator, notices };
}

/**
 * The next revision of a series, and what to know about the step to it. A range estimator stays in force unless
 * another is chosen, null ends it, or a measured realized variance arrives.
 */
export function revise(
  stored: Omit<Revised, "notices"> | undefined,
  incoming: Series,
  chosen: RangeEstimator | null | undefined,
): { revised: Revised; notices: Notice[] } {
  const inForce = stored?.rangeEstimator ?? null;
  const { series, notices } = stored
    ? mergeSeries(asImported(stored, inForce), incoming)
    : { series: incoming, notices: [] as Notice[] };
  const measured = incoming.columns.realizedVariance !== undefined;
  if (inForce && measured) {
    const message = `${series.symbol} now has a measured realized variance, so the estimate from its range is dropped.`;
    notices.push({ code: "RANGE_VARIANCE_DROPPED", message });
  }
  return { revised: finish(series, chosen === undefined ? (measured ? null : inForce) : chosen), notices };
}

import type { IndexRecord } from "../../db/queries/series.ts";
import { checkInteger, checkLimit } from "../../domain/checks.ts";
import { type Quantity, type QuantitySample, sampleOf } from "../../domain/diagnostics/series-statistics.ts";
import { type Deterministic, mostLags } from "../../domain/diagnostics/unit-root.ts";
import { DomainError } from "../../domain/errors.ts";
import type { SelectionCriterion } from "../../domain/forecasting/selection.ts";
import { type DayRange, lastDay } from "../../domain/series/history.ts";
import type { Context } from "../context.ts";
import { callOnce } from "./once.ts";
import { holdSeries } from "./series.ts";

const MAX_REGRESSION_LAGS = 100;
const MAX_CORRELATION_LAGS = 1000;

export interface Statistics extends QuantitySample {
  /** Names the sample. */
  readonly key: readonly unknown[];
}

export async function planStatistics(
  context: Context,
  index: IndexRecord,
  { from, to, of }: DayRange & { readonly of?: Quantity | null },
): Promise<Statistics> {
  const sample = sampleOf(await holdSeries(context, index), { from, to }, of);
  return { ...sample, key: [index.revision.id, sample.quantity, sample.days[0], lastDay(sample)] };
}

/** The lags asked for; left out, the usual number or as many as the sample bears. */
function settleLags(
  lags: number | null | undefined,
  bounds: { usual: number; borne: number; limit: number; least?: number },
) {
  const { usual, borne, limit, least = 1 } = bounds;
  if (lags == null) return Math.min(usual, borne);
  checkLimit("lags", lags, limit);
  return checkInteger("lags", lags, least, Math.min(borne, limit));
}

export function moments(context: Context, { key, values }: Statistics) {
  return callOnce(context, "seriesMoments", key, () => ({ values }));
}

export function unitRoot(
  context: Context,
  { key, values }: Statistics,
  asked: { deterministic?: Deterministic | null; lags?: number | null; criterion?: SelectionCriterion | null },
) {
  if (asked.lags != null && asked.criterion) {
    throw new DomainError("UNSUPPORTED_OPTION", "Give either lags or a criterion to choose them by, not both.");
  }
  const bounds = { usual: 0, least: 0, borne: mostLags(values.length), limit: MAX_REGRESSION_LAGS };
  const options = {
    deterministic: asked.deterministic ?? "CONSTANT",
    lags: asked.lags == null ? (asked.criterion ?? "AIC") : settleLags(asked.lags, bounds),
  };
  return callOnce(context, "seriesUnitRoot", [key, options], () => ({ values, ...options }));
}

export function archLm(context: Context, { key, values }: Statistics, asked?: number | null) {
  const lags = settleLags(asked, { usual: 12, borne: mostLags(values.length), limit: MAX_REGRESSION_LAGS });
  return callOnce(context, "seriesArchLm", [key, lags], () => ({ values, lags }));
}

export function ljungBox(context: Context, { key, values }: Statistics, squared: boolean, asked?: number | null) {
  const lags = settleLags(asked, { usual: 10, borne: values.length - 1, limit: MAX_CORRELATION_LAGS });
  return callOnce(context, "seriesLjungBox", [key, lags, squared], () => ({ values, lags, squared }));
}

export function correlogram(context: Context, { key, values }: Statistics, asked?: number | null) {
  const lags = settleLags(asked, { usual: 20, borne: values.length - 1, limit: MAX_CORRELATION_LAGS });
  return callOnce(context, "seriesCorrelogram", [key, lags], () => ({ values, lags }));
}

import { type Histories, observe, type Period, walkRequests } from "../../../domain/backtest/design.ts";
import { checkList, planSettings, type Settings, type SettingsInput } from "../../../domain/backtest/settings.ts";
import { checkPeriodInput, type PeriodInput, studyPeriod } from "../../../domain/backtest/study-period.ts";
import type { Day } from "../../../domain/calendar/day.ts";
import { checkOneFrequency } from "../../../domain/calendar/frequency.ts";
import { checkLimit } from "../../../domain/checks.ts";
import { targetInput } from "../../../domain/forecasting/targets.ts";
import { dateMissed } from "../../../domain/series/cautions.ts";
import type { DayRange, History } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import { needsOf } from "../fits.ts";
import { withCheckpoints } from "../panels/checkpoints.ts";
import { requireIndex } from "../series.ts";
import { loadHistory, type Source, sourceOf } from "../sources.ts";

/** What one job may store: 128 MB of forecasts and risk figures. */
const MAX_FIGURES = 16_000_000;
/** Some hours of one worker. */
const MAX_PIECES = 50_000;

export interface RunBacktestInput extends SettingsInput, DayRange {
  readonly symbol: string;
  readonly testFrom: Day;
}

export interface RunStudyInput extends SettingsInput, PeriodInput, DayRange {
  readonly symbols: readonly string[];
}

/** One series of a request. */
export interface SeriesPlan extends Period {
  readonly source: Source;
  /** The first day that any fit may use. */
  readonly from: Day;
  /** The last date asked for, where the series falls short of it. */
  readonly asOf?: Day;
}

export interface BacktestRequest {
  readonly settings: Settings;
  readonly series: SeriesPlan;
}

export interface StudyRequest {
  readonly settings: Settings;
  readonly series: readonly SeriesPlan[];
}

export async function loadHistories(
  context: Context,
  { models, target }: Settings,
  source: Source,
  { from, to }: DayRange,
): Promise<Histories> {
  const needs = [[targetInput(target)], ...models.map(({ spec }) => needsOf({ spec, target }))];
  // Most models need the same inputs, and share one history.
  const loading = new Map(needs.map((each) => [each.join(), each]));
  const loaded = new Map(
    await Promise.all(
      [...loading].map(
        async ([key, each]) => [key, await loadHistory(context, source, { from, to, needs: each })] as const,
      ),
    ),
  );
  const [observed, ...ofModels] = needs.flatMap((each) => loaded.get(each.join()) ?? []);
  return { observed, ofModels };
}

export async function planStudy(context: Context, input: RunStudyInput): Promise<StudyRequest> {
  const { limits } = context.config;
  const symbols = checkList("symbols", input.symbols, limits.symbols);
  checkPeriodInput(input);
  checkLimit("The number of models", input.models.length, limits.models);
  const given = input.models.map(async (each) => ({ ...each, model: await withCheckpoints(context, each.model) }));
  const dated = input.refitDates != null || input.refitFractions != null;
  const settings = planSettings({ ...input, models: await Promise.all(given) }, limits, dated);
  const { models, horizons, confidences, target } = settings;
  const plans = models.map(({ spec }) => ({ spec, target }));
  const indices = await Promise.all(symbols.map((symbol) => requireIndex(context, symbol)));

  const series: SeriesPlan[] = [];
  let first: History | undefined;
  let [figures, pieces] = [0, 0];
  for (const index of indices) {
    const source = await sourceOf(context, index, plans);
    const histories = await loadHistories(context, settings, source, input);
    first ??= histories.observed;
    const period = studyPeriod(histories, input);
    checkOneFrequency(
      [first, histories.observed],
      "A horizon would not mean the same for both. Run a study for each frequency.",
    );
    const observed = observe(settings, period, histories.observed);
    figures += observed.days.length * models.length * horizons.length * (2 + 2 * confidences.length);
    checkLimit("The number of figures to store (days x models x horizons x columns)", figures, MAX_FIGURES);
    // Laying out each walk refuses one that cannot start.
    for (const [i, model] of models.entries()) {
      pieces += walkRequests(settings, model, period, histories.ofModels[i], observed).length;
      checkLimit("The number of pieces of work, which fewer refits, days or paths reduce,", pieces, MAX_PIECES);
    }
    const from = Math.min(...[histories.observed, ...histories.ofModels].map(({ days }) => days[0]));
    series.push({ source, from, ...period, asOf: dateMissed(period.to, input.to) });
  }
  return { settings, series };
}

export async function planBacktest(context: Context, input: RunBacktestInput): Promise<BacktestRequest> {
  const { settings, series } = await planStudy(context, { ...input, symbols: [input.symbol] });
  return { settings, series: series[0] };
}

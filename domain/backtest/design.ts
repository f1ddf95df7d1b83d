import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import { type Frequency, frequencyOf, periods } from "../calendar/frequency.ts";
import { definitionOf } from "../catalog/catalog.ts";
import { checkSample } from "../catalog/plan.ts";
import { DomainError, type Notice } from "../errors.ts";
import { ROLLING_DAYS, targetValues } from "../forecasting/targets.ts";
import { ignoredNotices } from "../notices.ts";
import { firstFew } from "../series/findings.ts";
import { type History, lastDay, sliceHistory } from "../series/history.ts";
import { allOrigins, chunksOf, fitEnds } from "./schedule.ts";
import { type BacktestModel, DEFAULT_PATHS, type Settings, type WalkSettings } from "./settings.ts";
import type { WalkRequest } from "./walk.ts";

/** The dates of a backtest on one series. */
export interface Period {
  readonly testFrom: Day;
  readonly to: Day;
  readonly refitDates: readonly Day[] | null;
}

/** The same series as each model needs it, and as the target does. They may begin and end on different days. */
export interface Histories {
  readonly observed: History;
  readonly ofModels: readonly History[];
}

/** What happened, from the first origin to the last target date. */
export interface Observed {
  readonly symbol: string;
  /** The first release stored none. */
  readonly frequency?: Frequency;
  readonly days: Int32Array;
  readonly actual: Float64Array;
  /** Null unless every day after the first origin has one. */
  readonly returns: Float64Array | null;
}

export const frequencyTested = ({ frequency, days }: Observed): Frequency => frequency ?? frequencyOf(days);

/** The days that have the target, up to the last on which every model has its inputs. */
export function commonDays({ observed, ofModels }: Histories): Int32Array {
  const last = Math.min(...ofModels.map((history) => lastDay(history) ?? -Infinity));
  return observed.days.subarray(0, countBefore(observed.days, last + 1));
}

/** Moves the ends of the test onto days that the series has. */
export function periodOf(histories: Histories, testFrom: Day, refitDates?: readonly Day[] | null): Period {
  const days = commonDays(histories);
  const first = countBefore(days, testFrom);
  if (first >= days.length) {
    const end = days.length > 0 ? `end on ${formatDay(lastDay({ days }))}` : "are empty";
    throw new DomainError(
      "EMPTY_RANGE",
      `The test starts on ${formatDay(testFrom)}, but the days of ${histories.observed.symbol} in the range ${end}. ` +
        "Choose an earlier testFrom, or a later `to`.",
    );
  }
  return {
    testFrom: days[first],
    to: lastDay({ days }),
    refitDates: refitDates ? [...new Set(refitDates)].sort((a, b) => a - b) : null,
  };
}

export function observe({ target, horizons }: Settings, { testFrom, to }: Period, history: History): Observed {
  const before = countBefore(history.days, testFrom);
  const needed = Math.max(...horizons) + (target === "ROLLING_VOLATILITY" ? ROLLING_DAYS - 1 : 0);
  if (before < needed) {
    const frequency = frequencyOf(history.days);
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `${history.symbol} has ${periods(before, frequency)} before ${formatDay(testFrom)}: too few to fit a model and forecast ` +
        `${periods(Math.max(...horizons), frequency)} ahead. Choose a later testFrom, or an earlier \`from\`.`,
    );
  }
  const [start, end] = [before - Math.max(...horizons), countBefore(history.days, to + 1)];
  const returns = history.inputs.returns?.slice(start, end);
  return {
    symbol: history.symbol,
    frequency: frequencyOf(history.days, to),
    days: history.days.slice(start, end),
    actual: targetValues(target, history).slice(start, end),
    returns: returns?.subarray(1).every(Number.isFinite) ? returns : null,
  };
}

function checkFirstFit(
  { label, spec }: BacktestModel,
  settings: WalkSettings,
  history: History,
  before: number,
  end: number,
) {
  const { window, target } = settings;
  const minimum = definitionOf(spec).minimumDays(spec);
  const counted = (rows: number) => periods(rows, frequencyOf(history.days));
  const refuse = (message: string) => {
    throw new DomainError("SERIES_TOO_SHORT", message);
  };
  if (window !== null && window < minimum) {
    refuse(`"${label}" needs a window of at least ${counted(minimum)}; got ${window}.`);
  }
  if (window !== null && window > before) {
    refuse(
      `The window is ${counted(window)}, but ${history.symbol} has ${before} before the first target date. ` +
        "Choose a shorter window, or start the test later.",
    );
  }
  if (end < minimum) {
    refuse(
      `"${label}" needs at least ${counted(minimum)} for its first fit, and ${history.symbol} has ${Math.max(0, end)} by ` +
        "then. Start the test and its refits later, or choose an earlier `from`.",
    );
  }
  const sample = sliceHistory(history, window ? Math.max(0, end - window) : 0, end);
  checkSample({ spec, target }, sample);
  definitionOf(spec).checkFit?.(spec, sample, Math.max(...settings.horizons));
}

/**
 * The pieces of one model's walk, in order; it refuses a walk that cannot start. A model on a runner is one
 * piece, since its training may go on from the weights of the fit before.
 */
export function walkRequests(
  { models: _, ...shared }: Settings,
  model: BacktestModel,
  period: Period,
  history: History,
  { days, actual, returns }: Observed,
): WalkRequest[] {
  const settings = returns ? shared : { ...shared, confidences: [] };
  const { horizons } = settings;
  const rowOf = (day: Day) => countBefore(history.days, day);
  const start = rowOf(period.testFrom);
  const targets = { start, end: start + days.length - Math.max(...horizons) };
  const ends = fitEnds(model.refitEvery ?? period.refitDates?.map(rowOf) ?? 0, horizons, targets);
  checkFirstFit(model, settings, history, start, ends[0] + 1);

  const pieces =
    definitionOf(model.spec).runsOn(model.spec) === "runner"
      ? [allOrigins(horizons, targets)]
      : chunksOf({ settings, fitEnds: ends, refitEvery: model.refitEvery, targets });
  return pieces.map((origins, piece) => ({
    model,
    settings,
    history: sliceHistory(history, 0, origins.end),
    targets,
    fitEnds: ends,
    origins,
    actual,
    notices: piece === 0 ? ignoredSettings(settings, model, period) : [],
  }));
}

function ignoredSettings({ horizons, paths }: WalkSettings, model: BacktestModel, period: Period): Notice[] {
  const dates = period.refitDates ?? [];
  const late = dates.filter((day) => day > period.to);
  return ignoredNotices([
    ...(definitionOf(model.spec).ignored?.(model.spec) ?? []),
    model.refitEvery !== null && dates.length > 0 && "`refitDates`, since the model has its own `refitEvery`",
    model.refitEvery === null && late.length > 0 && `\`refitDates\` after the test's end: ${firstFew(late, formatDay)}`,
    Math.max(...horizons) === 1 && paths !== DEFAULT_PATHS && "`paths`, since one day needs no simulation",
  ]);
}

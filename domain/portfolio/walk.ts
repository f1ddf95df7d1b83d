import { StepJournal } from "../breaks.ts";
import { countBefore, type Day, formatDay } from "../calendar/day.ts";
import { DomainError, type Failure, toFailure } from "../errors.ts";
import type { Registry, ReturnPaths } from "../forecasting/forecaster.ts";
import type { TaskContext } from "../forecasting/task.ts";
import type { Caution } from "../series/cautions.ts";
import { type BookModel, type BookOutlook, modelBook, outlookOn } from "./book-model.ts";
import { advanced, type Dcc } from "./dcc.ts";
import { dependenceRequest, fitDependence } from "./dependence.ts";
import { movesOf, rowsKnownOn } from "./factor-history.ts";
import type { Factor } from "./factors.ts";
import { futuresOf, lossesUnder } from "./futures.ts";
import { type BookLayout, factorsOf } from "./layout.ts";
import { hasRisk, type MethodSettings } from "./methods.ts";
import { factorCautions } from "./notices.ts";
import { type PathsRequest, simulateFactors } from "./paths.ts";
import { bookProfits, scenariosOf } from "./scenarios.ts";

/** A piece of a book's backtest, all of it under one fit. */
export interface BookWalkRequest {
  readonly layout: BookLayout;
  /** Fitted up to `fitDay`, with their rows up to the last target. */
  readonly factors: readonly Factor[];
  readonly calendar: Int32Array;
  readonly fitDay: Day;
  /** Book days, each of which is forecast from the one `horizon` before it. */
  readonly targets: Int32Array;
  /** All have the same horizon. */
  readonly methods: readonly MethodSettings[];
  readonly confidences: readonly number[];
}

export interface MethodWalk {
  /** For each confidence, with an entry for each day. */
  readonly valueAtRisk: readonly Float64Array[];
  readonly expectedShortfall: readonly Float64Array[];
  /** Why there are no figures, if there are none. */
  readonly failure: Failure | null;
}

export interface BookWalked {
  readonly fitDay: Day;
  /** The targets on which some of the book has a close. */
  readonly days: Int32Array;
  readonly originDays: Int32Array;
  /** For each day: the book's value at its origin, and what those positions then made. */
  readonly values: Float64Array;
  readonly profits: Float64Array;
  readonly methods: readonly MethodWalk[];
  /** The holdings that had no close at the fit, and are left out. */
  readonly unlisted: readonly string[];
  /** About the factors' models and filled pasts. */
  readonly cautions: readonly Caution[];
}

/** Keeps a DCC that was fitted once up to date, as origins pass in order. */
function dccFollower(model: BookModel, { distribution }: MethodSettings, fitDay: Day, steps: StepJournal) {
  if (!distribution) return () => null;
  let seen = countBefore(model.panel.days, fitDay + 1);
  let dcc = steps.take((breaks) => fitDependence(dependenceRequest(model, seen, distribution), { breaks }));
  return ({ rows }: BookOutlook): Dcc => {
    const unseen = model.panel.shocks.map((shocks) => shocks.subarray(seen, rows));
    [dcc, seen] = [advanced(dcc, unseen), rows];
    return dcc;
  };
}

/** The same models, whose paths from one origin after another share a pass over each factor's history where they can. */
function sharingPasses({ factors }: BookModel, registry: Registry): Registry {
  const wholes = new Map(factors.map(({ state, history }) => [state, history]));
  const starts = new Map<unknown, (origin: number, paths: number) => ReturnPaths>();
  return (spec) => {
    const forecaster = registry(spec);
    const { simulateFrom } = forecaster;
    if (!simulateFrom) return forecaster;
    return {
      ...forecaster,
      simulate(_spec, state, history, paths) {
        const start = starts.get(state) ?? simulateFrom(spec, state, wholes.get(state) ?? history);
        starts.set(state, start);
        return start(history.days.length - 1, paths);
      },
    };
  };
}

/** What the positions, as they stood at an origin, made up to the close of `target`. */
export function profitUpTo({ layout, factors }: BookModel, { bookDay, valuation }: BookOutlook, target: Day): number {
  const moves = factors.map((factor) => {
    const between = movesOf(factor).subarray(rowsKnownOn(factor, bookDay), rowsKnownOn(factor, target));
    return Float64Array.of(between.reduce((total, move) => total + move, 0));
  });
  return bookProfits(scenariosOf(moves), layout, valuation)[0];
}

async function walkMethod(
  model: BookModel,
  settings: MethodSettings,
  outlooks: readonly BookOutlook[],
  request: BookWalkRequest,
  context: TaskContext,
  steps: StepJournal,
): Promise<MethodWalk> {
  const blank = () => request.confidences.map(() => new Float64Array(outlooks.length));
  const [valueAtRisk, expectedShortfall] = [blank(), blank()];
  try {
    const dccOn = dccFollower(model, settings, request.fitDay, steps);
    const registry = sharingPasses(model, context.registry);
    const simulate = (paths: PathsRequest) => simulateFactors(paths, { registry });
    for (const [t, outlook] of outlooks.entries()) {
      const dcc = dccOn(outlook);
      const losses = await steps.takeAsync(async () => {
        const futures = await futuresOf(model, outlook, settings, dcc, simulate);
        return lossesUnder(futures, model.layout, outlook.valuation, request.confidences);
      });
      losses.forEach((loss, level) => {
        valueAtRisk[level][t] = loss.valueAtRisk;
        expectedShortfall[level][t] = loss.expectedShortfall;
      });
    }
    return { valueAtRisk, expectedShortfall, failure: null };
  } catch (error) {
    if (!(error instanceof DomainError)) throw error;
    const message = `Under the fit of ${formatDay(request.fitDay)}: ${error.message}`;
    return { valueAtRisk, expectedShortfall, failure: { ...toFailure(error), message } };
  }
}

/** Each figure comes from `futuresOf` and `lossesUnder`, as served risk does. */
export async function walkBook(request: BookWalkRequest, context: TaskContext): Promise<BookWalked> {
  const { layout, factors, calendar, fitDay, targets, methods } = request;
  const isListed = factors.map((factor) => rowsKnownOn(factor, fitDay) > 0 || factor.flatDays[0] <= fitDay);
  const held = layout.holdings.map((placed) => factorsOf(placed).every((f) => isListed[f]));
  const model = modelBook({ layout, factors, calendar, held }, fitDay);
  if (!hasRisk(model)) {
    const message = `The book has no risk to test on ${formatDay(fitDay)}: its holdings cancel, cannot move, or have no`;
    throw new DomainError("NO_RISK", `${message} closes yet. Check the positions, or start the test later.`);
  }
  const open = model.panel.days;
  const days = targets.filter((day) => open[countBefore(open, day)] === day);
  // As when risk is served, the origin is the last day on which the book had a close.
  const originDays = days.map((day) => {
    const asOf = calendar[countBefore(calendar, day) - methods[0].horizon];
    return open[countBefore(open, asOf + 1) - 1];
  });
  const outlooks = Array.from(originDays, (day) => outlookOn(model, day));
  const walks: MethodWalk[] = [];
  const steps = new StepJournal(context.breaks);
  for (const settings of methods) walks.push(await walkMethod(model, settings, outlooks, request, context, steps));
  const shared = [...model.shares.keys()].filter((f) => model.shares[f] > 0);
  return {
    fitDay,
    cautions: factorCautions(model, shared),
    days,
    originDays,
    values: Float64Array.from(outlooks, ({ valuation }) => valuation.value),
    profits: Float64Array.from(outlooks, (outlook, t) => profitUpTo(model, outlook, days[t])),
    methods: walks,
    unlisted: factors.filter((_, f) => !isListed[f]).map(({ symbol }) => symbol),
  };
}

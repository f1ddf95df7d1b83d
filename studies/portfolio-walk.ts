// Makes the calls of `runPortfolioBacktest` in this process, so that both horizons share their fits.
import { countBefore, type Day } from "../domain/calendar/day.ts";
import type { ModelPlan } from "../domain/catalog/plan.ts";
import type { Registry } from "../domain/forecasting/forecaster.ts";
import { mean, sum } from "../domain/numerics/statistics.ts";
import { dateBook } from "../domain/portfolio/assess.ts";
import { assembleBookWalk, type BookBacktest, fitPeriods } from "../domain/portfolio/backtest.ts";
import type { PortfolioMethod } from "../domain/portfolio/method-names.ts";
import type { MethodSettings } from "../domain/portfolio/methods.ts";
import { resolvePositions } from "../domain/portfolio/resolve.ts";
import { type BookWalked, walkBook } from "../domain/portfolio/walk.ts";
import { localWorkshop } from "../domain/portfolio/workshop.ts";
import type { readMarkets, StudyBook } from "./portfolio-books.ts";

const CONFIDENCES = [0.99, 0.975, 0.95];
export const [AT_99, AT_97_5, AT_95] = CONFIDENCES.keys();
const REFIT_EVERY = 250;
/** Spans of this many days are tested end to end, without overlap. */
export const LONG = { horizon: 10, paths: 2_000, methods: ["FILTERED_HISTORICAL", "HISTORICAL"] } as const;

/** The test is of the last `days` up to `to`, or up to the end of the data. */
export interface BookTest {
  readonly to: Day | null;
  readonly days: number;
  /** At one day. */
  readonly methods: readonly PortfolioMethod[];
  readonly plan: ModelPlan;
  readonly registry: Registry;
}

function settingsOf(plan: ModelPlan, method: PortfolioMethod, horizon: number): MethodSettings {
  const paths = horizon > 1 && method !== "HISTORICAL" ? LONG.paths : 0;
  return { method, plan, distribution: method === "DCC" ? "STUDENT_T" : null, horizon, paths, seed: 1 };
}

export interface Tested {
  readonly book: StudyBook;
  readonly daily: BookBacktest;
  readonly long: BookBacktest;
}

export async function testBook(
  book: StudyBook,
  markets: ReturnType<typeof readMarkets>,
  test: BookTest,
): Promise<Tested> {
  const { plan, registry } = test;
  const host = { registry };
  const workshop = localWorkshop(markets.series, host);
  const { holdings } = resolvePositions(book.positions, { ...markets, currency: book.currency });
  const question = { holdings, calendar: "WEEKDAYS", from: null, asOf: test.to } as const;
  const dated = await dateBook(question, workshop, 0);
  const { layout, calendar, originDay } = dated;
  // Shares are tested on their own trading days, and indices on the weekdays, when some are always open.
  const own = markets.series.find(({ symbol }) => symbol === "^SPX")?.days;
  const days = book.group === "global" || !own ? calendar : own;
  const testFrom = days[countBefore(days, originDay + 1) - test.days];

  const [daily, long]: BookWalked[][] = [[], []];
  for (const { fitDay, targets } of fitPeriods(dated, { testFrom, horizon: 1, refitEvery: REFIT_EVERY })) {
    const factors = await workshop.factors(layout.factors, {
      plan,
      calendar,
      from: null,
      to: targets[targets.length - 1],
      fitDay,
    });
    const walk = (days: Int32Array, methods: readonly PortfolioMethod[], horizon: number) => {
      const settings = methods.map((method) => settingsOf(plan, method, horizon));
      return walkBook(
        { layout, factors, calendar, fitDay, targets: days, methods: settings, confidences: CONFIDENCES },
        host,
      );
    };
    daily.push(await walk(targets, test.methods, 1));
    const ends = targets.filter((_, t) => (t + 1) % LONG.horizon === 0);
    long.push(await walk(ends, LONG.methods, LONG.horizon));
  }
  // Spans that do not overlap are tested as days are.
  const assemble = (pieces: BookWalked[], methods: readonly PortfolioMethod[]) =>
    assembleBookWalk({ pieces, methods, confidences: CONFIDENCES, horizon: 1 });
  return { book, daily: assemble(daily, test.methods), long: assemble(long, LONG.methods) };
}

export function riskOf({ methods }: BookBacktest, wanted: PortfolioMethod, level: number) {
  const found = methods.find(({ method }) => method === wanted);
  if (!found) throw new Error(`${wanted} has no figures`);
  return found.risks[level];
}

export const lossRatio = (test: BookBacktest, method: PortfolioMethod) =>
  (riskOf(test, method, AT_99).scores.quantileLoss ?? NaN) /
  (riskOf(test, "HISTORICAL", AT_99).scores.quantileLoss ?? NaN);

/** The losses beyond VaR over their ES, both summed. Above 1, ES is too low. */
function shortfallRatio(test: BookBacktest, method: PortfolioMethod): number {
  const { valueAtRisk, expectedShortfall } = riskOf(test, method, AT_97_5);
  const isBreach = (_: number, t: number) => test.profits[t] < -valueAtRisk[t];
  return -sum(test.profits.filter(isBreach)) / sum(expectedShortfall.filter(isBreach));
}

/** A method's figures over some books. */
export function figuresOf(tests: readonly BookBacktest[], method: PortfolioMethod) {
  const scores = (level: number) => tests.map((test) => riskOf(test, method, level).scores);
  return {
    loss: mean(tests.map((test) => lossRatio(test, method))).toFixed(3),
    shortfall: mean(tests.map((test) => shortfallRatio(test, method))).toFixed(3),
    breaches: (level: number) =>
      (
        (100 * sum(scores(level).map((each) => each.violations))) /
        sum(scores(level).map((each) => each.observations))
      ).toFixed(2),
    passes: (level: number, name: "kupiec" | "dynamicQuantile" | "mcNeilFrey" | "acerbiSzekely") =>
      scores(level).filter((each) => (each[name].pValue ?? 1) >= 0.05).length,
  };
}

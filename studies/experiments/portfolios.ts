import { countBefore, formatDay, parseDay } from "../../domain/calendar/day.ts";
import { planModel } from "../../domain/catalog/plan.ts";
import { createRegistry } from "../../domain/catalog/registry.ts";
import { mean, sum } from "../../domain/numerics/statistics.ts";
import { dateBook } from "../../domain/portfolio/assess.ts";
import { assembleBookWalk, type BookBacktest, fitPeriods } from "../../domain/portfolio/backtest.ts";
import { PORTFOLIO_METHODS, type PortfolioMethod } from "../../domain/portfolio/method-names.ts";
import type { MethodSettings } from "../../domain/portfolio/methods.ts";
import { resolvePositions } from "../../domain/portfolio/resolve.ts";
import { type BookWalked, walkBook } from "../../domain/portfolio/walk.ts";
import { localWorkshop } from "../../domain/portfolio/workshop.ts";
import type { StudyContext } from "../harness.ts";
import { readMarkets, readShares, type StudyBook, studyBooks } from "../portfolio-books.ts";

// It makes the calls of `runPortfolioBacktest` in this process, so that both horizons share their fits.

const TEST_DAYS = 2_500;
/** The rehearsal ends before any test day: the indices' tests begin in the middle of 2013. */
const REHEARSAL = { to: parseDay("2012-12-31"), days: 750 };
const CONFIDENCES = [0.99, 0.975, 0.95];
const [AT_99, AT_97_5, AT_95] = CONFIDENCES.keys();
const REFIT_EVERY = 250;
/** Spans of this many days are tested end to end, without overlap. */
const LONG = { horizon: 10, paths: 2_000, methods: ["FILTERED_HISTORICAL", "HISTORICAL"] } as const;

const host = { registry: createRegistry() };
const plan = planModel();

function settingsOf(method: PortfolioMethod, horizon: number): MethodSettings {
  const paths = horizon > 1 && method !== "HISTORICAL" ? LONG.paths : 0;
  return { method, plan, distribution: method === "DCC" ? "STUDENT_T" : null, horizon, paths, seed: 1 };
}

interface Tested {
  readonly book: StudyBook;
  readonly daily: BookBacktest;
  readonly long: BookBacktest;
}

async function testBook(book: StudyBook, markets: ReturnType<typeof readMarkets>, quick: boolean): Promise<Tested> {
  const workshop = localWorkshop(markets.series, host);
  const { holdings } = resolvePositions(book.positions, { ...markets, currency: book.currency });
  const question = { holdings, calendar: "WEEKDAYS", from: null, asOf: quick ? REHEARSAL.to : null } as const;
  const dated = await dateBook(question, workshop, 0);
  const { layout, calendar, originDay } = dated;
  // Shares are tested on their own trading days, and indices on the weekdays, when some are always open.
  const own = markets.series.find(({ symbol }) => symbol === "^SPX")?.days;
  const days = book.group === "global" || !own ? calendar : own;
  const testFrom = days[countBefore(days, originDay + 1) - (quick ? REHEARSAL.days : TEST_DAYS)];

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
      const settings = methods.map((method) => settingsOf(method, horizon));
      return walkBook(
        { layout, factors, calendar, fitDay, targets: days, methods: settings, confidences: CONFIDENCES },
        host,
      );
    };
    daily.push(await walk(targets, PORTFOLIO_METHODS, 1));
    const ends = targets.filter((_, t) => (t + 1) % LONG.horizon === 0);
    long.push(await walk(ends, LONG.methods, LONG.horizon));
  }
  // Spans that do not overlap are tested as days are.
  const assemble = (pieces: BookWalked[], methods: readonly PortfolioMethod[]) =>
    assembleBookWalk({ pieces, methods, confidences: CONFIDENCES, horizon: 1 });
  return { book, daily: assemble(daily, PORTFOLIO_METHODS), long: assemble(long, LONG.methods) };
}

function riskOf({ methods }: BookBacktest, wanted: PortfolioMethod, level: number) {
  const found = methods.find(({ method }) => method === wanted);
  if (!found) throw new Error(`${wanted} has no figures`);
  return found.risks[level];
}

const lossRatio = (test: BookBacktest, method: PortfolioMethod) =>
  (riskOf(test, method, AT_99).scores.quantileLoss ?? NaN) /
  (riskOf(test, "HISTORICAL", AT_99).scores.quantileLoss ?? NaN);

/** The losses beyond VaR over their ES, both summed. Above 1, ES is too low. */
function shortfallRatio(test: BookBacktest, method: PortfolioMethod): number {
  const { valueAtRisk, expectedShortfall } = riskOf(test, method, AT_97_5);
  const isBreach = (_: number, t: number) => test.profits[t] < -valueAtRisk[t];
  return -sum(test.profits.filter(isBreach)) / sum(expectedShortfall.filter(isBreach));
}

/** A method's figures over some books. */
function figuresOf(tests: readonly BookBacktest[], method: PortfolioMethod) {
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

export default async function portfolios({ dataDir, quick, printTable }: StudyContext): Promise<void> {
  const shares = readShares(dataDir);
  const books = studyBooks(shares).filter((_, i) => !quick || i % 6 === 0);
  const markets = readMarkets(dataDir, shares);
  const tested: Tested[] = [];
  for (const book of books) {
    tested.push(await testBook(book, markets, quick));
    console.error(`${tested.length} of ${books.length}: ${book.name}`);
  }
  const [daily, long] = [tested.map((each) => each.daily), tested.map((each) => each.long)];

  printTable(`One day at 99%, ${books.length} books`, [
    ["Method", "Quantile loss over HISTORICAL's", "Breaches, %", "Kupiec passes", "DQ passes"],
    ...PORTFOLIO_METHODS.map((method) => {
      const { loss, breaches, passes } = figuresOf(daily, method);
      return [method, loss, breaches(AT_99), passes(AT_99, "kupiec"), passes(AT_99, "dynamicQuantile")];
    }),
  ]);
  printTable("Quantile loss over HISTORICAL's, by kind of book", [
    ["Books", ...PORTFOLIO_METHODS],
    ...[...new Set(books.map(({ group }) => group))].map((group) => {
      const tests = daily.filter((_, i) => books[i].group === group);
      return [group, ...PORTFOLIO_METHODS.map((method) => figuresOf(tests, method).loss)];
    }),
  ]);
  printTable("One-day ES at 97.5%", [
    ["Method", "Breaches, %", "Losses of breaches over their ES", "McNeil-Frey passes", "Acerbi-Szekely passes"],
    ...PORTFOLIO_METHODS.map((method) => {
      const { shortfall, breaches, passes } = figuresOf(daily, method);
      return [method, breaches(AT_97_5), shortfall, passes(AT_97_5, "mcNeilFrey"), passes(AT_97_5, "acerbiSzekely")];
    }),
  ]);
  printTable(`${LONG.horizon} days, on ${sum(long.map(({ days }) => days.length))} spans that do not overlap`, [
    [
      "Method",
      "Breaches at 99%, %",
      "Kupiec passes",
      "Breaches at 95%, %",
      "Kupiec passes",
      "Losses over ES at 97.5%",
      "Quantile loss over HISTORICAL's",
    ],
    ...LONG.methods.map((method) => {
      const { loss, shortfall, breaches, passes } = figuresOf(long, method);
      return [
        method,
        breaches(AT_99),
        passes(AT_99, "kupiec"),
        breaches(AT_95),
        passes(AT_95, "kupiec"),
        shortfall,
        loss,
      ];
    }),
  ]);
  printTable("The default, book by book, at one day and 99%", [
    ["Book", "From", "Days", "Breaches", "Kupiec p", "Quantile loss over HISTORICAL's"],
    ...tested.map(({ book, daily: test }) => {
      const { observations, violations, kupiec } = riskOf(test, "FILTERED_HISTORICAL", AT_99).scores;
      const ratio = lossRatio(test, "FILTERED_HISTORICAL").toFixed(3);
      return [book.name, formatDay(test.days[0]), observations, violations, kupiec.pValue?.toFixed(3) ?? "", ratio];
    }),
  ]);
}

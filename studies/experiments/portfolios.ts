import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { planModel } from "../../domain/catalog/plan.ts";
import { createRegistry } from "../../domain/catalog/registry.ts";
import { sum } from "../../domain/numerics/statistics.ts";
import { PORTFOLIO_METHODS } from "../../domain/portfolio/method-names.ts";
import type { StudyContext } from "../harness.ts";
import { readMarkets, readShares, studyBooks } from "../portfolio-books.ts";
import { AT_95, AT_97_5, AT_99, figuresOf, LONG, lossRatio, riskOf, type Tested, testBook } from "../portfolio-walk.ts";

const TEST = { to: null, days: 2_500 };
/** The rehearsal ends before any test day: the indices' tests begin in the middle of 2013. */
const REHEARSAL = { to: parseDay("2012-12-31"), days: 750 };

export default async function portfolios({ dataDir, quick, printTable }: StudyContext): Promise<void> {
  const shares = readShares(dataDir);
  const books = studyBooks(shares).filter((_, i) => !quick || i % 6 === 0);
  const markets = readMarkets(dataDir, shares);
  const test = {
    ...(quick ? REHEARSAL : TEST),
    methods: PORTFOLIO_METHODS,
    plan: planModel(),
    registry: createRegistry(),
  };
  const tested: Tested[] = [];
  for (const book of books) {
    tested.push(await testBook(book, markets, test));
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
    ...tested.map(({ book, daily }) => {
      const { observations, violations, kupiec } = riskOf(daily, "FILTERED_HISTORICAL", AT_99).scores;
      const ratio = lossRatio(daily, "FILTERED_HISTORICAL").toFixed(3);
      return [book.name, formatDay(daily.days[0]), observations, violations, kupiec.pValue?.toFixed(3) ?? "", ratio];
    }),
  ]);
}

import { describe, expect, test } from "vitest";
import { formatDay, parseDay, weekdayOf } from "../../../domain/calendar/day.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { dot, sum } from "../../../domain/numerics/statistics.ts";
import { valueOfBook } from "../../../domain/portfolio/assess.ts";
import { resolveMoves } from "../../../domain/portfolio/stress/moves.ts";
import { NAMED_SPANS } from "../../../domain/portfolio/stress/named-spans.ts";
import { castOf, daysOf, pastOf } from "../../../domain/portfolio/stress/past.ts";
import { replay } from "../../../domain/portfolio/stress/replay.ts";
import { worstPoint } from "../../../domain/portfolio/stress/result.ts";
import { shockBook } from "../../../domain/portfolio/stress/shock.ts";
import { worstPeriods } from "../../../domain/portfolio/stress/worst.ts";
import { localWorkshop } from "../../../domain/portfolio/workshop.ts";
import { holdingsOf, host, noticeOf, priceSeries, rowsOf } from "../../support/books.ts";
import { expectClose } from "../../support/close.ts";
import { simulatedReturns, weekdays } from "../../support/data.ts";
import { csvColumns, noShared, readShared } from "../../support/shared.ts";

const N = 1_200;
const days = weekdays(N + 1);
const EXACT = { relative: 1e-9, absolute: 1e-7 };
const noise = (seed, size = 1) => simulatedReturns(N, { seed }).map((r) => size * r);
/** The market loses 30% over the ten days after row 200. */
const market = noise(1).map((r, t) => (t >= 200 && t < 210 ? Math.log(0.7) / 10 : r));
const following = (beta, own) => market.map((r, t) => beta * r + own[t]);
const geared = priceSeries("GEARED", following(1.5, noise(6, 0.3)));
const yields = priceSeries("Y", noise(4)).columns.close.map((level) => level / 20 - 5);
const all = [
  priceSeries("HOME", market),
  rowsOf(priceSeries("AWAY", following(0.7, noise(2)), { currency: "EUR" }), (row) => row % 17 !== 3),
  priceSeries("EURUSD", noise(3, 0.5), { first: 1.2, pair: "EURUSD", currency: "USD" }),
  priceSeries("USDJPY", noise(5, 0.5), { pair: "USDJPY", currency: "JPY" }),
  { symbol: "Y", kind: "LEVEL", days, columns: { close: yields } },
  geared,
  { ...rowsOf(geared, (row) => row >= 600), symbol: "LATE" },
  { ...rowsOf(geared, (row) => row <= 195 || row >= 230), symbol: "SUSPENDED" },
  { ...rowsOf(geared, (_, day) => weekdayOf(day) === 5), symbol: "WEEKLY" },
  rowsOf(priceSeries("STRANGER", noise(7)), (row) => row >= 600),
];
const BOOK = [
  { symbol: "HOME", quantity: 1_000 },
  { symbol: "AWAY", quantity: -300 },
  { symbol: "AWAY", quantity: 4, multiplier: 25 },
  { symbol: "GEARED", value: 40_000 },
  { symbol: "Y", dv01: 80 },
  { currency: "JPY", quantity: 2_000_000 },
  { currency: "USD", quantity: 5_000 },
];

/** Each series' latest close up to each row of `days`. */
const closes = Object.fromEntries(
  all.map(({ symbol, days: own, columns }) => {
    let t = -1;
    return [symbol, Array.from(days, (day) => columns.close[own[t + 1] === day ? ++t : t])];
  }),
);
const close = (symbol, row) => closes[symbol][row];
const ratio = (symbol, from, to) => close(symbol, to) / close(symbol, from);

/** Of each position of BOOK at the closes of row `now`. `grown` gives each price's ratio. */
function profitsByHand(grown, basisPoints, now = N) {
  const away = close("AWAY", now) * close("EURUSD", now);
  return [
    1_000 * close("HOME", now) * (grown("HOME") - 1),
    -300 * away * (grown("AWAY") * grown("EURUSD") - 1),
    100 * away * (grown("AWAY") - 1) * grown("EURUSD"),
    40_000 * (grown("GEARED") - 1),
    -80 * basisPoints,
    (2_000_000 / close("USDJPY", now)) * (1 / grown("USDJPY") - 1),
    0,
  ];
}
const replayByHand = (from, to, now = N) =>
  profitsByHand((symbol) => ratio(symbol, from, to), 100 * (yields[to] - yields[from]), now);

const goOn = async () => {};
async function valued(positions, { asOf = null, series = all, currency = "USD" } = {}) {
  const { layout, valuation } = await valueOfBook(
    holdingsOf(series, positions, currency),
    asOf,
    localWorkshop(series, host),
  );
  return { layout, valuation, asOf, calendar: "WEEKDAYS", series: new Map(series.map((each) => [each.symbol, each])) };
}
async function pastFor(positions, { proxies = [], ...options } = {}) {
  const book = await valued(positions, options);
  const cast = castOf(
    book,
    proxies.map((symbol) => ({ symbol, kind: "PRICE" })),
  );
  return pastOf(book, cast, daysOf(book, cast, book.asOf), goOn);
}
const replayed = async (positions, from, to, options?) =>
  replay(await pastFor(positions, options), { from: days[from], to: days[to] });
async function shocked(positions, moves, spread, { series = all, currency = "USD", asOf = null } = {}) {
  const book = await valued(positions, { series, currency, asOf });
  const listings = new Map(series.map((each) => [each.symbol, each]));
  const universe = { currency, listings, rates: series.filter(({ pair }) => pair) };
  return shockBook(book, resolveMoves(moves, book.layout, universe), spread, goOn);
}
const profitsOf = ({ holdings }) => holdings.map(({ profit }) => profit);
const values = (...symbols) => symbols.map((symbol) => ({ symbol, value: 1_000 }));

describe("a replay", () => {
  test("moves each kind of position as its closes did, on any span, holidays at its ends included", async () => {
    const random = new Random(16);
    const drawn = Array.from({ length: 10 }, () => [0, 0].map(() => Math.floor(N * random.uniform())));
    for (const [from, to] of [[3, 20], [0, N], [19, 20], ...drawn.map((ends) => ends.sort((a, b) => a - b))]) {
      const result = await replayed(BOOK, from, to);
      expectClose(profitsOf(result), replayByHand(from, to), EXACT);
      expect(result).toMatchObject({ profit: sum(profitsOf(result)), explainedShare: 1, notices: [] });
    }
  });

  test("has the profit up to each day as its path, and the lowest as its worst point", async () => {
    const result = await replayed(BOOK, 190, 260);
    const path = Array.from({ length: 71 }, (_, i) => sum(replayByHand(190, 190 + i)));
    expectClose(
      result.path.map(({ profit }) => profit),
      path,
      EXACT,
    );
    expect(worstPoint(result).day).toBe(days[190 + path.indexOf(Math.min(...path))]);
  });

  test("gives a late listing about the move that it would have had, and marks it alone", async () => {
    const result = await replayed(values("HOME", "LATE"), 200, 210);
    expect(result.holdings.map(({ estimated }) => estimated)).toEqual([false, true]);
    expectClose(profitsOf(result)[0], -300, EXACT);
    expectClose(profitsOf(result)[1], 1_000 * (0.7 ** 1.5 - 1), { relative: 0.05 });
    expect(noticeOf(result, "MOVES_ESTIMATED")).toContain("1 of 2 positions");
    expect(result.explainedShare).toBeGreaterThan(0.9);
  });

  test("keeps a listing's own moves from its first close on", async () => {
    const [before, across] = [
      await replayed(values("HOME", "LATE"), 500, 600),
      await replayed(values("HOME", "LATE"), 500, 700),
    ];
    expectClose(1 + across.holdings[1].change, (1 + before.holdings[1].change) * ratio("LATE", 600, 700), EXACT);
  });

  test("lets a suspended share fall with the market, and takes its own closes across the whole gap", async () => {
    const [into, across] = [
      await replayed(values("HOME", "SUSPENDED"), 195, 210),
      await replayed(values("HOME", "SUSPENDED"), 195, 230),
    ];
    expect([into, across].map(({ holdings }) => holdings[1].estimated)).toEqual([true, false]);
    expectClose(1 + into.holdings[1].change, ratio("GEARED", 195, 210), { relative: 0.03 });
    expectClose(1 + across.holdings[1].change, ratio("GEARED", 195, 230), EXACT);
  });

  test("of late listings alone is refused, until a proxy covers the span", async () => {
    await expect(replayed(values("LATE"), 200, 210)).rejects.toMatchObject({ reason: "SPAN_NOT_COVERED" });
    const { profit } = await replayed(values("LATE"), 200, 210, { proxies: ["HOME"] });
    expectClose(profit, 1_000 * (0.7 ** 1.5 - 1), { relative: 0.05 });
  });

  test("says so where the holdings that have data tell nothing of the rest", async () => {
    const result = await replayed([...values("HOME"), { symbol: "STRANGER", value: 20_000 }], 200, 210);
    expect(result.explainedShare).toBeLessThan(0.15);
    expect(result.notices[0]).toMatchObject({
      code: "REPLAY_UNSURE",
      message: expect.stringContaining(formatDay(days[200])),
    });
  });

  test("is refused beyond the data, backwards, and over a weekend", async () => {
    const past = await pastFor(BOOK);
    const reasonOf = (from, to) => replay(past, { from, to }).catch(({ reason }) => reason);
    expect(await reasonOf(days[N - 5], days[N] + 10)).toBe("SPAN_NOT_COVERED");
    expect(await reasonOf(days[0] - 10, days[5])).toBe("SPAN_NOT_COVERED");
    expect(await reasonOf(days[9], days[5])).toBe("EMPTY_RANGE");
    expect(await reasonOf(days[4], days[4] + 2)).toBe("EMPTY_RANGE");
  });
});

test.skipIf(noShared).each([
  ["AUTUMN_2008", "2015-01-01"],
  ["MARCH_2020", "2021-01-01"],
])("on real shares whose past is hidden, the stand-ins of %s are right on average", async (name, listed) => {
  const { date, ...columns } = csvColumns(readShared("data/stocks/us-full-2.csv"));
  const own = Int32Array.from(date, (text) => parseDay(text));
  const firstDay = parseDay(listed);
  const isHidden = (_, i) => i % 3 === 0;
  const whole = Object.entries(columns).map(([symbol, close]) => ({
    symbol,
    kind: "PRICE",
    days: own,
    columns: { close },
  }));
  const series = whole.map((each, i) => (isHidden(each, i) ? rowsOf(each, (_, day) => day >= firstDay) : each));
  const { from, to } = NAMED_SPANS[name];
  const result = await replay(await pastFor(values(...Object.keys(columns)), { series }), { from, to });
  const truth = whole.map(({ columns: { close } }) => 1_000 * (close[own.indexOf(to)] / close[own.indexOf(from)] - 1));
  expectClose(sum(profitsOf(result).filter(isHidden)), sum(truth.filter(isHidden)), { relative: 0.15 });
});

test("the worst day, 10 days and year are those of a search through every span", async () => {
  const worst = await worstPeriods(await pastFor(BOOK), { from: null, confidence: 0.975 });
  const profitsOver = (length) => Array.from({ length: N + 1 - length }, (_, t) => sum(replayByHand(t, t + length)));
  for (const [found, length] of [
    [worst.day, 1],
    [worst.tenDays, 10],
    [worst.year, 250],
  ]) {
    const profits = profitsOver(length);
    const start = profits.indexOf(Math.min(...profits));
    expectClose(found.profit, profits[start], EXACT);
    expect([found.path[0].day, found.path.at(-1).day]).toEqual([days[start], days[start + length]]);
  }
  // 2.5% of 250 days are the worst six and a quarter of the seventh.
  const daily = profitsOver(1);
  const shortfallFrom = (start) => {
    const sorted = daily.slice(start, start + 250).sort((a, b) => a - b);
    return -(sum(sorted.slice(0, 6)) + sorted[6] / 4) / 6.25;
  };
  expectClose(worst.inWorstYear.expectedShortfall, shortfallFrom(days.indexOf(worst.year.path[0].day)), EXACT);
  const highest = Math.max(...Array.from({ length: N - 249 }, (_, start) => shortfallFrom(start)));
  expectClose(worst.inWildestYear.expectedShortfall, highest, EXACT);
});

test("a history under a year has a worst day, and says why it has no worst year", async () => {
  const worst = await worstPeriods(await pastFor(BOOK), { from: days[N - 100], confidence: 0.975 });
  expect(worst).toMatchObject({ day: { explainedShare: 1 }, year: null, inWorstYear: null, inWildestYear: null });
  expect(noticeOf(worst, "SHORT_HISTORY")).toContain("no worst year");
});

describe("a shock", () => {
  test("alone moves prices, exchange rates and yields exactly as given, and nothing else", async () => {
    const moves = [
      { symbol: "AWAY", change: -0.2 },
      { symbol: "EURUSD", change: 0.05 },
      { symbol: "JPYUSD", change: 0.25 },
      { symbol: "Y", basisPoints: 75 },
    ];
    const grown = (symbol) => ({ AWAY: 0.8, EURUSD: 1.05, USDJPY: 0.8 })[symbol] ?? 1;
    expectClose(profitsOf(await shocked(BOOK, moves, false)), profitsByHand(grown, 75), EXACT);
  });

  test("to a cross moves the foreign currency of the book by that much", async () => {
    const cash = [{ currency: "JPY", quantity: 1e6 }];
    const worth = 1e6 / close("USDJPY", N) / close("EURUSD", N);
    for (const spread of [false, true]) {
      const { profit } = await shocked(cash, [{ symbol: "EURJPY", change: 0.25 }], spread, { currency: "EUR" });
      expectClose(profit, -0.2 * worth, EXACT);
    }
  });

  test("may wipe out a share, and says when it touches nothing", async () => {
    const result = await shocked(
      values("HOME"),
      [
        { symbol: "HOME", change: -1 },
        { symbol: "LATE", change: -0.5 },
      ],
      false,
    );
    expectClose(result.profit, -1_000, EXACT);
    expect(noticeOf(result, "MOVE_NOT_HELD")).toContain("LATE");
  });

  test("spreads by the regression of overlapping weeks, whose weights halve in 500 days", async () => {
    const weeks = (symbol) => Array.from({ length: N - 4 }, (_, t) => Math.log(ratio(symbol, t, t + 5)));
    const weighted = weeks("HOME").map((move, t) => move * 2 ** (t / 500));
    const beta = dot(weighted, weeks("GEARED")) / dot(weighted, weeks("HOME"));
    const { holdings } = await shocked(values("GEARED"), [{ symbol: "HOME", change: -0.2 }], true);
    expectClose(holdings[0].change, 0.8 ** beta - 1, { relative: 1e-5 });
  });

  test("finds the planted betas of a late listing, a weekly series and a stranger", async () => {
    const { holdings } = await shocked(
      values("HOME", "LATE", "WEEKLY", "STRANGER"),
      [{ symbol: "HOME", change: -0.2 }],
      true,
    );
    const betas = holdings.map(({ change }) => Math.log1p(change) / Math.log(0.8));
    expectClose(betas.slice(0, 3), [1, 1.5, 1.5], { absolute: 0.06 });
    expectClose(betas[3], 0, { absolute: 0.15 });
  });

  test("to twins that disagree moves each as given, and the rest by their mean", async () => {
    const moves = [
      { symbol: "GEARED", change: -0.3 },
      { symbol: "LATE", change: -0.1 },
    ];
    const result = await shocked(values("GEARED", "LATE", "HOME"), moves, true);
    expectClose(profitsOf(result).slice(0, 2), [-300, -100], EXACT);
    expectClose(profitsOf(result)[2], 1_000 * (Math.sqrt(0.7 * 0.9) ** (1 / 1.5) - 1), { relative: 0.08 });
    expect(noticeOf(result, "MOVES_AT_ODDS")).toContain("GEARED");
  });

  test.each([
    ["BAD_MOVE", [{ symbol: "HOME", change: -20 }]],
    ["BAD_MOVE", [{ symbol: "HOME", basisPoints: 5 }]],
    ["BAD_MOVE", [{ symbol: "Y", change: 0.1 }]],
    ["BAD_MOVE", [{ symbol: "HOME", change: -1 }]],
    ["UNKNOWN_SYMBOL", [{ symbol: "NOTHING", change: 0.1 }]],
    ["MISSING_EXCHANGE_RATE", [{ symbol: "GBPUSD", change: 0.1 }]],
    [
      "CONFLICTING_MOVES",
      [
        { symbol: "EURUSD", change: 0.1 },
        { symbol: "USDEUR", change: 0.1 },
      ],
    ],
    ["EMPTY_LIST", []],
  ])("is refused with %s for %j", (reason, moves) =>
    expect(shocked(BOOK, moves, true)).rejects.toMatchObject({ reason }),
  );
});

describe("always", () => {
  const positions = [...BOOK, ...values("LATE", "SUSPENDED")];
  const tests = async (book, options?) => {
    const past = await pastFor(book, options);
    const worst = await worstPeriods(past, { from: null, confidence: 0.975 });
    const crash = await replay(past, { from: days[190], to: days[215] });
    const shock = await shocked(book, [{ symbol: "HOME", change: -0.2 }], true, options);
    return [crash.profit, shock.profit, worst.day.profit, worst.year.profit, worst.inWildestYear.expectedShortfall];
  };

  test("data after asOf change nothing", async () => {
    const series = all.map((each) => rowsOf(each, (_, day) => day <= days[900]));
    expect(await tests(positions, { asOf: days[900] })).toEqual(await tests(positions, { series }));
    expectClose(profitsOf(await replayed(BOOK, 190, 215, { asOf: days[900] })), replayByHand(190, 215, 900), EXACT);
  });

  test("the order of the positions and one of zero change nothing, and twice the book loses twice as much", async () => {
    const plain = await tests(positions);
    expectClose(await tests([{ symbol: "STRANGER", quantity: 0 }, ...positions.toReversed()]), plain, EXACT);
    expectClose(
      await tests([...positions, ...positions]),
      plain.map((figure) => 2 * figure),
      EXACT,
    );
  });

  test("the work pauses at least once for each series", async () => {
    let pauses = 0;
    const book = await valued(positions);
    const cast = castOf(book, []);
    const past = await pastOf(book, cast, daysOf(book, cast, null), async () => pauses++);
    expect(pauses).toBe(cast.ids.length);
    await replay(past, { from: days[800], to: days[900] });
    expect(pauses).toBeGreaterThan(2 * cast.ids.length);
  });
});

import { describe, expect, test } from "vitest";
import { formatDay } from "../../domain/calendar/day.ts";
import { Random } from "../../domain/numerics/random.ts";
import { api, importCsv } from "../support/api.ts";
import { noticeOf } from "../support/books.ts";
import { expectClose } from "../support/close.ts";
import { priceCsv, pricesFrom, simulatedReturns, weekdays } from "../support/data.ts";
import { plantedMarkets, returnsCsv } from "../support/markets.ts";
import { measurePortfolioRisk } from "../support/networks.ts";
import { portfolioRisk, savePortfolio } from "../support/portfolios.ts";
import { noShared, readShared } from "../support/shared.ts";

// What the first release got wrong, each by both ways to a figure.

const FIGURES = `originDate observations value volatility valueAtRisk expectedShortfall correlation
  holdings { symbol valueAtRiskContribution } notices { code message }`;

const WAYS = {
  measurePortfolioRisk: (positions, settings = {}) => {
    const holdings = positions.map(({ symbol, value, dv01 }) => ({
      symbol,
      weight: value ?? dv01,
      unit: dv01 && "DV01",
    }));
    return measurePortfolioRisk({ holdings, ...settings }, FIGURES);
  },
  "Portfolio.risk": async (positions, settings = {}) =>
    portfolioRisk((await savePortfolio({ positions })).name, settings, FIGURES),
};

const csvOf = (days, closes) =>
  `date,close\n${Array.from(days, (day, t) => `${formatDay(day)},${closes[t]}`).join("\n")}\n`;
const normals = (count, size, seed) => {
  const random = new Random(seed);
  return Array.from({ length: count }, () => size * random.normal());
};

/** Files with the faults of those in `faults/`, and the same files without them. */
function madeUpFiles() {
  const [leader, follower] = plantedMarkets([{}, { follows: [[0, 0, 0.86]] }], { days: 800 }).map(
    ({ returns }) => returns,
  );
  const crash = [-0.034, -0.031, -0.004, -0.045, -0.008];
  const closes = pricesFrom(follower);
  const moved = normals(450, 0.026, 1);
  return {
    dj: priceCsv(pricesFrom(leader)),
    plain: priceCsv(closes),
    split: priceCsv(closes.map((price, t) => (t > 600 ? price / 2 : price))),
    weekly: csvOf(...[weekdays(801), closes].map((column) => column.filter((_, t) => t % 5 === 0))),
    "stale-a": priceCsv(pricesFrom([...leader, ...crash])),
    "stale-b": priceCsv(closes),
    "stale-b-full": priceCsv(pricesFrom([...follower, ...crash])),
    volatile: priceCsv(pricesFrom(simulatedReturns(650, { omega: 1e-4 }))),
    "zero-filled": returnsCsv({ days: weekdays(700), returns: [...new Array(250).fill(0), ...moved] }),
    peg: priceCsv(pricesFrom([...new Array(300).fill(0), ...normals(400, 0.002, 2)])),
  };
}

const made = madeUpFiles();
const SOURCES = { "made-up": (name) => made[name], reference: (name) => readShared(`data/faults/${name}.csv`) };
const kindOf = (name) => (name === "zero-filled" ? { kind: "RETURN" } : {});
const imported = new Map();

function importOnce(key, csv, input) {
  if (!imported.has(key)) imported.set(key, importCsv(csv(), input));
  return imported.get(key);
}

async function indexRisk(symbol, horizon = 1) {
  const selection = "volatility valueAtRiskShare expectedShortfallShare";
  return (await api.request(`{ index(symbol: "${symbol}") { risk(horizon: ${horizon}) { ${selection} } } }`)).index
    .risk;
}

describe.each(Object.keys(WAYS))("%s", (way) => {
  const risk = WAYS[way];

  for (const [source, read] of Object.entries(SOURCES)) {
    describe.skipIf(source === "reference" && noShared)(`on ${source} files`, () => {
      const file = (name) => importOnce(`${source} ${name}`, () => read(name), kindOf(name));
      const book = (values) =>
        Promise.all(Object.entries(values).map(async ([name, value]) => ({ symbol: await file(name), value })));

      test("a long million loses less than a million, and a short one more than the long", async () => {
        const long = await risk(await book({ volatile: 1e6 }), { horizon: 100 });
        const own = await indexRisk(await file("volatile"), 100);
        expectClose(
          [long.valueAtRisk, long.expectedShortfall],
          [1e6 * own.valueAtRiskShare, 1e6 * own.expectedShortfallShare],
          { relative: 0.02 },
        );
        expect(long.expectedShortfall).toBeLessThan(1e6);
        const short = await risk(await book({ volatile: -1e6 }), { horizon: 100 });
        expect(short.valueAtRisk).toBeGreaterThan(1.5e6);
      });

      test("a stale price is named with its last date, and widens the risk", async () => {
        const stale = await risk(await book({ "stale-a": 0.1, "stale-b": 0.9 }));
        const current = await risk(await book({ "stale-a": 0.1, "stale-b-full": 0.9 }));
        const lastDate = read("stale-b").trim().split("\n").at(-1).slice(0, 10);
        expect(noticeOf(stale, "STALE_PRICES")).toContain(`${await file("stale-b")} (${lastDate}`);
        expect(stale.originDate).toBe(current.originDate);
        expectClose(stale.valueAtRisk, current.valueAtRisk, { relative: 0.35 });
      });

      test("an unadjusted split is named, and does not multiply the ES", async () => {
        const [split, clean] = await Promise.all(
          [{ dj: 0.5, split: 0.5 }, { dj: 1 }].map(async (each) => risk(await book(each))),
        );
        expect(noticeOf(split, "LIKELY_SPLIT")).toContain(await file("split"));
        expect(split.expectedShortfall).toBeLessThan(1.6 * clean.expectedShortfall);
      });

      test("a weekly series is named, and correlated over like periods", async () => {
        const mixed = await risk(await book({ dj: 0.5, weekly: 0.5 }));
        expect(noticeOf(mixed, "NOT_DAILY")).toContain(await file("weekly"));
        expectClose(mixed.correlation[0][1], 0.86, { absolute: 0.07 });
        expectClose(mixed.volatility, (await risk(await book({ dj: 1 }))).volatility, { relative: 0.3 });
      });

      test.each([
        ["zero-filled", 0.026],
        ["peg", 0.002],
      ])("%s has the volatility of the days on which it moved", async (name, volatility) => {
        const alone = await risk(await book({ [name]: 1 }));
        const [header, ...rows] = read(name).trim().split("\n");
        const moved = rows.findIndex((row) => row.slice(10) !== rows[0].slice(10));
        const rest = [header, ...rows.slice(name === "peg" ? moved - 1 : moved)].join("\n");
        const symbol = await importOnce(`${source} rest of ${name}`, () => rest, kindOf(name));
        const [clean, own] = await Promise.all([risk([{ symbol, value: 1 }]), indexRisk(symbol)]);
        expectClose([alone.volatility, alone.valueAtRisk], [clean.volatility, clean.valueAtRisk], { relative: 1e-9 });
        // A book blends its tail's two parts as money, and a series as log returns.
        expectClose([alone.volatility, alone.valueAtRisk], [own.volatility, own.valueAtRiskShare], { relative: 2e-3 });
        expect(alone.valueAtRisk).toBeLessThan(4 * volatility);
        // Returns that start with zeros lose them when they are imported.
        if (name === "peg") expect(noticeOf(alone, "FLAT_DAYS_LEFT_OUT")).toBeDefined();
      });
    });
  }

  test("a coin's risk is the same beside a share of weight zero", async () => {
    const days = Array.from({ length: 801 }, (_, t) => weekdays(1, "2018-06-01")[0] + t);
    const symbol = await importOnce("coin", () => csvOf(days, pricesFrom(normals(800, 0.04, 3))));
    const coin = { symbol, value: 500_000 };
    const [alone, beside] = await Promise.all(
      [[coin], [{ symbol: "SPX", value: 0 }, coin]].map((each) => risk(each, { horizon: 20 })),
    );
    expect([beside.valueAtRisk, beside.originDate]).toEqual([alone.valueAtRisk, alone.originDate]);
  });

  test("a yield's risk comes from basis points, through zero, and a long bond loses when it rises", async () => {
    // It rises by 12 basis points on one day in 20, and falls by little otherwise.
    const changes = normals(600, 0.01, 4).map((noise, t) => noise + (t % 20 === 0 ? 0.12 : -0.008));
    const levels = changes.map((_, t) => 0.5 + changes.slice(0, t).reduce((a, b) => a + b, 0));
    expect(levels.at(-1)).toBeLessThan(0);
    const symbol = await importOnce("yield", () => csvOf(weekdays(600), levels), { kind: "LEVEL" });
    const [long, short] = await Promise.all(
      [900, -900].map((dv01) => risk([{ symbol, dv01 }], { method: "HISTORICAL" })),
    );
    expectClose([long.value, long.valueAtRisk, short.valueAtRisk], [0, 900 * 13, 900 * 3], { relative: 0.15 });
    expectClose((await risk([{ symbol, dv01: 900 }])).volatility, 900 * 3, { relative: 0.3 });
  });

  test("a late listing leaves the others their history", async () => {
    const symbol = await importOnce("late", () => priceCsv(pricesFrom(normals(337, 0.02, 5)), "2019-01-02"));
    const [old, both] = await Promise.all(
      [[], [{ symbol, value: 1 }]].map((more) => risk([{ symbol: "SPX", value: 1 }, ...more])),
    );
    expect(both.observations).toBeGreaterThanOrEqual(old.observations);
    expect(noticeOf(both, "HISTORY_FILLED")).toMatch(`${symbol} begins on 2019-01-03`);
  });

  test("a constant series is cash", async () => {
    const cash = { symbol: await importOnce("cash", () => priceCsv(new Array(300).fill(1))), value: 5 };
    const share = { symbol: "SPX", value: 1 };
    const [alone, mixed, without] = await Promise.all([[cash], [cash, share], [share]].map((each) => risk(each)));
    expect([alone.value, alone.valueAtRisk, alone.expectedShortfall]).toEqual([5, 0, 0]);
    expect([mixed.value, mixed.valueAtRisk, mixed.originDate]).toEqual([6, without.valueAtRisk, without.originDate]);
    expect(noticeOf(mixed, "TAKEN_FOR_CASH")).toContain(cash.symbol);
  });
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { parseDay } from "../domain/calendar/day.ts";
import { Random } from "../domain/numerics/random.ts";
import type { Listing } from "../domain/portfolio/resolve.ts";
import type { Series } from "../domain/series/series.ts";

// The books of the portfolio study. They are drawn by a seed or named in full, and never by how they score.

export interface StudyBook {
  readonly name: string;
  readonly group: "long" | "market-neutral" | "sector bet" | "global";
  readonly currency: string;
  readonly positions: readonly { readonly symbol: string; readonly value: number }[];
}

export interface Share {
  readonly symbol: string;
  readonly sector: string;
  readonly file: string;
}

/** Each index's currency. */
const INDICES: Readonly<Record<string, string>> = {
  spx: "USD",
  gsptse: "CAD",
  mxx: "MXN",
  bvsp: "BRL",
  ftse: "GBP",
  gdaxi: "EUR",
  fchi: "EUR",
  jtopi: "ZAR",
  bsesn: "INR",
  hsi: "HKD",
  ssec: "CNY",
  ks11: "KRW",
  n225: "JPY",
  aord: "AUD",
};

const PAIRS = "audusd eurusd gbpusd usdbrl usdcad usdchf usdcny usdhkd usdinr usdjpy usdkrw usdmxn usdzar".split(" ");

const GLOBAL: readonly (readonly [name: string, currency: string, long: string, short?: string])[] = [
  ["Developed, in dollars", "USD", "spx gsptse ftse gdaxi fchi n225 aord hsi"],
  ["Developed, in euros", "EUR", "spx ftse gdaxi fchi n225"],
  ["Emerging, in dollars", "USD", "mxx bvsp jtopi bsesn ssec ks11"],
  ["Asia, in yen", "JPY", "n225 hsi ks11 bsesn aord ssec"],
  ["World, in francs", "CHF", "spx gsptse bvsp ftse gdaxi jtopi hsi n225"],
  ["Europe against America, in pounds", "GBP", "ftse gdaxi fchi", "spx gsptse mxx"],
];

const SECTOR_BETS = [
  ["Information Technology", "Utilities"],
  ["Energy", "Consumer Staples"],
  ["Financials", "Health Care"],
  ["Consumer Discretionary", "Materials"],
  ["Real Estate", "Industrials"],
  ["Health Care", "Energy"],
];

const GROSS = 10_000_000;
const SHARES_IN_BOOK = 20;
const BOOKS_IN_GROUP = 6;

export function readShares(dataDir: string): Share[] {
  return parse<Share>(readFileSync(join(dataDir, "stocks/us-symbols.csv")), { columns: true });
}

function evenly(long: readonly string[], short: readonly string[] = []): StudyBook["positions"] {
  const value = GROSS / (long.length + short.length);
  return [...long.map((symbol) => ({ symbol, value })), ...short.map((symbol) => ({ symbol, value: -value }))];
}

export function studyBooks(shares: readonly Share[]): StudyBook[] {
  const random = new Random(1);
  const draw = (count: number, sector?: string) => {
    const left = shares.filter((share) => !sector || share.sector === sector).map(({ symbol }) => symbol);
    return Array.from({ length: count }, () => left.splice(random.integer(left.length), 1)[0]);
  };
  const half = SHARES_IN_BOOK / 2;
  const drawn = (group: "long" | "market-neutral", longs: number) =>
    Array.from({ length: BOOKS_IN_GROUP }, (_, i): StudyBook => {
      const symbols = draw(SHARES_IN_BOOK);
      const positions = evenly(symbols.slice(0, longs), symbols.slice(longs));
      return { name: `${group === "long" ? "Long" : "Neutral"} ${i + 1}`, group, currency: "USD", positions };
    });
  const indices = (names = "") =>
    names
      .toUpperCase()
      .split(" ")
      .filter(Boolean)
      .map((name) => `^${name}`);
  return [
    ...drawn("long", SHARES_IN_BOOK),
    ...drawn("market-neutral", half),
    ...SECTOR_BETS.map(([long, short]): StudyBook => {
      const positions = evenly(draw(half, long), draw(half, short));
      return { name: `${long} against ${short}`, group: "sector bet", currency: "USD", positions };
    }),
    ...GLOBAL.map(([name, currency, long, short]): StudyBook => {
      return { name, group: "global", currency, positions: evenly(indices(long), indices(short)) };
    }),
  ];
}

/** Some columns of a CSV file as a series of prices, without the rows that lack a close. */
function seriesFrom(symbol: string, rows: readonly Record<string, string>[], headers: Record<string, string>): Series {
  const kept = rows.filter((row) => row[headers.close] !== "");
  const columns = Object.entries(headers).map(([name, header]) => [
    name,
    Float64Array.from(kept, (row) => Number(row[header])),
  ]);
  const days = Int32Array.from(kept, ({ date }) => parseDay(date));
  return { symbol, kind: "PRICE", days, columns: Object.fromEntries(columns) };
}

const readRows = (path: string) => parse<Record<string, string>>(readFileSync(path), { columns: true });

/** The closes of some of the shares. */
export function readShareSeries(dataDir: string, shares: readonly Share[]): Series[] {
  return [...new Set(shares.map(({ file }) => file))].flatMap((name) => {
    const rows = readRows(join(dataDir, "stocks", name));
    return shares.filter(({ file }) => file === name).map(({ symbol }) => seriesFrom(symbol, rows, { close: symbol }));
  });
}

/** Every series that the books read, and what matches their positions with them. */
export function readMarkets(dataDir: string, shares: readonly Share[]) {
  const indices = Object.keys(INDICES).map((name) =>
    seriesFrom(`^${name.toUpperCase()}`, readRows(join(dataDir, `daily/${name}.csv`)), {
      high: "high",
      low: "low",
      close: "close",
    }),
  );
  const pairs = PAIRS.map((name) =>
    seriesFrom(name.toUpperCase(), readRows(join(dataDir, `fx/${name}.csv`)), { close: "close" }),
  );
  const listings = new Map<string, Listing>([
    ...shares.map(({ symbol }) => [symbol, { kind: "PRICE", currency: "USD" }] as const),
    ...Object.values(INDICES).map((currency, i) => [indices[i].symbol, { kind: "PRICE", currency }] as const),
  ]);
  const rates = pairs.map(({ symbol }) => ({ symbol, pair: symbol }));
  return { series: [...readShareSeries(dataDir, shares), ...indices, ...pairs], listings, rates };
}

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import type { Client } from "../cli/client.ts";
import { toCsv } from "../domain/csv.ts";

export interface Shares {
  readonly dates: readonly string[];
  /** Adjusted closes on each of `dates`. */
  readonly shares: readonly { readonly symbol: string; readonly sector: string; readonly closes: readonly number[] }[];
}

/** The 300 US shares of the data folder that have every day from 2005 on. */
export function readShares(dataDir: string): Shares {
  const read = (name: string): string[][] => parse(readFileSync(join(dataDir, "stocks", name), "utf8"));
  const sectors = new Map(read("us-symbols.csv").map(([symbol, , sector]) => [symbol, sector]));
  const tables = [1, 2, 3].map((part) => read(`us-full-${part}.csv`));
  return {
    dates: tables[0].slice(1).map(([date]) => date),
    shares: tables.flatMap(([[, ...symbols], ...rows]) =>
      symbols.map((symbol, i) => ({
        symbol,
        sector: sectors.get(symbol) ?? "",
        closes: rows.map((row) => Number(row[i + 1])),
      })),
    ),
  };
}

export async function importCloses(
  client: Client,
  symbol: string,
  dates: readonly string[],
  closes: readonly number[],
) {
  const csv = toCsv([["date", "close"], ...dates.map((date, t) => [date, closes[t]])]);
  await client.request("mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }", {
    input: { symbol, csv, kind: "PRICE" },
  });
}

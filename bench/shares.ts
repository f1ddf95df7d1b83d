import type { Client } from "../cli/client.ts";
import { formatDay } from "../domain/calendar/day.ts";
import { toCsv } from "../domain/csv.ts";
import type { Series } from "../domain/series/series.ts";

export async function importShare(client: Client, { symbol, days, columns }: Series): Promise<void> {
  const csv = toCsv([["date", "close"], ...Array.from(days, (day, t) => [formatDay(day), columns.close?.[t]])]);
  const mutation = "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }";
  await client.request(mutation, { input: { symbol, csv, currency: "USD" } });
}

export async function saveBook(client: Client, name: string, shares: readonly Series[]): Promise<string> {
  const positions = shares.map(({ symbol }, i) => ({ symbol, quantity: i % 5 === 4 ? -500 : 1_000 }));
  const mutation = "mutation ($input: SavePortfolioInput!) { savePortfolio(input: $input) { name } }";
  await client.request(mutation, { input: { name, currency: "USD", positions, effectiveFrom: "2023-01-03" } });
  return name;
}

import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { type IndexDetails, symbolsEverUsed } from "../../db/queries/series.ts";
import { SIMULATED_IMPLIED, SIMULATED_MARKETS } from "../../domain/series/simulated-markets.ts";
import type { Context } from "../context.ts";
import { importFile, storeSeries } from "./imports.ts";
import { saveLimit } from "./limits/limits.ts";
import { findPortfolio } from "./portfolio/portfolios.ts";
import { savePortfolio } from "./portfolio/save.ts";
import { SAMPLE_BOOK, SAMPLE_LIMITS } from "./sample-book.ts";

export const SAMPLE_FILE = join(
  dirname(createRequire(import.meta.url).resolve("vega-datasets")),
  "../data/sp500-2000.csv",
);

const SIMULATED = new Map<string, IndexDetails>([
  ...SIMULATED_MARKETS.map(({ symbol, city, exchange }): [string, IndexDetails] => [
    symbol,
    {
      name: `Simulated ${city} market`,
      exchange,
      impliedVolatility: symbol === SIMULATED_IMPLIED.of ? SIMULATED_IMPLIED.symbol : null,
    },
  ]),
  [SIMULATED_IMPLIED.symbol, { name: `Simulated implied volatility of ${SIMULATED_IMPLIED.of}`, exchange: "XNYS" }],
]);

/**
 * Loads the real S&P 500 of `vega-datasets` and the simulated markets, but none that is stored or was deleted. A store
 * that has never had any of them gets a portfolio too, so that comes only once.
 */
export async function loadSampleData(context: Context): Promise<void> {
  const used = await symbolsEverUsed(context.store.db, ["SPX", ...SIMULATED.keys()]);
  if (!used.has("SPX")) {
    await importFile(context, await readFile(SAMPLE_FILE), {
      symbol: "SPX",
      name: "S&P 500",
      exchange: "XNYS",
      currency: "USD",
    });
  }
  if ([...SIMULATED.keys()].every((symbol) => used.has(symbol))) return;
  const markets = await context.functions.call("simulateMarkets", {});
  await storeSeries(
    context,
    markets.filter(({ symbol }) => !used.has(symbol)),
    { details: (symbol) => ({ ...SIMULATED.get(symbol), simulated: true }) },
  );
  if (used.size > 0 || (await findPortfolio(context, SAMPLE_BOOK.name))) return;
  await savePortfolio(context, SAMPLE_BOOK);
  for (const limit of SAMPLE_LIMITS) await saveLimit(context, limit);
}

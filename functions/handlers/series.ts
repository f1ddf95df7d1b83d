import { type GivenColumns, readColumns } from "../../domain/ingest/columns.ts";
import type { ReadLimits, ReadOptions } from "../../domain/ingest/options.ts";
import { readMarketData } from "../../domain/ingest/read.ts";
import type { ReadPositionsOptions } from "../../domain/portfolio/file/options.ts";
import { readPositions } from "../../domain/portfolio/file/read.ts";
import { simulateMarkets } from "../../domain/series/simulated-markets.ts";

export const seriesHandlers = {
  readFile: ({ bytes, options }: { bytes: Uint8Array; options: ReadOptions }) => readMarketData(bytes, options),
  readColumns: ({ symbol, given, limits }: { symbol: string; given: GivenColumns; limits: ReadLimits }) =>
    readColumns(symbol, given, limits),
  readPositions: ({ bytes, options }: { bytes: Uint8Array; options: ReadPositionsOptions }) =>
    readPositions(bytes, options),
  simulateMarkets: (_input: object) => simulateMarkets(),
};

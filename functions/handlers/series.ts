import type { ReadOptions } from "../../domain/ingest/options.ts";
import { readMarketData } from "../../domain/ingest/read.ts";
import type { ReadPositionsOptions } from "../../domain/portfolio/file/options.ts";
import { readPositions } from "../../domain/portfolio/file/read.ts";
import { simulateMarkets } from "../../domain/series/simulated-markets.ts";

export const seriesHandlers = {
  readFile: ({ bytes, options }: { bytes: Uint8Array; options: ReadOptions }) => readMarketData(bytes, options),
  readPositions: ({ bytes, options }: { bytes: Uint8Array; options: ReadPositionsOptions }) =>
    readPositions(bytes, options),
  simulateMarkets: (_input: object) => simulateMarkets(),
};

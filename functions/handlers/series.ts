import { type ReadOptions, readMarketData } from "../../domain/ingest/read.ts";

export const seriesHandlers = {
  readFile: ({ bytes, options }: { bytes: Uint8Array; options: ReadOptions }) => readMarketData(bytes, options),
};

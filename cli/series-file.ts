import { builtInExchange } from "../domain/calendar/exchanges.ts";
import { DomainError } from "../domain/errors.ts";
import type { ReadResult } from "../domain/ingest/read.ts";
import type { FileFlags } from "./file-options.ts";
import { readInput } from "./files.ts";

/** Reads market data for a command that needs no server, within the limits that a server here would have. */
export async function readSeriesFile(file: string, flags: FileFlags): Promise<ReadResult> {
  const [{ readConfig }, { readMarketData }] = await Promise.all([
    import("../api/config.ts"),
    import("../domain/ingest/read.ts"),
  ]);
  const exchange = flags.exchange === undefined ? null : builtInExchange(flags.exchange.toUpperCase());
  if (flags.exchange !== undefined && !exchange) {
    throw new DomainError(
      "UNKNOWN_EXCHANGE",
      `There is no built-in exchange ${flags.exchange}. Give --time-zone and --hours.`,
    );
  }
  const fileName = file === "-" ? "stdin" : file;
  const { limits } = readConfig(process.env);
  return readMarketData(await readInput(file), { ...flags, exchange, fileName, limits });
}

import { BAR_STAMPS, DATE_ORDERS, DECIMAL_MARKS, type FileOptions } from "../domain/ingest/options.ts";
import { SERIES_KINDS } from "../domain/series/series.ts";
import type { Command } from "./command.ts";
import { oneOf } from "./enum-options.ts";
import { numberValue } from "./options.ts";

export interface FileFlags extends FileOptions {
  readonly exchange?: string;
}

/** Adds the flags of the reader, which `import` and `risk` share. */
export function withFileOptions(command: Command): Command {
  return command
    .option("--symbol <symbol>", "names the series, or picks one from a file of many")
    .option("--kind <kind>", `what the values are: ${SERIES_KINDS.join(", ")}`, oneOf(SERIES_KINDS))
    .option("--value-column <column>", "the header or position of the values")
    .option("--date-column <column>", "the header or position of the dates")
    .option("--symbol-column <column>", "the header or position of the symbols")
    .option("--date-order <order>", "how to read 03/04/05: DMY, MDY or YMD", oneOf(DATE_ORDERS))
    .option("--decimal-mark <mark>", "POINT for 1,234.5 or COMMA for 1.234,5", oneOf(DECIMAL_MARKS))
    .option("--encoding <name>", "such as windows-1250")
    .option("--sheet <name>", "the sheet of a workbook")
    .option("--exchange <code>", "market identifier code, such as XNYS")
    .option("--time-zone <zone>", "the zone of the file's times, such as UTC")
    .option("--hours <from-to>", "intraday: the hours that count, such as 09:30-16:00")
    .option("--sampling-minutes <minutes>", "intraday: the length of a return (default: 5)", numberValue)
    .option("--bar-stamp <end>", "intraday: whether a time is the START or END of its bar", oneOf(BAR_STAMPS));
}

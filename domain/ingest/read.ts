import { parse } from "csv-parse/sync";
import { parseDay } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import type { ColumnName, Series, SeriesKind } from "../series/series.ts";

export interface ReadOptions {
  readonly symbol?: string | null;
  readonly kind?: SeriesKind | null;
  readonly valueColumn?: string | null;
}

export interface ReadResult {
  readonly series: readonly Series[];
  readonly rowsRead: number;
  readonly rowsKept: number;
  readonly notices: readonly Notice[];
}

const HEADERS: Record<string, ColumnName> = {
  open: "open",
  high: "high",
  low: "low",
  close: "close",
  return: "logReturn",
  rv: "realizedVariance",
  bv: "bipowerVariation",
};

/** Reads a comma-separated file with a header row and ascending ISO dates in its first column. */
export async function readMarketData(bytes: Uint8Array, options: ReadOptions): Promise<ReadResult> {
  const { symbol, valueColumn } = options;
  const kind = options.kind ?? "PRICE";
  if (!symbol) throw new DomainError("MISSING_SYMBOL", "The file does not name its symbol. Give `symbol`.");
  const [header = [], ...rows]: string[][] = parse(new TextDecoder().decode(bytes), { skip_empty_lines: true });
  const days = Int32Array.from(rows, (row) => parseDay(row[0]));
  if (days.some((day, i) => i > 0 && day <= days[i - 1])) throw new DomainError("BAD_DATE", "Dates must ascend.");
  const valueName = kind.endsWith("RETURN") ? "logReturn" : "close";
  const columns: Series["columns"] = {};
  header.forEach((title, i) => {
    const name = title === valueColumn ? valueName : HEADERS[title.toLowerCase()];
    const unit = name === "logReturn" && kind === "PERCENT_RETURN" ? 100 : 1;
    if (name) columns[name] = Float64Array.from(rows, (row) => Number.parseFloat(row[i]) / unit);
  });
  if (rows.length === 0 || !(columns[valueName] ?? columns.realizedVariance)) {
    throw new DomainError("NO_VALUE_COLUMN", "The file has no values that can be recognised. Give `valueColumn`.");
  }
  return { series: [{ symbol, kind, days, columns }], rowsRead: rows.length, rowsKept: rows.length, notices: [] };
}

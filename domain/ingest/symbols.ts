import { checkLimit } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { checkSymbol, MAX_SYMBOL_LENGTH } from "../series/series.ts";
import { cellAt, faultAt, folded, quoted, westernised } from "./grid.ts";
import type { Group, Layout } from "./layout.ts";
import type { SettledTable } from "./observations.ts";
import { option, type ReadOptions } from "./options.ts";

/** Where in a file one series lies. */
export interface Part {
  /** What the file calls it. */
  readonly name?: string;
  readonly table: SettledTable;
  readonly group: Group;
  readonly positions: readonly number[];
}

export function partsOf(table: SettledTable, { groups, symbolColumn }: Layout): Part[] {
  if (symbolColumn === undefined) {
    const positions = [...table.rows.keys()];
    return groups.map((group) => ({ name: group.name, table, group, positions }));
  }
  // Spellings that differ only in case or width are one symbol, under the first of them.
  const bySymbol = new Map<string, Pick<Part, "name"> & { positions: number[] }>();
  // A spreadsheet drops the zeros in front of China's codes of six digits.
  const digits = /^(stkcd|indexcd)$/i.test(table.titles?.[symbolColumn] ?? "") ? 6 : 0;
  table.rows.forEach((row, i) => {
    // An export puts an apostrophe before what a spreadsheet would run.
    const written = westernised(String(cellAt(row, symbolColumn))).replace(/^'(?=[=+@-])/, "");
    // pandas writes a code as 10107.0 once its column has had a gap.
    const name = written.replace(/^(\d+)\.0$/, "$1").padStart(digits, "0");
    if (written === "")
      throw faultAt(row, "MISSING_SYMBOL", `the symbol in column ${symbolColumn + 1} is empty. Fill it in.`);
    const own = bySymbol.get(name.toUpperCase());
    if (own) own.positions.push(i);
    else bySymbol.set(name.toUpperCase(), { name, positions: [i] });
  });
  return groups.flatMap((group) => [...bySymbol.values()].map((own) => ({ ...own, table, group })));
}

/** Names the symbols that differ only in punctuation, which may be one that was mistyped. */
export function lookalikeNotices(symbols: readonly string[]): Notice[] {
  const letters = symbols.map((symbol) => folded(symbol).replace(/[^\p{L}\p{N}]/gu, ""));
  const alike = symbols.filter((_, i) => letters.indexOf(letters[i]) !== letters.lastIndexOf(letters[i]));
  const message = `These symbols look alike, and were read as separate series: ${listOfSymbols(alike)}.`;
  return alike.length > 0 ? [{ code: "SIMILAR_SYMBOLS", message }] : [];
}

export const DATA_EXTENSIONS =
  /(\.(csv|tsv|txt|tab|dat|prn|json|jsonl|ndjson|xlsx|xlsm|xls|parquet|parq|pq|snappy|zip|gz|gzip))+$/i;

/** "data/spx.csv" gives SPX, and "Gold Futures Historical Data (1).csv" gives GOLD FUTURES. */
export function symbolOfFile(fileName: string): string | undefined {
  const stem = (fileName.slice(-255).split(/[\\/]/).at(-1) ?? "")
    .replace(DATA_EXTENSIONS, "")
    .replace(/( Historical Data)?( \(\d+\))?$/, "");
  // A browser calls a file without a name "blob".
  return ["", "-", "blob"].includes(stem)
    ? undefined
    : stem.toUpperCase().slice(0, MAX_SYMBOL_LENGTH).trim() || undefined;
}

export function listOfSymbols(names: readonly string[]): string {
  return names.slice(0, 12).map(quoted).join(", ") + (names.length > 12 ? ` and ${names.length - 12} more` : "");
}

/** The parts to read, each under its symbol. */
export function nameParts(parts: readonly Part[], { symbol, fileName, limits }: ReadOptions): Map<string, Part> {
  if (parts.length === 1) {
    const [{ name, table }] = parts;
    // A header such as "Kurswert" describes the column, where VXNCLS names the series.
    const isWord = name !== undefined && /\p{Ll}/u.test(name) && table.titles?.some((title) => title.includes(name));
    const chosen = symbol ?? (isWord ? undefined : name) ?? symbolOfFile(fileName ?? "") ?? name;
    if (chosen === undefined)
      throw new DomainError("MISSING_SYMBOL", `The file does not name its series. Give ${option("symbol")}.`);
    return new Map([[checkSymbol(chosen), parts[0]]]);
  }
  const names = parts.map(({ name }) => name ?? "");
  if (names.includes("") || new Set(names).size < names.length) {
    throw new DomainError(
      "DUPLICATE_COLUMN",
      `The file has ${parts.length} series, but not a name of its own for each: ${listOfSymbols(names)}. ` +
        `Name them in the header, or give the position of one as ${option("valueColumn")}.`,
    );
  }
  if (symbol == null) {
    checkLimit("The number of symbols in the file", parts.length, limits.symbols);
    return new Map(parts.map((part, i) => [checkSymbol(names[i]), part]));
  }
  const loose = (name: string) => name.toUpperCase().replace(/^[.^]/, "");
  const matches = names.includes(symbol)
    ? [parts[names.indexOf(symbol)]]
    : parts.filter((_, i) => loose(names[i]) === loose(symbol));
  if (matches.length === 1) return new Map([[symbol, matches[0]]]);
  throw new DomainError(
    "SYMBOL_NOT_IN_FILE",
    `The file has ${parts.length} series, and ${quoted(symbol)} is none of them: ${listOfSymbols(names)}. ` +
      `Give one as ${option("symbol")}, leave that out to read all, or choose a ${option("valueColumn")}.`,
  );
}

import { checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { readWrittenDate } from "./date-text.ts";
import { type Cell, type Grid, isBlank, maxCells } from "./grid.ts";
import type { ReadLimits } from "./options.ts";

type Fields = Readonly<Record<string, unknown>>;
/** A header, then rows. */
type Table = readonly (readonly unknown[])[];

const MAX_DEPTH = 8;

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);
const isPlain = (value: unknown) => typeof value !== "object" || value === null;
const isKeyedByDate = (value: unknown): value is Fields =>
  isFields(value) && readWrittenDate(Object.keys(value)[0] ?? "") !== null;
const fieldsAt = (value: unknown): Fields => (isList(value) ? fieldsAt(value[0]) : isFields(value) ? value : {});

function cellOf(value: unknown): Cell {
  if (typeof value === "number") return value;
  return value == null ? "" : isPlain(value) ? String(value).trim() : "(nested)";
}

/** Finds the table in the shapes that pandas, Yahoo, FRED and most web services write. */
class TableFinder {
  readonly #maxCells: number;
  timeZone?: string;

  constructor(limits: ReadLimits) {
    this.#maxCells = maxCells(limits);
  }

  find(value: unknown, depth = 0): Table {
    if (depth > MAX_DEPTH) return [];
    if (isList(value)) {
      if (value.every(isList)) return value;
      const inner = value.length === 1 ? this.find(value[0], depth + 1) : [];
      return inner.length > 1 ? inner : value.every(isFields) ? this.#ofRecords(value) : [];
    }
    if (!isFields(value)) return [];
    const { columns = value.column_names ?? value.fields, index, data } = value;
    if (isList(columns) && isList(data) && data.every(isList)) {
      const header = columns.map((title) => (isList(title) ? title.join(" ") : title));
      return isList(index) ? [["", ...header], ...data.map((row, i) => [index[i], ...row])] : [header, ...data];
    }
    if (isList(value.timestamp) && isFields(value.indicators)) return this.#ofYahooChart(value, value.indicators);
    const entries = Object.entries(value);
    if (isKeyedByDate(value) && !isList(entries[0][1])) {
      return this.#ofRecords(entries.map(([date, row]) => (isFields(row) ? { date, ...row } : { date, value: row })));
    }
    return this.#ofColumns(entries) ?? this.#ofChildren(entries, depth);
  }

  #ofRecords(records: readonly Fields[]): Table {
    const titles = new Set<string>();
    for (const record of records) for (const title in record) titles.add(title);
    checkLimit("The number of cells", titles.size * records.length, this.#maxCells);
    const header = [...titles];
    return [
      header,
      ...records.map((record) => header.map((title) => (Object.hasOwn(record, title) ? record[title] : null))),
    ];
  }

  #ofYahooChart({ timestamp, meta }: Fields, { quote, adjclose }: Fields): Table {
    const { symbol, exchangeTimezoneName } = fieldsAt(meta);
    if (typeof exchangeTimezoneName === "string") this.timeZone = exchangeTimezoneName;
    const table = this.#ofColumns(Object.entries({ timestamp, ...fieldsAt(quote), ...fieldsAt(adjclose) })) ?? [];
    return symbol ? table.map((row, i) => [...row, i === 0 ? "symbol" : symbol]) : table;
  }

  /** Each column a list, or an object keyed by date or by row number. */
  #ofColumns(entries: readonly [string, unknown][]): Table | null {
    const lists = entries.filter(([, value]) => isList(value) && value.length > 0 && value.every(isPlain)) as [
      string,
      unknown[],
    ][];
    if (lists.length >= 2) {
      const uneven = lists.find(([, list]) => list.length !== lists[0][1].length);
      if (uneven) throw new DomainError("BAD_JSON", `The lists "${lists[0][0]}" and "${uneven[0]}" differ in length.`);
      return [lists.map(([title]) => title), ...lists[0][1].map((_, i) => lists.map(([, list]) => list[i]))];
    }
    const isColumn = (value: unknown) =>
      isFields(value) && (isKeyedByDate(value) || "0" in value) && Object.values(value).every(isPlain);
    const columns = entries.filter(([, value]) => isColumn(value)) as [string, Fields][];
    if (columns.length === 0) return null;
    const keys = [...new Set(columns.flatMap(([, column]) => Object.keys(column)))];
    checkLimit("The number of cells", keys.length * columns.length, this.#maxCells);
    return [
      ["", ...columns.map(([title]) => title)],
      ...keys.map((key) => [key, ...columns.map(([, column]) => column[key])]),
    ];
  }

  /** The largest table further down, or all of them as one where they are alike, each under its symbol. */
  #ofChildren(entries: readonly [string, unknown][], depth: number): Table {
    const tables = entries
      .map(([key, value]) => ({ key, table: this.find(value, depth + 1) }))
      .filter(({ table }) => table.length > 1)
      .sort((a, b) => b.table.length - a.table.length);
    const header = tables[0]?.table[0] ?? [];
    const titles = (row: readonly unknown[]) => row.map(cellOf).sort().join();
    if (tables.length < 2 || !tables.every(({ table }) => titles(table[0]) === titles(header)))
      return tables[0]?.table ?? [];
    const rowsOf = ({ key, table: [own, ...rows] }: (typeof tables)[number]) =>
      rows.map((row) => [key, ...header.map((title) => row[own.indexOf(title)])]);
    return [["symbol", ...header], ...tables.flatMap(rowsOf)];
  }
}

function parseJson(text: string): unknown {
  // Python writes NaN, which JSON lacks.
  const strict = text.includes("NaN") ? text.replace(/(?<=[:,[]\s{0,40})NaN(?=\s{0,40}[,\]}])/g, "null") : text;
  try {
    return JSON.parse(strict);
  } catch (error) {
    try {
      return strict
        .split(/[\r\n]+/)
        .filter((line) => line.trim() !== "")
        .map((line) => JSON.parse(line));
    } catch {
      throw new DomainError("BAD_JSON", `The file is not valid JSON: ${(error as Error).message.slice(0, 200)}.`);
    }
  }
}

/** JSON, or one JSON value a line. A `line` here is a row of the table found, of which the header is the first. */
export function readJson(text: string, limits: ReadLimits): Grid {
  const finder = new TableFinder(limits);
  const table = finder.find(parseJson(text));
  checkLimit("The number of rows", table.length, maxCells(limits) / 2);
  const rows = table.map((row, i) => ({ line: i + 1, cells: row.map(cellOf) }));
  return { rows: rows.filter((row) => !isBlank(row)), timeZone: finder.timeZone };
}

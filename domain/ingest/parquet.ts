import type { Compressors, FileMetaData, SchemaElement } from "hyparquet";
import { checkTimeZone } from "../calendar/time-zones.ts";
import { checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { type Cell, type Grid, isBlank, maxCells } from "./grid.ts";
import type { ReadLimits } from "./options.ts";

/** What pandas calls an index without a name. */
const UNNAMED_INDEX = /^__index_level_\d+__$/;
const UNPACKED = "The unpacked size of the file in bytes";

/** 101.1 as it was typed, and not as 101.0999984741211. */
function fromSinglePrecision(value: number): number {
  const roundings = [6, 7, 8].map((digits) => Number(value.toPrecision(digits)));
  return roundings.find((rounded) => Math.fround(rounded) === value) ?? value;
}

function cellOf(value: unknown, { type, converted_type, logical_type }: SchemaElement): Cell {
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) return "";
    const isInstant = logical_type?.type === "TIMESTAMP" && logical_type.isAdjustedToUTC;
    return isInstant ? value.toISOString() : value.toISOString().slice(0, 19).replace("T00:00:00", "");
  }
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "number") return value == null ? "" : typeof value === "object" ? "(nested)" : `${value}`.trim();
  if (Number.isNaN(value)) return "";
  if (converted_type === "DECIMAL") return Number(value.toPrecision(15));
  return type === "FLOAT" ? fromSinglePrecision(value) : value;
}

/** Parquet holds instants in UTC, and pandas notes beside them the zone that they were in. */
function zoneOf({ key_value_metadata }: FileMetaData): string | undefined {
  const note = key_value_metadata?.find(({ key }) => key === "pandas")?.value ?? "";
  const zone = /"timezone":\s*"(\w+\/[\w/+-]+)"/.exec(note)?.[1];
  return zone && checkTimeZone(zone);
}

/** The codecs, held to the limit page by page, since a file may understate its size. */
function bounded(codecs: Compressors, limit: number): Compressors {
  let size = 0;
  const entries = Object.entries(codecs).map(([name, decompress]) => [
    name,
    (page: Uint8Array, length: number) => {
      size += length;
      checkLimit(`${UNPACKED}, so far,`, size, limit);
      return decompress(page, length);
    },
  ]);
  return Object.fromEntries(entries);
}

/** A `line` here is a row of the table, of which the header is the first. */
export async function readParquet(bytes: Uint8Array, limits: ReadLimits): Promise<Grid> {
  // Loaded on demand: the codecs compile WebAssembly and build tables.
  const [{ parquetMetadata, parquetReadObjects, parquetSchema }, { compressors }] = await Promise.all([
    import("hyparquet"),
    import("hyparquet-compressors"),
  ]);
  try {
    const file = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(file);
    const chunks = metadata.row_groups.flatMap(({ columns }) => columns);
    const cells = chunks.reduce((total, { meta_data }) => total + Number(meta_data?.num_values ?? 0), 0);
    checkLimit("The number of cells", cells, maxCells(limits));
    checkLimit("The number of rows", Number(metadata.num_rows), maxCells(limits) / 2);
    const records = await parquetReadObjects({ file, metadata, compressors: bounded(compressors, limits.uploadBytes) });
    const isRowNumber = ({ name, type, logical_type }: SchemaElement) =>
      UNNAMED_INDEX.test(name) && type === "INT64" && !logical_type;
    const columns = parquetSchema(metadata)
      .children.map(({ element }) => element)
      .filter((column) => !isRowNumber(column));
    const table = [
      columns.map(({ name }) => (UNNAMED_INDEX.test(name) ? "" : name.trim())),
      ...records.map((record) => columns.map((column) => cellOf(record[column.name], column))),
    ];
    const rows = table.map((row, i) => ({ line: i + 1, cells: row }));
    return { rows: rows.filter((row) => !isBlank(row)), timeZone: zoneOf(metadata) };
  } catch (error) {
    if (error instanceof DomainError) throw error;
    throw new DomainError("BAD_PARQUET", "The Parquet file is damaged, cut short or encrypted. Write it again.");
  }
}

import { DomainError, type Notice } from "../errors.ts";
import { readDelimited } from "./delimited.ts";
import type { Grid } from "./grid.ts";
import { readJson } from "./json.ts";
import { option, type ReadOptions } from "./options.ts";
import { decodeText } from "./text.ts";

/** Around text that was copied from a README. */
const CODE_FENCE = /^```\w*$/gm;

const unsupported = (what: string, remedy = "Save it as CSV or .xlsx.") =>
  new DomainError("UNSUPPORTED_FORMAT", `The file is ${what}. ${remedy}`);

const startsWith = (bytes: Uint8Array, ...start: number[]) => start.every((byte, i) => bytes[i] === byte);

async function readUnpacked(bytes: Uint8Array, options: ReadOptions, notices: Notice[]): Promise<Grid> {
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) throw unsupported("an old .xls workbook, or one with a password");
  if (options.sheet != null)
    throw new DomainError("NOT_A_WORKBOOK", `${option("sheet")} applies only to an .xlsx file.`);
  if (startsWith(bytes, 0x50, 0x41, 0x52, 0x31))
    return (await import("./parquet.ts")).readParquet(bytes, options.limits);
  // Old DOS programs end a file with Ctrl-Z.
  const text = decodeText(bytes, options.encoding, notices)
    .replace(/^\ufeff+|\cZ$/g, "")
    .replace(CODE_FENCE, "");
  const head = text.slice(0, 2_000).trimStart();
  if (text.includes("\0") || head.startsWith("%PDF")) throw unsupported("not text, JSON, Parquet or a workbook");
  if (/^<(!doctype|html|\?xml|head|body|table)/i.test(head)) {
    throw unsupported("a web page or XML, as a failed download leaves", "Download it again, as CSV.");
  }
  return /^(\/\/.*\s*)?(\{\s*["}]|\[\s*[[{\]"\d])/.test(head)
    ? readJson(text, options.limits)
    : readDelimited(text, options);
}

/** Tells the format from the bytes, never from the file's name. */
export async function readGrid(bytes: Uint8Array, options: ReadOptions, notices: Notice[]): Promise<Grid> {
  const limit = options.limits.uploadBytes;
  const isGzip = startsWith(bytes, 0x1f, 0x8b);
  if (!isGzip && !startsWith(bytes, 0x50, 0x4b, 3, 4)) return readUnpacked(bytes, options, notices);
  // Loaded only for the files that need them, since a command waits for every module.
  const { gunzip, unzip } = await import("./unpack.ts");
  if (isGzip) return readUnpacked(gunzip(bytes, limit), options, notices);
  const files = unzip(bytes, limit);
  if (files.has("xl/workbook.xml")) return (await import("./workbook.ts")).readWorkbook(files, options, notices);
  const data = [...files].filter(
    ([name]) => /\.(csv|tsv|txt|json|parquet)$/i.test(name) && !name.startsWith("__MACOSX/"),
  );
  const tables = data.length > 1 ? data.filter(([name]) => !/readme/i.test(name)) : data;
  if (tables.length === 1) return readUnpacked(tables[0][1], options, notices);
  if (tables.length === 0) throw unsupported("an archive or a document without a CSV file or an .xlsx sheet");
  throw unsupported(`an archive of ${tables.length} data files`, "Unpack it, and import those.");
}

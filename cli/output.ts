import { type CsvCell, toCsv } from "../domain/csv.ts";
import { percent } from "../domain/report/words.ts";
import type { OutputFlags } from "./options.ts";

/** Users' text, without the control characters that a terminal would act on. */
export function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "\uFFFD");
}

export function formatNumber(value: number): string {
  if (Number.isInteger(value)) return String(value);
  const size = Math.abs(value);
  return size < 1e-4 ? value.toExponential(3) : size >= 1e4 ? value.toFixed(2) : value.toPrecision(5);
}

export { percent };

/** Aligned columns; the first row is the header. Columns of numbers, and all from `rightFrom`, are set to the right. */
export function table(rows: readonly (readonly CsvCell[])[], rightFrom = Infinity): string {
  const texts = rows.map((row) =>
    row.map((cell) =>
      cell == null ? "-" : typeof cell === "number" ? formatNumber(cell) : plain(String(cell)).replaceAll("\n", " "),
    ),
  );
  const columns = rows[0].map((_, i) => ({
    width: texts.reduce((most, row) => Math.max(most, row[i]?.length ?? 0), 0),
    right: i >= rightFrom || rows.some((row) => typeof row[i] === "number"),
  }));
  const pad = (text: string, i: number) =>
    columns[i].right ? text.padStart(columns[i].width) : text.padEnd(columns[i].width);
  return texts.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** Some fields of each record, under their names. */
export function fieldRows<const Field extends string>(
  fields: readonly Field[],
  records: readonly { [Name in NoInfer<Field>]?: CsvCell }[],
) {
  return [fields, ...records.map((record) => fields.map((field) => record[field]))];
}

/** Notices that say what they are about. */
export function noticesAbout(subject: string, notices: readonly { message: string }[]) {
  return notices.map(({ message }) => ({ message: `${subject}: ${message}` }));
}

/** Each message once. */
export function distinct(notices: readonly { message: string }[]) {
  return [...new Map(notices.map((notice) => [notice.message, notice])).values()];
}

export interface Report {
  readonly json: unknown;
  /** The main table, header first. */
  readonly rows: readonly (readonly CsvCell[])[];
  /** For people; the table if left out. */
  readonly text?: string;
  readonly notices?: readonly { message: string }[];
}

/** Prints a report in the form that the flags ask for. Notices go to standard error, unless in JSON. */
export function print(flags: OutputFlags, { json, rows, text, notices = [] }: Report): void {
  if (flags.json) {
    console.log(JSON.stringify(json, null, 2));
    return;
  }
  process.stdout.write(flags.csv ? toCsv(rows) : `${plain(text ?? table(rows))}\n`);
  for (const { message } of notices) console.error(`Note: ${plain(message)}`);
}

/** Draws a progress bar on a terminal, and nothing elsewhere. Null erases it. */
export function showProgress(share: number | null, label = ""): void {
  if (!process.stderr.isTTY) return;
  const filled = Math.round(24 * (share ?? 0));
  const bar = `[${"#".repeat(filled)}${"-".repeat(24 - filled)}] ${percent(share ?? 0, 0)} ${plain(label)}`;
  process.stderr.write(`\r\x1b[K${share === null ? "" : bar.slice(0, (process.stderr.columns || 80) - 1)}`);
}

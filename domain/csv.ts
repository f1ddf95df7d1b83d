export type CsvCell = string | number | boolean | null | undefined;

function formatCell(cell: CsvCell): string {
  if (cell == null || (typeof cell === "number" && !Number.isFinite(cell))) return "";
  if (typeof cell !== "string") return String(cell);
  // A leading apostrophe keeps a spreadsheet from running text as a formula.
  const text = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 fields, with an empty cell for a missing number. Pass numbers as numbers: "-1" as text is escaped. */
export function* csvLines(rows: Iterable<readonly CsvCell[]>): Generator<string> {
  for (const row of rows) yield `${row.map(formatCell).join(",")}\n`;
}

export function toCsv(rows: Iterable<readonly CsvCell[]>): string {
  return [...csvLines(rows)].join("");
}

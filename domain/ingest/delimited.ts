import { CsvError, parse } from "csv-parse/sync";
import { checkLimit } from "../checks.ts";
import { isBareNumber, readWrittenDate } from "./date-text.ts";
import { faultAt, type Grid, isBlank, maxCells, type Row, sampleOf } from "./grid.ts";
import { isMissing, isNumber } from "./numbers.ts";
import type { ReadOptions } from "./options.ts";
import { readEraDate, readMonth } from "./periods.ts";

/** A comma comes after the others, which may stand beside decimal commas. A space stands for any run of blanks. */
const SEPARATORS = ["\t", ";", "|", ",", " "];

/** Excel keeps ="0700" as text. */
const cleaned = (cell: string) => (cell[0] === "=" ? cell.replace(/^="(.*)"$/, "$1") : cell).trim();

/** One record. Most lines have no quotes, or none inside a cell, and splitting those is many times faster. */
function cellsOf(record: string, separator: string): string[] {
  if (!record.includes('"'))
    return (separator === " " ? record.trim().split(/[ \t]+/) : record.split(separator)).map(cleaned);
  const inner = record[0] === '"' && record.at(-1) === '"' ? record.slice(1, -1).split(`"${separator}"`) : ['"'];
  if (!inner.some((cell) => cell.includes('"'))) return inner.map(cleaned);
  const text = separator === " " ? record.trim().replace(/[ \t]+/g, " ") : record;
  try {
    const settings = { delimiter: separator, record_delimiter: "\0", relax_quotes: true, ltrim: separator > " " };
    return (parse(text, settings)[0] ?? []).map(cleaned);
  } catch (error) {
    if (error instanceof CsvError) return text.split(separator).map(cleaned);
    throw error;
  }
}

function countOf(text: string, mark: string): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

interface TextRecord {
  readonly line: number;
  readonly text: string;
}

/** The lines that are not blank, with those joined that a quoted cell runs over. */
function recordsOf(text: string): TextRecord[] {
  const records: TextRecord[] = [];
  const lines = text.split(/\r{0,2}\n|\r/);
  for (let i = 0; i < lines.length; i++) {
    const line = i + 1;
    let record = lines[i];
    if (countOf(record, '"') % 2 === 1 && /(^|[,;\t|]) ?"[^"]*$/.test(record.replaceAll('""', ""))) {
      do {
        if (++i === lines.length)
          throw faultAt({ line }, "BAD_QUOTES", "a quote opens and never closes. Is the file cut short?");
        record += ` ${lines[i]}`;
        if (/^"?\d+[-/.]\d+[-/.]\d+"?[,;\t|]/.test(lines[i])) {
          throw faultAt({ line }, "BAD_QUOTES", `a quote opens and runs into the data on line ${i + 1}. Close it.`);
        }
      } while (countOf(lines[i], '"') % 2 === 0);
    }
    if (record.trim() !== "") records.push({ line, text: record });
  }
  return records;
}

/** A date written out counts for more than a number that could be one. */
function likeData(cells: readonly string[]): number {
  const dates = cells
    .slice(0, 100)
    .filter((cell, i) => readWrittenDate(cell) || (i < 2 && (readMonth(cell) ?? readEraDate(cell))));
  const values = cells.filter((cell) => cell !== dates[0] && (isNumber(cell) || (cell !== "" && isMissing(cell))));
  return dates.length === 0 || values.length === 0 ? 0 : dates.every(isBareNumber) ? 1 : 2;
}

function separatorOf(records: readonly TextRecord[]): string {
  const sample = sampleOf(records, 40).map(({ text }) => text.slice(0, 2_000));
  const scores = SEPARATORS.map((separator) => {
    const score = sample.reduce((total, text) => total + likeData(cellsOf(text, separator)), 0);
    return separator === " " ? score / 4 : score;
  });
  const best = Math.max(...scores);
  return best > 0 ? SEPARATORS[scores.indexOf(best)] : (SEPARATORS.find((mark) => sample[0]?.includes(mark)) ?? ",");
}

/** The separator under which one of the first lines is most like a header. */
function separatorByHeader(records: readonly TextRecord[], score: (cells: string[]) => number): string {
  const head = records.slice(0, 100).map(({ text }) => text.slice(0, 4_000));
  const scores = SEPARATORS.map((separator) => {
    const best = Math.max(0, ...head.map((text) => score(cellsOf(text, separator))));
    return separator === " " ? Math.min(best, 1) : best;
  });
  return Math.max(...scores) > 0 ? SEPARATORS[scores.indexOf(Math.max(...scores))] : separatorOf(records);
}

export function readDelimited(text: string, { limits, scoreHeader }: ReadOptions): Grid {
  checkLimit("The number of lines", Math.max(countOf(text, "\n"), countOf(text, "\r")), maxCells(limits) / 2);
  let records = recordsOf(text).filter((record) => !/^"?sep=.?"?$/i.test(record.text));
  // A spreadsheet that expected another separator saves each whole line as one quoted cell.
  const isWrapped = (record: TextRecord) => /^"([^"]|"")*";*$/.test(record.text.slice(0, 4_000));
  if (sampleOf(records, 40).every(isWrapped)) {
    records = records.map(({ line, text }) => ({ line, text: text.replace(/^"|";*$/g, "").replaceAll('""', '"') }));
  }
  const separator = scoreHeader ? separatorByHeader(records, scoreHeader) : separatorOf(records);
  if (separator !== " ") checkLimit("The number of cells", countOf(text, separator), maxCells(limits));
  const rows = records.map(({ line, text }): Row => ({ line, cells: cellsOf(text, separator) }));
  return { rows: rows.filter((row) => !isBlank(row)), separator };
}

import type { Reason } from "../codes/reasons.ts";
import { DomainError } from "../errors.ts";
import type { ReadLimits } from "./options.ts";

/** Trimmed text, or a number that the format itself marks as one. */
export type Cell = string | number;

export interface Row {
  /** Counted from 1, as an editor or a spreadsheet shows it. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** The rows of a file that are not blank, whatever its format. */
export interface Grid {
  readonly rows: readonly Row[];
  /** Of delimited text only. */
  readonly separator?: string;
  /** Where the file states it. */
  readonly timeZone?: string;
}

export const cellAt = (row: Row | undefined, column: number): Cell => row?.cells[column] ?? "";
export const isBlank = ({ cells }: Row) => cells.every((cell) => cell === "");

/** A user's text, short enough for a message. */
export function quoted(cell: Cell): string {
  const text = String(cell);
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}

export function faultAt({ line }: Pick<Row, "line">, reason: Reason, message: string): DomainError {
  return new DomainError(reason, `Line ${line}: ${message}`);
}

/** Empty cells cost almost nothing in a file but as much as any other in memory, so they have a bound of their own. */
export function maxCells({ uploadBytes }: ReadLimits): number {
  return Math.max(1_000_000, Math.floor(uploadBytes / 4));
}

/** At most `count` items, spread evenly. */
export function sampleOf<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}

/** The value that comes most often; the earliest of equals. */
export function commonest<Value>(values: Iterable<Value>): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

const isAscii = (text: string) => !/[^ -~]/.test(text);

/** Without case, accents or width, so that spellings can be compared. */
export function folded(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ı", "i").replaceAll("ł", "l");
}

/** With Western digits and signs, and without the marks of writing direction. */
export function westernised(text: string): string {
  if (isAscii(text)) return text;
  return text
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replaceAll("\u066b", ".")
    .replaceAll("\u066c", ",")
    .trim();
}

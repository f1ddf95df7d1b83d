import type { Exchange } from "../calendar/exchanges.ts";
import { checkTimeZone, parseClock } from "../calendar/time-zones.ts";
import { checkInteger, checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { checkSymbol, type SeriesKind } from "../series/series.ts";

export const DATE_ORDERS = ["DMY", "MDY", "YMD"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ["POINT", "COMMA"] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const BAR_STAMPS = ["START", "END"] as const;
export type BarStamp = (typeof BAR_STAMPS)[number];

/** What a user may say about a file. None is needed where the file itself settles it. */
export interface FileOptions {
  /** Names the series of a file that has one, and picks one from a file that has many. */
  readonly symbol?: string | null;
  readonly kind?: SeriesKind | null;
  /** A header, or a position counted from 1. So are the next two. */
  readonly valueColumn?: string | null;
  readonly dateColumn?: string | null;
  readonly symbolColumn?: string | null;
  readonly dateOrder?: DateOrder | null;
  readonly decimalMark?: DecimalMark | null;
  readonly encoding?: string | null;
  readonly sheet?: string | null;
  /** The zone of the file's clock times. */
  readonly timeZone?: string | null;
  /** HH:MM-HH:MM, in place of the exchange's. */
  readonly hours?: string | null;
  readonly samplingMinutes?: number | null;
  readonly barStamp?: BarStamp | null;
}

export interface ReadLimits {
  readonly uploadBytes: number;
  readonly days: number;
  readonly symbols: number;
}

export interface ReadOptions extends FileOptions {
  readonly limits: ReadLimits;
  /** Gives the symbol where nothing else does. */
  readonly fileName?: string | null;
  /** Of the series that the file will be merged into. They settle what the file and `kind` leave open. */
  readonly storedKinds?: readonly (readonly [symbol: string, kind: SeriesKind])[];
  /** If left out, that of a well-known symbol. */
  readonly exchange?: Exchange | null;
  /** For a table without dates: how much a row looks like its header, from 0. It picks the separator and the sheet. */
  readonly scoreHeader?: (cells: readonly (string | number)[]) => number;
}

/** An option as a message names it, for users of the API and of the command line alike. */
export function option(name: keyof FileOptions | "exchange" | "quantityColumn"): string {
  return `\`${name}\` (--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)})`;
}

/** Reads HH:MM-HH:MM. */
export function parseHours(text: string): { open: number; close: number } {
  const ends = text.split("-");
  if (ends.length !== 2) throw new DomainError("BAD_TIME", `Write ${option("hours")} as 09:30-16:00.`);
  return { open: parseClock(ends[0].trim()), close: parseClock(ends[1].trim()) };
}

/** All that can be refused without looking into the file. */
export function checkFileOptions(
  size: number,
  { symbol, timeZone, hours, samplingMinutes }: FileOptions,
  limits: ReadLimits,
): void {
  checkLimit("The size of the file in bytes", size, limits.uploadBytes);
  if (symbol != null) checkSymbol(symbol);
  if (timeZone != null) checkTimeZone(timeZone);
  if (hours != null) parseHours(hours);
  if (samplingMinutes != null) checkInteger("samplingMinutes", samplingMinutes, 1, 720);
}

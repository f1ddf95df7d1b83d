import { DAY_MS, formatDay } from "../calendar/day.ts";
import { calendarWord } from "./calendar-words.ts";
import { type Cell, folded, westernised } from "./grid.ts";
import type { DateOrder } from "./options.ts";

/** A date as it was written, before the whole column has settled what is ambiguous in it. */
export interface WrittenDate {
  /** In the order written, unless `order` is set. */
  readonly numbers: readonly [number, number, number];
  /** Null where the cell alone does not say. */
  readonly order: DateOrder | null;
  /** Set where 02-Jan-20 may also be 2002-01-20. */
  readonly namedMonth?: boolean;
  /** Set for a count of days or seconds, which any number may look like. */
  readonly count?: "serial" | "unix";
  /** Since midnight; 0 where there is no time. */
  readonly minute: number;
  /** Minutes ahead of UTC, or NaN. */
  readonly offset: number;
}

const ISO = /^(\d{4})-(\d\d)-(\d\d)$/;
const CLOCK =
  /(?:^|[T\s,_]+)(\d\d?):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m\.?)?\s*(Z|UTC|GMT|[A-Z]{1,3}T)?\s*(?:([+-])(\d\d?):?(\d\d)?)?(?:\s*(?:UTC|\[[\w/+-]+\]))?$/i;
const COMPACT = /^(\d{8})[T\s]?([0-2]\d)([0-5]\d)([0-5]\d)?(Z)?$/;
/** 1970-01-01 as a spreadsheet's serial number. */
const SERIAL_1970 = 25_569;

function clockOf([, hours, minutes, seconds = "0", half, zone, sign, offsetHours, offsetMinutes = "0"]: string[]) {
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const ahead = (sign === "-" ? -1 : 1) * (60 * Number(offsetHours) + Number(offsetMinutes));
  return {
    minute: hour > 24 ? NaN : 60 * hour + Number(minutes) + Number(seconds.replace(",", ".")) / 60,
    offset: sign ? ahead : /^(Z|UTC|GMT)$/i.test(zone ?? "") ? 0 : NaN,
  };
}

/** Minutes since midnight, of 09:30, 9:30:00 AM, 093000 or a spreadsheet's time; else NaN. */
export function readClock(cell: Cell): number {
  if (typeof cell === "number" && cell < 1) return Math.round(cell * 86_400) / 60;
  const text = String(cell).replace(/^(1899-12-3\d|1904-01-01)T/, "");
  const digits = /^\d{1,6}$/.test(text) && /^(\d\d)(\d\d)(\d\d)$/.exec(text.padStart(6, "0"));
  const parts = digits || (text.length < 40 && CLOCK.exec(text));
  return parts && parts.index === 0 ? clockOf(parts).minute : NaN;
}

function fromMilliseconds(milliseconds: number, count: "serial" | "unix"): WrittenDate {
  const offset = count === "unix" ? 0 : NaN;
  const day = Math.floor(milliseconds / DAY_MS);
  const [year, month, dayOfMonth] = formatDay(day).split("-").map(Number);
  return {
    numbers: [year, month, dayOfMonth],
    order: "YMD",
    minute: (milliseconds - day * DAY_MS) / 60_000,
    offset,
    count,
  };
}

/** 20200102, 02012020, 200102, a spreadsheet's serial number, or Unix time in any unit from seconds down. */
function fromNumber(text: string): WrittenDate | null {
  const untimed = { minute: 0, offset: NaN };
  const compact = /^(1[789]\d\d|2[01]\d\d)(0\d|1[0-2])(\d\d)$/.exec(text);
  const parts = compact ?? /^(\d\d?)(\d\d)((?:19|20)\d\d)$/.exec(text) ?? /^(\d\d)(\d\d)(\d\d)$/.exec(text);
  if (parts) {
    return { numbers: [Number(parts[1]), Number(parts[2]), Number(parts[3])], order: compact && "YMD", ...untimed };
  }
  const value = Number(text.replace(",", "."));
  if (value >= 3_000 && value < 80_000)
    return fromMilliseconds(1000 * Math.round((value - SERIAL_1970) * 86_400), "serial");
  const perSecond = [1, 1e3, 1e6, 1e9].find((unit) => Math.abs(value) >= 1e8 * unit && Math.abs(value) < 5e9 * unit);
  return perSecond ? fromMilliseconds((value / perSecond) * 1000, "unix") : null;
}

function fromWords(text: string): Pick<WrittenDate, "numbers" | "order" | "namedMonth"> | null {
  const digits = text.match(/\d+/g) ?? [];
  if (digits.length < 2 || digits.length > 3 || /[^\p{L}\p{M}\d\s.,/'()-]/u.test(text)) return null;
  const words = /[^\d\s./-]/.test(text) ? (folded(text).match(/\p{L}+/gu) ?? []).map(calendarWord) : [];
  if (words.includes(undefined)) return null;
  const [a, b, c] = digits.map(Number);
  const lengths = digits.map(({ length }) => length).join("");
  if (digits.length === 3) {
    if (/^4[12][12]$/.test(lengths)) return { numbers: [a, b, c], order: "YMD" };
    const order = words.length > 0 && /[年년]/.test(text) ? "YMD" : null;
    return /^[12][12][24]$/.test(lengths) && !/\d,\d/.test(text) ? { numbers: [a, b, c], order } : null;
  }
  // The last, since "mar" before it may be a Tuesday.
  const month = words.findLast((word) => word);
  if (!month || !/^(4[12]|[12][24])$/.test(lengths)) return null;
  if (lengths[0] === "4") return { numbers: [a, month, b], order: "YMD" };
  const open = lengths === "22" && /^\d/.test(text);
  return { numbers: [a, month, b], order: open ? null : "DMY", namedMonth: true };
}

export const isBareNumber = (cell: Cell) => typeof cell === "number" || /^-?\d+([.,]\d+)?$/.test(cell);

/** The same test as `readWrittenDate`, and quicker for the usual date. */
export const isWrittenDate = (cell: Cell): boolean => ISO.test(String(cell)) || readWrittenDate(cell) !== null;

/** Null where the cell has not the shape of a date. Whether the date exists is not checked. */
export function readWrittenDate(cell: Cell): WrittenDate | null {
  const written = String(cell);
  const iso = ISO.exec(written);
  if (iso) return { numbers: [Number(iso[1]), Number(iso[2]), Number(iso[3])], order: "YMD", minute: 0, offset: NaN };
  if (written.length < 4 || written.length > 64) return null;
  const text = westernised(written).replace(/^'/, "");
  const compact = COMPACT.exec(text);
  if (compact && /^(19|20)/.test(text)) {
    const date = fromNumber(compact[1]);
    const minute = 60 * Number(compact[2]) + Number(compact[3]) + Number(compact[4] ?? 0) / 60;
    if (date?.order) return { ...date, minute, offset: compact[5] ? 0 : NaN };
  }
  if (isBareNumber(text)) return fromNumber(text.replace(/\.0+$/, ""));
  const time = text.includes(":") ? CLOCK.exec(text) : null;
  const dateText = time ? text.slice(0, time.index) : text;
  const date = /^\d{8}$/.test(dateText) ? fromNumber(dateText) : fromWords(dateText);
  const clock = time ? clockOf(time) : { minute: 0, offset: NaN };
  return date && !Number.isNaN(clock.minute) ? { ...date, ...clock } : null;
}

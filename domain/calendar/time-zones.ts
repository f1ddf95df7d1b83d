import { DomainError } from "../errors.ts";
import { DAY_MS, type Day } from "./day.ts";

/** Milliseconds since 1970-01-01T00:00Z. */
export type Instant = number;

/** A reading of the wall clock. */
export interface LocalTime {
  readonly day: Day;
  /** Since midnight, with any seconds as a fraction. */
  readonly minute: number;
}

const MINUTE_MS = 60_000;
/** Short enough to hold at most one change of the clocks. */
const SPAN_MS = 14 * DAY_MS;

interface Span {
  readonly before: number;
  readonly changesAt: Instant;
  readonly after: number;
}

/** The offsets of a zone from UTC. Asking `Intl` takes microseconds, so its answers are kept by the fortnight. */
class Offsets {
  readonly #format: Intl.DateTimeFormat;
  readonly #spans = new Map<number, Span>();

  constructor(timeZone: string) {
    this.#format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  }

  at(instant: Instant): number {
    const number = Math.floor(instant / SPAN_MS);
    const span = this.#spans.get(number) ?? this.#readSpan(number);
    return instant < span.changesAt ? span.before : span.after;
  }

  #readSpan(number: number): Span {
    let low = number * SPAN_MS;
    let high = low + SPAN_MS;
    const before = this.#spans.get(number - 1)?.after ?? this.#ask(low);
    const after = this.#ask(high);
    while (before !== after && high - low > MINUTE_MS) {
      const middle = low + Math.floor((high - low) / MINUTE_MS / 2) * MINUTE_MS;
      if (this.#ask(middle) === before) low = middle;
      else high = middle;
    }
    const span = { before, changesAt: high, after };
    this.#spans.set(number, span);
    return span;
  }

  #ask(instant: Instant): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/.exec(this.#format.format(instant)) ?? [];
    return (sign === "-" ? -1000 : 1000) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
  }
}

const zones = new Map<string, Offsets>();

function offsetsOf(timeZone: string): Offsets {
  const offsets = zones.get(timeZone) ?? new Offsets(timeZone);
  if (!zones.has(timeZone)) zones.set(timeZone, offsets);
  return offsets;
}

/** Returns `timeZone` if the IANA database has it. */
export function checkTimeZone(timeZone: string): string {
  try {
    // Only some runtimes take an offset such as +01:00, which would also ignore daylight saving.
    if (/^[A-Za-z][\w+/-]{1,63}$/.test(timeZone) && new Offsets(timeZone)) return timeZone;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new DomainError(
    "UNKNOWN_TIME_ZONE",
    `${JSON.stringify(timeZone.slice(0, 64))} is not a time zone. Give an IANA name, such as America/New_York.`,
  );
}

export function localTimeOf(timeZone: string, instant: Instant): LocalTime {
  const wall = instant + offsetsOf(timeZone).at(instant);
  const day = Math.floor(wall / DAY_MS);
  return { day, minute: (wall - day * DAY_MS) / MINUTE_MS };
}

/** When the clock shows `minute` on `day`. A time that comes twice means the first; one that is skipped moves on. */
export function instantOf(timeZone: string, day: Day, minute: number): Instant {
  const offsets = offsetsOf(timeZone);
  const wall = day * DAY_MS + Math.round(minute * MINUTE_MS);
  const before = offsets.at(wall - DAY_MS);
  if (offsets.at(wall - before) === before) return wall - before;
  const after = offsets.at(wall + DAY_MS);
  return offsets.at(wall - after) === after ? wall - after : wall - before;
}

/** Reads HH:MM, from 00:00 to 24:00, as minutes since midnight. */
export function parseClock(text: string): number {
  const parts = /^(\d\d?):([0-5]\d)$/.exec(text);
  const minute = parts ? 60 * Number(parts[1]) + Number(parts[2]) : NaN;
  if (minute <= 24 * 60) return minute;
  throw new DomainError(
    "BAD_TIME",
    `${JSON.stringify(text.slice(0, 40))} is not a time of day. Write it as HH:MM, such as 09:30.`,
  );
}

export function formatClock(minute: number): string {
  return [Math.floor(minute / 60), Math.floor(minute % 60)].map((part) => String(part).padStart(2, "0")).join(":");
}

import { type Day, weekdayOf } from "./day.ts";
import { type Exchange, hoursOn } from "./exchanges.ts";
import { type Instant, instantOf } from "./time-zones.ts";
import { isUsHalfDay } from "./us-holidays.ts";

export interface Session {
  readonly opensAt: Instant;
  readonly closesAt: Instant;
}

const FRIDAY = 5;
const NEW_YORK = { timeZone: "America/New_York", open: 9 * 60 + 30, close: 16 * 60 };
const HALF_DAY_MINUTES = 180;

/** The regular hours of a date. Weekends and holidays get them too, since markets do hold special sessions. */
export function sessionOf(exchange: Exchange, day: Day): Session {
  const hours = hoursOn(exchange, day);
  const { open, close } = (weekdayOf(day) === FRIDAY && hours.friday) || hours;
  const early = exchange.holidayRule === "US_SHARES" && isUsHalfDay(day) ? HALF_DAY_MINUTES : 0;
  return {
    opensAt: hours.followsNewYork?.includes("open")
      ? instantOf(NEW_YORK.timeZone, day, NEW_YORK.open)
      : instantOf(exchange.timeZone, open < close ? day : day - 1, open),
    closesAt: hours.followsNewYork?.includes("close")
      ? instantOf(NEW_YORK.timeZone, day, NEW_YORK.close)
      : instantOf(exchange.timeZone, day, close - early),
  };
}

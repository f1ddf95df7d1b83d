import { DAY_MS, type Day, parseDay, weekdayOf, yearOf } from "./day.ts";

// The rules of the New York Stock Exchange as they have stood since 1981.

const [SUNDAY, MONDAY, THURSDAY, FRIDAY, SATURDAY] = [0, 1, 4, 5, 6];

const date = (year: number, month: number, dayOfMonth: number): Day => Date.UTC(year, month - 1, dayOfMonth) / DAY_MS;
const onOrAfter = (weekday: number, day: Day): Day => day + ((weekday - weekdayOf(day) + 7) % 7);
const thanksgiving = (year: number): Day => onOrAfter(THURSDAY, date(year, 11, 22));

function nearestWeekday(day: Day): Day {
  if (weekdayOf(day) === SATURDAY) return day - 1;
  return weekdayOf(day) === SUNDAY ? day + 1 : day;
}

/** The Gregorian computus: the first Sunday after the paschal full moon. */
function easter(year: number): Day {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const moon = (19 * golden + 15 + century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25)) % 30;
  const early = moon === 29 || (moon === 28 && golden > 10) ? 1 : 0;
  return onOrAfter(SUNDAY, date(year, 3, 22) + moon - early);
}

function holidaysOf(year: number): Day[] {
  return [
    // New Year's Day on a Saturday is not made up for, since the Friday ends the year's accounts.
    Math.max(date(year, 1, 1), nearestWeekday(date(year, 1, 1))),
    ...(year >= 1998 ? [onOrAfter(MONDAY, date(year, 1, 15))] : []), // Martin Luther King Jr. Day
    onOrAfter(MONDAY, date(year, 2, 15)), // Washington's Birthday
    easter(year) - 2,
    onOrAfter(MONDAY, date(year, 5, 25)), // Memorial Day
    ...(year >= 2022 ? [nearestWeekday(date(year, 6, 19))] : []), // Juneteenth
    nearestWeekday(date(year, 7, 4)),
    onOrAfter(MONDAY, date(year, 9, 1)), // Labor Day
    thanksgiving(year),
    nearestWeekday(date(year, 12, 25)),
  ];
}

function halfDaysOf(year: number): Day[] {
  if (year < 1993) return [];
  // Until 2013, when Independence Day was a Thursday the Friday was short in place of the Wednesday.
  const july = year < 2013 && weekdayOf(date(year, 7, 4)) === THURSDAY ? date(year, 7, 5) : date(year, 7, 3);
  const eve = date(year, 12, 24);
  return [july, thanksgiving(year) + 1, ...(weekdayOf(eve) === FRIDAY ? [] : [eve])];
}

/** Tests a day against a yearly list, of which the last is kept since days mostly come in order. */
function yearly(daysOf: (year: number) => Day[]): (day: Day) => boolean {
  let kept = { first: 0, next: 0, days: [] as Day[] };
  return (day) => {
    if (day < kept.first || day >= kept.next) {
      const year = yearOf(day);
      kept = { first: date(year, 1, 1), next: date(year + 1, 1, 1), days: daysOf(year) };
    }
    return kept.days.includes(day);
  };
}

export const isUsHoliday = yearly(holidaysOf);

/** Whether shares stop trading three hours early, if they trade at all. */
export const isUsHalfDay = yearly(halfDaysOf);

/** Days on which shares did not trade, outside the rules: storms, national mourning and the attacks of 2001. */
export const US_CLOSURES: readonly Day[] = [
  "1985-09-27",
  "1994-04-27",
  "2001-09-11",
  "2001-09-12",
  "2001-09-13",
  "2001-09-14",
  "2004-06-11",
  "2007-01-02",
  "2012-10-29",
  "2012-10-30",
  "2018-12-05",
  "2025-01-09",
].map(parseDay);

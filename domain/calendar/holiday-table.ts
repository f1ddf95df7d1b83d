import { type Day, dayOf } from "./day.ts";
import table from "./holidays.json" with { type: "json" };

// The holidays of exchanges outside the US, which scripts/write_holidays.py takes from two Python libraries. Lunar
// feasts, equinoxes and moved days off follow no short rule. Each year is one text of MMDD after MMDD.

const YEARS: Readonly<Record<string, readonly string[]>> = table.exchanges;
/** These close when another does. */
const SAME_AS: Readonly<Record<string, string>> = { XNSE: "XBOM", XSHE: "XSHG" };

export const LAST_TABLED_DAY = dayOf(table.lastYear, 12, 31) as Day;

const parsed = new Map<string, ReadonlySet<Day | null>>();

function holidaysOf(code: string): ReadonlySet<Day | null> {
  const days = YEARS[SAME_AS[code] ?? code].flatMap((text, i) =>
    (text.match(/.{4}/g) ?? []).map((date) =>
      dayOf(table.firstYear + i, Number(date.slice(0, 2)), Number(date.slice(2))),
    ),
  );
  const holidays = new Set(days);
  parsed.set(code, holidays);
  return holidays;
}

export const isTabledHoliday = (code: string, day: Day): boolean => (parsed.get(code) ?? holidaysOf(code)).has(day);

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { expect, test } from "vitest";
import { DAY_MS, formatDay, parseDay } from "../../../domain/calendar/day.ts";
import { BUILT_IN_EXCHANGES, builtInExchange, exchangeCodeOfSymbol } from "../../../domain/calendar/exchanges.ts";
import { sessionOf } from "../../../domain/calendar/sessions.ts";
import { formatClock, instantOf, localTimeOf } from "../../../domain/calendar/time-zones.ts";
import { holidaysIn, nextTradingDays } from "../../../domain/calendar/trading-days.ts";
import { agreement, INDEX_FILES } from "../../../studies/experiments/holidays.ts";
import { sp500 } from "../../support/data.ts";
import { csvColumns, fixturePath, noShared, readShared } from "../../support/shared.ts";

const newYork = builtInExchange("XNYS");
const after = (code, date, count) => nextTradingDays(parseDay(date), count, builtInExchange(code)).map(formatDay);

test("dates are written as Date writes them", () => {
  const agrees = (day) => formatDay(day) === new Date(day * DAY_MS).toISOString().slice(0, 10);
  for (let day = parseDay("1899-12-01"); day < parseDay("2101-04-01"); day++) if (!agrees(day)) expect.fail(`${day}`);
  fc.assert(fc.property(fc.integer({ min: parseDay("0100-01-01"), max: parseDay("9999-12-31") }), agrees), { seed: 1 });
});

test("local times and instants agree with Temporal", () => {
  const zones = [...BUILT_IN_EXCHANGES.map(({ timeZone }) => timeZone), "Australia/Lord_Howe", "America/St_Johns"];
  const days = fc.integer({ min: parseDay("1975-01-01"), max: parseDay("2035-01-01") });
  const property = fc.property(fc.constantFrom(...zones), days, fc.nat(1439), (zone, day, minute) => {
    const expected = Temporal.PlainDateTime.from(`${formatDay(day)}T${formatClock(minute)}`).toZonedDateTime(zone);
    expect(instantOf(zone, day, minute)).toBe(expected.epochMilliseconds);
    expect(localTimeOf(zone, expected.epochMilliseconds)).toEqual({
      day: parseDay(expected.toPlainDate().toString()),
      minute: 60 * expected.hour + expected.minute,
    });
  });
  const aroundChanges = ["2021-03-14", "2021-11-07"].flatMap((date) =>
    [59, 60, 90, 119, 120, 150, 180].map((minute) => ["America/New_York", parseDay(date), minute]),
  );
  fc.assert(property, { seed: 1, numRuns: 200, examples: aroundChanges });
});

test.each([
  ["XNYS", "2020-03-06", "2020-03-06T14:30", "2020-03-06T21:00"],
  ["XNYS", "2020-03-09", "2020-03-09T13:30", "2020-03-09T20:00"],
  ["XNYS", "2019-11-29", "2019-11-29T14:30", "2019-11-29T18:00"],
  ["XLON", "2020-03-09", "2020-03-09T08:00", "2020-03-09T16:30"],
  ["XASX", "2020-01-06", "2020-01-05T23:00", "2020-01-06T05:00"],
  ["XTKS", "2024-11-01", "2024-11-01T00:00", "2024-11-01T06:00"],
  ["XTKS", "2024-11-05", "2024-11-05T00:00", "2024-11-05T06:30"],
  ["XBOM", "2010-06-01", "2010-06-01T03:30", "2010-06-01T10:00"],
  ["XMEX", "2023-06-01", "2023-06-01T13:30", "2023-06-01T20:00"],
  ["BVMF", "2024-11-04", "2024-11-04T13:00", "2024-11-04T21:00"],
  ["XKAR", "2024-11-01", "2024-11-01T04:17", "2024-11-01T11:30"],
])("%s on %s trades from %s to %s UTC", (code, date, opens, closes) => {
  expect(sessionOf(builtInExchange(code), parseDay(date))).toEqual({
    opensAt: Date.parse(`${opens}Z`),
    closesAt: Date.parse(`${closes}Z`),
  });
});

test("the US rules give exactly the days on which the S&P 500 closed", () => {
  const [first, ...rest] = sp500().date;
  expect(after("XNYS", first, rest.length)).toEqual(rest);
});

test.skipIf(noShared)("and go on doing so in later years", () => {
  const [first, ...rest] = csvColumns(readShared("data/daily/spx.csv")).date.filter((date) => date >= "1990");
  expect(after("XNYS", first, rest.length)).toEqual(rest);
});

test("Good Friday is right in the years of the earliest and latest Easters, and of the computus's exceptions", () => {
  for (const easter of ["1954-04-18", "1981-04-19", "2008-03-23", "2038-04-25", "2049-04-18", "2285-03-22"]) {
    expect(holidaysIn(newYork, Number(easter.slice(0, 4)))).toContain(parseDay(easter) - 2);
  }
});

test.each([
  ["XTKS", "Golden Week", "2025-05-02", "2025-05-07"],
  ["XTKS", "a day between two holidays, one of them the equinox", "2026-09-18", "2026-09-24"],
  ["XTKS", "the new year", "2026-12-30", "2027-01-04"],
  ["XSHG", "the Spring Festival", "2026-02-13", "2026-02-24"],
  ["XSHE", "National Day", "2025-09-30", "2025-10-09"],
  ["XHKG", "the lunar new year", "2025-01-28", "2025-02-03"],
  ["XKRX", "Chuseok", "2025-10-02", "2025-10-10"],
  ["XTAI", "the lunar new year and its settlement days", "2025-01-22", "2025-02-03"],
  ["XLON", "a Christmas on a Saturday", "2027-12-24", "2027-12-29"],
  ["XNSE", "Republic Day", "2026-01-23", "2026-01-27"],
])("%s is shut for %s", (code, _, last, next) => {
  expect(after(code, last, 1)).toEqual([next]);
});

test("every built-in exchange has holidays in every year of the table, and goes on without them", () => {
  for (const exchange of BUILT_IN_EXCHANGES) {
    for (let year = 2000; year <= 2040; year++) expect(holidaysIn(exchange, year), exchange.code).not.toEqual([]);
  }
  expect(after("XTKS", "2040-12-31", 1)).toEqual(["2041-01-01"]);
});

test.skipIf(noShared)("since 2015 the large exchanges' holidays are wrong on two days at most", () => {
  const rough = ["XBUE", "XKAR", "XKLS", "XMOS", "XSAU"];
  for (const [code, file] of Object.entries(INDEX_FILES).filter(([each]) => !rough.includes(each))) {
    const { closed, missed, invented } = agreement(code, readShared(`data/${file}.csv`), "2015-01-01");
    expect([closed > 25, missed + invented <= 2], code).toEqual([true, true]);
  }
});

test("Riyadh's weekend moved in June 2013", () => {
  expect(after("XSAU", "2013-06-18", 2)).toEqual(["2013-06-19", "2013-06-22"]);
  expect(after("XSAU", "2013-06-26", 6).join(" ")).toMatch(/^2013-06-30 .* 2013-07-04 2013-07-07$/);
});

test("providers' spellings of a symbol find its exchange, and a share's ticker finds none", () => {
  const expected = { "^GSPC": "XNYS", ".SPX": "XNYS", "^n225": "XTKS", "^NKX": "XTKS", "^VIX": "XCBO" };
  const more = { "ZC=F": "XCBT", "000001.SS": "XSHG", "FTSE.L": "XLON", CAC: null, "BRK.B": null, T: null, ".T": null };
  for (const [symbol, code] of Object.entries({ ...expected, ...more })) {
    expect(exchangeCodeOfSymbol(symbol), symbol).toBe(code);
  }
});

test("the built-in table agrees with the reference list of markets", () => {
  const days = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];
  for (const line of readFileSync(fixturePath("exchanges.csv"), "utf8").trim().split("\n").slice(1)) {
    const [symbol, ...facts] = line.split(",");
    const { code, timeZone, open, close, weekend } = builtInExchange(exchangeCodeOfSymbol(symbol));
    const ours = [code, timeZone, formatClock(open), formatClock(close), weekend.map((day) => days[day]).join("|")];
    expect(ours).toEqual(facts);
  }
});

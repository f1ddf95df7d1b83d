import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatDay } from "../../../domain/calendar/day.ts";
import { DomainError } from "../../../domain/errors.ts";
import { pricesFrom, simulatedReturns, weekdays } from "../../support/data.ts";
import { DEMO, download, LIMITS, read, refused } from "../../support/reader.ts";

const dated = (...dates) => ["date;close", ...dates.map((date, t) => `${date};${100 + t}`)];
const datesOf = (count) => Array.from(weekdays(count, "2020-01-13"), formatDay);
const valued = (values, header = "date;close") => [
  header,
  ...datesOf(values.length).map((date, t) => `${date};${values[t]}`),
];

describe("dates", () => {
  test.each([
    "2011-04-01 00:00:00+01:00",
    "2011-04-01T23:30:00.000-11:00",
    "2011-04-01T00:00:00Z",
    "20110401",
    "40634",
    "1301616000",
    "1301616000000",
    "1-Apr-11",
    "Friday, April 1st, 2011",
    "Apr 01, 2011 4:00 PM",
    "1 de abril de 2011",
    "1 avr. 2011",
    "1 kwietnia 2011",
    "1 апр. 2011 г.",
    "2011년 04월 01일",
    "01.04.2011",
    "٢٠١١/٠٤/٠١",
  ])("%s is 1 April 2011", async (text) => {
    expect((await read(dated(text))).dates).toEqual(["2011-04-01"]);
  });

  test("one date settles the order for the whole file", async () => {
    expect((await read(dated("03/04/2020", "13/04/2020"))).dates[0]).toBe("2020-04-03");
    expect((await read(dated("03/04/2020", "03/13/2020"))).dates[0]).toBe("2020-03-04");
  });

  test("failing that, the only order in which the rows are sorted does, with a notice", async () => {
    const result = await read(dated("11/03/2020", "12/03/2020", "01/04/2020"));
    expect(result).toMatchObject({ dates: ["2020-03-11", "2020-03-12", "2020-04-01"], codes: ["DATE_ORDER_INFERRED"] });
  });

  test("failing that, the option is asked for", async () => {
    const file = dated("03/04/2020", "04/04/2020", "05/04/2020");
    expect(await refused(file)).toMatch(
      /^AMBIGUOUS_DATES: Line 2: .*dateOrder.*DMY for 2020-04-03 or MDY for 2020-03-04/,
    );
    expect((await read(file, { dateOrder: "MDY" })).dates[2]).toBe("2020-05-04");
  });

  test("two-digit years may come first, and may run through 1950", async () => {
    expect((await read(dated("20-01-13", "20-01-14", "20-01-15"))).dates[0]).toBe("2020-01-13");
    expect((await read(dated("01/04/50", "01/03/50", "12/30/49", "12/29/49"))).dates).toEqual([
      "1949-12-29",
      "1949-12-30",
      "1950-01-03",
      "1950-01-04",
    ]);
  });

  test("a market's midnight in UTC needs its zone", async () => {
    const file = dated("2020-02-27T15:00:00Z", "2020-03-01T15:00:00Z", "2020-03-02T15:00:00Z");
    expect(await refused(file)).toMatch(/^AMBIGUOUS_TIME_ZONE: Line 3/);
    expect((await read(file, { symbol: "^N225" })).dates).toEqual(["2020-02-28", "2020-03-02", "2020-03-03"]);
  });

  test.each([
    [["2020-02-28", "2020-02-30", "2020-03-02"], /^BAD_DATE: Line 3: "2020-02-30"/],
    [["2020-02-28", "soon", "2020-03-02"], /^BAD_DATE: Line 3: "soon"/],
    [["2020-02-27", "2020-02-28", "2020-03-0x"], /^BAD_DATE: Line 4/],
    [["2020-02-2x", "2020-02-27", "2020-02-28"], /^BAD_DATE: Line 2/],
    [["2020-02-28", "", "2020-03-02"], /^BAD_DATE: Line 3: there are values but no date/],
    [["27/02/20", "28/02/20", "30/02/20"], /^BAD_DATE: Line 4/],
    [["13/01/2020", "14/01/2020", "01/15/2020"], /^MIXED_DATES: Line 4: .*line 2/],
    [["2020-11-03", "2020-12-03", "13/03/2020"], /^MIXED_DATES: Line 4/],
    [["2020-01-02", "2020-01-03", "2020-01-02"], /^CONFLICTING_DUPLICATE: Line 4: .*2020-01-02 on line 2/],
  ])("%j is refused with its line", async (dates, message) => {
    expect(await refused(dated(...dates))).toMatch(message);
  });

  test("midnight in British summer time keeps its date after a trip through UTC", async () => {
    expect((await read(dated("25/03/2011 00:00", "27/03/2011 23:00"))).dates).toEqual(["2011-03-25", "2011-03-28"]);
  });

  test("a price or a total is not taken for a serial number or a Unix time", async () => {
    expect(await refused(["3230.5,3240", "3257.8,3260", "3234.1,3250"])).toMatch(/^NO_DATES/);
    expect(await refused(dated("2020-01-02", "3230", "2020-01-06"))).toMatch(/^BAD_DATE: Line 3/);
    expect(await refused(dated("20200102", "20200103", "121201590"))).toMatch(/^BAD_DATE: Line 4/);
    expect((await read(["43843,5", "43844,6"])).dates).toEqual(["2020-01-13", "2020-01-14"]);
  });

  test("an exact repeat is kept once", async () => {
    expect(await read(["date,close", "2020-01-02,5", "2020-01-02,5", "2020-01-03,6"])).toMatchObject({
      close: [5, 6],
      rowsRead: 3,
      rowsKept: 2,
      codes: ["DUPLICATE_ROWS"],
    });
  });
});

describe("numbers", () => {
  test.each([
    [
      ["119.380", "119.508,5"],
      [119_380, 119_508.5],
    ],
    [
      ["119.380", "119.5"],
      [119.38, 119.5],
    ],
    [
      ["998", "1.002"],
      [998, 1002],
    ],
    [
      ["1,234", "1,234,567"],
      [1234, 1_234_567],
    ],
    [
      ["1'234.50", "1,23,456.5"],
      [1234.5, 123_456.5],
    ],
    [
      ["R$ 1.234,50", "1 235,5 EUR"],
      [1234.5, 1235.5],
    ],
    [
      ["18.27", "(37.63)", "−$2.5"],
      [18.27, -37.63, -2.5],
    ],
    [
      ["1,5E+03", "１２"],
      [1500, 12],
    ],
  ])("%j", async (cells, close) => {
    expect((await read(valued(cells))).close).toEqual(close);
  });

  test("another column settles the mark, and else the option is asked for", async () => {
    expect((await read(valued(["119.380;-0,11%"], "Data;Último;Var%"))).close).toEqual([119_380]);
    expect((await read(["date,close", "2020-01-02,108.123"])).close).toEqual([108.123]);
    const file = valued(["119.380", "119.508"]);
    expect(await refused(file)).toMatch(
      /^AMBIGUOUS_NUMBERS: Line 2: .*decimalMark.*POINT for 119.38 or COMMA for 119380/,
    );
    expect((await read(file, { decimalMark: "COMMA" })).close).toEqual([119_380, 119_508]);
    expect(await refused(["Data,Último", "2020-01-02,119.380"])).toMatch(/^AMBIGUOUS_NUMBERS/);
  });

  test.each([
    "",
    ".",
    "-",
    "—",
    "NA",
    "n/a",
    "N.A.",
    "NaN",
    "null",
    "None",
    "#N/A N/A",
    "#WERT!",
    "ND",
    "<NA>",
    "-999",
  ])("%j is missing", async (cell) => {
    expect(await read(valued(["5", cell, "6"]))).toMatchObject({
      close: [5, 6],
      rowsRead: 3,
      codes: ["ROWS_WITHOUT_VALUE"],
    });
  });

  test.each(["12abc", "1.2.3", "Infinity", "1e999", "0x10", "5K", "about 5"])("%j is refused", async (cell) => {
    expect(await refused(valued(["5", cell, "6"]))).toMatch(/^BAD_NUMBER: Line 3/);
  });

  test("two marks in a column, a cell too many and a line cut short are refused", async () => {
    expect(await refused(valued(["1.5", "2,5"]))).toMatch(/^MIXED_NUMBERS: Line 3/);
    expect(await refused(["date,close", "2020-01-02,999.5", "2020-01-03,1,001.5"])).toMatch(/^RAGGED_ROW: Line 3/);
    expect(
      await refused(
        download("stooq-pl.csv")
          .toString()
          .replace(/44\.25,1410000\s*$/, ""),
      ),
    ).toMatch(/^RAGGED_ROW: Line 7/);
  });
});

describe("columns", () => {
  const both = [
    { symbol: "AAA", close: [1, 2] },
    { symbol: "LOW", close: [30] },
  ];

  test.each(
    Object.entries({
      long: ["date,ticker,close", "2020-01-13,AAA,1", "2020-01-13,LOW,30", "2020-01-14,AAA,2"],
      "long without a header": ["AAA,2020-01-13,1", "AAA,2020-01-14,2", "LOW,2020-01-13,30"],
      "wide with row numbers": [",date,AAA,LOW,NONE", "0,2020-01-13,1,30,", "1,2020-01-14,2,,"],
      "wide with a suffix": ["Index,AAA.Close,LOW.Close", "2020-01-13,1,30", "2020-01-14,2,NA"],
      yfinance: [
        "Price,Close,Close,Volume,Volume",
        "Ticker,AAA,LOW,AAA,LOW",
        "Date,,,,",
        "2020-01-13,1,30,7,8",
        "2020-01-14,2,,7,",
      ],
      "yfinance by ticker": [
        "Ticker,AAA,AAA,LOW,LOW",
        "Price,Close,Volume,Close,Volume",
        "Date,,,,",
        "2020-01-13,1,7,30,8",
        "2020-01-14,2,7,,",
      ],
      "Bloomberg on one calendar": [
        ",AAA,LOW",
        ",Last Price,Last Price",
        "Dates,PX_LAST,PX_LAST",
        "1/13/2020,1,30",
        "1/14/2020,2,#N/A N/A",
      ],
    }),
  )("%s", async (_, file) => {
    expect((await read(file)).series).toMatchObject(both);
    expect((await read(file, { symbol: "low" })).series).toMatchObject([{ symbol: "low", close: [30] }]);
    expect(await refused(file, { symbol: "CCC" })).toMatch(/^SYMBOL_NOT_IN_FILE: .*"AAA", "LOW"/);
    expect(await refused(file, { limits: { ...LIMITS, symbols: 1 } })).toMatch(/^LIMIT_EXCEEDED/);
  });

  test("tables side by side each keep their own dates", async () => {
    const { series } = await read([
      "AAA Index,,,BBB Index,",
      "Date,PX_LAST,,Date,PX_LAST",
      "1/13/2020,1,,1/14/2020,30",
      "1/14/2020,2,,1/16/2020,31",
      "1/15/2020,3,,,",
    ]);
    expect(series).toMatchObject([
      { symbol: "AAA Index", close: [1, 2, 3] },
      { symbol: "BBB Index", dates: ["2020-01-14", "2020-01-16"], close: [30, 31] },
    ]);
  });

  test("a symbol in another case or width is the same, and one with other punctuation is questioned", async () => {
    const result = await read(valued(["AAA;1", "aaa;2", "ＡＡＡ;3", "AAA.;4"], "date;symbol;close"));
    expect(result).toMatchObject({ symbol: "AAA", close: [1, 2, 3], codes: ["SIMILAR_SYMBOLS"] });
  });

  test("a column that says the same of every row does not name the series", async () => {
    expect((await read(valued(["EQ;1", "EQ;2"], "Date;Series;Close"))).symbol).toBe("FILE");
    expect((await read(valued(["A;1", "B;2"], "Date;Series;Close"))).series).toHaveLength(2);
  });

  test("the early Oxford-Man layout, with a few columns for each index", async () => {
    const { series } = await read([
      ",Realized Variance,Return,Realized Variance",
      "DateID,AAA2.rv,AAA2.r,BBB2.rv",
      "20000103,1e-4,-0.01,2e-4",
    ]);
    expect(series).toMatchObject([
      { symbol: "AAA2", realizedVariance: [1e-4] },
      { symbol: "BBB2", realizedVariance: [2e-4] },
    ]);
  });

  test("a near miss is not taken for the close", async () => {
    expect((await read(valued(["1;2;3;4"], "Date;Prev Close;Last;Close;VIX Close"))).close).toEqual([3]);
    expect(await refused(valued(["1;2"], "Date;Close;Close"))).toMatch(/^DUPLICATE_COLUMN/);
    expect(await refused(valued(["1;2;1"], "Date;Open;High;Low"))).toMatch(/^NO_VALUE_COLUMN/);
  });

  test("valueColumn takes a header or a position, and sets the adjusted close aside", async () => {
    const file = valued(["1;2;3"], "Date;Close;Adj Close;Mine");
    expect((await read(file, { valueColumn: "mine" })).series).toEqual([
      { symbol: "FILE", kind: "PRICE", dates: ["2020-01-13"], close: [3] },
    ]);
    expect(await read(file, { valueColumn: "2" })).toMatchObject({ close: [1], codes: [] });
    expect(await refused(file, { valueColumn: "Yours" })).toMatch(/^NO_SUCH_COLUMN: .*"Mine"/);
  });

  test("in an unknown language, a bar is known by its values, in any order", async () => {
    const closes = pricesFrom(simulatedReturns(40));
    const bars = closes.slice(1).map((close, t) => {
      const open = closes[t] * 1.0002;
      return { open, close, high: 1.003 * Math.max(open, close), low: 0.997 * Math.min(open, close) };
    });
    for (const order of [
      ["open", "high", "low", "close"],
      ["close", "open", "high", "low"],
      ["close", "high", "low", "open"],
    ]) {
      const [header, ...rows] = valued(
        bars.map((bar) => order.map((name) => bar[name]).join(";")),
        "Siku;Moja;Mbili;Tatu;Nne",
      );
      const result = await read([header, ...rows.reverse()]);
      expect(result).toMatchObject({
        close: closes.slice(1),
        low: bars.map(({ low }) => low),
        codes: ["COLUMNS_INFERRED"],
      });
    }
    const yields = closes.map((close) => [1, 1.2, 1.4, 1.6].map((times) => times * close).join(";"));
    expect((await read(valued(yields, "date;Y1;Y2;Y5;Y10"))).series).toHaveLength(4);
  });
});

describe("kinds", () => {
  const returns = Array.from(simulatedReturns(30));
  const percents = returns.map((value) => 100 * value);

  test("returns are never read as prices", async () => {
    expect(await read(valued(returns, "date;return"))).toMatchObject({
      kind: "RETURN",
      logReturn: returns,
      codes: ["KIND_INFERRED"],
    });
    expect((await read(valued(percents, "date;return"))).kind).toBe("PERCENT_RETURN");
    expect((await read(valued(["0,01%", "-0,02%"], "date;return"))).logReturn).toEqual([0.0001, -0.0002]);
    for (const header of ["date;SPX", "date;close"])
      expect(await refused(valued(returns, header))).toMatch(/^AMBIGUOUS_KIND: .*kind/);
    expect(
      await refused(
        valued(
          returns.map((value) => 10 * value),
          "date;return",
        ),
      ),
    ).toMatch(/^AMBIGUOUS_KIND/);
  });

  test("a given kind holds, and an odd one is questioned", async () => {
    const { logReturn } = await read(valued(percents, "date;SPX"), { kind: "PERCENT_RETURN" });
    expect(logReturn).toEqual(percents.map((value) => value / 100));
    expect(await read(valued(percents), { kind: "RETURN" })).toMatchObject({
      logReturn: percents,
      codes: ["UNUSUAL_SCALE"],
    });
    expect(await read(valued(returns), { kind: "LEVEL" })).toMatchObject({ kind: "LEVEL", close: returns });
    expect(await refused(valued(pricesFrom(returns)), { kind: "RETURN" })).toMatch(/^WRONG_KIND/);
  });

  test("realized measures need no prices, and cannot be negative", async () => {
    expect(await read(valued(["1e-4;2e-5"], "date;rv;bv"))).toMatchObject({
      realizedVariance: [1e-4],
      bipowerVariation: [2e-5],
    });
    expect(await refused(valued(["-1e-4"], "date;rv"))).toMatch(/^BAD_NUMBER: Line 2: .*negative/);
  });
});

test("however a series is written, it is read back exactly or refused as ambiguous", async () => {
  const formats = ["Y-M-D", "D/M/Y", "M/D/Y", "D.M.Y", "YMD", "M/D/y", "D-M-y"];
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: 1, max: 5e8 }), { minLength: 1, maxLength: 25 }),
      fc.integer({ min: 0, max: 18_000 }),
      fc.constantFrom(...formats),
      fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN"),
      fc.constantFrom(",", ";", "\t", "|"),
      fc.record({ newestFirst: fc.boolean(), header: fc.boolean() }),
      async (cents, start, format, locale, separator, { newestFirst, header }) => {
        const dates = Array.from(weekdays(cents.length, formatDay(start)), formatDay);
        const close = cents.map((value) => value / 100);
        const rows = dates.map((date, t) => {
          const [Y, M, D] = date.split("-");
          return `${format.replace(/[YMDy]/g, (part) => ({ Y, M, D, y: Y.slice(2) })[part])}${separator}"${close[t].toLocaleString(locale)}"`;
        });
        const file = [...(header ? [`Date${separator}Close`] : []), ...(newestFirst ? rows.reverse() : rows)];
        const result = await read(file).catch((error) => error);
        if (result instanceof DomainError) expect(result.reason).toMatch(/^AMBIGUOUS_(DATES|NUMBERS)$/);
        else expect(result).toMatchObject({ dates, close });
      },
    ),
    { seed: 3, numRuns: 250 },
  );
});

test("a damaged file is read or refused, and never crashes the reader", async () => {
  const names = [
    "yahoo.csv",
    "bloomberg.csv",
    "metatrader4.csv",
    "excel-de.csv",
    "records.jsonl",
    "workbook.xlsx",
    "yfinance.csv",
  ];
  const damage = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from(',;"\n\t .-/:09aZ{[\xff'))), {
    maxLength: 12,
  });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...names), damage, async (name, changes) => {
      const bytes = new Uint8Array(download(name));
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const result = await read(bytes).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(DomainError);
      else expect(result.dates).toEqual([...new Set(result.dates)].sort());
    }),
    { seed: 5, numRuns: 250 },
  );
  expect(await refused(download("wsj.csv"), { limits: { ...LIMITS, days: DEMO.dates.length - 1 } })).toMatch(
    /^LIMIT_EXCEEDED/,
  );
});

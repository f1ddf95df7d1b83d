import { readdirSync, readFileSync } from "node:fs";
import { gzipSync, strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { DEMO, DOWNLOADS, download, LIMITS, read, refused } from "../../support/reader.ts";
import { noShared, readShared, sharedPath } from "../../support/shared.ts";

const BAR = ["open", "high", "low"];
const FULL = [...BAR, "volume"];
/** What each file has besides its closes, where that is not `FULL`. */
const COLUMNS = {
  "bloomberg.csv": ["volume"],
  "cboe.csv": BAR,
  "excel-de.csv": ["open"],
  "excel-ja.csv": BAR,
  "excel-pl.csv": ["high", "low"],
  "fred.csv": [],
  "fred.txt": [],
  "oxford-man.csv": ["open"],
  "records.jsonl": BAR,
  "wsj.csv": BAR,
};

describe("files as they are downloaded", () => {
  test.each(readdirSync(DOWNLOADS).filter((name) => !name.startsWith(".")))("%s needs no options", async (name) => {
    const result = await read(download(name));
    expect(result.series).toHaveLength(1);
    expect(result.rowsKept).toBe(6);
    for (const column of ["dates", "close", ...(COLUMNS[name] ?? FULL)])
      expect(result[column], column).toEqual(DEMO[column]);
  });

  test.each([
    ["yfinance.csv", "^DEMO"],
    ["stooq-bulk.txt", "^DEMO"],
    ["bloomberg.csv", "DEMO Index"],
    ["fred.csv", "DEMOCLS"],
    ["cboe.csv", "DEMO"],
    ["oxford-man.csv", ".DEMO"],
    ["wsj.csv", "WSJ"],
  ])("%s is called %s, unless the user names it", async (name, symbol) => {
    expect((await read(download(name), { fileName: `some/folder/${name}` })).symbol).toBe(symbol);
    expect((await read(download(name), { symbol: "MINE" })).symbol).toBe("MINE");
  });

  test("the five-minute measures are taken from the Oxford-Man columns", async () => {
    const { realizedVariance, bipowerVariation, negativeSemivariance } = await read(download("oxford-man.csv"));
    expect([realizedVariance[2], bipowerVariation[2], negativeSemivariance[2]]).toEqual([3e-4, 3e-5, 4e-5]);
  });

  test("dropped rows, the adjusted close, a guessed code page and a skipped total are all reported", async () => {
    expect(await read(download("yahoo.csv"))).toMatchObject({
      rowsRead: 7,
      codes: ["ADJUSTED_CLOSE", "ROWS_WITHOUT_VALUE"],
    });
    expect((await read(download("excel-de.csv"))).codes).toEqual(
      expect.arrayContaining(["ENCODING_INFERRED", "LINES_SKIPPED"]),
    );
  });

  test.skipIf(noShared)("real downloads give their known rows, dates and values", async () => {
    for (const [name, expected] of Object.entries(JSON.parse(readShared("data/as-downloaded/expected.json")))) {
      const result = await read(readFileSync(sharedPath(`data/as-downloaded/${name}`)));
      const values = result.close ?? result.realizedVariance;
      expect(
        [result.rowsRead, result.rowsKept, result.dates[0], result.dates.at(-1), values[0], values.at(-1)],
        name,
      ).toEqual([
        expected.dataRows,
        expected.rowsKept,
        expected.firstDate,
        expected.lastDate,
        expected.firstClose ?? expected.firstRv,
        expected.lastClose ?? expected.lastRv,
      ]);
    }
  });
});

describe("JSON", () => {
  const { dates, close } = DEMO;
  const keyed = (keys, values) => Object.fromEntries(keys.map((key, t) => [key, values[t]]));
  const milliseconds = dates.map(Date.parse);
  const records = dates.map((date, t) => ({ date, close: close[t] }));
  const pairs = dates.map((date, t) => [date, close[t]]);

  test.each(
    Object.entries({
      records,
      pairs,
      columns: { dates, close },
      "values by date": keyed(dates, close),
      "pandas columns": { Close: keyed(milliseconds, close) },
      "pandas columns by row number": { Date: { ...milliseconds }, Close: { ...close } },
      "pandas split": { columns: ["Close"], index: milliseconds, data: close.map((price) => [price]) },
      "pandas table": { schema: { fields: [{ name: "date" }, { name: "close" }] }, data: records },
      FRED: {
        count: 6,
        observations: pairs.map(([date, value]) => ({
          realtime_start: "2021-01-04",
          realtime_end: "2021-01-04",
          date,
          value: `${value}`,
        })),
      },
      "Alpha Vantage": {
        "Meta Data": { "1. Information": "Daily" },
        "Time Series (Daily)": keyed(
          dates,
          close.map((price) => ({ "4. close": `${price}` })),
        ),
      },
      "Yahoo, whose Sydney open is on the day before in UTC": {
        chart: {
          result: [
            {
              meta: { symbol: "^DEMO", exchangeTimezoneName: "Australia/Sydney" },
              timestamp: milliseconds.map((time) => time / 1000 - 3600),
              indicators: { quote: [{ close }], adjclose: [{ adjclose: close }] },
            },
          ],
        },
      },
    }),
  )("%s", async (_, value) => {
    expect(await read(JSON.stringify(value, null, 1))).toMatchObject({ dates, close });
  });

  test("a table under each symbol gives a series each", async () => {
    const { series } = await read(JSON.stringify({ AAA: records, BBB: records.slice(2) }));
    expect(series).toMatchObject([
      { symbol: "AAA", close },
      { symbol: "BBB", close: close.slice(2) },
    ]);
  });

  test("Python's NaN is a missing value, and a cut file is refused", async () => {
    const text = JSON.stringify(records);
    expect((await read(text.replace("1211.5", "NaN"))).close).toEqual(close.slice(1));
    expect(await refused(text.slice(0, -9))).toMatch(/^BAD_JSON/);
  });
});

describe("archives and workbooks", () => {
  const small = { limits: { ...LIMITS, uploadBytes: 100_000 } };
  const withSheet = (change) => {
    const files = unzipSync(download("workbook.xlsx"));
    const path = "xl/worksheets/sheet2.xml";
    return zipSync({ ...files, [path]: strToU8(change(strFromU8(files[path]))) });
  };

  test("a zipped or gzipped file is unpacked", async () => {
    expect((await read(zipSync({ "a.csv": download("wsj.csv") }))).close).toEqual(DEMO.close);
    expect((await read(gzipSync(download("wsj.csv")))).close).toEqual(DEMO.close);
  });

  test("the limit holds after unpacking, even where the archive lies about its size", async () => {
    const padded = withSheet((xml) => xml + " ".repeat(2_000_000));
    expect(await refused(padded, small)).toMatch(/^LIMIT_EXCEEDED: The unpacked size .* is 200\d{4};/);
    const view = new DataView(padded.buffer);
    for (let at = 0; at < padded.length - 28; at++)
      if (view.getUint32(at) === 0x504b0102) view.setUint32(at + 24, 10, true);
    expect(await refused(padded, small)).toMatch(/^LIMIT_EXCEEDED: .*so far/);
    expect(await refused(gzipSync(new Uint8Array(2_000_000)), small)).toMatch(/^LIMIT_EXCEEDED/);
  });

  test("a value in the far corner of a sheet is refused, and an empty styled cell there does no harm", async () => {
    const corner = (cell) => withSheet((xml) => xml.replace("</sheetData>", `${cell}</sheetData>`));
    expect(await refused(corner('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'))).toMatch(/^LIMIT_EXCEEDED/);
    expect((await read(corner('<row r="9000"><c r="XFD9000" s="1"/></row>'))).close).toEqual(DEMO.close);
  });

  test("a sheet is chosen by name", async () => {
    expect((await read(download("workbook.xlsx"), { sheet: "daily" })).close).toEqual(DEMO.close);
    expect(await refused(download("workbook.xlsx"), { sheet: "Weekly" })).toMatch(/NO_SUCH_SHEET.*"README", "Daily"/);
  });

  test.each([
    ["", "NO_DATA"],
    ["Date,Close\n", "NO_DATA"],
    ["<!DOCTYPE html><html>Too many requests</html>", "UNSUPPORTED_FORMAT"],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), "UNSUPPORTED_FORMAT"],
    [download("workbook.xlsx").subarray(0, 900), "BAD_ARCHIVE"],
  ])("what holds no data says what it is (%#)", async (file, reason) => {
    expect(await refused(file)).toMatch(new RegExp(`^${reason}:`));
  });
});

import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { formatDay } from "../../../domain/calendar/day.ts";
import { pricesFrom, simulatedReturns, weekdays } from "../../support/data.ts";
import { DEMO, LIMITS, read, refused } from "../../support/reader.ts";
import { noShared, readShared, sharedPath } from "../../support/shared.ts";

const { dates, open, high, low, close, volume } = DEMO;
const lines = (header, row) => [...header, ...dates.map((date, t) => row(date, t).join(","))];
const growth = (prices) => prices.slice(1).map((price, t) => expect.closeTo(price / prices[t], 9));

describe("zeros", () => {
  test("of a suspension and before a listing are left out", async () => {
    const file = lines(["date,close"], (date, t) => [date, [0, 1, 3].includes(t) ? 0 : close[t]]);
    expect(await read(file)).toMatchObject({
      dates: [dates[2], dates[4], dates[5]],
      rowsKept: 3,
      codes: ["ZEROS_LEFT_OUT"],
    });
    expect((await read(file, { kind: "LEVEL" })).dates).toEqual(dates);
  });

  test("that a series drifts to are kept", async () => {
    const values = [0.03, 0.02, 0.01, 0, 0.01, 0.02];
    expect((await read(lines(["date,close"], (date, t) => [date, values[t]]))).close).toEqual(values);
  });

  test("before a first return are left out, and those among the returns are not", async () => {
    const returns = [...Array(20).fill(0), 0.01, 0, -0.02];
    const file = Array.from(weekdays(23), (day, t) => `${formatDay(day)},${returns[t]}`);
    expect((await read(["date,return", ...file])).logReturn).toEqual([0.01, 0, -0.02]);
  });
});

describe("CRSP", () => {
  const file = [
    "PERMNO,date,TICKER,PRC,RET,CFACPR",
    "10001,20200226,OLD,100,C,2",
    "10001,20200227,OLD,-102,0.02,2",
    "10001,20200228,OLD,0,-99.0,2",
    "10001,20200302,NEW,51,0,1",
    "10001,20200303,NEW,50.49,0,1",
    "10001,20200304,,50.49,B,1",
    "10002,20200226,TWO,20,0.01,1",
    "10002,20200227,TWO,21,0.05,1",
  ];

  test("a midpoint loses its sign, and neither a split nor a dividend is a return", async () => {
    const { series, codes, close, adjustedClose } = await read(file);
    expect(series.map(({ symbol }) => symbol)).toEqual(["10001", "10002"]);
    expect(close).toEqual([100, 102, 51, 50.49, 50.49]);
    expect([1.02, 1, 1, 1]).toEqual(growth(adjustedClose));
    expect(codes).toContain("MIDPOINT_PRICES");
  });

  test("without returns, the price factor takes out the split", async () => {
    const { adjustedClose } = await read(file.map((line) => line.split(",").toSpliced(4, 1).join()));
    expect([1.02, 1, 0.99, 1]).toEqual(growth(adjustedClose));
  });

  test("its returns are simple ones, and its codes for none are missing", async () => {
    for (const options of [{ valueColumn: "RET" }, { kind: "SIMPLE_RETURN" }, { storedKinds: [["10001", "RETURN"]] }])
      expect(await read(file, options)).toMatchObject({ kind: "SIMPLE_RETURN", logReturn: [Math.log1p(0.02), 0, 0] });
  });
});

test("CSMAR's three rows of headers, and codes that a spreadsheet has shortened", async () => {
  const header = [
    "Stkcd,Trddt,Clsprc,Dsmvosd,Adjprcwd",
    "证券代码,交易日期,日收盘价,日个股流通市值,可比价格",
    "没有单位,没有单位,元/股,千元,元/股",
  ];
  const result = await read(lines(header, (date, t) => [2, date, close[t], 1e6 * close[t], 2 * close[t]]));
  expect(result).toMatchObject({ symbol: "000002", dates, close, adjustedClose: close.map((price) => 2 * price) });
});

test.each(["firm,wann,board,worth,px,qty", ""])("a long file headed %j is read by its behaviour", async (header) => {
  const prices = [1, 2].map((seed) => Array.from(pricesFrom(simulatedReturns(29, { seed }))));
  const rows = Array.from(weekdays(30), formatDay).flatMap((date, t) =>
    prices.map((own, i) =>
      [501 + i, date.replaceAll("-", ""), 1, 9000 * own[t], own[t], 1000 * (1 + ((7 * t) % 5))].join(),
    ),
  );
  expect((await read([header, ...rows])).series).toMatchObject([
    { symbol: "501", close: prices[0] },
    { symbol: "502", close: prices[1] },
  ]);
});

test("a repeated day needs the same close, and a repeated header may stand beside an index", async () => {
  const file = lines([",0,1,2", "0,Date,Open,Close"], (date, t) => [t + 1, date, open[t], close[t]]);
  const again = (price) => [...file, "7,Date,Open,Close", `8,${dates[5]},1,${price}`];
  expect(await read(again(close[5]))).toMatchObject({ dates, open, close });
  expect(await refused(again(1244))).toMatch(/^CONFLICTING_DUPLICATE/);
});

describe("dates", () => {
  test.each([
    ["201512", "201601", "201602"],
    ["2015-12", "2016-01", "2016-02"],
    ["2015M12", "2016M01", "2016M02"],
    ["Dec 2015", "Jan 2016", "Feb 2016"],
  ])("months such as %s end on their last day", async (...months) => {
    const result = await read(["Month;Close", ...months.map((month) => `${month};10,5`)]);
    expect(result).toMatchObject({ dates: ["2015-12-31", "2016-01-31", "2016-02-29"], codes: ["DATES_CONVERTED"] });
  });

  test("six digits that may be days stay days", async () => {
    const result = await read(["date,close", "200102,1", "200103,2", "200106,3"], { dateOrder: "YMD" });
    expect(result.dates).toEqual(["2020-01-02", "2020-01-03", "2020-01-06"]);
  });

  test.each([
    ["99/12/31", "100/01/03"],
    ["0991231", "1000103"],
    ["民國99年12月31日", "民國100年1月3日"],
    ["H22.12.31", "H23.1.3"],
  ])("%s is of an era", async (first, second) => {
    const result = await read(["日期,收盤價", `${first},71.5`, `${second},72.5`]);
    expect(result.dates).toEqual(["2010-12-31", "2011-01-03"]);
  });

  test("the Taiwan Stock Exchange's reply, from years of two digits", async () => {
    const reply = {
      stat: "OK",
      fields: ["日期", "成交股數", "收盤價"],
      data: [
        [" 99/01/04", "1,000", "64.90"],
        [" 99/01/05", "2,000", "64.50"],
      ],
    };
    expect(await read(JSON.stringify(reply))).toMatchObject({
      dates: ["2010-01-04", "2010-01-05"],
      close: [64.9, 64.5],
    });
  });
});

test("of Kenneth French's tables the first is read, as simple returns in percent", async () => {
  const header = ",Mkt-RF,RF";
  const file = [
    "Made up.",
    header,
    "192607, 2.5, 0.2",
    "192608, -1.5, 0.3",
    " Annual Factors: January-December ",
    header,
    "1927, 20, 3",
    "Copyright",
  ];
  const { series, codes } = await read(file);
  expect(series).toMatchObject([
    {
      kind: "PERCENT_SIMPLE_RETURN",
      dates: ["1926-07-31", "1926-08-31"],
      logReturn: [Math.log1p(0.025), Math.log1p(-0.015)],
    },
    { kind: "PERCENT_SIMPLE_RETURN", symbol: "RF" },
  ]);
  expect(codes).toContain("OTHER_TABLES");
});

test.each([1, 1000])("Binance's bars without a header, stamped in 1/%i ms", async (unit) => {
  const file = lines([], (date, t) => {
    const start = Date.parse(date) * unit;
    return [start, open[t], high[t], low[t], close[t], volume[t], start + 864e5 * unit - 1, 5e8, 900, 7.5, 2e8, 0];
  });
  expect(await read(file)).toMatchObject(DEMO);
});

test("Datastream's codes name the series, and its datatypes their columns", async () => {
  const header = [
    "Start,26/02/2020",
    "End,04/03/2020",
    "Frequency,D",
    "Name,DEMO,DEMO - PRICE HIGH,#ERROR,STATE 10 - RED. YIELD",
    "Code,U:DEMO(P),U:DEMO(PH),,STATE10(RY)",
    "CURRENCY,U$,U$,,U$",
  ];
  const error = '"$$ER: E100,INVALID CODE OR EXPRESSION ENTERED"';
  const { series } = await read(lines(header, (date, t) => [date, close[t], high[t], t ? "" : error, 1.5 + t / 100]));
  expect(series).toMatchObject([
    { symbol: "U:DEMO", kind: "PRICE", close, high },
    { symbol: "STATE10(RY)", kind: "LEVEL" },
  ]);
});

describe("Parquet, as pandas writes it", () => {
  const folder = new URL("../../fixtures/parquet/", import.meta.url);
  const bytesOf = (name) => readFileSync(new URL(name, folder));

  test.each(readdirSync(folder).filter((name) => name.endsWith(".parquet")))("%s", async (name) => {
    const { series, codes } = await read(bytesOf(name), { fileName: "demo.parquet" });
    expect([series, codes]).toEqual([[{ symbol: "DEMO", kind: "PRICE", dates, close }], []]);
  });

  test("a file that is cut short or too large is refused", async () => {
    const bytes = bytesOf("zstd.parquet");
    expect(await refused(bytes.subarray(0, 400))).toMatch(/^BAD_PARQUET/);
    expect(await refused(bytes, { limits: { ...LIMITS, days: 5 } })).toMatch(/^LIMIT_EXCEEDED/);
  });
});

test.skipIf(noShared)("vendors' layouts give their known rows and closes", async () => {
  const known = JSON.parse(readShared("data/faults/expected.json"));
  const names =
    "netease binance-raw datastream twse overlap-day repeated-header-indexed crsp-long crsp-one crsp-daily csmar";
  for (const name of names.split(" ")) {
    const { series } = await read(readFileSync(sharedPath(`data/faults/${name}.csv`)));
    const expected = known[`${name}.csv`][series[0].symbol] ?? known[`${name}.csv`];
    const [{ dates, close }] = series;
    expect([dates.length, dates.at(-1), close.at(-1)], name).toEqual([
      expected.rows,
      expected.lastDate,
      expected.lastClose,
    ]);
  }
});

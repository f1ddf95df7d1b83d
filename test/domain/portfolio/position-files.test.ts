import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readPositions } from "../../../domain/portfolio/file/read.ts";
import { LIMITS } from "../../support/reader.ts";
import { workbook } from "../../support/workbook.ts";

const fixture = (name) => readFileSync(new URL(`../../fixtures/positions/${name}`, import.meta.url));

function read(file, options = {}) {
  const bytes = typeof file === "string" ? new TextEncoder().encode(file) : file;
  return readPositions(bytes, { currency: "USD", limits: { ...LIMITS, positions: 10 }, ...options });
}

/** Each position in short: "AAA 5", "ES 2x50", "AAA value 100", "cash EUR 5". */
async function sizes(file, options = {}) {
  const short = ({ symbol, currency, quantity, multiplier, value, dv01 }) => {
    if (!symbol) return `cash ${currency} ${quantity}`;
    if (quantity != null) return `${symbol} ${quantity}${multiplier ? `x${multiplier}` : ""}`;
    return value != null ? `${symbol} value ${value}` : `${symbol} dv01 ${dv01}`;
  };
  return (await read(file, options)).positions.map(({ input }) => short(input)).join("; ");
}

const BOOK = "AAA 1200; BBB -999; cash USD 5250.75";

test("a broker's file gives its positions and tags, and names each row that it leaves out", async () => {
  expect(await sizes(fixture("broker.csv"))).toBe(BOOK);
  const { positions, notices } = await read(fixture("broker.csv"));
  expect(positions.map(({ line, statedValue }) => [line, statedValue])).toEqual([
    [4, 12_600],
    [5, -19_980],
    [6, null],
  ]);
  expect(positions[0].input.tags).toEqual([
    { key: "Description", value: "Triple A, Inc." },
    { key: "Security Type", value: "Equity" },
  ]);
  expect(notices.map(({ code }) => code)).toEqual([
    "COLUMNS_READ",
    "ROWS_LEFT_OUT",
    "READ_AS_CASH",
    "MARKET_VALUE_NOT_USED",
  ]);
  expect(notices[1].message).toMatch(/line 1 .*line 7 \("Account Total"\), line 9 /);
});

test("the same book reads alike from a German file, in its code page too, and from a workbook", async () => {
  expect(await sizes(fixture("depot-de.csv"))).toBe(BOOK);
  expect(await sizes(Buffer.from(fixture("depot-de.csv").toString(), "latin1"))).toBe(BOOK);
  const sheets = {
    Cover: [["As of", "2020-04-17", 3]],
    Book: [
      ["Our book"],
      ["Ticker", "Shares", "Value"],
      ["AAA", 1200, 1],
      ["BBB", -999, -1],
      ["Cash", "", 5250.75],
      ["", "", 5250.75],
    ],
    Other: [
      ["Ticker", "Shares"],
      [7203, 1.125],
    ],
  };
  expect(await sizes(workbook(sheets))).toBe(BOOK);
  expect((await read(workbook(sheets))).notices[0].code).toBe("OTHER_SHEETS");
  expect(await sizes(workbook(sheets), { sheet: "other" })).toBe("7203 1.125");
});

test("a file may have the columns of PositionInput", async () => {
  expect(await sizes(fixture("plain.csv"))).toBe(
    "AAA 1200.5; BBB value -19980.25; ES -3x50; US10Y dv01 850; cash EUR 5250.75",
  );
});

test.each([
  ["a side", "Ticker,Side,Qty\nA,Long,5\nB,Short,5\nC,S,-5", "A 5; B -5; C -5"],
  ["sides under Position", "Ticker,Position,Shares\nA,Long,5\nB,Short,5", "A 5; B -5"],
  ["long and short columns", "Ticker,Long,Short\nA,5,\nB,,7\nC,5,(2)", "A 5; B -7; C 3"],
  ["sections", "Ticker,Qty\nLong positions\nA,5\nTotal long,5\nShort positions\nB,7\nTotal,7", "A 5; B -7"],
  [
    "a header to each section",
    "Stocks\nTicker,Qty\nA,5\nFutures\nTicker,Contracts,Multiplier\nES,2,50",
    "A 5; ES 2x50",
  ],
  ["headings within the shorts", "Ticker,Qty\nShorts\nEquities\nA,5\nTotal,5\nCash,9", "A -5; cash USD 9"],
  ["longs after shorts with signs", "Ticker,Qty\nShorts\nA,-5\nETFs\nB,7", "A -5; B 7"],
  ["full-width brackets", "Symbol,Value （USD）\nA,5", "A value 5"],
  ["trades below", "Symbol,Shares\nA,5\n\nTrade Date,Symbol,Shares\n2020-01-02,A,5", "A 5"],
  [
    "signs and brackets",
    'Symbol,Market Value\nA,"$1,234.50"\nB,"$(2,000)"\nC,3000-',
    "A value 1234.5; B value -2000; C value -3000",
  ],
  ["fund units beside whole shares", "Symbol,Quantity\nA,998\nB,1.002", "A 998; B 1.002"],
  ["quoted thousands", 'Symbol,Quantity\nA,"1,000"', "A 1000"],
  ["Swiss thousands", "Symbol;Quantity\nA;1'200.50", "A 1200.5"],
  ["market data's marks for a missing value", "Symbol,Quantity\nA,-999\nB,-9999", "A -999; B -9999"],
  [
    "zeros where a size does not apply",
    "Symbol,Quantity,Value,DV01\nA,0,100,0\nB,5,0,0\nY,100,99,7",
    "A value 100; B 5; Y dv01 7",
  ],
  ["values in two currencies", "Symbol,Ccy,Value (local),Value (USD)\nA,EUR,100,110", "A value 110"],
  ["a value in the base currency", "Symbol,Ccy,Base Market Value\nA,EUR,110", "A value 110"],
  [
    "cash in many forms",
    "Symbol,Quantity\nEUR Cash,1\nCUR:JPY,2\nCHF,3\nCASH,€4\nALL,5",
    "cash EUR 1; cash JPY 2; cash CHF 3; cash EUR 4; ALL 5",
  ],
  [
    "tickers that look like other things",
    "Symbol,Qty,Price,Type\nCASH,1,9,Equity\nTOTAL,2,9,Equity\nNA,3,9,\nSUM,4,,\nBIL,5,91,Cash",
    "CASH 1; TOTAL 2; NA 3; SUM 4; BIL 5",
  ],
  ["a total without a label", "Symbol,Value\nA,1.5\nB,2\n,3.5", "A value 1.5; B value 2"],
  ["cash that equals the sum above", "Symbol,Quantity,Currency\nA,100,\n,100,EUR", "A 100; cash EUR 100"],
  ["a separator after each row", "Symbol,Qty,Price\nA,5,100,\nB,6,200,", "A 5; B 6"],
  ["one symbol in two rows", "Symbol,Qty,Account\nA,5,1\nA,-5,2", "A 5; A -5"],
  [
    "summaries with their lots",
    "Detail,Symbol,Qty\nSummary,A,5\nLot,A,2\nLot,A,3\nSummary,B,-7\nLot,B,-7\nSummary,C,1",
    "A 5; B -7; C 1",
  ],
  ["lots in a table of their own", "Symbol,Qty\nA,5\nSymbol,Qty,Lot\nA,2,Lot 1\nA,3,Lot 2", "A 5"],
  ["a total over accounts", "Symbol,Account,Value\nA,x,2.5\nA,y,3\nA,Total,5.5", "A value 2.5; A value 3"],
  [
    "lots alone",
    "Symbol,Qty,Row\nA,4,Lot\nA,2,Lot\nA,2,Lot\nB,2,Lot\nB,1,Lot\nB,1,Lot",
    "A 4; A 2; A 2; B 2; B 1; B 1",
  ],
])("%s", async (_name, file, expected) => {
  expect(await sizes(file)).toBe(expected);
});

test.each([
  ["NO_POSITION_HEADER", "A,5\nB,6", /Symbol or Ticker/],
  ["NO_POSITION_HEADER", "Symbol,Weight\nA,0.5", /turn weights into values/],
  ["NO_DATA", "Symbol,Qty\n", /no positions/],
  ["BAD_SIZE", "Symbol,Qty\nA,5\nB,lots", /^Line 3: "lots"/],
  ["BAD_SIZE", "Symbol,Value\nA,25%", /^Line 2/],
  ["BAD_SIZE", "Symbol,Value\nA,1.5M", /^Line 2/],
  ["BAD_SIZE", "Symbol,Qty,Value\nA,#REF!,5", /^Line 2/],
  ["BAD_SIZE", "Symbol,Qty\nA,1e999", /^Line 2/],
  ["AMBIGUOUS_NUMBERS", "Symbol;Qty\nA;1.200", /1.2 or 1200.*decimalMark/],
  ["MIXED_NUMBERS", "Symbol;Qty\nA;1.5\nB;2,5", /^Line 3/],
  ["RAGGED_ROW", "Symbol,Qty\nA,1,000", /^Line 2/],
  ["RAGGED_ROW", "Symbol,Qty,Desk\nA,5,x\nB,1,000,", /^Line 3/],
  ["SUMMARY_AND_LOTS", "Detail,Symbol,Qty\nSummary,A,5\nLot,A,2", /^Line 3.*do not add up/],
  ["SUMMARY_AND_LOTS", "Symbol,Qty\nA,5\nA,2\nA,3\nB,4\nB,4\nB,8\nC,1", /^Line 2.*A \(line 2\).*B \(line 5\)/],
  ["MISSING_SYMBOL", "Symbol,Value\nA,5\n,7", /^Line 3/],
  ["BAD_SIDE", "Symbol,Side,Qty\nA,Long,-5", /^Line 2/],
  ["BAD_SIDE", "Symbol,Side,Qty\nA,Up,5", /^Line 2/],
  ["BAD_SIDE", "Symbol,Qty,Value\nA,5,-50", /^Line 2/],
  ["BAD_SIDE", "Symbol,Qty\nShorts\nA,5\nETFs\nB,7", /^Line 5/],
  ["NO_VALUE_COLUMN", "Symbol,Amount\nA,5", /quantityColumn/],
  ["DUPLICATE_COLUMN", "Symbol,Qty,Qty\nA,5,6", /^Line 1/],
  ["SCALED_SIZES", "Symbol,Value (USD 000)\nA,5", /^Line 1/],
  ["SCALED_SIZES", "All figures in thousands\nSymbol,Value\nA,5", /^Line 1/],
  ["FOREIGN_VALUE", "Symbol,Value,Currency\nA,5,EUR", /may be in EUR/],
  ["FOREIGN_VALUE", "Symbol,Value\nA,£5", /is in GBP/],
  ["FOREIGN_VALUE", "Symbol,Value (USD)\nEUR cash,5", /quantity of EUR/],
  ["BAD_MULTIPLIER", "Symbol,Qty,Type\nES,2,Future", /^Line 2/],
  ["UNSUPPORTED_INSTRUMENT", "Symbol,Qty,Strike\nA,5,\nA,2,150", /^Line 3.*options are not priced/],
  ["UNSUPPORTED_INSTRUMENT", "Symbol,Qty\nOptions\nA,2", /^Line 3.*options are not priced/],
  ["UNSUPPORTED_INSTRUMENT", "Symbol,Qty,Coupon\nT35,1000,4.25", /^Line 2.*dv01/],
  ["LIMIT_EXCEEDED", `Symbol,Qty${"\nA,1".repeat(11)}`, /positions is 11/],
])("%s: %j", async (reason, file, message) => {
  await expect(read(file)).rejects.toMatchObject({ reason, message: expect.stringMatching(message) });
});

test.each([
  ["A,100\nA,50\nA,50\nB,7", true],
  ["A,5\nB,7\nA,5\nB,7", true],
  ["A,100\nA,50\nA,40\nB,0\nB,0", false],
])("rows that may be a position and its lots are all counted, with a warning: %j", async (rows, isWarned) => {
  const { positions, notices } = await read(`Symbol,Qty\n${rows}`);
  expect(positions).toHaveLength(rows.split("\n").length);
  expect(notices.some(({ code }) => code === "MAY_COUNT_TWICE")).toBe(isWarned);
});

test("a position without a size is kept, for the check to refuse by its line", async () => {
  const { positions } = await read("Symbol,Qty\nA,5\nB,\nC LN,n/a");
  expect(positions.map(({ line, input }) => [line, input.quantity])).toEqual([
    [2, 5],
    [3, undefined],
    [4, undefined],
  ]);
});

test("options settle what a file does not", async () => {
  expect(await sizes("Symbol;Qty\nA;1.200", { decimalMark: "COMMA" })).toBe("A 1200");
  expect(await sizes("Symbol,Amount\nA,5", { valueColumn: "amount" })).toBe("A value 5");
  expect(await sizes("Papier,Zahl\nA,5", { symbolColumn: "1", quantityColumn: "Zahl" })).toBe("A 5");
  expect(await sizes("Symbol,Qty,Value\nA,5,50", { valueColumn: "Value" })).toBe("A value 50");
  expect(await sizes("Symbol,Value,Currency\nA,5,EUR", { valueColumn: "Value" })).toBe("A value 5");
  await expect(read("Symbol,Qty\nA,5", { valueColumn: "Worth" })).rejects.toMatchObject({ reason: "NO_SUCH_COLUMN" });
});

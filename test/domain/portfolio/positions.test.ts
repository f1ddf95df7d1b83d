import { expect, test } from "vitest";
import { parseDay } from "../../../domain/calendar/day.ts";
import { builtInExchange } from "../../../domain/calendar/exchanges.ts";
import { isBookDay, symbolsOf } from "../../../domain/portfolio/positions.ts";
import { resolvePositions } from "../../../domain/portfolio/resolve.ts";
import { statedValueNotices } from "../../../domain/portfolio/stated-values.ts";

const universe = {
  currency: "USD",
  rates: [{ symbol: "CABLE", pair: "GBPUSD" }],
  listings: new Map(
    Object.entries({
      US: { kind: "PRICE", currency: "USD" },
      UK: { kind: "PRICE", currency: "GBX" },
      JP: { kind: "PRICE", currency: "JPY" },
      BARE: { kind: "PRICE", currency: null },
      FUND: { kind: "RETURN", currency: "USD" },
      BUND: { kind: "LEVEL", currency: "EUR" },
      GONE: "DELETED",
    }),
  ),
};
const resolve = (...positions) => resolvePositions(positions, universe);
const inPounds = (factor) => ({ factor, legs: [{ symbol: "CABLE", exponent: 1 }] });
const none = { factor: 1, legs: [] };

test("each kind of position gets its currency and its route", () => {
  const { holdings, notices } = resolve(
    { symbol: "US", quantity: -2, multiplier: 50, tags: [{ key: " desk ", value: "Hedges" }] },
    { symbol: "UK", quantity: 100, currency: "GBP" },
    { symbol: "FUND", value: 1e6, quantity: null },
    { symbol: "BUND", dv01: -850 },
    { currency: "gbp", quantity: 5 },
    { symbol: "JP", quantity: 0 },
  );
  expect(holdings).toMatchObject([
    { kind: "QUANTITY", quantity: -2, multiplier: 50, route: none, tags: [{ key: "desk", value: "Hedges" }] },
    { kind: "QUANTITY", multiplier: 1, currency: "GBX", route: inPounds(0.01) },
    { kind: "VALUE", value: 1e6, route: none },
    { kind: "DV01", dv01: -850, route: none },
    { kind: "CASH", currency: "GBP", quantity: 5, route: inPounds(1) },
    { kind: "QUANTITY", quantity: 0, route: none },
  ]);
  expect(notices).toEqual([]);
  expect(symbolsOf(holdings)).toEqual(["US", "UK", "FUND", "BUND", "JP", "CABLE"]);
});

test("a series without a currency is in the one that any of its rows gives, or else in the book's with a notice", () => {
  const told = resolve({ symbol: "BARE", quantity: 1 }, { symbol: "BARE", quantity: -1, currency: "GBP" });
  expect(told).toMatchObject({ holdings: [{ route: inPounds(1) }, { route: inPounds(1) }], notices: [] });
  expect(resolve({ symbol: "BARE", quantity: 1 })).toMatchObject({
    holdings: [{ currency: "USD", route: none }],
    notices: [{ code: "CURRENCY_ASSUMED", message: expect.stringContaining("BARE") }],
  });
});

const tag = (key, value = "x") => ({ key, value });

test.each([
  ["UNKNOWN_SYMBOL", { symbol: "NOPE", quantity: 1 }],
  ["BAD_SYMBOL", { symbol: "", quantity: 1 }],
  ["HELD_SERIES_DELETED", { symbol: "GONE", quantity: 1 }],
  ["SEVERAL_SIZES", { symbol: "US", quantity: 1, value: 0 }],
  ["NO_SIZE", { symbol: "US" }],
  ["BAD_SIZE", { symbol: "US", quantity: NaN }],
  ["BAD_SIZE", { symbol: "US", value: -Infinity }],
  ["BAD_SIZE", { symbol: "US", value: 1e300 }],
  ["BAD_MULTIPLIER", { symbol: "US", quantity: 1, multiplier: 0 }],
  ["BAD_MULTIPLIER", { symbol: "US", value: 1, multiplier: 50 }],
  ["BAD_MULTIPLIER", { currency: "USD", quantity: 1, multiplier: 50 }],
  ["WRONG_SIZE_FOR_SERIES", { symbol: "US", dv01: 1 }],
  ["WRONG_SIZE_FOR_SERIES", { symbol: "BUND", quantity: 1 }],
  ["WRONG_SIZE_FOR_SERIES", { symbol: "BUND", value: 1 }],
  ["WRONG_SIZE_FOR_SERIES", { symbol: "FUND", quantity: 1 }],
  ["UNKNOWN_CURRENCY", { currency: "EURO", quantity: 1 }],
  ["CURRENCY_CONFLICT", { symbol: "US", currency: "EUR", quantity: 1 }],
  ["CURRENCY_CONFLICT", { symbol: "BARE", currency: "GBP", quantity: 1 }],
  ["BAD_CASH", { quantity: 1 }],
  ["BAD_CASH", { currency: "EUR", value: 1 }],
  ["BAD_TAG", { symbol: "US", quantity: 1, tags: [tag("a"), tag("a", "y")] }],
  ["BAD_TAG", { symbol: "US", quantity: 1, tags: [tag("a", "two\nlines")] }],
  ["MISSING_EXCHANGE_RATE", { symbol: "JP", quantity: 1 }],
  ["UNSUPPORTED_INSTRUMENT", { symbol: "US    250117C00150000", quantity: 1 }],
  ["UNSUPPORTED_INSTRUMENT", { symbol: "US 01/17/2025 150.00 P", quantity: 1 }],
  ["UNSUPPORTED_INSTRUMENT", { symbol: "T 4 1/4 05/15/35", quantity: 1 }],
])("%s names the row: %j", (reason, position) => {
  expect(() => resolve({ symbol: "BARE", currency: "USD", quantity: 1 }, position)).toThrow(
    expect.objectContaining({ reason, message: expect.stringMatching(/^Position 2\b/) }),
  );
});

test("of many bad rows, the first few are named and the rest counted", () => {
  const rows = ["A", "B", "C", "D", "E"].map((symbol) => ({ symbol, quantity: 1 }));
  expect(() => resolve(...rows)).toThrow(/^Position 1 \(A\).*\nPosition 2 \(B\).*\nPosition 3 \(C\).*\n.*2 more rows/);
});

test("a file's market value shows up a price in pence that is taken for pounds", () => {
  const close = (symbol) => ({ UK: 500, BARE: 500, CABLE: 1.25 })[symbol];
  const noticesOf = (symbol, stated) =>
    statedValueNotices(resolve({ symbol, quantity: 100, currency: "GBP" }).holdings, [stated], close);
  expect([noticesOf("UK", 500), noticesOf("UK", 625)]).toEqual([[], []]);
  expect(noticesOf("BARE", 625)[0].message).toContain("BARE (62,500 against 625)");
});

test("a book's days are weekdays, all days or an exchange's", () => {
  const days = ["2020-04-09", "2020-04-10", "2020-04-11"].map(parseDay);
  const count = (calendar) => days.filter((day) => isBookDay(calendar, day)).length;
  // Good Friday, then a Saturday.
  expect([builtInExchange("XNYS"), "WEEKDAYS", "EVERY_DAY"].map(count)).toEqual([1, 2, 3]);
});

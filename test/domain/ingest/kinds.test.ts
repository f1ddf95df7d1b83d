import { describe, expect, test } from "vitest";
import { formatDay } from "../../../domain/calendar/day.ts";
import { pricesFrom, simulatedReturns, weekdays } from "../../support/data.ts";
import { read, refused } from "../../support/reader.ts";

const fileOf = (header, ...columns) => [
  header,
  ...Array.from(weekdays(columns[0].length), (day, t) => [formatDay(day), ...columns.map((each) => each[t])].join()),
];
const around = (level) => Array.from({ length: 30 }, (_, t) => (level * (1 + Math.sin(t) / 100)).toFixed(3));

describe("yields", () => {
  test.each([
    ["10 Yr", "file"],
    ["DGS10", "file"],
    ["T10Y2Y", "file"],
    ["Euribor 3M", "file"],
    ["Rate (%)", "file"],
    ["Yield %", "file"],
    ["Rendite", "file"],
    ["收益率", "file"],
    ["Close", "^TNX"],
    ["Close", "10yusy_b_d"],
    ["Price", "Germany 10-Year Bond Yield Historical Data"],
  ])("under %s in %s.csv are a LEVEL", async (title, name) => {
    const result = await read(fileOf(`date,${title}`, around(4.2)), { fileName: `${name}.csv` });
    expect(result).toMatchObject({ kind: "LEVEL", close: around(4.2).map(Number), codes: ["KIND_INFERRED"] });
  });

  test.each([
    ["close", "penny", 3.1],
    ["BIRG.IR", "file", 4.2],
    ["AAA", "high_yield_stocks", 4.2],
    ["rate", "eurusd", 1.1],
    ["Exchange Rate", "file", 4.2],
    ["DEXUSEU", "file", 1.1],
    ["10 Yr", "bond", 98],
    ["Price", "US 10 Year T-Note Futures Historical Data", 112],
    ["NAV", "High Yield Bond Fund", 5.4],
  ])("%s in %s.csv, near %d, stays a PRICE", async (title, name, level) => {
    const result = await read(fileOf(`date,${title}`, around(level)), { fileName: `${name}.csv` });
    expect(result).toMatchObject({ kind: "PRICE", codes: [] });
  });

  test("a curve keeps its zeros, and what is traded is no yield", async () => {
    const bills = around(1).map((_, t) => [0.02, 0.02, 0.01, 0, 0.01][t % 5]);
    const { series } = await read(fileOf("Date,1 Mo,10 Yr", bills, around(2)));
    expect(series).toMatchObject([{ kind: "LEVEL", close: bills }, { kind: "LEVEL" }]);
    const traded = await read(fileOf("date,close,volume", around(4), around(9000)), { fileName: "yield.csv" });
    expect(traded.kind).toBe("PRICE");
  });

  test("where it is unsure, it keeps a PRICE and says so", async () => {
    const evenMoves = Array.from({ length: 400 }, (_, t) => (0.5 + t / 100 + (t % 2) / 25).toFixed(2));
    for (const file of [
      fileOf("date,rate", around(4.2)),
      fileOf("date,F_10y", around(4.2)),
      fileOf("date,close", evenMoves),
    ])
      expect(await read(file)).toMatchObject({ kind: "PRICE", codes: ["KIND_UNSURE"] });
    expect((await read(fileOf("date,close", around(-0.4)))).kind).toBe("LEVEL");
  });

  test.each([
    ["a yield of 4.2% that moves 5 basis points", 4.2, 1.2, 2, ["KIND_UNSURE"]],
    ["a share at 4.20 that moves 3.5%", 4.2, 3.5, 2, []],
    ["a share at 0.60 that moves 6%", 0.6, 6, 3, []],
    ["reais for a dollar", 5.4, 0.9, 4, []],
    ["dollars for a euro, rounded", 1.1, 0.5, 3, []],
    ["a share at 45", 45, 0.1, 2, []],
  ])("a short file of date,close with %s", async (_, level, percent, decimals, codes) => {
    const returns = simulatedReturns(100, { omega: (percent / 100) ** 2, alpha: 0, beta: 0 });
    const closes = pricesFrom(returns, level).map((price) => price.toFixed(decimals));
    expect(await read(fileOf("date,close", closes))).toMatchObject({ kind: "PRICE", codes });
  });

  test("a kind that is given or stored holds", async () => {
    for (const options of [{ kind: "PRICE" }, { storedKinds: [["DGS10", "PRICE"]] }])
      expect(await read(fileOf("date,DGS10", around(4.2)), options)).toMatchObject({
        kind: "PRICE",
        codes: ["KIND_UNSURE"],
      });
  });
});

describe("simple returns", () => {
  const logs = Array.from(simulatedReturns(30));
  const simple = logs.map(Math.expm1);
  const asLogs = logs.map((value) => expect.closeTo(value, 14));

  test.each(["simple_return", "pct_change", "RET", "Dretwd", "AAPL_simple_return"])(
    "under %s become log returns",
    async (title) => {
      expect(await read(fileOf(`date,${title}`, simple))).toMatchObject({ kind: "SIMPLE_RETURN", logReturn: asLogs });
      const percents = fileOf(
        `date,${title}`,
        simple.map((value) => 100 * value),
      );
      expect(await read(percents)).toMatchObject({ kind: "PERCENT_SIMPLE_RETURN", logReturn: asLogs });
    },
  );

  test("a given kind picks its column, and is questioned where the header disagrees", async () => {
    const both = fileOf("date,log_return,simple_return", logs, simple);
    expect((await read(both, { kind: "SIMPLE_RETURN" })).logReturn).toEqual(asLogs);
    expect(await read(fileOf("date,simple_return", simple), { kind: "RETURN" })).toMatchObject({
      logReturn: simple,
      codes: ["KIND_UNSURE"],
    });
  });

  test("a total loss is told of, and a larger one refused", async () => {
    expect((await read(fileOf("date,RET", [...simple, -1]))).codes).toContain("TOTAL_LOSS");
    expect(await refused(fileOf("date,RET", [...simple, -1.5]))).toMatch(/^WRONG_KIND/);
  });
});

import { beforeAll, describe, expect, test } from "vitest";
import { api, cli, importCsv, refusal, uniqueSymbol } from "../support/api.ts";
import { priceCsv } from "../support/data.ts";
import { SAVE_PORTFOLIO, savePortfolio } from "../support/portfolios.ts";
import { workbook } from "../support/workbook.ts";

const prices = priceCsv([100, 101, 102]);
const portfolio = async (name, selection) =>
  (await api.request(`query ($name: String!) { portfolio(name: $name) { ${selection} } }`, { name })).portfolio;
const UPDATE = "mutation ($input: UpdateIndexInput!) { updateIndex(input: $input) { currency currencyPair } }";
const IMPORT =
  "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { indices { currency currencyPair } } }";
const DELETE =
  "mutation ($symbol: String!, $force: Boolean) { deleteIndex(symbol: $symbol, force: $force) { symbol } }";
const spx = (quantity) => [{ symbol: "SPX", quantity }];
const codes = ({ notices }) => notices.map(({ code }) => code);

let yields;
beforeAll(async () => {
  yields = await importCsv(priceCsv([0.1, -0.05, -0.2]), { kind: "LEVEL" });
});

describe("currencies of series", () => {
  test("the sample is in dollars", async () => {
    expect((await api.request('{ index(symbol: "SPX") { currency currencyPair } }')).index).toEqual({
      currency: "USD",
      currencyPair: null,
    });
  });

  test("a currency is set, kept by later imports, and cleared", async () => {
    const symbol = await importCsv(prices, { currency: "GBp" });
    const again = (input) => ({ input: { symbol, csv: prices, ...input } });
    expect((await api.request(IMPORT, again())).importSeries.indices[0].currency).toBe("GBX");
    expect((await refusal(IMPORT, again({ currency: "GBP" }))).reason).toBe("CURRENCY_CONFLICT");
    expect((await refusal(IMPORT, again({ currency: "pounds" }))).reason).toBe("UNKNOWN_CURRENCY");
    const update = async (input) => (await api.request(UPDATE, { input: { symbol, ...input } })).updateIndex;
    expect(await update({ currencyPair: "top/wst" })).toEqual({ currency: "WST", currencyPair: "TOPWST" });
    expect(await update({ currencyPair: null, currency: null })).toEqual({ currency: null, currencyPair: null });
  });

  test("a download under a provider's symbol is known as an exchange rate", async () => {
    const { importSeries } = await api.request(IMPORT, { input: { symbol: "FJDPGK=X", csv: prices } });
    expect(importSeries.indices).toEqual([{ currency: "PGK", currencyPair: "FJDPGK" }]);
  });
});

test("every kind of position comes back as it was given", async () => {
  const blank = { symbol: null, currency: null, quantity: null, multiplier: 1, value: null, dv01: null, tags: [] };
  const positions = [
    { symbol: "SPX", quantity: 10.5, tags: [{ key: `O'Neil "é"`, value: "=1+1" }] },
    { symbol: "SPX", quantity: -2, multiplier: 50 },
    { symbol: "SPX", value: 1e6 },
    { symbol: yields, dv01: 850 },
    { currency: "USD", quantity: -5 },
  ];
  const { name } = await savePortfolio({ positions });
  const fields = "symbol currency quantity multiplier value dv01 tags { key value }";
  expect(await portfolio(name, `currency calendar positionCount notices { code } positions { ${fields} }`)).toEqual({
    currency: "USD",
    calendar: "WEEKDAYS",
    positionCount: 5,
    notices: [],
    positions: positions.map((each) => ({ ...blank, ...each })),
  });
});

test("a change makes a revision, the same again does not, and history knows what was held when", async () => {
  const name = uniqueSymbol();
  const save = async (input) =>
    savePortfolio({ name, ...input }, "revision { number effectiveFrom } calendar notices { code }");
  await save({ positions: spx(1), effectiveFrom: "2020-01-02", calendar: "xnys" });
  expect(await save({ positions: spx(1) })).toMatchObject({ revision: { number: 1, effectiveFrom: "2020-01-02" } });
  expect(await save({ positions: spx(2), effectiveFrom: "2020-03-02" })).toMatchObject({ calendar: "XNYS" });
  expect(codes(await save({ positions: spx(3), effectiveFrom: "2020-02-03" }))).toEqual(["REVISION_BACKDATED"]);
  const { revision } = await save({ positions: [] });
  expect(Date.now() - Date.parse(revision.effectiveFrom)).toBeLessThan(25 * 3_600_000);

  const on = async (date) => (await portfolio(name, `revisionOn(date: "${date}") { number }`)).revisionOn?.number;
  expect(await Promise.all(["2020-01-01", "2020-01-02", "2020-02-03", "2020-04-01"].map(on))).toEqual([
    undefined,
    1,
    3,
    3,
  ]);
  const { revisions } = await portfolio(
    name,
    "revisions(first: 3) { nodes { positions { quantity } } pageInfo { endCursor } }",
  );
  expect(revisions.nodes.map(({ positions }) => positions[0]?.quantity)).toEqual([undefined, 3, 2]);
  const rest = await portfolio(name, `revisions(after: "${revisions.pageInfo.endCursor}") { nodes { number } }`);
  expect(rest.revisions.nodes).toEqual([{ number: 1 }]);
  const old = (number) => `{ portfolio(name: "${name}", revision: ${number}) { positions { quantity } } }`;
  expect((await api.request(old(2))).portfolio.positions).toEqual([{ quantity: 2 }]);
  expect((await refusal(old(5))).reason).toBe("UNKNOWN_REVISION");
});

test("saves at the same time each get a revision of one portfolio", async () => {
  const name = uniqueSymbol();
  const saves = [1, 2, 3, 4, 5, 6].map((size) => savePortfolio({ name, positions: spx(size) }, "revision { number }"));
  expect((await Promise.all(saves)).map(({ revision }) => revision.number).sort()).toEqual([1, 2, 3, 4, 5, 6]);
  await Promise.all([1, 2, 3].map(() => savePortfolio({ name, positions: spx(9) })));
  expect((await portfolio(name, "revision { number }")).revision.number).toBe(7);
});

test("bad input names its row, and saves nothing", async () => {
  const { name } = await savePortfolio({ positions: spx(1) });
  const after = (position) => ({ positions: [...spx(2), position] });
  for (const [input, reason, message] of [
    [after({ symbol: "NOPE", quantity: 1 }), "UNKNOWN_SYMBOL", /^Position 2 \(NOPE\)/],
    [after({ symbol: "SPX", quantity: 1, value: 1 }), "SEVERAL_SIZES", /^Position 2 \(SPX\)/],
    [after({ symbol: "SPX", dv01: 1 }), "WRONG_SIZE_FOR_SERIES", /^Position 2 \(SPX\)/],
    [after({ symbol: yields, quantity: 1 }), "WRONG_SIZE_FOR_SERIES", /^Position 2.*dv01/],
    [after({ currency: "EURO", quantity: 1 }), "UNKNOWN_CURRENCY", /^Position 2:/],
    [{ csv: "A title\nSymbol,Qty\nSPX,1\nNOPE,1" }, "UNKNOWN_SYMBOL", /^Line 4 \(NOPE\)/],
    [{ csv: "Symbol,Qty\nSPX,1\nSPX," }, "NO_SIZE", /^Line 3 \(SPX\)/],
    [{ positions: [], currency: "EURO" }, "UNKNOWN_CURRENCY", /EURO/],
    [{ positions: [], calendar: "MONTHLY" }, "UNKNOWN_CALENDAR", /EVERY_DAY/],
    [{ positions: [], effectiveFrom: "2999-01-01" }, "OUT_OF_RANGE", /future/],
    [{ positions: [], name: " " }, "BAD_NAME", /one line/],
    [{ positions: [], sheet: "Book" }, "NOT_A_FILE", /sheet/],
    [{ positions: [], csv: "" }, "NO_POSITIONS", /one of/],
    [{}, "NO_POSITIONS", /one of/],
  ]) {
    const error = await refusal(SAVE_PORTFOLIO, { input: { name, currency: "USD", ...input } });
    expect(error).toMatchObject({ reason, message: expect.stringMatching(message) });
  }
  expect((await portfolio(name, "revision { number }")).revision.number).toBe(1);
});

test("2,000 positions with all their tags fit in one request, and one more is refused", async () => {
  const tags = Array.from({ length: 20 }, (_, i) => ({ key: `k${i}`, value: "v" }));
  const positions = Array.from({ length: 2_000 }, (_, quantity) => ({ symbol: "SPX", quantity, tags }));
  const saved = await savePortfolio({ positions }, "positions { index { symbol } tags { key } }");
  expect(saved.positions).toHaveLength(2_000);
  const input = { name: uniqueSymbol(), currency: "USD", positions: Array(2_001).fill(spx(1)[0]) };
  expect((await refusal(SAVE_PORTFOLIO, { input })).message).toMatch(/positions is 2001; the limit is 2000/);
});

test("a workbook is uploaded, and its market values are held against the stored prices", async () => {
  const file = workbook({
    Book: [
      ["Ticker", "Shares", "Market Value"],
      ["SPX", 10, 28_000],
      ["SPX", 2, 280_000],
    ],
  });
  const { savePortfolio: saved } = await api.upload(
    "mutation ($input: SavePortfolioInput!) { savePortfolio(input: $input) { positions { quantity } notices { code message } } }",
    { name: uniqueSymbol(), currency: "USD" },
    file,
    "book.xlsx",
  );
  expect(saved.positions).toEqual([{ quantity: 10 }, { quantity: 2 }]);
  // The last close is 2,874.56.
  expect(saved.notices.at(-1)).toEqual({
    code: "VALUE_MISMATCH",
    message: expect.stringContaining(": SPX (5,749 against 280,000)."),
  });
});

test("a missing rate is named until a cross can be derived", async () => {
  const symbol = await importCsv(prices, { currency: "MOP" });
  const { name, notices } = await savePortfolio(
    { currency: "BWP", positions: [{ symbol, quantity: 1 }] },
    "name notices { code message }",
  );
  expect(notices).toEqual([{ code: "CANNOT_BE_VALUED", message: expect.stringMatching(/Position 1.*Import MOPBWP/) }]);
  for (const currencyPair of ["MURMOP", "MURBWP"]) await importCsv(prices, { currencyPair });
  expect(codes(await portfolio(name, "notices { code }"))).toEqual([]);
});

test("a held series is deleted only by force, and the position then waits for it in plain sight", async () => {
  const symbol = await importCsv(prices, { currency: "USD" });
  const { name } = await savePortfolio({ positions: [{ symbol, quantity: 1 }] });
  expect(await refusal(DELETE, { symbol })).toMatchObject({
    reason: "SERIES_HELD",
    message: expect.stringContaining(name),
  });
  await api.request(DELETE, { symbol, force: true });
  expect(await portfolio(name, "positions { symbol index { symbol } } notices { message }")).toEqual({
    positions: [{ symbol, index: null }],
    notices: [{ message: expect.stringContaining(`(${symbol}): Its series was deleted`) }],
  });
  await importCsv(prices, { symbol, currency: "USD" });
  expect(codes(await portfolio(name, "notices { code }"))).toEqual([]);
});

test("an exchange stays while it is a portfolio's calendar", async () => {
  const code = uniqueSymbol("X");
  await api.request(
    `mutation { saveExchange(input: { code: "${code}", timeZone: "UTC", open: "09:00", close: "17:00" }) { code } }`,
  );
  const { name } = await savePortfolio({ positions: [], calendar: code });
  expect((await refusal(`mutation { deleteExchange(code: "${code}") }`)).message).toContain(name);
  await savePortfolio({ name, positions: [], calendar: "every_day" });
  await api.request(`mutation { deleteExchange(code: "${code}") }`);
});

test("portfolios are listed, renamed with their revisions, and deleted", async () => {
  const stem = uniqueSymbol();
  const [a, b, c] = ["a", "b", "c"].map((letter) => `${stem} 5% ${letter}`);
  for (const [name, size] of [
    [a, 1],
    [a, 2],
    [b, 1],
  ])
    await savePortfolio({ name, positions: spx(size) });
  const listed = async () => {
    const query = "query ($search: String) { portfolios(search: $search) { nodes { name revision { number } } } }";
    const { portfolios } = await api.request(query, { search: stem.toLowerCase() });
    return portfolios.nodes.map(({ name, revision }) => [name, revision.number]);
  };
  const RENAME =
    "mutation ($name: String!, $newName: String!) { renamePortfolio(name: $name, newName: $newName) { name } }";
  const REMOVE = "mutation ($name: String!) { deletePortfolio(name: $name) { deleted positionCount } }";
  expect((await refusal(RENAME, { name: a, newName: b })).reason).toBe("NAME_TAKEN");
  await api.request(RENAME, { name: a, newName: c });
  expect(await listed()).toEqual([
    [b, 1],
    [c, 2],
  ]);
  expect((await api.request(REMOVE, { name: c })).deletePortfolio).toEqual({ deleted: true, positionCount: 1 });
  expect(await portfolio(c, "name")).toBeNull();
  expect(await refusal(REMOVE, { name: c })).toMatchObject({ code: "NOT_FOUND", reason: "UNKNOWN_PORTFOLIO" });
  await savePortfolio({ name: c, positions: spx(2) });
  expect(await listed()).toEqual([
    [b, 1],
    [c, 1],
  ]);
});

test("the command saves a file, and shows it as one that saves to the same", async () => {
  const [name, symbol] = [uniqueSymbol(), uniqueSymbol()];
  await cli(["import", "-", "--symbol", symbol, "--currency", "GBp"], { input: prices });
  const input = `Ticker;Qty;Mult;DV01;Ccy;Desk\n${symbol};-1.200,5;10;;;A, b\n${yields};;;850;;\nCash;5;;;GBP;`;
  const saved = await cli(["portfolios", "save", name, "-", "--currency", "gbp"], { input });
  expect(saved.stderr).toContain("Read as cash: line 4 (GBP 5)");
  const { stdout: csv } = await cli(["portfolios", "show", name, "--csv"]);
  expect(csv).toBe(
    `symbol,quantity,multiplier,value (GBP),dv01 (GBP),currency,Desk\n${symbol},-1200.5,10,,,,"A, b"\n${yields},,,,850,,\n,5,,,,GBP,\n`,
  );
  const again = await cli(["portfolios", "save", name, "-", "--json"], { input: csv });
  expect(JSON.parse(again.stdout)).toMatchObject({ currency: "GBP", revision: { number: 1 } });
  await cli(["portfolios", "rename", name, `${name} 2`]);
  expect((await cli(["portfolios", "list", name, "--csv"])).stdout).toContain(`\n${name} 2,GBP,WEEKDAYS,3,1,`);
  expect((await cli(["delete", symbol, "--force"])).stdout).toContain("GBX");
  await cli(["portfolios", "delete", `${name} 2`]);
  expect(await portfolio(`${name} 2`, "name")).toBeNull();
});

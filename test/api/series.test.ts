import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { startServer } from "../../scripts/processes.ts";
import { api, cli, fitModel, importCsv, refusal, uniqueSymbol } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { priceCsv, pricesFrom, SP500_FILE, simulatedReturns } from "../support/data.ts";
import { DEMO, DOWNLOADS, download } from "../support/reader.ts";

const IMPORT = `mutation ($input: ImportSeriesInput!) {
  importSeries(input: $input) { rowsRead rowsKept changed notices { code } indices { symbol name revision { number } } }
}`;
const UPDATE = "mutation ($input: UpdateIndexInput!) { updateIndex(input: $input) { symbol } }";
const DELETE = "mutation ($symbol: String!) { deleteIndex(symbol: $symbol) { deleted } }";

const importing = async (input) => (await api.request(IMPORT, { input })).importSeries;
const indexOf = async (symbol, selection) =>
  (await api.request(`query ($symbol: String!) { index(symbol: $symbol) { ${selection} } }`, { symbol })).index;
const PRICES = pricesFrom(simulatedReturns(400));

describe("importing", () => {
  test.each(["workbook.xlsx", "excel-ja.csv", "excel-de.csv", "metatrader5.csv"])(
    "the function reads an upload of %s, named after its file",
    async (name) => {
      const symbol = uniqueSymbol();
      await api.upload(IMPORT, {}, new Uint8Array(download(name)), `${symbol.toLowerCase()}.csv`);
      expect((await indexOf(symbol, "history { dates close }")).history).toEqual({
        dates: DEMO.dates,
        close: DEMO.close,
      });
    },
  );

  test("a second file makes a revision, the same file none, and a result keeps the data that it used", async () => {
    const symbol = await importCsv(priceCsv(PRICES.slice(0, 300)), { name: "First" });
    const { id } = await fitModel({ symbol, model: { garch: {} } });
    const csv = priceCsv(PRICES);
    expect(await importing({ symbol, csv })).toMatchObject({
      changed: [symbol],
      indices: [{ name: "First", revision: { number: 2 } }],
    });
    expect(await importing({ symbol, csv, name: "Second" })).toMatchObject({
      changed: [],
      indices: [{ name: "Second", revision: { number: 2 } }],
    });
    expect((await indexOf(symbol, "revisions { nodes { number observations } }")).revisions.nodes).toEqual([
      { number: 2, observations: 401 },
      { number: 1, observations: 300 },
    ]);

    await api.request(DELETE, { symbol });
    expect(await indexOf(symbol, "symbol")).toBeNull();
    expect(await refusal(DELETE, { symbol })).toMatchObject({ code: "NOT_FOUND" });
    expect((await importing({ symbol, csv: priceCsv([1, 2]) })).indices[0]).toMatchObject({
      name: null,
      revision: { number: 1 },
    });
    const { fittedModel } = await api.request(
      "query ($id: ID!) { fittedModel(id: $id) { index { deleted } revisions { number history { close } } forecast { variance } } }",
      { id },
    );
    expect(fittedModel).toMatchObject({
      index: { deleted: true },
      revisions: [{ number: 1, history: { close: PRICES.slice(0, 300) } }],
    });
    expect(fittedModel.forecast.variance[0]).toBeGreaterThan(0);
  });

  test("imports of one symbol at the same time all survive", async () => {
    const symbol = uniqueSymbol();
    await Promise.all(DEMO.dates.map((date, t) => importCsv(`date,close\n${date},${DEMO.close[t]}`, { symbol })));
    expect(await indexOf(symbol, "revision { number } history { close }")).toEqual({
      revision: { number: 6 },
      history: { close: DEMO.close },
    });
  });

  test("a file whose last series is refused stores none", async () => {
    const [fresh, returns] = [uniqueSymbol("A"), await importCsv("date,r\n2020-01-02,0.01", { kind: "RETURN" })];
    const input = { csv: `date,${fresh},${returns}\n2020-01-03,5,6` };
    expect(await refusal(IMPORT, { input })).toMatchObject({ code: "BAD_INPUT", reason: "KIND_CONFLICT" });
    expect(await indexOf(fresh, "symbol")).toBeNull();
    await importing({ ...input, replace: true });
    expect(await indexOf(returns, "kind observations")).toEqual({ kind: "PRICE", observations: 1 });
  });

  test.each([
    [{ symbol: null }, "MISSING_SYMBOL"],
    [{ symbol: "A\tB" }, "BAD_SYMBOL"],
    [{ name: "A\nB" }, "BAD_NAME"],
    [{ exchange: "MOON" }, "UNKNOWN_EXCHANGE"],
    [{ timeZone: "Moon/Base" }, "UNKNOWN_TIME_ZONE"],
    [{ symbol: "SELF", impliedVolatility: "SELF" }, "BAD_IMPLIED_VOLATILITY"],
    [{ rangeEstimator: "PARKINSON" }, "MISSING_COLUMN"],
    [{ csv: null }, "NO_FILE"],
  ])("%j is refused", async (change, reason) => {
    const input = { symbol: uniqueSymbol(), csv: priceCsv([1, 2]), ...change };
    expect(await refusal(IMPORT, { input })).toMatchObject({ code: "BAD_INPUT", reason });
  });

  test("a negative price is kept and noticed, and risk across it is refused until it is removed", async () => {
    const symbol = uniqueSymbol();
    expect((await importing({ symbol, csv: priceCsv(PRICES.with(5, -37.63)) })).notices).toEqual([
      { code: "NON_POSITIVE_PRICE" },
    ]);
    expect((await indexOf(symbol, "notices { code }")).notices).toEqual([{ code: "NON_POSITIVE_PRICE" }]);
    expect((await refusal(`{ index(symbol: "${symbol}") { risk { valueAtRisk } } }`)).message).toMatch(
      `${symbol} has a price of -37.63 on 2010-01-11`,
    );
    await api.request(UPDATE, { input: { symbol, removeDates: ["2010-01-11"] } });
    expect(await indexOf(symbol, "observations notices { code } risk { horizon }")).toEqual({
      observations: 400,
      notices: [],
      risk: { horizon: 1 },
    });
    await api.request(UPDATE, { input: { symbol, restoreRevision: 1 } });
    expect(await indexOf(symbol, "observations revision { number }")).toEqual({
      observations: 401,
      revision: { number: 3 },
    });
  });
});

describe("editing", () => {
  test("a range estimator fills the realized variance, follows later imports, and can be ended", async () => {
    const [header, ...rows] = download("stooq-pl.csv").toString().split("\n");
    const symbol = await importCsv([header, ...rows.slice(0, 3)].join("\n"));
    await api.request(UPDATE, { input: { symbol, rangeEstimator: "PARKINSON" } });
    await importCsv([header, ...rows.slice(3)].join("\n"), { symbol });
    const selection =
      "rangeEstimator notices { code } history { realizedVariance rangeVariance(estimator: PARKINSON) { variance } }";
    const index = await indexOf(symbol, selection);
    const expected = DEMO.high.map((high, t) => Math.log(high / DEMO.low[t]) ** 2 / (4 * Math.log(2)));
    expect(index).toMatchObject({ rangeEstimator: "PARKINSON", notices: [{ code: "RANGE_VARIANCE" }] });
    expectClose(index.history.realizedVariance, expected, { relative: 1e-12 });
    expect(index.history.rangeVariance.variance).toEqual(index.history.realizedVariance);
    await api.request(UPDATE, { input: { symbol, rangeEstimator: null } });
    expect(await indexOf(symbol, selection)).toMatchObject({
      rangeEstimator: null,
      history: { realizedVariance: null },
    });
  });

  test("details change without a revision, and deleting an implied volatility unlinks it", async () => {
    const [symbol, implied] = [
      await importCsv(priceCsv([1, 2]), { name: "Old" }),
      await importCsv(priceCsv([20, 21]), { kind: "LEVEL" }),
    ];
    await api.request(UPDATE, { input: { symbol, name: null, exchange: "xlon", impliedVolatility: implied } });
    const selection = "name exchange { code } revision { number } impliedVolatility { symbol }";
    expect(await indexOf(symbol, selection)).toEqual({
      name: null,
      exchange: { code: "XLON" },
      revision: { number: 1 },
      impliedVolatility: { symbol: implied },
    });
    await api.request(DELETE, { symbol: implied });
    await importCsv(priceCsv([5, 6]), { symbol: implied });
    expect((await indexOf(symbol, selection)).impliedVolatility).toBeNull();
  });
});

describe("reading back", () => {
  test("a chart's points hold the crashes, and the sample markets are labelled", async () => {
    const { history } = await indexOf("SPX", "history(maxPoints: 200) { dates simulated }");
    expect(history.dates.length).toBeLessThanOrEqual(200);
    expect(history).toMatchObject({
      simulated: false,
      dates: expect.arrayContaining(["2000-01-03", "2009-03-09", "2020-03-16", "2020-04-17"]),
    });
    expect(await indexOf("SIM-NEWYORK", "simulated impliedVolatility { symbol simulated kind }")).toEqual({
      simulated: true,
      impliedVolatility: { symbol: "SIM-VIX", simulated: true, kind: "LEVEL" },
    });
    const csv = new TextDecoder().decode(await api.download("/series/SIM-VIX.csv?from=2020-04-17"));
    expect(csv).toMatch(/^date,symbol,close,simulated\n2020-04-17,SIM-VIX,[\d.]+,true\n$/);
  });

  test("a download keeps a formula as text, and importing it changes nothing", async () => {
    const symbol = await importCsv(download("yahoo.csv").toString(), { symbol: uniqueSymbol('=SUM(1,"a/b")') });
    const csv = new TextDecoder().decode(await api.download(`/series/${encodeURIComponent(symbol)}.csv`));
    expect(csv.split("\n")[1]).toMatch(/^2020-02-26,"'=SUM/);
    expect(await importing({ csv })).toMatchObject({ changed: [], indices: [{ symbol }] });
  });

  test("a bad download or look-up gets a plain answer", async () => {
    const paths = ["NONE.csv", "SPX.csv?revision=99999999999", "SPX.csv?revision=x", "SPX.csv?from=soon"];
    const statuses = await Promise.all(paths.map(async (path) => (await api.fetch(`/series/${path}`)).status));
    expect(statuses).toEqual([404, 404, 400, 400]);
  });
});

test("a deleted sample stays deleted after a restart, and the limits hold", async () => {
  const first = await startServer({ args: ["--no-runner"] });
  await first.client.request(DELETE, { symbol: "SIM-TOKYO" }).finally(() => first.stop());
  const env = { VOLGRAPH_MAX_UPLOAD_BYTES: "20000", VOLGRAPH_MAX_DAYS: "3", VOLGRAPH_MAX_SYMBOLS: "2" };
  const { client, dispose } = await startServer({ args: ["--no-runner"], dataDir: first.dataDir, env });
  try {
    const { indices } = await client.request("{ indices { nodes { symbol } } }");
    expect(indices.nodes.map(({ symbol }) => symbol)).toEqual([
      "SIM-LONDON",
      "SIM-NEWYORK",
      "SIM-SYDNEY",
      "SIM-VIX",
      "SPX",
    ]);
    await importCsv(priceCsv([1, 2]), { symbol: "A" }, client);
    for (const input of [
      { symbol: "B", csv: priceCsv([1, 2]).padEnd(20_001) },
      { symbol: "A", csv: priceCsv([1, 2], "2011-01-03") },
      { csv: "date,A,B,C\n2010-01-04,1,2,3" },
    ]) {
      expect((await refusal(IMPORT, { input }, client)).code).toBe("LIMIT_EXCEEDED");
    }
  } finally {
    await dispose();
  }
});

describe("the command line", () => {
  const fixture = (name) => fileURLToPath(new URL(name, DOWNLOADS));

  test("imports past a refused file, then lists, edits, exports and deletes", async () => {
    const symbol = uniqueSymbol();
    const imported = await cli([
      "import",
      fixture(".gitattributes"),
      fixture("investing-de.csv"),
      "--symbol",
      symbol,
      "--json",
    ]);
    expect(imported).toMatchObject({ code: 2, stderr: expect.stringContaining(".gitattributes: ") });
    expect(JSON.parse(imported.stdout)).toMatchObject([{ rowsKept: 6, changed: [symbol] }]);
    expect((await cli(["edit", symbol, "--name", "Demo", "--range-estimator", "garman-klass"])).stderr).toContain(
      "Garman-Klass",
    );
    const [listed, exported] = await Promise.all([
      cli(["list", symbol, "--csv"]),
      cli(["export", symbol, "--revision", "1", "--to", "2020-02-26"]),
    ]);
    expect(listed.stdout).toContain(`${symbol},PRICE,2020-02-26,2020-03-04,6,2,false,Demo`);
    expect(exported.stdout).toBe(
      `date,symbol,open,high,low,close,volume,logReturn\n2020-02-26,${symbol},1204.5,1219.75,1198.25,1211.5,1520000,\n`,
    );
    expect((await cli(["delete", symbol])).code).toBe(0);
    expect(await indexOf(symbol, "symbol")).toBeNull();
  });

  test("risk of a file agrees with the API over the same range", async () => {
    const { stdout } = await cli(["risk", SP500_FILE, "--from", "2015-01-02", "--as-of", "2019-12-31", "--json"]);
    const { risk } = await indexOf("SPX", 'risk(from: "2015-01-02", asOf: "2019-12-31") { valueAtRisk }');
    const figures = JSON.parse(stdout);
    expect(figures).toMatchObject({ observations: 1258, firstDate: "2015-01-02", lastDate: "2019-12-31" });
    expectClose([figures.lastClose, figures.valueAtRisk], [3230.78, risk.valueAtRisk], { relative: 1e-6 });
  });

  test("risk of a file with many symbols needs one", async () => {
    const input = priceCsv(PRICES.map((price) => `${price},${2 * price}`)).replace("close", "AAA,BBB");
    const [unnamed, named] = await Promise.all([
      cli(["risk", "-"], { input }),
      cli(["risk", "-", "--symbol", "BBB", "--json"], { input }),
    ]);
    expect(unnamed).toMatchObject({ code: 2, stderr: expect.stringMatching(/"AAA", "BBB".*--symbol/) });
    expect(JSON.parse(named.stdout).lastClose).toBe(2 * PRICES.at(-1));
  });
});

import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { api, cli, importCsv, uniqueSymbol } from "../support/api.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";
import { DEMO } from "../support/reader.ts";

const IMPORT = `mutation ($input: ImportSeriesInput!) { importSeries(input: $input) {
  changed indices { kind revision { number } } changes { daysAdded daysChanged daysRemoved rewritesHistory }
} }`;
const importing = async (input) => (await api.request(IMPORT, { input })).importSeries;
const indexOf = async (symbol, selection) =>
  (await api.request(`query ($symbol: String!) { index(symbol: $symbol) { ${selection} } }`, { symbol })).index;
const walk = (seed) => pricesFrom(simulatedReturns(119, { seed }), 100 * seed);

test("a dry run stores nothing, and protected history takes appends and corrections only", async () => {
  const symbol = uniqueSymbol();
  const csv = priceCsv(walk(1).slice(0, 100));
  expect(await importing({ symbol, csv, dryRun: true })).toMatchObject({ changed: [symbol], indices: [] });
  expect(await indexOf(symbol, "symbol")).toBeNull();
  await importing({ symbol, csv });
  expect((await importing({ symbol, csv, dryRun: true })).changed).toEqual([]);

  const other = { symbol, csv: priceCsv(walk(2)), protectHistory: true };
  expect(await importing({ ...other, dryRun: true })).toMatchObject({
    indices: [{ revision: { number: 1 } }],
    changes: [{ daysAdded: 20, daysChanged: 100, daysRemoved: 0, rewritesHistory: true }],
  });
  await expect(importing(other)).rejects.toMatchObject({ reason: "REWRITES_HISTORY" });
  expect(await importing({ ...other, csv: priceCsv(walk(1).with(5, 90)) })).toMatchObject({
    indices: [{ revision: { number: 2 } }],
    changes: [{ daysAdded: 20, daysChanged: 1, rewritesHistory: false }],
  });
});

test("the command line rewrites history only when told to, and corrects a split", async () => {
  const symbol = await importCsv(priceCsv(walk(1)));
  const file = join(mkdtempSync(join(tmpdir(), "volgraph-")), `${symbol}.csv`);
  writeFileSync(file, priceCsv(walk(2).map((price, t) => (t < 60 ? 4 * price : price))));
  const [refused, dry] = await Promise.all([cli(["import", file]), cli(["import", file, "--dry-run", "--csv"])]);
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("120 of 120 changed") });
  expect(dry.stdout).toContain("PRICE,0,120,0,true");
  const [, date] = /--split ([\d-]+)/.exec((await cli(["import", file, "--yes"])).stderr);
  expect((await cli(["edit", symbol, "--split", date])).code).toBe(0);
  const { history, revision } = await indexOf(symbol, "history { close } revision { number }");
  expect([revision.number, history.close]).toEqual([3, Array.from(walk(2), (price) => expect.closeTo(price, 3))]);
});

test("yields are a LEVEL unless PRICE is written, and later rows keep the stored kind", async () => {
  const yields = (symbol) => `symbol,date,10 Yr\n${symbol},2020-01-02,1.88\n${symbol},2020-01-03,1.8`;
  const kindOf = async (input) => (await importing(input)).indices[0].kind;
  const [level, price] = [uniqueSymbol(), uniqueSymbol()];
  expect(await kindOf({ csv: yields(level) })).toBe("LEVEL");
  await importing({ csv: `symbol,date,close\n${level},2020-01-06,0\n${level},2020-01-07,1.7` });
  expect((await indexOf(level, "history { close }")).history.close).toEqual([1.88, 1.8, 0, 1.7]);
  expect(await kindOf({ csv: yields(price), kind: "PRICE" })).toBe("PRICE");
  expect(await kindOf({ csv: yields(price) })).toBe("PRICE");
});

test("simple returns are served and exported as log returns", async () => {
  const symbol = await importCsv("date,pct_change\n2020-01-02,0.02\n2020-01-03,-0.01");
  expect(await indexOf(symbol, "kind history { logReturn }")).toEqual({
    kind: "SIMPLE_RETURN",
    history: { logReturn: [Math.log1p(0.02), Math.log1p(-0.01)] },
  });
  expect(
    (await importing({ csv: Buffer.from(await api.download(`/series/${symbol}.csv`)).toString() })).changed,
  ).toEqual([]);
});

test("the function reads Parquet, and a Date may be a timestamp at midnight", async () => {
  const symbol = uniqueSymbol();
  const bytes = readFileSync(new URL("../fixtures/parquet/snappy.parquet", import.meta.url));
  await api.upload(IMPORT, {}, new Uint8Array(bytes), `${symbol}.parquet`);
  const { history } = await indexOf(
    symbol,
    'history(from: "2020-03-02T00:00:00+09:00", to: "2020-03-03 00:00:00") { close }',
  );
  expect(history.close).toEqual(DEMO.close.slice(3, 5));
  await expect(indexOf(symbol, 'history(from: "2020-03-02T15:00:00Z") { close }')).rejects.toThrow(/not a date/);
});

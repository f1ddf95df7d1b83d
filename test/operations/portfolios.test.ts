import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { formatDay } from "../../domain/calendar/day.ts";
import { emptyDataDirectory, ROOT, temporaryDirectory, volgraph } from "../../scripts/processes.ts";
import { importCsv } from "../support/api.ts";
import { priceCsv, pricesFrom, simulatedReturns, weekdays } from "../support/data.ts";
import { leastCounts, startApi, statementsIn } from "../support/deployment.ts";
import { savePortfolio } from "../support/portfolios.ts";

/** Of the sample S&P 500, as the first release stored it. */
const SAMPLE_HASH = "129da1aed7b89333d8213fe15e1791e4f1da3751040bc2b90527d6f51f2066f0";
const folder = temporaryDirectory();
const prices = priceCsv([100, 101, 102]);

async function restored(file) {
  const dataDir = await emptyDataDirectory();
  expect(await volgraph(["restore", file, "--data-dir", dataDir]).ended).toMatchObject({ code: 0 });
  return startApi({}, dataDir);
}

/** The backup of format 1, with one of its series made to look like the sample. */
function releasedBackup() {
  const text = gunzipSync(readFileSync(join(ROOT, "test/fixtures/backups/format-1.gz")))
    .toString()
    .replace('"id":2,"symbol":"SIM-TOKYO"', '"id":2,"symbol":"SPX"')
    .replace(/("series_id":2,[^}]*?"hash":")\w+/, `$1${SAMPLE_HASH}`);
  writeFileSync(join(folder, "released.gz"), gzipSync(text));
  return join(folder, "released.gz");
}

let server;
const request = (query) => server.client.request(query);
const save = (input) => savePortfolio(input, "name", server.client);

beforeAll(async () => {
  server = await restored(releasedBackup());
});
afterAll(async () => {
  await server?.dispose();
  rmSync(folder, { recursive: true });
});

test("in a store of the first release the sample is put in dollars, and no other series is", async () => {
  const { indices } = await request("{ indices { nodes { symbol currency } } }");
  expect(indices.nodes.filter(({ currency }) => currency)).toEqual([{ symbol: "SPX", currency: "USD" }]);
});

test("pruning keeps the data that a portfolio's history reads, until the portfolio is deleted", async () => {
  await importCsv(prices, { symbol: "SOLD", currency: "USD" }, server.client);
  await save({ name: "Old", positions: [{ symbol: "SOLD", quantity: 1 }] });
  await save({ name: "Old", positions: [] });
  await request('mutation { deleteIndex(symbol: "SOLD") { symbol } }');
  const prune = async () =>
    (await request("mutation { prune(olderThanDays: 0, revisions: true) { revisions } }")).prune;
  expect(await prune()).toEqual({ revisions: 0 });
  expect((await request('{ portfolio(name: "Old", revision: 1) { notices { code } } }')).portfolio.notices).toEqual([]);
  await request('mutation { deletePortfolio(name: "Old") { name } }');
  expect(await prune()).toEqual({ revisions: 1 });
});

test("a history is the same after its sold series and their rate were revised, deleted and pruned", async () => {
  const [sold, kept, rate] = [1, 2, 3].map((seed) => pricesFrom(simulatedReturns(320, { seed })));
  const store = (closes, input) => importCsv(priceCsv(closes), input, server.client);
  for (const rows of [318, 321]) {
    await store(sold.slice(0, rows), { symbol: "GONE", currency: "ISK" });
    await store(kept.slice(0, rows), { symbol: "KEPT", currency: "USD" });
    await store(rate.slice(0, rows), { symbol: "USDISK", currencyPair: "USDISK" });
  }
  const days = Array.from(weekdays(321), formatDay);
  await save({ name: "Past", effectiveFrom: days[314], positions: [{ symbol: "GONE", quantity: 100 }] });
  await save({ name: "Past", effectiveFrom: days[317], positions: [{ symbol: "KEPT", quantity: 1 }] });
  const history = () => request('{ portfolio(name: "Past") { history { days { date value profit valueAtRisk } } } }');
  const before = await history();
  expect(before.portfolio.history.days[0].value).toBeCloseTo((100 * sold[314]) / rate[314], 9);

  await request('mutation { a: deleteIndex(symbol: "GONE") { symbol } b: deleteIndex(symbol: "USDISK") { symbol } }');
  const prune = "mutation { prune(olderThanDays: 0, revisions: true) { revisions } }";
  expect(await request(prune)).toEqual({ prune: { revisions: 3 } });
  // A server that has none of the data in its memory.
  await server.stop();
  server = await startApi({}, server.dataDir);
  expect(await history()).toEqual(before);
  await request('mutation { deletePortfolio(name: "Past") { name } }');
  expect(await request(prune)).toEqual({ prune: { revisions: 2 } });
});

test("matching a book with its series takes as many statements for 20 as for 2", async () => {
  const symbols = Array.from({ length: 20 }, (_, i) => `N${i}`);
  const csv = `date,${symbols}\n2020-01-02,${symbols.map(() => 100)}\n2020-01-03,${symbols.map(() => 101)}`;
  await server.client.request("mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }", {
    input: { csv, currency: "EUR", exchange: "XETR" },
  });
  await importCsv(prices, { currencyPair: "EURUSD" }, server.client);
  async function countFor(size) {
    const { name } = await save({ positions: symbols.slice(0, size).map((symbol) => ({ symbol, quantity: 1 })) });
    return statementsIn(server, async () => {
      const { portfolio } = await request(
        `{ portfolio(name: "${name}") { notices { code } positions { index { currency } } } }`,
      );
      expect(portfolio).toEqual({ notices: [], positions: Array(size).fill({ index: { currency: "EUR" } }) });
    });
  }
  const [few, many] = await leastCounts(countFor, [2, 20]);
  expect(many).toBe(few);
});

test("a backup holds portfolios with all their revisions, and currencies", async () => {
  const symbol = await importCsv(prices, { symbol: `O'Neil "5%", {é} \\`, currency: "GBX" }, server.client);
  await save({
    name: "Kept",
    calendar: "XLON",
    effectiveFrom: "2020-01-02",
    csv: "Symbol,Qty,Desk\nSPX,0.1,=1+1\nCash,5,",
  });
  await save({ name: "Kept", currency: "GBP", positions: [{ symbol, quantity: -1e-7, multiplier: 2.5 }] });
  const everything = `{
    indices { nodes { symbol currency currencyPair } }
    portfolios { nodes { name revisions { nodes {
      number effectiveFrom createdAt currency calendar positions { symbol currency quantity multiplier tags { key value } }
    } } } }
  }`;
  const file = join(folder, "backup.gz");
  expect(await volgraph(["backup", file, "--api", server.url]).ended).toMatchObject({ code: 0 });
  const copy = await restored(file);
  try {
    expect(await copy.client.request(everything)).toEqual(await request(everything));
    const { errors } = await copy.client.send(
      "mutation ($symbol: String!) { deleteIndex(symbol: $symbol) { symbol } }",
      { symbol },
    );
    expect(errors[0].extensions.reason).toBe("SERIES_HELD");
    const next = await savePortfolio({ name: "Kept", positions: [] }, "revision { number }", copy.client);
    expect(next.revision.number).toBe(3);
  } finally {
    await copy.dispose();
  }
});

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openEmbedded } from "../../db/embedded/open.ts";
import { formatDay } from "../../domain/calendar/day.ts";
import { type Server, startServer } from "../../scripts/processes.ts";
import { cli, importCsv, refusal, until } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { priceCsv, weekdays } from "../support/data.ts";
import { FRED_KEY, startStandIn } from "./provider-stand-in.ts";

const SYNC = `mutation ($input: SyncSeriesInput!) {
  syncSeries(input: $input, wait: 170) {
    id
    status
    error { code reason message }
    sync { complete failedSymbols series {
      daysAdded changed notices { code } error { code message }
      index { symbol name currency currencyPair lastDate exchange { code } history { dates open close logReturn } }
    } }
  }
}`;
const SCHEDULE = `mutation ($cron: String!, $timeZone: String) {
  scheduleSync(input: { symbols: ["NIGHTLY"] }, cron: $cron, timeZone: $timeZone) { id nextRunAt }
}`;

let standIn: Awaited<ReturnType<typeof startStandIn>>;
let server: Server;
const serve = (dataDir?) =>
  startServer({
    dataDir,
    args: ["--no-sample", "--no-runner"],
    env: {
      ...standIn.env,
      VOLGRAPH_FRED_REQUESTS_PER_MINUTE: "300",
      VOLGRAPH_PROVIDER_TIMEOUT_MS: "2500",
      VOLGRAPH_LOG_LEVEL: "debug",
    },
  });
beforeAll(async () => {
  standIn = await startStandIn({ fredPerSecond: 8 });
  server = await serve();
});
afterAll(async () => {
  await server.dispose();
  standIn.close();
});

const run = async (input) => (await server.client.request(SYNC, { input })).syncSeries;
const sync = async (symbol, input = {}) => (await run({ symbols: [symbol], ...input })).sync.series[0];
const codes = ({ notices }) => notices.map(({ code }) => code);
const command = (args) => cli(args, { env: { VOLGRAPH_API: server.url } });

const rising = (count, scale = 1) => Array.from({ length: count }, (_, t) => scale * 100 * Math.exp(t / 100));
const barsOf = (closes, adjusted = closes) =>
  Array.from(weekdays(closes.length, "2024-01-02"), (day, t) => [`${formatDay(day)}T14:30Z`, closes[t], adjusted[t]]);
const always = (fault) => Array(9).fill(fault);
const answer = (status, headers?, body?) => (response) => response.writeHead(status, headers).end(body);

async function whileStopped(work) {
  await server.stop();
  const store = await openEmbedded(server.dataDir, { onError: () => {} });
  await store.boss.stop({ graceful: false });
  await work(store).finally(() => store.close());
}

describe.concurrent("syncing", () => {
  test("the provider's currency and pair are stored, and fill in but do not overrule a user's", async () => {
    for (const [symbol, currency] of [
      ["VOD.L", "GBp"],
      ["JPY=X", "JPY"],
      ["ETH-BTC", "BTC"],
      ["OWN.L", "GBp"],
      ["BARE.L", "GBp"],
    ]) {
      standIn.data.set(symbol, { currency, bars: barsOf(rising(5)) });
    }
    standIn.data.set("DEXUSEU", { units: "U.S. Dollars to One Euro", values: { "2024-01-02": "1.0957" } });
    expect((await sync("VOD.L")).index).toMatchObject({ currency: "GBX", currencyPair: null });
    expect((await sync("JPY=X", { storeAs: "YEN" })).index).toMatchObject({ currency: "JPY", currencyPair: "USDJPY" });
    expect((await sync("DEXUSEU", { provider: "FRED" })).index).toMatchObject({
      currency: "USD",
      currencyPair: "EURUSD",
    });
    expect((await sync("ETH-BTC")).index.currency).toBeNull();

    const csv = "date,close\n2024-01-02,100";
    await importCsv(csv, { symbol: "BARE.L" }, server.client);
    await importCsv(csv, { symbol: "OWN.L", currency: "GBP" }, server.client);
    expect((await sync("BARE.L")).index.currency).toBe("GBX");
    const own = await sync("OWN.L");
    expect([own.index.currency, codes(own).includes("CURRENCY_DIFFERS")]).toEqual(["GBP", true]);
  });

  test("a first sync takes the whole history, the next only recent days, and a third changes nothing", async () => {
    standIn.data.set("^GSPC", { name: "S&P 500", currency: "USD", bars: barsOf(rising(40)) });
    const first = await sync("^gspc");
    expect(first).toMatchObject({ daysAdded: 40, changed: true, error: null });
    expect(first.index).toMatchObject({ symbol: "^GSPC", name: "S&P 500", exchange: { code: "XNYS" } });

    standIn.data.get("^GSPC").bars = barsOf(rising(43));
    const second = await sync("^GSPC");
    expect(second.daysAdded).toBe(3);
    expect(second.index.history.close).toEqual(rising(43));
    expect(await sync("^GSPC")).toMatchObject({ daysAdded: 0, changed: false });
    const starts = new Set(standIn.requestsFor("^GSPC").map(({ url }) => 1000 * url.searchParams.get("period1")));
    expect([...starts].map((start) => start > Date.parse("2024-02-01"))).toEqual([false, true, true]);
  });

  test.each([
    ["DIVIDEND", barsOf(rising(45), rising(45, 0.97))],
    ["SPLIT", barsOf(rising(45, 0.25))],
  ])("a restatement after a %s leaves no false jump", async (symbol, restated) => {
    standIn.data.set(symbol, { bars: barsOf(rising(40)) });
    await sync(symbol);
    standIn.data.set(symbol, { bars: restated });
    const synced = await sync(symbol);
    expect(codes(synced)).toContain("HISTORY_RESTATED");
    expectClose(synced.index.history.logReturn.slice(1), Array(44).fill(0.01), { absolute: 1e-12 });
  });

  test("after a split, prices that now come back null are put on the new scale", async () => {
    standIn.data.set("HOLES", { bars: barsOf(rising(40), rising(40, 0.9)) });
    await sync("HOLES");
    const closes = rising(45, 0.25).map((close, t) => ([0, 10, 11, 39].includes(t) ? null : close));
    const bars = barsOf(closes, rising(45, 0.2));
    standIn.data.set("HOLES", { bars, withoutOpen: bars[20][0] });
    const synced = await sync("HOLES");
    expect([synced.daysAdded, codes(synced)]).toEqual([5, expect.arrayContaining(["DAYS_RESCALED"])]);
    expectClose(synced.index.history.logReturn.slice(1), Array(44).fill(0.01), { absolute: 1e-12 });
    expectClose(synced.index.history.open, rising(45, 0.25 * 0.995), { absolute: 1e-12 });
    expect((await sync("HOLES", { from: "2024-01-01" })).changed).toBe(false);
  });

  test.each([
    ["STRANDED", "an earlier split left behind", rising(40).with(20, 490), 1],
    ["SPLITDAY", "lies between two scales", rising(40).map((close, t) => (t < 20 ? 4 * close : close)), 1],
    ["KEPT", "fits is not", rising(40), 0],
  ])("%s: a null day that %s removed", async (symbol, _, stored, removed) => {
    await importCsv(priceCsv(stored, "2024-01-02"), { symbol }, server.client);
    standIn.data.set(symbol, { bars: barsOf(rising(40).with(20, null)) });
    const synced = await sync(symbol, { from: "2024-01-01" });
    expect([synced.daysAdded, codes(synced).includes("DAYS_REMOVED")]).toEqual([0, removed > 0]);
    expect(synced.index.history.close).toEqual(rising(40).toSpliced(20, removed));
  });

  test("noise in the adjusted closes makes no revision, and a small dividend does", async () => {
    standIn.data.set("NOISY", { bars: barsOf(rising(40), rising(40, 0.9)), noise: 1e-6 });
    await sync("NOISY");
    for (const input of [{}, { from: "2024-01-01" }, { replace: true }]) {
      expect(await sync("NOISY", input)).toMatchObject({ changed: false, notices: [] });
    }
    standIn.data.get("NOISY").bars = barsOf(rising(40), rising(40, 0.9 * 0.9999));
    expect((await sync("NOISY")).changed).toBe(true);
  });

  test("Yahoo is asked for 99 years at most, and says so where there may be more", async () => {
    const start = Date.now() - 99 * 365.25 * 86_400_000;
    const bars = [-9, 3, 4].map((days) => [new Date(start + days * 86_400_000).toISOString(), 10 + days]);
    standIn.data.set("ANCIENT", { bars, timeZone: "UTC" });
    const synced = await sync("ANCIENT", { from: "1900-01-01" });
    expect([synced.index.history.close, codes(synced)]).toEqual([[13, 14], ["HISTORY_CUT"]]);
  });

  test("jobs share FRED's limit and keep to it, and one that misses a symbol fails but keeps the rest", async () => {
    const lists = ["P", "Q"].map((letter) => [1, 2, 3, 4].map((number) => letter + number));
    for (const symbol of lists.flat()) standIn.data.set(symbol, { values: { "2024-01-02": "13.2" } });
    lists[1].unshift("MISSPELT");
    const [whole, partial] = await Promise.all(lists.map((symbols) => run({ provider: "FRED", symbols })));
    expect(standIn.overLimit).toEqual([]);
    expect(whole).toMatchObject({ status: "SUCCEEDED", error: null, sync: { complete: true, failedSymbols: [] } });
    expect(partial).toMatchObject({
      status: "FAILED",
      error: { code: "NOT_FOUND", message: expect.stringMatching(/^1 of 5 symbols were not synced: MISSPELT\./) },
      sync: { complete: false, failedSymbols: ["MISSPELT"] },
    });
    expect(partial.sync.series.map(({ daysAdded }) => daysAdded)).toEqual([0, 1, 1, 1, 1]);
    expect(partial.error.reason).toBe("SYNC_INCOMPLETE");

    standIn.data.set("MISSPELT", { values: { "2024-01-02": "13.2" } });
    const retry = `mutation { retryJob(id: "${partial.id}", wait: 170) { status input } }`;
    expect((await server.client.request(retry)).retryJob).toMatchObject({
      status: "SUCCEEDED",
      input: { symbols: lists[1] },
    });
  });

  test("older stored days on another scale are not joined, unless they are to be replaced", async () => {
    await importCsv(priceCsv(rising(80, 4), "2023-11-01"), { symbol: "MINE" }, server.client);
    standIn.data.set("THEIRS.L", { bars: barsOf(rising(45)) });
    const input = { symbols: ["THEIRS.L"], storeAs: "MINE" };
    expect((await run(input)).error.message).toMatch(/false jump/);
    expect((await run({ ...input, replace: true })).sync.series[0].index.history.close).toEqual(rising(45));
  });

  test("dates are the market's own; empty, repeated and unfinished days are left out", async () => {
    const now = new Date().toISOString();
    const bars = [
      ["2024-01-07T23:00Z", 10],
      ["2024-01-08T23:00Z", null],
      ["2024-01-09T23:00Z", 11],
      ["2024-01-10T05:10Z", 12],
      [now, 13],
    ];
    standIn.data.set("^AORD", {
      timeZone: "Australia/Sydney",
      bars,
      sessionEnd: new Date(Date.parse(now) + 1).toISOString(),
    });
    const synced = await sync("^AORD");
    expect(synced.index.history).toMatchObject({ dates: ["2024-01-08", "2024-01-10"], close: [10, 12] });
    expect(codes(synced)).toContain("DAY_UNFINISHED");
  });

  test("FRED gives levels and prices, without its dots, and only daily series", async () => {
    const values = { "2024-01-02": "13.2", "2024-01-03": ".", "2024-01-04": "14.1" };
    standIn.data.set("DGS10", { units: "Percent", values }).set("SP500", { values }).set("GDP", { frequency: "Q" });
    const { sync: outcome } = await run({ provider: "FRED", symbols: ["DGS10", "SP500", "GDP", "NOSUCH"] });
    const [rate, price, quarterly, unknown] = outcome.series;
    expect(rate.index.history).toMatchObject({
      dates: ["2024-01-02", "2024-01-04"],
      close: [13.2, 14.1],
      logReturn: null,
    });
    expect(price.index.history.logReturn[1]).toBeCloseTo(Math.log(14.1 / 13.2), 12);
    expect(quarterly).toMatchObject({ index: null, error: { code: "BAD_INPUT" } });
    expect(unknown).toMatchObject({ index: null, error: { code: "NOT_FOUND" } });
  });

  test("a reply that stalls, or a broken connection, is tried again", async () => {
    const stall = (response) => response.writeHead(200).write("{");
    standIn.data.set("SLOW", { bars: barsOf(rising(5)), faults: [stall, (response) => response.destroy()] });
    expect((await sync("SLOW")).daysAdded).toBe(5);
  });

  test("Retry-After is obeyed, and a very long one ends the tries", async () => {
    standIn.data.set("BUSY", { bars: barsOf(rising(5)), faults: [answer(429, { "retry-after": "2" })] });
    standIn.data.set("BANNED", { faults: always(answer(429, { "retry-after": "3600" })) });
    const [busy, banned] = (await run({ symbols: ["BUSY", "BANNED"] })).sync.series;
    const [first, second] = standIn.requestsFor("BUSY");
    expect(second.at - first.at).toBeGreaterThan(1_990);
    expect(busy.daysAdded).toBe(5);
    expect(banned.error.message).toMatch(/60 minutes/);
  });

  test("a provider that stays down is tried four times, with growing pauses", async () => {
    standIn.data.set("DOWN", { faults: always(answer(503)) });
    const job = await run({ provider: "FRED", symbols: ["DOWN"] });
    expect(job).toMatchObject({ status: "FAILED", error: { code: "UNAVAILABLE" } });
    const times = standIn.requestsFor("DOWN").map(({ at }) => at);
    expect(times.slice(1).map((at, i) => at - times[i] > 490 * 2 ** i)).toEqual([true, true, true]);
  });

  test("a redirect is not followed, and a reply of another shape stores nothing", async () => {
    standIn.data.set("MOVED", { faults: always(answer(302, { location: `${standIn.url}/elsewhere` })) });
    standIn.data.set("HTML", { faults: always(answer(200, {}, "<html>Consent</html>")) });
    expect((await run({ symbols: ["MOVED"] })).error.message).toMatch(/redirect/);
    expect(standIn.requestsFor("elsewhere")).toEqual([]);
    expect((await run({ symbols: ["HTML"] })).error.message).toMatch(/form that is not known/);
  });

  test("bad input is refused before anything is fetched", async () => {
    for (const [input, reason] of [
      [{ symbols: [`${standIn.url}/x`] }, "BAD_SYMBOL"],
      [{ symbols: [".."] }, "BAD_SYMBOL"],
      [{ symbols: ["A&B"], provider: "FRED" }, "BAD_SYMBOL"],
      [{ symbols: [] }, "NO_SYMBOLS"],
      [{ symbols: Array(501).fill("A") }, "LIMIT_EXCEEDED"],
      [{ symbols: ["A", "B"], storeAs: "C" }, "TOO_MANY_SYMBOLS"],
      [{ symbols: ["A"], from: "2999-01-01" }, "OUT_OF_RANGE"],
    ]) {
      expect(await refusal(SYNC, { input }, server.client)).toMatchObject({ reason });
    }
    expect(standIn.requestsFor("A")).toEqual([]);
    // The shared server has no provider.
    expect(await refusal(SYNC, { input: { symbols: ["A"] } })).toMatchObject({ reason: "PROVIDER_DISABLED" });
  });

  test("the command syncs what it can, and fails for the rest", async () => {
    standIn.data.set("^VIX", { bars: barsOf(rising(5)) });
    const { code, stdout, stderr } = await command(["sync", "^VIX", "TYPO", "--csv"]);
    expect(stdout).toMatch(/\^VIX,updated,5,5,2024-01-08\r?\nTYPO,failed/);
    expect({ code, stderr }).toEqual({ code: 3, stderr: expect.stringContaining("Yahoo Finance has no TYPO") });
  });
});

test("only the configured endpoints were asked, and FRED's key shows nowhere", async () => {
  standIn.data.set("SECRET", { refusesKey: true });
  const job = await run({ provider: "FRED", symbols: ["SECRET"] });
  expect(job.error.message).toMatch(/does not accept the key/);
  expect(JSON.stringify(job) + server.output()).not.toContain(FRED_KEY);
  const known = /^\/(y\/v8\/finance\/chart\/[^/]+|f\/fred\/series(\/observations)?)$/;
  expect(standIn.requests.filter(({ url }) => !known.test(url.pathname))).toEqual([]);
});

test("a schedule outlives the server, makes up for a run that it missed, and can be removed", async () => {
  for (const cron of ["daily", "* * * * * *", "61 * * * *", "0 0 30 2 *"]) {
    expect(await refusal(SCHEDULE, { cron }, server.client), cron).toMatchObject({ reason: "BAD_CRON" });
  }
  const when = { cron: "30 18 1 1 *", timeZone: "Asia/Tokyo" };
  const { scheduleSync: schedule } = await server.client.request(SCHEDULE, when);
  expect(schedule.nextRunAt).toMatch(/-01-01T09:30:00/);
  expect((await server.client.request(SCHEDULE, when)).scheduleSync.id).toBe(schedule.id);
  const { scheduleSync: restored } = await server.client.request(SCHEDULE, { cron: "0 0 1 1 *" });

  // As if no server had been up for two years, and the second schedule had come from a backup, which pg-boss is not in.
  const longAgo = "now() - interval '2 years'";
  await whileStopped(async ({ db }) => {
    await db.execute(`delete from pgboss.schedule where key = '${restored.id}'`);
    await db.execute(`update pgboss.schedule set created_on = ${longAgo}, sent_on = ${longAgo}`);
    await db.execute(`update pgboss.version set cron_on = ${longAgo}`);
  });
  standIn.data.set("NIGHTLY", { bars: barsOf(rising(5)) });
  server = await serve(server.dataDir);
  await until(async () => (await server.client.request('{ index(symbol: "NIGHTLY") { symbol } }')).index);

  expect((await command(["schedule", "list"])).stdout).toContain(schedule.id);
  const { nightly, other } = await server.client.request(
    '{ nightly: syncSchedules(symbol: "NIGHTLY") { nodes { id } } other: syncSchedules(symbol: "X") { nodes { id } } }',
  );
  expect([nightly.nodes.length, other.nodes.length]).toEqual([2, 0]);
  expect((await command(["schedule", "delete", schedule.id])).code).toBe(0);
  const { syncSchedules } = await server.client.request("{ syncSchedules { nodes { id } } }");
  expect(syncSchedules.nodes).toEqual([{ id: restored.id }]);
  await whileStopped(async ({ db }) => {
    expect((await db.execute("select key from pgboss.schedule")).rows).toContainEqual({ key: restored.id });
  });
});

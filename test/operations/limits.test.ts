import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { readConfig } from "../../api/config.ts";
import { startCluster } from "../../scripts/postgres.ts";
import { emptyDataDirectory, startServer, temporaryDirectory, volgraph } from "../../scripts/processes.ts";
import { startReceiver } from "../../scripts/receiver.ts";
import { startStandIn } from "../api/provider-stand-in.ts";
import { until } from "../support/api.ts";
import { noPostgres, startApi, startFunctionHost } from "../support/deployment.ts";
import { ALERT, alertsOf, market, saveLimit, settled } from "../support/limits.ts";
import { faultyMachine } from "../support/machine.ts";
import { savePortfolio } from "../support/portfolios.ts";

let host;
let receiver;
beforeAll(async () => {
  [host, receiver] = [await startFunctionHost(), await startReceiver()];
});
afterAll(async () => {
  receiver.close();
  await host.stop();
});

/** A book within its limit, which a fall of a fifth takes over it. */
async function watchedBook(client, staleAfterDays = 100) {
  const prices = await market({ client, behind: staleAfterDays > 2 ? 6 : 0 });
  const { name } = await savePortfolio({ positions: [{ symbol: prices.symbol, value: 1e6 }] }, "name", client);
  const limit = await saveLimit({ portfolio: name, measure: "VALUE_AT_RISK", amount: 40_000, staleAfterDays }, client);
  expect(limit.status).toBe("WITHIN");
  return { prices, name, limit };
}

const postsOf = ({ id }) => receiver.received.filter((post) => post.id === id);
const whenDelivery = (limit, client, status) =>
  until(async () => {
    const alerts = await alertsOf(limit, client);
    return alerts.at(-1)?.delivery.status === status && alerts;
  });

test("a webhook needs its address and a secret of the standard's form", () => {
  const url = { VOLGRAPH_WEBHOOK_URL: "http://127.0.0.1/hook" };
  expect(() => readConfig(url)).toThrow(/both/);
  expect(() => readConfig({ ...url, VOLGRAPH_WEBHOOK_SECRET: "whsec_c2hvcnQ=" })).toThrow(/24 to 64 random bytes/);
});

describe("one API on the embedded database", () => {
  const folder = temporaryDirectory();
  const machine = faultyMachine();
  let provider;
  let server;
  let book;
  const start = (dataDir?) =>
    startServer({
      args: ["--no-runner"],
      env: { ...host.env, ...receiver.env, ...provider.env, ...machine.env },
      dataDir,
    });
  async function killAndStart() {
    await server.stop("SIGKILL");
    server = await start(server.dataDir);
  }
  beforeAll(async () => {
    provider = await startStandIn();
    server = await start();
    const { portfolio } = await server.client.request('{ portfolio(name: "Sample") { limits { nodes { id } } } }');
    await until(async () =>
      (await alertsOf(portfolio.limits.nodes[0], server.client)).every(({ delivery }) => delivery.attempts),
    );
    book = await watchedBook(server.client);
  });
  afterAll(async () => {
    await server.dispose();
    provider.close();
    machine.dispose();
    rmSync(folder, { recursive: true });
  });

  test("the sample has a portfolio with a limit, which says that its data are old", async () => {
    const { portfolio } = await server.client.request('{ portfolio(name: "Sample") { limits { nodes { id } } } }');
    expect(await alertsOf(portfolio.limits.nodes[0], server.client)).toMatchObject([
      { kind: "BREACH", endedAt: null },
      { kind: "STALE", endedAt: null },
    ]);
  });

  test("kills before the check and during the delivery lose no alert, and double none", async () => {
    const before = receiver.received.length;
    // Positions need no function to be saved, and their check needs one for the series that is new to the book.
    const other = await market({ client: server.client, seed: 2 });
    await host.freeze();
    await savePortfolio({ name: book.name, positions: [{ symbol: other.symbol, value: 1e7 }] }, "name", server.client);
    const { limit } = await server.client.request("query ($id: ID!) { limit(id: $id) { status } }", book.limit);
    expect(limit.status).toBe("PENDING");
    receiver.answers.push(null, 302);
    await server.stop("SIGKILL");
    host.thaw();
    server = await start(server.dataDir);
    await until(() => receiver.received.length > before);
    await killAndStart();

    const [alert, ...others] = await whenDelivery(book.limit, server.client, "DELIVERED");
    expect(others).toEqual([]);
    const posts = receiver.received.slice(before);
    const same = { id: alert.id, body: posts[0].body, isVerified: true };
    expect(posts).toEqual([null, 302, 204].map((status) => ({ ...same, status })));
    const { id, message, figure, date } = alert;
    expect(JSON.parse(same.body)).toMatchObject({
      type: "limit.breached",
      data: { id, message, figure, date, threshold: 40_000, currency: "USD", portfolioName: book.name },
    });
  });

  test("a limit waits for the end of a sync, and is then checked", async () => {
    const { client } = server;
    // The day that is synced is not the latest, which early in the UTC day has not yet ended in New York.
    const legs = [await market({ client, seed: 3, behind: 2 }), await market({ client, seed: 4, behind: 2 })];
    const positions = legs.map(({ symbol }) => ({ symbol, value: 1e6 }));
    const { name } = await savePortfolio({ positions }, "name", client);
    const limit = await saveLimit(
      { portfolio: name, measure: "VALUE_AT_RISK", amount: 60_000, staleAfterDays: 100 },
      client,
    );
    for (const { symbol, dates, closes } of legs) {
      const bars = [...closes, 0.8 * closes.at(-1)].map((close, t) => [`${dates[t]}T14:30Z`, close]);
      provider.data.set(symbol, { bars, currency: "USD" });
    }
    const held = new Promise((resolve) => (provider.data.get(legs[1].symbol).faults = [resolve]));
    const symbols = legs.map(({ symbol }) => symbol);
    await client.request("mutation ($symbols: [String!]!) { syncSeries(input: { symbols: $symbols }) { id } }", {
      symbols,
    });
    const response = await held;
    // Limits are swept in order, so once a later one has been checked, this one has been passed over.
    const later = await watchedBook(client);
    await later.prices.advance([0.001]);
    await settled(later.limit, client);
    expect(await client.request("query ($id: ID!) { limit(id: $id) { status } }", limit)).toEqual({
      limit: { status: "PENDING" },
    });
    response.writeHead(503).end();
    expect(await whenDelivery(limit, client, "DELIVERED")).toMatchObject([
      { kind: "BREACH", date: legs[0].dates.at(-2) },
    ]);
  });

  test("a backup has limits, alerts and their deliveries; the untouched sample goes with its series", async () => {
    const { prices, limit } = await watchedBook(server.client);
    receiver.answers.push(410);
    await prices.advance([-0.2], server.client);
    const [alert] = await whenDelivery(limit, server.client, "FAILED");
    expect(alert.delivery).toEqual({ status: "FAILED", attempts: 1, lastError: "HTTP 410." });
    receiver.answers.push(null);
    await server.client.request("mutation ($id: ID!) { resendAlert(id: $id) { id } }", alert);
    await until(() => postsOf(alert).length === 2);

    const [file, dataDir] = [join(folder, "backup.gz"), await emptyDataDirectory()];
    expect(await volgraph(["backup", file, "--api", server.url]).ended).toMatchObject({ code: 0 });
    const everything =
      "{ limits { nodes { id name status check { figure } } } alerts { nodes { id message endedAt } } }";
    const stored = await server.client.request(everything);
    await server.stop("SIGKILL");
    rmSync(server.dataDir, { recursive: true });
    expect(await volgraph(["restore", file, "--data-dir", dataDir]).ended).toMatchObject({ code: 0 });
    server = await start(dataDir);
    await whenDelivery(limit, server.client, "DELIVERED");
    expect(await server.client.request(everything)).toEqual(stored);

    await server.client.request('mutation { deleteIndex(symbol: "SPX") { symbol } }');
    expect(await server.client.request('{ portfolio(name: "Sample") { name } }')).toEqual({ portfolio: null });
  });

  test("prune takes only alerts that are over and acknowledged", async () => {
    const list = async () => (await server.client.request(`{ alerts { nodes { ${ALERT} } } }`)).alerts.nodes;
    const alerts = await list();
    const over = alerts.find(({ endedAt }) => endedAt);
    const ids = [over.id, alerts.find(({ endedAt }) => !endedAt).id];
    await server.client.request("mutation ($ids: [ID!]!) { acknowledgeAlerts(ids: $ids) { id } }", { ids });
    await server.client.request("mutation { prune(olderThanDays: 0, revisions: true) { alerts } }");
    expect((await list()).map(({ id }) => id)).toEqual(alerts.filter((each) => each !== over).map(({ id }) => id));
  });

  test("data that stop arriving become an alert by the clock alone, and the sample does not come back", async () => {
    const { limit } = await watchedBook(server.client, 2);
    machine.set("ahead", 7);
    await killAndStart();
    const [alert] = await whenDelivery(limit, server.client, "DELIVERED");
    expect(JSON.parse(postsOf(alert)[0].body).type).toBe("limit.stale");
    expect(await server.client.request('{ portfolio(name: "Sample") { name } }')).toEqual({ portfolio: null });
  });
});

test.skipIf(noPostgres)("two APIs raise each alert once, tell each other's subscribers, and take over", async () => {
  const cluster = await startCluster();
  const env = { ...host.env, ...receiver.env, DATABASE_URL: await cluster.createDatabase() };
  const [a, b] = await Promise.all([1, 2].map(() => startApi(env, temporaryDirectory())));
  onTestFinished(async () => {
    await Promise.all([a.dispose(), b.dispose()]);
    await cluster.dispose();
  });
  const { prices, limit } = await watchedBook(a.client);
  const streams = [a, b].map(({ client }) => client.subscribe("subscription { alerts { id date } }"));
  const heard = [];
  for (const through of [a, b, a]) {
    const events = streams.map((stream) => stream.next());
    await prices.advance([-0.2], through.client);
    await Promise.all([a, b, a, b].map(({ client }) => client.request("mutation { checkLimits { id } }")));
    const [first, second] = (await Promise.all(events)).map(({ value }) => value.alerts);
    expect([first, first.date]).toEqual([second, prices.lastDate()]);
    heard.push(first);
  }
  await Promise.all(streams.map((stream) => stream.return()));
  const isDelivered = ({ delivery }) => delivery.status === "DELIVERED";
  await until(async () => (await alertsOf(limit, b.client)).every(isDelivered));
  expect((await alertsOf(limit, b.client)).map(({ id, date }) => ({ id, date }))).toEqual(heard);
  expect(heard.map((alert) => postsOf(alert).length)).toEqual([1, 1, 1]);

  // With the other API stopped, it is `a` that holds the delivery when it dies.
  b.child.kill("SIGSTOP");
  receiver.answers.push(null);
  const before = receiver.received.length;
  try {
    await prices.advance([-0.2], a.client);
    await until(() => receiver.received.length > before);
    await a.stop("SIGKILL");
  } finally {
    b.child.kill("SIGCONT");
  }
  const alerts = await whenDelivery(limit, b.client, "DELIVERED");
  expect(alerts).toHaveLength(4);
  expect(postsOf(alerts[3]).map(({ status }) => status)).toEqual([null, 204]);
});

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Client } from "../../cli/client.ts";
import { volgraph } from "../../scripts/processes.ts";
import { importCsv, refusal } from "../support/api.ts";
import { priceCsv } from "../support/data.ts";
import { FUNCTIONS_SECRET, startApi, startFunctionHost, submitFit, watchJob } from "../support/deployment.ts";

const RUNNER_SECRET = "a-secret-of-the-runners";
const READ = "{ indices { nodes { symbol } } }";
const WRITE = 'mutation { cancelJob(id: "none") { id } }';
const ADMIN = "{ apiKeys { nodes { name } } }";
const CREATE = 'mutation ($scope: Scope!) { createApiKey(name: "test", scope: $scope) { secret key { id } } }';

let server;
let host;
let waitingJob;
let keyless;
let keylessReplies;
const keys = {};
const as = (key) => new Client({ api: server.url, key });
const codeOf = async (key, query) => (await as(key).send(query)).errors?.[0].extensions.code ?? "OK";

beforeAll(async () => {
  host = await startFunctionHost();
  server = await startApi({
    ...host.env,
    VOLGRAPH_LOG_LEVEL: "debug",
    VOLGRAPH_RUNNER_SECRET: RUNNER_SECRET,
    VOLGRAPH_MAX_REQUESTS_PER_MINUTE: "30",
    VOLGRAPH_MAX_UPLOAD_BYTES: "100000",
    VOLGRAPH_CORS_ORIGINS: "https://app.example",
  });
  // While there are no keys: a job that waits for a runner, a subscription to it, and more requests than the limit.
  const symbol = await importCsv(
    priceCsv(Array.from({ length: 300 }, (_, t) => 100 + Math.sin(t * t))),
    {},
    server.client,
  );
  waitingJob = (await submitFit(server, { symbol, model: { recurrent: {} } })).id;
  keyless = await watchJob(server.client, waitingJob);
  keylessReplies = await Promise.all(
    Array.from({ length: 60 }, () => server.client.fetch("/graphql?query={__typename}")),
  );
  // The command waits for the limit to let it in.
  const made = await volgraph(["keys", "create", "first", "--scope", "admin", "--api", server.url]).ended;
  keys.admin = made.stdout.trim();
  for (const scope of ["read", "write"]) {
    keys[scope] = (await as(keys.admin).request(CREATE, { scope: scope.toUpperCase() })).createApiKey.secret;
  }
});
afterAll(() => Promise.all([server.dispose(), host.stop()]));

test("once there is a key, each request needs one of the right scope", async () => {
  const outcomes = (key) => Promise.all([READ, WRITE, ADMIN].map((query) => codeOf(key, query)));
  for (const key of [undefined, "vg_wrong", RUNNER_SECRET, FUNCTIONS_SECRET]) {
    expect(await outcomes(key)).toEqual(["UNAUTHENTICATED", "UNAUTHENTICATED", "UNAUTHENTICATED"]);
  }
  expect(await outcomes(keys.read)).toEqual(["OK", "FORBIDDEN", "FORBIDDEN"]);
  expect(await outcomes(keys.write)).toEqual(["OK", "NOT_FOUND", "FORBIDDEN"]);
  expect(await outcomes(keys.admin)).toEqual(["OK", "NOT_FOUND", "OK"]);
  expect(await codeOf(keys.write, "mutation { prune(olderThanDays: 0) { jobs } }")).toBe("FORBIDDEN");
});

test("routes ask for their scope, and runners and functions for secrets of their own", async () => {
  const status = async (key, path, method = "GET") => (await as(key).fetch(path, { method })).status;
  expect([await status(undefined, "/healthz"), await status(undefined, "/readyz")]).toEqual([200, 200]);
  expect([await status(undefined, "/metrics"), await status(keys.read, "/metrics")]).toEqual([401, 200]);
  expect([await status(keys.write, "/backup"), await status(keys.admin, "/backup")]).toEqual([403, 200]);
  expect(await status(keys.admin, "/runner/claim", "POST")).toBe(401);
  expect(
    (await fetch(`${host.url}/fit`, { method: "POST", headers: { authorization: `Bearer ${keys.admin}` } })).status,
  ).toBe(401);
});

test("a key over its rate limit is told when to come back, and other keys go on", async () => {
  const { secret } = (await as(keys.admin).request(CREATE, { scope: "READ" })).createApiKey;
  const replies = await Promise.all(Array.from({ length: 60 }, () => as(secret).fetch("/graphql?query={__typename}")));
  const refused = replies.filter(({ status }) => status === 429);
  expect(replies.length - refused.length).toBeGreaterThanOrEqual(30);
  expect(refused[0].headers.get("retry-after")).toBe("2");
  expect((await refused[0].json()).errors[0].extensions.code).toBe("LIMIT_EXCEEDED");
  expect(await codeOf(keys.read, READ)).toBe("OK");
});

test("the rate limit held before there were keys", async () => {
  const refused = keylessReplies.filter(({ status }) => status === 429);
  expect(refused.length).toBeGreaterThan(20);
  expect((await refused[0].json()).errors[0].message).toMatch(/no keys, is over its limit of 30 requests/);
});

test("a listed origin may call, preflight and all", async () => {
  const headers = { origin: "https://app.example", "access-control-request-method": "POST" };
  const preflight = await fetch(`${server.url}/graphql`, { method: "OPTIONS", headers });
  const reply = await as(keys.read).fetch("/graphql?query={__typename}", { headers });
  expect([preflight.status, reply.status]).toEqual([204, 200]);
  expect(preflight.headers.get("access-control-allow-headers")).toContain("authorization");
  expect(reply.headers.get("access-control-allow-origin")).toBe("https://app.example");
});

test("an upload past the limit is refused, whether or not it declares its length", async () => {
  const csv = priceCsv(Array.from({ length: 20_000 }, (_, t) => 100 + t));
  const client = as(keys.write);
  const tooLarge = { code: "LIMIT_EXCEEDED", message: expect.stringContaining("100000") };
  await expect(importCsv(csv, {}, client)).rejects.toMatchObject(tooLarge);
  const mutation = "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }";
  await expect(client.upload(mutation, { symbol: "A" }, Buffer.from(csv), "a.csv")).rejects.toMatchObject(tooLarge);
  const body = new Blob([JSON.stringify({ query: mutation, variables: { input: { symbol: "A", csv } } })]).stream();
  const chunked = await client.fetch("/graphql", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body,
    duplex: "half",
  });
  expect(chunked.status).toBe(413);
  expect((await client.request(READ)).indices.nodes).toHaveLength(1);
});

test("a subscription ends when its key is revoked, or when the first key is made, and others go on", async () => {
  await expect(keyless.ended).resolves.toMatchObject({ reason: "NO_KEY" });
  const { secret, key } = (await as(keys.admin).request(CREATE, { scope: "READ" })).createApiKey;
  const [revoked, other] = await Promise.all([secret, keys.read].map((each) => watchJob(as(each), waitingJob)));
  await as(keys.admin).request("mutation ($id: ID!) { revokeApiKey(id: $id) { id } }", key);
  await expect(revoked.ended).resolves.toMatchObject({ code: "UNAUTHENTICATED", reason: "BAD_KEY" });
  await as(keys.admin).request("mutation ($id: ID!) { cancelJob(id: $id) { id } }", { id: waitingJob });
  await expect(other.ended).resolves.toEqual({ job: { status: "CANCELLED" } });
});

test("a revoked key stops working at once, and revoking the last does not open the API", async () => {
  const listed = await volgraph(["keys", "list", "--json", "--api", server.url, "--key", keys.admin]).ended;
  for (const { id } of JSON.parse(listed.stdout).reverse()) {
    await as(keys.admin).request("mutation ($id: ID!) { revokeApiKey(id: $id) { revokedAt } }", { id });
  }
  for (const key of [keys.read, keys.admin, undefined])
    expect(await refusal(READ, {}, as(key))).toMatchObject({ code: "UNAUTHENTICATED" });
});

test("no secret reaches the log or the store", async () => {
  await server.stop();
  const files = readdirSync(server.dataDir, { recursive: true }).map((file) => join(server.dataDir, file));
  const texts = [
    Buffer.from(server.output()),
    ...files.filter((file) => statSync(file).isFile()).map((file) => readFileSync(file)),
  ];
  for (const secret of [...Object.values(keys), RUNNER_SECRET, FUNCTIONS_SECRET]) {
    expect(texts.some((text) => text.includes(secret))).toBe(false);
  }
});

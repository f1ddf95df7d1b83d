import { get } from "node:http";
import { getIntrospectionQuery } from "graphql";
import { auditServer } from "graphql-http";
import { describe, expect, test } from "vitest";
import { api, refusal } from "../support/api.ts";

const endpoint = `${api.url}/graphql`;
const post = (body, headers = {}) =>
  fetch(endpoint, { method: "POST", headers: { "content-type": "application/json", ...headers }, body });
const TYPENAME = JSON.stringify({ query: "{ __typename }" });
const times = (count, each) => Array.from({ length: count }, (_, i) => each(i)).join(" ");

test("the graphql-http audit passes in full", async () => {
  const results = await auditServer({ url: endpoint });
  expect(results.length).toBeGreaterThan(50);
  expect(results.filter(({ status }) => status !== "ok").map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
});

test("GraphiQL opens on the first query, and loads nothing from elsewhere", async () => {
  const page = await (await fetch(endpoint, { headers: { accept: "text/html" } })).text();
  expect(page).toContain("risk { valueAtRisk expectedShortfall }");
  expect(page.match(/<(script|link)[^>]+(src|href)="(https?:)?\/\/[^"]*/g)).toBeNull();
});

describe("a foreign web page", () => {
  test.each([
    { origin: "https://evil.example" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
    { "sec-fetch-site": "cross-site" },
  ])("with %j is refused, and gets no CORS header", async (headers) => {
    for (const reply of [await post(TYPENAME, headers), await fetch(endpoint, { method: "OPTIONS", headers })]) {
      expect(reply.status).toBe(403);
      expect(reply.headers.get("access-control-allow-origin")).toBeNull();
    }
  });

  test("is told from the API's own pages", async () => {
    expect((await post(TYPENAME, { origin: api.url })).status).toBe(200);
  });

  test("cannot reach the API under a name of its own", async () => {
    const statusAs = (host) =>
      new Promise((resolve) =>
        get(`${endpoint}?query={__typename}`, { headers: { host } }, (reply) => resolve(reply.resume().statusCode)),
      );
    expect(
      await Promise.all(["evil.example:4000", "localhost.evil.example", "localhost:4000", "[::1]:4000"].map(statusAs)),
    ).toEqual([403, 403, 200, 200]);
  });

  test("cannot send a mutation by a form or a link", async () => {
    const query = 'mutation { cancelJob(id: "x") { id } }';
    expect((await fetch(endpoint, { method: "POST", body: new URLSearchParams({ query }) })).status).toBe(415);
    expect((await post(JSON.stringify({ query }), { "content-type": "text/plain" })).status).toBe(415);
    expect((await fetch(`${endpoint}?${new URLSearchParams({ query })}`)).status).toBe(405);
  });
});

describe("limits", () => {
  const nested = (depth) =>
    `{ index(symbol: "SPX") ${"{ impliedVolatility ".repeat(depth - 2)}{ symbol }${"}".repeat(depth - 2)} }`;
  const doubling = `{ ...F0 } ${times(40, (i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`)} fragment F40 on Query { __typename }`;

  test.each([
    ["depth", nested(13), /depth of the query is 13; the limit is 12/],
    ["nesting that would overflow the parser", nested(50_000), /nesting/],
    ["aliases", `{ ${times(401, (i) => `a${i}: __typename`)} }`, /aliases is 401/],
    ["a repeated field", `{ ${times(20_000, () => "__typename")} }`, /fields of one name/],
    ["fragments that double", doubling, /number of fields/],
    ["a huge text within the query", `{ index(symbol: "${"\\n".repeat(5e6)}") { symbol } }`, /length of the query/],
    ["comments", `${"#\n".repeat(500_000)}{ __typename }`, /# signs/],
    [
      "computing fields",
      `{ indices(first: 100) { nodes { ${times(6, (i) => `r${i}: risk { valueAtRisk }`)} } } }`,
      /cost/,
    ],
    [
      "long horizons",
      `{ index(symbol: "SPX") { ${times(9, (i) => `r${i}: risk(horizon: ${1200 + i}) { valueAtRisk }`)} } }`,
      /cost/,
    ],
    [
      "a huge horizon",
      '{ index(symbol: "SPX") { risk(horizon: 2000000000) { valueAtRisk } } }',
      /horizon is 2000000000; the limit is 1260/,
    ],
    ["a page", "{ indices(first: 101) { nodes { symbol } } }", /first is 101; the limit is 100/],
    ["a long text", `{ index(symbol: "${"x".repeat(20_000)}") { symbol } }`, /length of symbol/],
  ])("%s", async (_, query, message) => {
    expect(await refusal(query)).toMatchObject({ code: "LIMIT_EXCEEDED", message: expect.stringMatching(message) });
  });

  test.each([
    ["nested", `${"[".repeat(100_000)}${"]".repeat(100_000)}`],
    ["many", `[${"{},".repeat(2_000_000)}{}]`],
  ])("%s variables are refused before they are parsed", async (_, value) => {
    const { errors } = await (await post(`{"query":"{ __typename }","variables":{"a":${value}}}`)).json();
    expect(errors[0].extensions.code).toBe("LIMIT_EXCEEDED");
  });

  test("leave room for the deepest query allowed, and for introspection", async () => {
    expect((await api.send(nested(12))).errors).toBeUndefined();
    expect((await api.request(getIntrospectionQuery())).__schema.types.length).toBeGreaterThan(20);
  });
});

test.each([
  ['{ index(symbol: "a\\u0000b") { symbol } }', /NUL/],
  ["{ nope }", /Cannot query field/],
  ["{ index(", /Syntax Error/],
  ["{ ...A } fragment A on Query { ...A }", /within itself/],
])("%s is bad input, and the error shows no internals", async (query, message) => {
  const reply = await api.send(query);
  expect(reply.errors[0]).toMatchObject({ message: expect.stringMatching(message), extensions: { code: "BAD_INPUT" } });
  expect(JSON.stringify(reply)).not.toMatch(/stack|node_modules|\.js\b|select /);
});

test("a request that does not declare its length is answered", async () => {
  const headers = { "content-type": "application/json" };
  const reply = await fetch(endpoint, { method: "POST", headers, body: new Blob([TYPENAME]).stream(), duplex: "half" });
  expect(await reply.json()).toEqual({ data: { __typename: "Query" } });
});

describe("an error about a variable names the field, and shows nothing of a file", () => {
  const IMPORT = "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }";
  const csv = "date,close\n2020-01-02,31337\n";

  async function messagesFor(input, place) {
    const body = new FormData();
    body.set("operations", JSON.stringify({ query: IMPORT, variables: { input } }));
    body.set("map", JSON.stringify({ file: [place] }));
    body.set("file", new Blob([csv]), "prices.csv");
    const { errors } = await (await fetch(endpoint, { method: "POST", body })).json();
    return errors.map(({ message }) => message);
  }

  test("beside an upload", async () => {
    expect(await messagesFor({ file: null, symbl: "A" }, "variables.input.file")).toEqual([
      expect.stringMatching(/^Variable "\$input" got invalid value \{ \.\.\. \}; Field "symbl" is not defined[^{]*$/),
    ]);
  });

  test("with the upload in the wrong place", async () => {
    expect(await messagesFor({ symbol: null }, "variables.input.symbol")).toEqual([
      'Variable "$input" got invalid value an uploaded file at "input.symbol"; String cannot represent a non string value: an uploaded file',
    ]);
    expect((await messagesFor(null, "variables.input")).join()).not.toMatch(/blobParts|_buffer|31337/);
  });

  test.each([[{ csv, symbl: "A" }], [{ file: csv }], [{ symbol: { csv } }], [{ kind: csv }]])(
    "in text: %j",
    async (input) => {
      const { code, message } = await refusal(IMPORT, { input });
      expect(code).toBe("BAD_INPUT");
      expect(message).toContain(Object.keys(input).at(-1));
      expect(message).not.toContain("31337");
    },
  );
});

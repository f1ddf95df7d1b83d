import { expect, test } from "vitest";
import { allNodes } from "../../cli/pages.ts";
import { api } from "../support/api.ts";
import { buildRollingNetwork } from "../support/networks.ts";

test("series are filtered by kind and by being simulated", async () => {
  const { levels, real } = await api.request(`{
    levels: indices(kind: LEVEL, simulated: true) { nodes { symbol } }
    real: indices(search: "SIM-TOKYO", simulated: false) { nodes { symbol } }
  }`);
  expect(levels.nodes).toEqual([{ symbol: "SIM-VIX" }]);
  expect(real.nodes).toEqual([]);
});

test("exchanges are searched by code or name, before the page is cut", async () => {
  const { exchanges } = await api.request('{ exchanges(search: "xnys", first: 1) { nodes { code } } }');
  expect(exchanges.nodes).toEqual([{ code: "XNYS" }]);
  const query = `query ($search: String, $after: String) {
    page: exchanges(search: $search, after: $after) { nodes { code } pageInfo { hasNextPage endCursor } }
  }`;
  expect(await allNodes(api, query, { search: "TOKYO" })).toContainEqual({ code: "XTKS" });
  expect(await allNodes(api, query, { search: "no such place" })).toEqual([]);
});

test("frames are filtered by date, from page to page", async () => {
  const input = { symbols: ["SIM-TOKYO", "SIM-LONDON"], from: "2018-01-01", step: 50, method: { dieboldYilmaz: {} } };
  const { id, dates } = await buildRollingNetwork(input, "id dates");
  const query = `query ($id: ID!, $from: Date, $to: Date, $after: String) { rollingNetwork(id: $id) {
    frames(from: $from, to: $to, first: 2, after: $after) { nodes { lastDate } pageInfo { hasNextPage endCursor } }
  } }`;
  const page = async (after?) =>
    (await api.request(query, { id, from: dates[1], to: dates[3], after })).rollingNetwork.frames;
  const first = await page();
  const second = await page(first.pageInfo.endCursor);
  expect(dates.length).toBeGreaterThan(4);
  expect([...first.nodes, ...second.nodes].map(({ lastDate }) => lastDate)).toEqual(dates.slice(1, 4));
  expect(second.pageInfo.hasNextPage).toBe(false);
});

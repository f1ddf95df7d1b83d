import { expect, test } from "vitest";
import { allNodes } from "../../cli/pages.ts";
import { api } from "../support/api.ts";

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
  expect(await allNodes(api, "exchanges", "code", { search: "TOKYO" })).toContainEqual({ code: "XTKS" });
  expect(await allNodes(api, "exchanges", "code", { search: "no such place" })).toEqual([]);
});

import { expect, test } from "vitest";
import { centralityOf } from "../../../domain/network/centrality.ts";
import { edgeChanges, nodeChanges } from "../../../domain/network/change.ts";
import { graphCsv, graphMl } from "../../../domain/network/export.ts";
import {
  adjacencyOf,
  connectednessOf,
  correctedTotal,
  edgesAround,
  edgesOf,
  netPairwiseOf,
  packLinks,
  pairwiseIndex,
  shareTable,
  strongestEdges,
  strongestFirst,
} from "../../../domain/network/graph.ts";
import { completeGroups, groupTable } from "../../../domain/network/groups.ts";
import { expectClose } from "../../support/close.ts";

const link = (source, target, lag, tailCorrelation) => ({
  ...{ source, target, lag, tailCorrelation },
  ...{ sameDay: false, coefficient: 0.25, coefficientPValue: 0.01, tailPValue: 0.02 },
});
/** 0 moves 1 at both lags, and 1 moves 2. */
const chain = {
  kind: "narGarch",
  size: 3,
  lags: 2,
  links: packLinks([link(0, 1, 1, 0.5), link(0, 1, 2, -0.25), link(1, 2, 1, -0.5)]),
};

test("rows receive and columns give", () => {
  expect(adjacencyOf(chain, 1).flat()).toEqual([0, 0, 0, 1, 0, 0, 0, -1, 0]);
  expect(adjacencyOf(chain, 2).flat()).toEqual([0, 0, 0, -1, 0, 0, 0, 0, 0]);
  expect(netPairwiseOf(chain).flat()).toEqual([0, -1, 0, 1, 0, -1, 0, 1, 0]);
  expect(connectednessOf(chain)).toEqual({ toOthers: [1, 1, 0], fromOthers: [0, 1, 1], total: 2 / 6 });
});

test("the centralities of a chain have closed forms", () => {
  const rows = centralityOf(chain);
  expect(rows.flatMap(({ node, strength, betweenness }) => [node, strength, betweenness])).toEqual([
    0, 0.75, 0, 1, 1.25, 0.5, 2, 0.5, 0,
  ]);
  const ranks = [1 + 0.85 + 0.85 ** 2, 1 + 0.85, 1];
  expectClose(
    rows.map(({ pageRank }) => pageRank),
    ranks.map((rank) => rank / (ranks[0] + ranks[1] + 1)),
    { absolute: 1e-12 },
  );
});

test("names stay text in CSV and GraphML", () => {
  const symbols = ['=SUM("a",1)', "<b>&'", "C"];
  expect([...graphCsv(chain, symbols, "EDGES").lines][2].trimEnd()).toBe(
    `"'=SUM(""a"",1)",<b>&',-0.25,-1,2,false,0.25,0.01,0.02`,
  );
  const { lines } = graphMl(
    chain,
    symbols.map((symbol) => ({ symbol, name: "]]></node>\u0001" })),
  );
  const xml = [...lines].join("");
  expect(xml).toContain(
    '<data key="label">&lt;b&gt;&amp;&apos;</data><data key="name">]]&gt;&lt;/node&gt;\uFFFD</data>',
  );
  expect(xml.match(/<\/node>/g)).toHaveLength(3);
  expect(xml).toContain('<edge source="n1" target="n2"><data key="weight">-0.5</data>');
});

const table = shareTable(Float64Array.of(0.5, 0.3, 0.2, 0.1, 0.8, 0.1, 0, 0.4, 0.6));

test("the pairwise index and the corrected total, worked by hand", () => {
  const figures = [
    pairwiseIndex(table, 0, 1),
    pairwiseIndex(table, 1, 0),
    correctedTotal(table, connectednessOf(table).total),
  ];
  expectClose(figures, [0.8 / 1.7, 0.8 / 1.7, 1.1 / 2], { absolute: 1e-15 });
});

test("the strongest edges, a market's edges and the largest changes are those of the whole list", () => {
  const edges = edgesOf(table);
  expect(edges.map(({ weight }) => weight)).toEqual([0.3, 0.2, 0.1, 0.1, 0, 0.4]);
  for (let count = 0; count <= 10; count++)
    expect(strongestEdges(table, count)).toEqual(strongestFirst(edges).slice(0, count));
  expect(edgesAround(table, 1)).toEqual(edges.filter(({ source, target }) => source === 1 || target === 1));
  const later = shareTable(Float64Array.of(0.8, 0, 0.2, 0.1, 0.8, 0.1, 0.2, 0.4, 0.4));
  expect(edgeChanges(table, later, 2).map(Object.values)).toEqual([
    [1, 0, null, 0.3, 0],
    [0, 2, null, 0, 0.2],
  ]);
});

test("a group receives as its average market, and gives as all of them", () => {
  const groups = completeGroups([{ name: "Ends", places: [2, 0] }], ["A", "B", "C"]);
  expect(groups[1]).toEqual({ name: "(other)", places: [1] });
  expectClose(groupTable(table, groups).shares, [0.65, 0.35, 0.2, 0.8], { absolute: 1e-15 });
  const withEnds = (group) => () => completeGroups([groups[0], group], ["A", "B", "C"]);
  expect(withEnds({ name: "First", places: [0] })).toThrow(/A is in "Ends" and again in "First"/);
  expect(withEnds({ name: "Ends", places: [1] })).toThrow(/name of its own/);
  expect(withEnds({ name: "None", places: [] })).toThrow(/no symbols/);
});

test("a change lists the links that came, went or moved, the largest first", () => {
  const later = { ...chain, links: packLinks([link(0, 1, 1, 0.4), link(2, 0, 2, 0.75), link(0, 1, 2, -0.25)]) };
  expect(edgeChanges(chain, later).map(Object.values)).toEqual([
    [2, 0, 2, 0, 0.75],
    [1, 2, 1, -0.5, 0],
    [0, 1, 1, 0.5, 0.4],
    [0, 1, 2, -0.25, -0.25],
  ]);
  expect(nodeChanges(chain, later).flatMap(Object.values)).toEqual([0, 1, -1, 0, 1, -1]);
});

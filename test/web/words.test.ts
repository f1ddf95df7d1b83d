import { expect, test } from "vitest";
import { plotChart } from "../../web/charts/plot.ts";
import { fixed, moneyIn, sharesOf } from "../../web/format.ts";
import { asSentence, settingsText } from "../../web/sentence.ts";

test.each([
  [
    'If 2020-08-31 was a 4-for-1 split, correct it with `split: { date: "2020-08-31" }` in `updateIndex` (volgraph edit --split 2020-08-31), or import adjusted closes.',
    "If 2020-08-31 was a 4-for-1 split, correct it, or import adjusted closes.",
  ],
  [
    "If it is a yield, set its `kind` to LEVEL (volgraph edit --kind level).",
    "If it is a yield, set its “Kind” to level.",
  ],
  [
    "The caution SPIKE holds for 2 more series: MY_FUND, SIM-LEVEL.",
    "The same holds for 2 more series: MY_FUND, SIM-LEVEL.",
  ],
  ["Choose a later `testFrom`, or leave VAR_GARCH out.", "Choose a later “Test from”, or leave VAR-GARCH out."],
  ["Set `currency` with `updateIndex`.", "Set “Currency” under “Edit series”."],
])("a message loses its codes and keeps its symbols: %s", (message, sentence) => {
  expect(asSentence(message)).toBe(sentence);
});

test("settings are written in words", () => {
  expect(settingsText({ target: "REALIZED_VARIANCE", seed: null, narGarch: { lags: 2 }, warmStart: false })).toBe(
    "Target: realized variance; Nar garch: (Lags: 2); Warm start: no",
  );
});

test("amounts are money, or shares of a whole", () => {
  const { plain, signed, short } = moneyIn("EUR");
  expect([plain(1229.4), plain(1.229), signed(-0.001), signed(12), short(-2.5e6)]).toEqual([
    "€1,229",
    "€1.23",
    "€0.00",
    "+€12",
    "−€2.5M",
  ]);
  expect(sharesOf(100).plain(1.229)).toBe("1.23%");
});

test("a chart's table joins its plots by date, and a level is a line of it however it is zoomed", () => {
  const figure = plotChart({
    plots: [
      { name: "A", x: ["2020-01-02", "2020-01-03"], y: [1, 2] },
      { name: "B", x: ["2020-01-01", "2020-01-03"], y: [3, 4], upTo: [5, 6] },
    ],
    levels: [{ name: "Long run", value: 9 }],
    formats: [fixed, fixed],
  });
  expect(figure.table()).toEqual([
    ["Date", "A", "B low", "B high", "Long run"],
    ["2020-01-01", undefined, 3, 5, 9],
    ["2020-01-02", 1, undefined, undefined, 9],
    ["2020-01-03", 2, 4, 6, 9],
  ]);
  const [from, to] = [Date.parse("2020-01-03"), Date.parse("2020-01-04")];
  const { series } = figure.draw({}, 600, [from, to]);
  expect(series[0].data).toEqual([[from, 2]]);
  expect(series.at(-1)).toMatchObject({
    name: "Long run",
    data: [
      [from, 9],
      [to, 9],
    ],
  });
});

import type { SeriesOption } from "echarts";
import { price } from "../format.ts";
import type { FanQuery } from "../generated/graphql.ts";
import { type Column, dated, line, rule, timeChart } from "./axes.ts";
import type { Drawing } from "./palette.ts";

export type Simulation = NonNullable<FanQuery["simulation"]>;

const BANDS = [
  { name: "1–99%", low: "p01", high: "p99", opacity: 0.1 },
  { name: "5–95%", low: "p05", high: "p95", opacity: 0.16 },
  { name: "25–75%", low: "p25", high: "p75", opacity: 0.26 },
] as const;

/** The prices so far, then the quantile bands and a few whole paths. */
export function fanChart(simulation: Simulation, past: { dates: readonly string[]; close: Column }): Drawing {
  const dates = [simulation.originDate, ...simulation.dates];
  const fromOrigin = (values: readonly number[], start = simulation.startPrice) => dated(dates, [start, ...values]);
  return (palette, width) => {
    // A band is its width, stacked on an unseen lower edge.
    const bands = BANDS.flatMap(({ name, low, high, opacity }): SeriesOption[] => {
      const widths = simulation[high].map((value, t) => value - simulation[low][t]);
      return [
        { ...line(low, fromOrigin(simulation[low]), palette.accent, { width: 0 }), stack: name },
        {
          ...line(name, fromOrigin(widths, 0), palette.accent, { width: 0 }),
          stack: name,
          areaStyle: { opacity },
          itemStyle: { opacity: 2 * opacity },
        },
      ];
    });
    const option = timeChart(palette, width, {
      series: [
        ...bands,
        ...simulation.pricePaths.map((path) => line("Sample path", fromOrigin(path), palette.muted, { width: 0.7 })),
        {
          ...line("Median", fromOrigin(simulation.p50), palette.accent, { width: 2 }),
          markLine: rule(palette, { xAxis: Date.parse(simulation.originDate) }),
        },
        line("Close", dated(past.dates, past.close), palette.text),
      ],
      steps: 6,
      legend: ["Median", ...BANDS.map(({ name }) => name), "Sample path"],
      describe(date) {
        const t = simulation.dates.indexOf(date);
        if (t < 0) return [["Close", price(past.close[past.dates.indexOf(date)] ?? simulation.startPrice)]];
        return [
          ["Median", price(simulation.p50[t])],
          ...BANDS.map(
            ({ name, low, high }) => [name, `${price(simulation[low][t])} to ${price(simulation[high][t])}`] as const,
          ),
        ];
      },
    });
    const data = ["Median", ...BANDS.map(({ name }) => ({ name, icon: "rect" })), "Sample path"];
    return { ...option, legend: { ...option.legend, data } };
  };
}

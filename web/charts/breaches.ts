import { shortPercent, signedPercent } from "../format.ts";
import { dated, line, timeChart } from "./axes.ts";
import type { Drawing } from "./palette.ts";

interface Covered {
  readonly returns: number[];
  readonly valueAtRisk: number[];
  readonly expectedShortfall?: number[] | null;
  readonly violationIndices: number[];
}

/** Returns against their VaR and ES, which are losses and so are drawn below zero. All are shares of value. */
export function breachChart(dates: readonly string[], coverage: Covered, lastDays: number): Drawing {
  const { violationIndices } = coverage;
  const returns = coverage.returns.map(Math.expm1);
  const [valueAtRisk, shortfall] = [coverage.valueAtRisk, coverage.expectedShortfall ?? []].map((losses) =>
    losses.map((loss) => Math.expm1(-loss)),
  );
  const first = Math.max(0, dates.length - lastDays);
  const shown = (values: number[]) => dated(dates, values).slice(first);
  return (palette, width) =>
    timeChart(palette, width, {
      format: shortPercent,
      steps: 7,
      legend: ["Return", "VaR", "ES", "Breach"],
      series: [
        {
          type: "bar",
          name: "Return",
          data: shown(returns),
          color: palette.faint,
          barMinWidth: 1,
          barMaxWidth: 5,
          silent: true,
        },
        line("ES", shown(shortfall), palette.second, { width: 1, opacity: 0.75 }),
        line("VaR", shown(valueAtRisk), palette.accent),
        {
          type: "scatter",
          name: "Breach",
          data: violationIndices.filter((t) => t >= first).map((t) => [Date.parse(dates[t]), returns[t]]),
          symbolSize: 8,
          z: 5,
          itemStyle: { color: palette.bad, opacity: 1, borderColor: palette.surface, borderWidth: 1 },
        },
      ],
      describe(date) {
        const t = dates.indexOf(date);
        return [
          [violationIndices.includes(t) ? "Return (breach)" : "Return", signedPercent(returns[t])],
          ["VaR", signedPercent(valueAtRisk[t])],
          ["ES", signedPercent(shortfall[t])],
        ];
      },
    });
}

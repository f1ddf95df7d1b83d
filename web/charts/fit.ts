import type { Job } from "../api/use-job.ts";
import { fixed, percent, shortPercent, significant } from "../format.ts";
import { type Column, dated, legend, line, rule, timeChart, valueAxis } from "./axes.ts";
import type { Drawing } from "./palette.ts";
import { tooltip } from "./tooltip.ts";

const GRID = { left: 56, right: 14, top: 12, bottom: 44 };

export interface Volatilities {
  readonly dates: readonly string[];
  readonly values: Column;
}

/** The forecast after the latest fitted days, and the level at which it settles. All are annualised. */
export function forecastChart(past: Volatilities, ahead: Volatilities, longRun?: number): Drawing {
  return (palette, width) =>
    timeChart(palette, width, {
      format: shortPercent,
      fromZero: true,
      series: [
        line("Fitted", dated(past.dates, past.values), palette.muted),
        {
          ...line("Forecast", dated(ahead.dates, ahead.values), palette.accent, { width: 2 }),
          symbol: "circle",
          symbolSize: ahead.dates.length === 1 ? 7 : 0,
          areaStyle: { opacity: 0.1 },
          markLine: longRun ? rule(palette, { yAxis: longRun }) : undefined,
        },
      ],
      describe(date) {
        const [name, { dates, values }] = date < ahead.dates[0] ? ["Fitted", past] : ["Forecast", ahead];
        return [[name, percent(values[dates.indexOf(date)], 1)]];
      },
    });
}

export function qqChart({ theoretical, sample }: { theoretical: number[]; sample: number[] }): Drawing {
  const diagonal = [Math.min(...theoretical), Math.max(...theoretical)].map((end) => [end, end]);
  return (palette) => ({
    grid: GRID,
    xAxis: { ...valueAxis(palette), name: "Expected, in sigmas", nameGap: 28 },
    yAxis: { ...valueAxis(palette), name: "Observed, in sigmas", nameGap: 34 },
    tooltip: tooltip(palette, "item", ({ dataIndex }) => [
      "Residual",
      ["Expected", fixed(theoretical[dataIndex])],
      ["Observed", fixed(sample[dataIndex])],
    ]),
    series: [
      { ...line("Perfect fit", diagonal, palette.muted, { width: 1, type: "dashed" }), silent: true },
      { type: "scatter", data: theoretical.map((x, i) => [x, sample[i]]), symbolSize: 5, color: palette.accent },
    ],
  });
}

export function lossChart(epochs: Job["epochs"]): Drawing {
  const curve = (name: string, loss: "trainingLoss" | "validationLoss", color: string) => ({
    ...line(
      name,
      epochs.map((each) => [each.epoch, each[loss] ?? null]),
      color,
    ),
    symbol: "circle",
    symbolSize: 4,
  });
  return (palette) => ({
    grid: { ...GRID, top: 34 },
    legend: legend(palette, ["Training", "Validation"]),
    xAxis: {
      ...valueAxis(palette),
      name: "Epoch",
      nameGap: 28,
      minInterval: 1,
      min: "dataMin",
      splitLine: { show: false },
    },
    yAxis: { ...valueAxis(palette), name: "Loss, lower is better", nameGap: 42 },
    tooltip: tooltip(palette, "axis", ({ dataIndex }) => [
      `Epoch ${epochs[dataIndex].epoch}`,
      ["Training", significant(epochs[dataIndex].trainingLoss)],
      ["Validation", significant(epochs[dataIndex].validationLoss)],
    ]),
    series: [curve("Training", "trainingLoss", palette.accent), curve("Validation", "validationLoss", palette.second)],
  });
}

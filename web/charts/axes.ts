import type { EChartsOption, LineSeriesOption, SeriesOption } from "echarts";
import { shortNumber } from "../format.ts";
import type { Palette } from "./palette.ts";
import { type Tip, tooltip } from "./tooltip.ts";

export type Column = readonly (number | null)[];

export function valueAxis(palette: Palette, format: (value: number) => string = shortNumber) {
  return {
    type: "value",
    scale: true,
    splitNumber: 4,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: palette.muted, fontSize: 11, formatter: (value: number) => format(value) },
    nameLocation: "middle",
    nameTextStyle: { color: palette.muted, fontSize: 11 },
    splitLine: { lineStyle: { color: palette.line } },
  } as const;
}

export function legend(palette: Palette, names: readonly string[]): EChartsOption["legend"] {
  const textStyle = { color: palette.muted, fontSize: 12 };
  return {
    data: [...names],
    top: 0,
    right: 8,
    itemWidth: 14,
    itemHeight: 8,
    itemGap: 14,
    selectedMode: false,
    textStyle,
  };
}

/** Parallel columns as points in time. */
export const dated = (dates: readonly string[], values: Column) =>
  dates.map((date, t) => [Date.parse(date), values[t]]);

export function line(
  name: string,
  data: LineSeriesOption["data"],
  color: string,
  style?: LineSeriesOption["lineStyle"],
) {
  return {
    type: "line",
    name,
    data,
    color,
    symbol: "none",
    emphasis: { disabled: true },
    lineStyle: { width: 1.5, ...style },
  } satisfies LineSeriesOption;
}

/** A vertical or a horizontal rule. */
export function rule(palette: Palette, at: { xAxis: number } | { yAxis: number }): LineSeriesOption["markLine"] {
  return { silent: true, symbol: "none", label: { show: false }, lineStyle: { color: palette.muted }, data: [at] };
}

interface TimeChart {
  readonly series: SeriesOption[];
  readonly format?: (value: number) => string;
  readonly fromZero?: boolean;
  /** About how many gridlines. */
  readonly steps?: number;
  readonly legend?: readonly string[];
  /** The tooltip's lines on a date. */
  readonly describe: (date: string) => Tip[1][];
}

/** What every chart over dates has in common. */
export function timeChart(palette: Palette, width: number, chart: TimeChart): EChartsOption {
  const legendRows = chart.legend ? Math.ceil((105 * chart.legend.length) / width) : 0;
  return {
    grid: { left: 52, right: 14, top: 10 + 24 * legendRows, bottom: 26 },
    legend: chart.legend && legend(palette, chart.legend),
    xAxis: {
      type: "time",
      minInterval: 86_400_000,
      splitNumber: Math.max(2, Math.floor(width / 140)),
      axisLine: { onZero: false, lineStyle: { color: palette.faint } },
      axisTick: { show: false },
      axisLabel: {
        color: palette.muted,
        fontSize: 11,
        hideOverlap: true,
        formatter: { year: "{yyyy}", month: "{MMM}", day: "{d} {MMM}" },
      },
    },
    yAxis: { ...valueAxis(palette, chart.format), scale: !chart.fromZero, splitNumber: chart.steps ?? 4 },
    tooltip: tooltip(palette, "axis", ({ value }) => {
      const date = new Date((value as number[])[0]).toISOString().slice(0, 10);
      return [date, ...chart.describe(date)];
    }),
    series: chart.series,
  };
}

interface OneColumn {
  readonly name: string;
  readonly dates: readonly string[];
  readonly values: Column;
  /** In the tooltip, and on the axis. */
  readonly formats: readonly [(value: number | null) => string, (value: number) => string];
  readonly shape?: "line" | "area" | "bars";
  readonly mark?: { xAxis: number };
}

/** One column over its dates. An area stands on zero. */
export function columnChart({ name, dates, values, formats, shape = "line", mark }: OneColumn) {
  return (palette: Palette, width: number) => {
    const data = dated(dates, values);
    const series: SeriesOption =
      shape === "bars"
        ? { type: "bar", data, color: palette.accent, barMinWidth: 0.7, barMaxWidth: 6, large: true, silent: true }
        : {
            ...line(name, data, palette.accent),
            symbol: dates.length === 1 ? "circle" : "none",
            areaStyle: shape === "area" ? { opacity: 0.1 } : undefined,
            markLine: mark && rule(palette, mark),
          };
    return timeChart(palette, width, {
      series: [series],
      format: formats[1],
      fromZero: shape !== "line",
      describe: (date) => [[name, formats[0](values[dates.indexOf(date)])]],
    });
  };
}

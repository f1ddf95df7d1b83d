import type { LineSeriesOption, SeriesOption } from "echarts";
import { type Format, shortNumber } from "../format.ts";
import type { Figure, Span } from "./figure.ts";
import { type Colour, colourAt, type Palette } from "./palette.ts";
import { tooltip } from "./tooltip.ts";

export type Values = readonly (number | null | undefined)[];

export interface Plot {
  readonly name: string;
  /** Dates, or numbers. */
  readonly x: readonly (string | number)[];
  readonly y: Values;
  /** Makes it a band from `y` up to this. */
  readonly upTo?: Values;
  readonly shape?: "line" | "steps" | "thin" | "dashed" | "area" | "bars" | "dots" | "marks";
  readonly colour?: Colour;
  /** Of a band. */
  readonly opacity?: number;
}

interface Plots {
  readonly plots: readonly Plot[];
  /** Dashed lines across the chart. The axis always reaches them. */
  readonly levels?: readonly { name: string; value: number; colour?: Colour }[];
  /** A date to draw an upright line at. */
  readonly mark?: string;
  /** Of values in the tooltip, and on the axis. */
  readonly formats: readonly [Format, Format];
  /** Left out where the horizontal axis has dates. */
  readonly xName?: string;
  readonly yName?: string;
  readonly fromZero?: boolean;
}

const DAY_MS = 86_400_000;
const placeOf = (x: string | number) => (typeof x === "string" ? Date.parse(x) : x);
const dateAt = (place: number) => new Date(place).toISOString().slice(0, 10);

function seriesOf(plot: Plot, at: readonly number[], palette: Palette, [from, to]: Span): SeriesOption[] {
  const { name, y, upTo, shape = "line", opacity = 0.15 } = plot;
  const color = palette[plot.colour ?? "accent"];
  const points = (values: Values) => at.flatMap((x, t) => (x >= from && x <= to ? [[x, values[t] ?? null]] : []));
  const data = points(y);
  if (shape === "bars") return [{ type: "bar", name, data, color, barMinWidth: 0.7, barMaxWidth: 8, large: true }];
  if (shape === "dots") return [{ type: "scatter", name, data, color, symbolSize: 5 }];
  if (shape === "marks") {
    const itemStyle = { opacity: 1, borderColor: palette.surface, borderWidth: 1 };
    return [{ type: "scatter", name, data, color, symbolSize: 8, z: 5, itemStyle }];
  }
  const line: LineSeriesOption = {
    type: "line",
    name,
    data,
    color,
    symbol: data.length === 1 ? "circle" : "none",
    step: shape === "steps" ? "end" : undefined,
    emphasis: { disabled: true },
    lineStyle: { width: upTo ? 0 : shape === "thin" ? 0.8 : 1.5, type: shape === "dashed" ? "dashed" : "solid" },
    areaStyle: shape === "area" ? { opacity: 0.1 } : undefined,
  };
  if (!upTo) return [line];
  // A band is its width, stacked on an unseen lower edge.
  const stacked = { ...line, stack: name, stackStrategy: "all" } as const;
  const widths = points(upTo.map((high, t) => (high ?? Number.NaN) - (y[t] ?? Number.NaN)));
  return [
    { ...stacked, name: undefined },
    { ...stacked, data: widths, areaStyle: { opacity }, itemStyle: { opacity: 2 * opacity } },
  ];
}

/** ECharts' own mark for a line has a dot on it, which hides whether the line is dashed. */
function iconOf({ shape = "line", upTo }: Plot): string {
  if (upTo || shape === "bars") return "rect";
  if (shape === "dots" || shape === "marks") return "circle";
  return shape === "dashed" ? "path://M0 0h4v2h-4zM6 0h4v2h-4zM12 0h4v2h-4z" : "path://M0 0h16v2h-16z";
}

/** The legend wraps by itself, but does not say how far. */
function legendRows(names: readonly string[], width: number): number {
  let [rows, used] = [0, Number.POSITIVE_INFINITY];
  for (const length of names.map((name) => 36 + 6.6 * name.length)) {
    if (used + length > width - 16) [rows, used] = [rows + 1, 0];
    used += length;
  }
  return rows;
}

function axesOf({ formats, xName, yName, fromZero }: Plots, palette: Palette, width: number, [min, max]: Span) {
  const text = { color: palette.muted, fontSize: 11 };
  const shared = { axisTick: { show: false }, nameLocation: "middle", nameTextStyle: text } as const;
  const across = {
    ...shared,
    splitNumber: Math.max(2, Math.floor(width / 140)),
    splitLine: { show: false },
    axisLine: { show: true, onZero: false, lineStyle: { color: palette.faint } },
  };
  const dates = { year: "{yyyy}", month: "{MMM}", day: "{d} {MMM}" };
  return {
    xAxis: xName
      ? ({ ...across, type: "value", scale: true, minInterval: 1, name: xName, nameGap: 26, axisLabel: text } as const)
      : ({
          ...across,
          type: "time",
          minInterval: DAY_MS,
          ...(min < max && { min, max }),
          axisLabel: { ...text, hideOverlap: true, formatter: dates },
        } as const),
    yAxis: {
      ...shared,
      type: "value",
      scale: !fromZero,
      name: yName,
      nameGap: 42,
      axisLine: { show: false },
      axisLabel: { ...text, formatter: (value: number) => formats[1](value) },
      splitLine: { lineStyle: { color: palette.line } },
    } as const,
  };
}

/** Columns over dates or numbers. Its legend, tooltip and table all follow from the plots, so they cannot disagree. */
export function plotChart(chart: Plots): Figure {
  const { levels = [], mark, formats, xName } = chart;
  const plots = chart.plots.map((plot, i) => ({ ...plot, colour: plot.colour ?? colourAt(i) }));
  const at = plots.map(({ x }) => x.map(placeOf));
  const rowAt = at.map((places) => new Map(places.map((place, t) => [place, t])));
  const places = [...new Set(at.flat())].sort((a, b) => a - b);
  const valueAt = (column: Values, i: number, place: number) => column[rowAt[i].get(place) ?? -1];

  const describe = (place: number) => [
    ...plots.flatMap(({ name, y, upTo }, i) => {
      const ends = (upTo ? [y, upTo] : [y]).map((column) => valueAt(column, i, place));
      return ends[0] == null ? [] : [[name, ends.map((end) => formats[0](end)).join(" to ")] as const];
    }),
    ...levels.map(({ name, value }) => [name, formats[0](value)] as const),
  ];

  return {
    places,
    table: () => [
      [
        xName ?? "Date",
        ...plots.flatMap(({ name, upTo }) => (upTo ? [`${name} low`, `${name} high`] : [name])),
        ...levels.map(({ name }) => name),
      ],
      ...places.map((place) => [
        xName ? place : dateAt(place),
        ...plots.flatMap(({ y, upTo }, i) => (upTo ? [y, upTo] : [y]).map((column) => valueAt(column, i, place))),
        ...levels.map(({ value }) => value),
      ]),
    ],
    draw(palette, width, span = [places[0], places.at(-1) ?? 0]) {
      const across = levels.map(
        ({ name, value, colour = "muted" }): Plot => ({ name, x: span, y: [value, value], shape: "dashed", colour }),
      );
      const series = [...plots, ...across].flatMap((plot, i) => seriesOf(plot, at[i] ?? span, palette, span));
      const named = new Map(
        [...plots, ...across].filter(({ y }) => y.some((value) => value != null)).map((plot) => [plot.name, plot]),
      );
      const rows = named.size > 1 ? legendRows([...named.keys()], width) : 0;
      const upright = mark && { data: [{ xAxis: placeOf(mark) }], lineStyle: { color: palette.muted } };
      if (upright) series.push({ type: "line", markLine: { ...upright, symbol: "none", label: { show: false } } });
      return {
        grid: { left: chart.yName ? 60 : 52, right: 14, top: 10 + 26 * rows, bottom: xName ? 42 : 26 },
        legend: {
          show: rows > 0,
          data: [...named].map(([name, plot]) => ({ name, icon: iconOf(plot) })),
          top: 0,
          right: 8,
          itemWidth: 16,
          itemHeight: 8,
          itemGap: 14,
          selectedMode: false,
          textStyle: { color: palette.muted, fontSize: 12 },
        },
        ...axesOf(chart, palette, width, span),
        tooltip: tooltip(palette, "axis", ({ value }) => {
          const [place] = value as number[];
          return [xName ? `${xName}: ${shortNumber(place)}` : dateAt(place), ...describe(place)];
        }),
        series,
      };
    },
  };
}

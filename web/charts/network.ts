import { count, fixed, percent, seriesLabel, shortPercent } from "../format.ts";
import type { Figure } from "./figure.ts";
import { tooltip } from "./tooltip.ts";

export interface Frame {
  readonly nodes: readonly { toOthers: number; fromOthers: number }[];
  readonly strongestEdges: readonly { source: string; target: string; weight: number; lag?: number | null }[];
  readonly adjacency: readonly (readonly number[])[];
}

export interface Shown {
  readonly frame: Frame;
  /** In the order of the frame's nodes. */
  readonly markets: readonly { symbol: string; simulated: boolean }[];
  /** NAR-GARCH has signed links; Diebold-Yilmaz has shares of variance. */
  readonly signed: boolean;
}

/** Diebold-Yilmaz joins every pair. The graph leaves out shares below this. */
export const LEAST_SHARE = 0.01;

const shortened = (symbol: string) => (symbol.length > 16 ? `${symbol.slice(0, 15)}…` : symbol);
const twoLines = ({ symbol, simulated }: Shown["markets"][number]) =>
  shortened(symbol) + (simulated ? "\n(simulated)" : "");

/** What a market gives or gets: a count of markets, or a sum of shares. */
export const flow = (signed: boolean, value?: number | null) => (signed ? count(value) : percent(value, 1));

/** Markets keep their places on a circle, so that only the arrows move with the date. */
export function graphChart({ frame, markets, signed }: Shown): Figure {
  const edges = frame.strongestEdges.filter(({ weight }) => signed || weight >= LEAST_SHARE);
  const placeOf = (symbol: string) => markets.findIndex((market) => market.symbol === symbol);
  const mostGiven = Math.max(1e-9, ...frame.nodes.map(({ toOthers }) => toOthers));
  const heaviest = Math.max(0.1, ...edges.map(({ weight }) => Math.abs(weight)));
  const size = Math.min(26, 260 / markets.length);
  const draw: Figure["draw"] = (palette) => ({
    tooltip: tooltip(palette, "item", ({ dataType, dataIndex }) => {
      if (dataType !== "edge") {
        const { toOthers, fromOthers } = frame.nodes[dataIndex];
        return [seriesLabel(markets[dataIndex]), ["Gives", flow(signed, toOthers)], ["Gets", flow(signed, fromOthers)]];
      }
      const { source, target, weight, lag } = edges[dataIndex];
      return [
        [source, target].map((symbol) => seriesLabel(markets[placeOf(symbol)])).join(" → "),
        signed ? [`Tail correlation at lag ${lag}`, fixed(weight)] : ["Share of variance", percent(weight, 1)],
      ];
    }),
    series: {
      type: "graph",
      left: 60,
      right: 60,
      top: 62,
      bottom: 62,
      preserveAspect: true,
      edgeSymbol: ["none", "arrow"],
      edgeSymbolSize: 11,
      emphasis: { focus: "adjacency" },
      label: {
        show: true,
        color: palette.text,
        fontSize: 11,
        lineHeight: 14,
        formatter: ({ dataIndex }) => twoLines(markets[dataIndex]),
      },
      data: frame.nodes.map(({ toOthers }, i) => {
        const angle = (2 * Math.PI * (i + 0.5)) / markets.length;
        const y = -Math.cos(angle);
        return {
          id: String(i),
          x: Math.sin(angle),
          y,
          symbolSize: size * (0.7 + (0.8 * toOthers) / mostGiven),
          itemStyle: { color: palette.muted },
          label: { position: y < 0 ? "top" : "bottom" },
        };
      }),
      links: edges.map(({ source, target, weight, lag }) => ({
        source: placeOf(source),
        target: placeOf(target),
        lineStyle: {
          color: weight < 0 ? palette.second : palette.accent,
          width: 0.8 + ((edges.length > 12 ? 1.2 : 3.5) * Math.abs(weight)) / heaviest,
          opacity: 0.25 + (0.75 * Math.abs(weight)) / heaviest,
          curveness: 0.12 * (lag ?? 1),
          type: (lag ?? 1) > 1 ? "dashed" : "solid",
        },
      })),
    },
  });
  const rows = () => edges.map(({ source, target, weight, lag }) => [source, target, weight, lag]);
  return { draw, table: () => [["From", "To", "Weight", "Lag"], ...rows()] };
}

/** Rows receive and columns give. A market's own share is left uncoloured, since it would drown the others. */
export function heatMap(adjacency: Frame["adjacency"], { markets, signed }: Omit<Shown, "frame">): Figure {
  const cells = adjacency.flatMap((row, to) => row.flatMap((value, from) => (from === to ? [] : [[from, to, value]])));
  const most = signed ? 1 : Math.max(0.1, Math.ceil(10 * cells.reduce((a, cell) => Math.max(a, cell[2]), 0)) / 10);
  const written = (value: number) => (signed ? ["−", "", "+"][value + 1] : percent(value, 1));
  const draw: Figure["draw"] = (palette, width) => {
    const cellWidth = (width - 120) / markets.length;
    const axis = (name: string) => ({
      type: "category" as const,
      name,
      nameLocation: "middle" as const,
      nameTextStyle: { color: palette.muted, fontSize: 11 },
      data: markets.map(twoLines),
      axisLine: { show: false },
      axisTick: { show: false },
    });
    const axisLabel = {
      color: palette.text,
      fontSize: 11,
      lineHeight: 14,
      interval: markets.length > 12 ? undefined : 0,
    };
    return {
      grid: { left: 8, right: 8, top: 8, bottom: 44, outerBounds: { left: 4, right: 4, top: 4, bottom: 40 } },
      xAxis: { ...axis("From"), position: "top", axisLabel: { ...axisLabel, rotate: cellWidth < 82 ? 90 : 0 } },
      yAxis: { ...axis("To"), inverse: true, axisLabel },
      visualMap: {
        min: signed ? -1 : 0,
        max: most,
        orient: "horizontal",
        left: "center",
        bottom: 0,
        itemWidth: 8,
        hoverLink: false,
        text: signed ? ["Follows", "Moves against"] : [shortPercent(most), "0%"],
        textStyle: { color: palette.muted, fontSize: 11 },
        inRange: { color: [...(signed ? [palette.second] : []), palette.line, palette.accent] },
      },
      tooltip: tooltip(palette, "item", ({ dataIndex }) => {
        const [from, to, value] = cells[dataIndex];
        return [
          `${seriesLabel(markets[from])} → ${seriesLabel(markets[to])}`,
          signed ? ["Link", ["Moves against", "None", "Follows"][value + 1]] : ["Share of variance", written(value)],
        ];
      }),
      series: {
        type: "heatmap",
        data: cells.map((value) => ({
          value,
          label: { color: Math.abs(value[2]) > 0.6 * most ? palette.surface : palette.text },
        })),
        itemStyle: { borderColor: palette.surface, borderWidth: markets.length > 30 ? 0 : 2 },
        label: {
          show: cellWidth > 40,
          fontSize: signed ? 18 : 12,
          formatter: ({ dataIndex }) => written(cells[dataIndex][2]),
        },
      },
    };
  };
  const names = markets.map(({ symbol }) => symbol);
  return { draw, table: () => [["To / from", ...names], ...adjacency.map((row, to) => [names[to], ...row])] };
}

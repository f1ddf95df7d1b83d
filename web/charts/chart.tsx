import { BarChart, GraphChart, HeatmapChart, LineChart, ScatterChart } from "echarts/charts";
import {
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from "echarts/components";
import { type EChartsType, init, use } from "echarts/core";
import { CanvasRenderer } from "echarts/renderers";
import { useEffect, useRef, useState } from "react";
import { download, downloadCsv } from "../download.ts";
import { theme } from "../state/theme.ts";
import type { Figure } from "./figure.ts";
import { readPalette } from "./palette.ts";
import { useZoom } from "./use-zoom.ts";

use([
  BarChart,
  GraphChart,
  HeatmapChart,
  LineChart,
  ScatterChart,
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
  CanvasRenderer,
]);

/** The chart as it is shown, under its label and on the theme's background. */
function downloadPng(chart: EChartsType, label: string): void {
  const [scale, margin, heading] = [2, 24, 56];
  const drawn = chart.renderToCanvas({ pixelRatio: scale });
  const size = { width: drawn.width + 2 * margin, height: drawn.height + heading + 2 * margin };
  const canvas = Object.assign(document.createElement("canvas"), size);
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const palette = readPalette();
  pen.fillStyle = palette.surface;
  pen.fillRect(0, 0, size.width, size.height);
  pen.drawImage(drawn, margin, margin + heading);
  pen.fillStyle = palette.text;
  pen.font = `600 ${14 * scale}px ${getComputedStyle(document.body).fontFamily}`;
  pen.fillText(label, margin, margin + 14 * scale, drawn.width);
  canvas.toBlob((blob) => blob && download(label, "png", blob));
}

interface Props {
  /** What it shows: for those who cannot see it, and as the name of its files. */
  readonly label: string;
  readonly figure: Figure;
  readonly height?: number;
}

export function Chart({ label, figure, height = 260 }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType>(null);
  const [width, setWidth] = useState(0);
  const colours = theme.useValue();
  const zoom = useZoom(figure.places ?? [], (pixel) => chart.current?.convertFromPixel({ xAxisIndex: 0 }, pixel) ?? 0);
  const [from, to] = zoom.span ?? [];

  useEffect(() => {
    if (!element.current) return;
    const made = init(element.current);
    const observer = new ResizeObserver(() => {
      made.resize();
      setWidth(made.getWidth());
    });
    observer.observe(element.current);
    chart.current = made;
    return () => {
      observer.disconnect();
      made.dispose();
    };
  }, []);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the palette is read from the theme's style sheet.
  useEffect(() => {
    if (width === 0) return;
    const palette = readPalette();
    const textStyle = { fontFamily: getComputedStyle(document.body).fontFamily, color: palette.muted };
    const option = figure.draw(palette, width, from === undefined || to === undefined ? undefined : [from, to]);
    // Trading dates have no time zone: read as UTC, they are shown as written.
    chart.current?.setOption({ animation: false, useUTC: true, textStyle, ...option }, true);
  }, [figure, width, from, to, colours]);

  return (
    <figure className="plot">
      <div {...zoom.handlers} className={zoom.handlers ? "zooms" : undefined}>
        <div ref={element} className="chart" role="img" aria-label={label} style={{ height }} />
        {zoom.selection && (
          <div
            className="selection"
            style={{ left: zoom.selection[0], width: zoom.selection[1] - zoom.selection[0] }}
          />
        )}
      </div>
      <div className="under">
        {zoom.zoomIn && (
          <button type="button" className="quiet" title="Or drag across the chart" onClick={zoom.zoomIn}>
            Zoom in
          </button>
        )}
        {zoom.span && (
          <button type="button" className="quiet" onClick={zoom.reset}>
            Show all
          </button>
        )}
        <button type="button" className="quiet" onClick={() => downloadCsv(label, figure.table())}>
          CSV
        </button>
        <button type="button" className="quiet" onClick={() => chart.current && downloadPng(chart.current, label)}>
          PNG
        </button>
      </div>
    </figure>
  );
}

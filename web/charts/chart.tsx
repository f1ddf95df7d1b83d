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
import { theme } from "../state/theme.ts";
import { type Drawing, readPalette } from "./palette.ts";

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

interface Props {
  /** What it shows, for those who cannot see it. */
  readonly label: string;
  readonly draw: Drawing;
  readonly height?: number;
}

export function Chart({ label, draw, height = 260 }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType>(null);
  const [width, setWidth] = useState(0);
  theme.useValue();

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

  useEffect(() => {
    if (width === 0) return;
    const palette = readPalette();
    const textStyle = { fontFamily: getComputedStyle(document.body).fontFamily, color: palette.muted };
    // Trading dates have no time zone: read as UTC, they are shown as written.
    chart.current?.setOption({ animation: false, useUTC: true, textStyle, ...draw(palette, width) }, true);
  });

  return <div ref={element} className="chart" role="img" aria-label={label} style={{ height }} />;
}

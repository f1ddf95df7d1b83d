import type { EChartsOption } from "echarts";
import type { Cell } from "../download.ts";
import type { Palette } from "./palette.ts";

/** A stretch of the horizontal axis. Dates are milliseconds. */
export type Span = readonly [from: number, to: number];

/** A chart, apart from where it is shown. */
export interface Figure {
  /** Given the theme's colours, the width in pixels, and the span that is zoomed to. */
  draw(palette: Palette, width: number, zoom?: Span): EChartsOption;
  /** All of its data, under a row of names. */
  table(): Cell[][];
  /** Where its points lie along the horizontal axis, ascending. Only a figure that has them can be zoomed. */
  readonly places?: readonly number[];
}

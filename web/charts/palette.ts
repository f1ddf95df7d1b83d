import type { EChartsOption } from "echarts";

const COLOURS = ["text", "muted", "faint", "line", "surface", "accent", "second", "bad"] as const;

export type Palette = Record<(typeof COLOURS)[number], string>;

/** A chart, given the theme's colours and its width in pixels. */
export type Drawing = (palette: Palette, width: number) => EChartsOption;

/** The style sheet is the one place where colours are set. */
export function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()])) as Palette;
}

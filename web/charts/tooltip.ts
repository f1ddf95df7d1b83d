import type { TooltipComponentOption } from "echarts";
import type { Palette } from "./palette.ts";

/** A heading, then a name and a value for each line. */
export type Tip = readonly [heading: string, ...lines: (readonly [name: string, value: string])[]];

interface Hovered {
  readonly dataIndex: number;
  readonly dataType?: string;
  readonly value: unknown;
}

function textIn(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** ECharts reads a tooltip's text as HTML. This one is made of text nodes, so a series' name can never be markup. */
export function tooltip(
  palette: Palette,
  trigger: "axis" | "item",
  describe: (hovered: Hovered) => Tip,
): TooltipComponentOption {
  return {
    trigger,
    confine: true,
    transitionDuration: 0,
    backgroundColor: palette.surface,
    borderColor: palette.line,
    textStyle: { color: palette.text, fontSize: 12 },
    axisPointer: { lineStyle: { color: palette.faint } },
    formatter(hovered) {
      const [heading, ...lines] = describe(Array.isArray(hovered) ? hovered[0] : hovered);
      const tip = Object.assign(document.createElement("div"), { className: "tip" });
      tip.append(
        textIn("strong", heading),
        ...lines.flatMap(([name, value]) => [textIn("span", name), textIn("b", value)]),
      );
      return tip;
    },
  };
}

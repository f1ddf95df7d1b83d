import { price, shortNumber } from "../format.ts";
import type { FanQuery } from "../generated/graphql.ts";
import type { Figure } from "./figure.ts";
import { type Plot, plotChart, type Values } from "./plot.ts";

export type Simulation = NonNullable<FanQuery["simulation"]>;

const BANDS = [
  { name: "1–99%", low: "p01", high: "p99", opacity: 0.1 },
  { name: "5–95%", low: "p05", high: "p95", opacity: 0.16 },
  { name: "25–75%", low: "p25", high: "p75", opacity: 0.26 },
] as const;

/** The prices so far, then the quantile bands and a few whole paths. */
export function fanChart(simulation: Simulation, past: { dates: readonly string[]; close: Values }): Figure {
  const x = [simulation.originDate, ...simulation.dates];
  const fromOrigin = (values: readonly number[]) => [simulation.startPrice, ...values];
  const plots: Plot[] = [
    ...BANDS.map(({ name, low, high, opacity }): Plot => {
      return { name, x, y: fromOrigin(simulation[low]), upTo: fromOrigin(simulation[high]), opacity, colour: "accent" };
    }),
    ...simulation.pricePaths.map(
      (path): Plot => ({ name: "Sample path", x, y: fromOrigin(path), shape: "thin", colour: "muted" }),
    ),
    { name: "Median", x, y: fromOrigin(simulation.p50), colour: "accent" },
  ];
  if (past.dates.length > 0) plots.push({ name: "Close", x: past.dates, y: past.close, colour: "text" });
  return plotChart({ plots, mark: simulation.originDate, formats: [price, shortNumber] });
}

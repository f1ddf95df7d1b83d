import { type Format, type Money, shortPercent, signedPercent } from "../format.ts";
import type { Figure } from "./figure.ts";
import { colourAt } from "./palette.ts";
import { type Plot, plotChart, type Values } from "./plot.ts";

interface Covered {
  readonly label?: string;
  readonly dates: readonly string[];
  readonly returns: Values;
  readonly valueAtRisk: Values;
  readonly expectedShortfall?: Values | null;
  readonly violationIndices: readonly number[];
}

export interface Outcomes {
  readonly name: string;
  /** From the API's units to those shown. */
  readonly convert: (gain: number) => number;
  readonly formats: readonly [Format, Format];
}

/** Log returns, shown as shares of value. */
export const RETURNS: Outcomes = { name: "Return", convert: Math.expm1, formats: [signedPercent, shortPercent] };

export function inMoney({ signed, short }: Money): Outcomes {
  return { name: "Profit", convert: (gain) => gain, formats: [signed, short] };
}

/** Outcomes against their VaR, which is a loss and so is drawn below zero. The VaR of `others` is laid over it. */
export function breachChart(covered: Covered, { name, convert, formats }: Outcomes, others: Covered[] = []): Figure {
  const { dates: x, violationIndices, expectedShortfall } = covered;
  const scaled = (values: Values, sign: number) =>
    values.map((value) => (value == null ? null : convert(sign * value)));
  const outcomes = scaled(covered.returns, 1);
  const plots: Plot[] = [
    { name, x, y: outcomes, shape: "bars", colour: "faint" },
    ...[covered, ...others].map(({ label, dates, valueAtRisk }, i) => ({
      name: others.length > 0 ? `VaR: ${label}` : "VaR",
      x: dates,
      y: scaled(valueAtRisk, -1),
      colour: colourAt(i),
    })),
  ];
  if (expectedShortfall && others.length === 0) {
    plots.push({ name: "ES", x, y: scaled(expectedShortfall, -1), shape: "thin", colour: "second" });
  }
  plots.push({
    name: others.length > 0 ? `Breach: ${covered.label}` : "Breach",
    x: violationIndices.map((t) => x[t]),
    y: violationIndices.map((t) => outcomes[t]),
    shape: "marks",
    colour: "bad",
  });
  return plotChart({ plots, formats });
}

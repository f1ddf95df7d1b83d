import type { Vector } from "./small-matrix.ts";

/** A parameter as the optimiser sees it. */
export interface ParameterRange {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  /** Search over 1/value, in which the likelihood of degrees of freedom is far closer to a parabola. */
  readonly reciprocal?: boolean;
}

/** Maps parameters to search coordinates, and back: the map is its own inverse. */
export function flip(ranges: readonly ParameterRange[], values: Vector): number[] {
  const out = values.slice();
  for (let i = 0; i < out.length; i++) if (ranges[i].reciprocal) out[i] = 1 / out[i];
  return out;
}

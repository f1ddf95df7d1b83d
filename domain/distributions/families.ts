import { maximise } from "../numerics/likelihood.ts";
import type { Distribution, Law } from "./distribution.ts";
import { ged } from "./ged.ts";
import { normal } from "./normal.ts";
import { skewStudent } from "./skew-student.ts";
import { student } from "./student.ts";

export const distributions = {
  NORMAL: normal,
  STUDENT_T: student,
  SKEW_T: skewStudent,
  GED: ged,
} satisfies Record<string, Distribution>;

export type DistributionName = keyof typeof distributions;

/** A law as storable data. */
export interface FittedLaw {
  readonly name: DistributionName;
  readonly shape: readonly number[];
}

export function lawOf({ name, shape }: FittedLaw): Law {
  return distributions[name].law(shape);
}

/** Fits the shape to standardised residuals by maximum likelihood, the mean held at 0 and the variance at 1. */
export function fitLaw(name: DistributionName, residuals: Float64Array): FittedLaw {
  const { parameters, start, logLikelihood } = distributions[name];
  if (parameters.length === 0) return { name, shape: [] };
  const n = residuals.length;
  const shocks = {
    residuals,
    variances: new Float64Array(n).fill(1),
    byResidual: new Float64Array(n),
    byVariance: new Float64Array(n),
  };
  const evaluate = (shape: readonly number[], gradient: number[] = []) => logLikelihood(shape, shocks, gradient);
  return { name, shape: maximise({ ranges: parameters, starts: [start], evaluate }).params };
}

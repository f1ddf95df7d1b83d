import { type Breakable, StepJournal } from "../breaks.ts";
import { DomainError } from "../errors.ts";
import { cholesky, type Matrix } from "../numerics/small-matrix.ts";
import { type BookModel, type BookOutlook, staleWidening } from "./book-model.ts";
import { advanced, correlationOf, covarianceOf, type Dcc, fitDcc, type JointDistribution } from "./dcc.ts";
import type { Elliptical } from "./elliptical.ts";
import { materiality } from "./origin.ts";

export interface DependenceRequest {
  /** For each factor, on the same days. */
  readonly shocks: readonly Float64Array[];
  /** The places of the factors that are of some size in the book. */
  readonly material: readonly number[];
  readonly distribution: JointDistribution;
}

export function dependenceRequest(model: BookModel, rows: number, distribution: JointDistribution): DependenceRequest {
  const weights = materiality(model.shares);
  const material = [...weights.keys()].filter((f) => weights[f] > 0);
  return { shocks: model.panel.shocks.map((column) => column.subarray(0, rows)), material, distribution };
}

/** A DCC of all the factors, whose weights are learned from the material ones, so that a tiny position changes none. */
export function fitDependence({ shocks, material, distribution }: DependenceRequest, { breaks }: Breakable = {}): Dcc {
  const steps = new StepJournal(breaks);
  const main = material.map((f) => shocks[f]);
  if (steps.take(() => !cholesky(correlationOf(covarianceOf(main)), 1e-8))) {
    throw new DomainError(
      "COLLINEAR_SERIES",
      "One holding moves exactly with others, so DCC has no fit. Merge their weights, or use FILTERED_HISTORICAL.",
    );
  }
  const dcc = steps.take((within) => fitDcc(main, distribution, within));
  if (main.length === shocks.length) return dcc;
  const target = covarianceOf(shocks);
  return advanced({ ...dcc, target, next: target }, shocks);
}

/** The next day under a DCC that has seen the days up to the origin. */
export function ellipticalOf(model: BookModel, outlook: BookOutlook, dcc: Dcc): Elliptical {
  const widening = staleWidening(model, outlook, 1);
  return {
    means: Array.from(outlook.means),
    volatilities: Array.from(outlook.volatilities, (volatility, f) => volatility * widening[f]),
    correlation: correlationOf(dcc.next),
    law: dcc.shape === null ? { name: "NORMAL", shape: [] } : { name: "STUDENT_T", shape: [dcc.shape] },
  };
}

/** Of the shocks over all their days. */
export function shockCorrelation({ shocks }: Pick<DependenceRequest, "shocks">): Matrix {
  return correlationOf(covarianceOf(shocks));
}

import { DomainError, type Notice } from "../errors.ts";
import { fitGarch } from "../garch/fit.ts";
import { forecastGarch } from "../garch/forecast.ts";
import { GarchModel, type GarchState } from "../garch/model.ts";
import type { GarchSpec } from "../garch/spec.ts";
import { cholesky, type Matrix, type Vector } from "../numerics/small-matrix.ts";
import { valuesOn } from "../series/common-days.ts";
import { column, type History } from "../series/history.ts";
import { correlationOf, covarianceOf, type Dcc, fitDcc, type JointDistribution } from "./dcc.ts";
import { ellipticalRisk } from "./elliptical.ts";
import type { PortfolioMeasures } from "./measures.ts";
import { scenarioRisk } from "./scenario-risk.ts";

/** One holding's own model. */
export interface Margin {
  readonly state: GarchState;
  /** Of the next day. */
  readonly mean: number;
  readonly volatility: number;
  /** Standardised, on the common days. */
  readonly residuals: Float64Array;
  readonly notices: readonly Notice[];
}

const RELEVANT_NOTICES = ["DEGENERATE_FIT", "NOT_CONVERGED"];

export function fitMargin({ spec, history, days }: { spec: GarchSpec; history: History; days: Int32Array }): Margin {
  const returns = column(history, "returns");
  const { state, residuals, notices } = fitGarch(spec, returns, { inference: false });
  const next = forecastGarch(new GarchModel(spec), state, returns, 1);
  if (!(next.variance[0] > 0 && next.variance[0] < Infinity) || !residuals.every(Number.isFinite)) {
    throw new DomainError(
      "FIT_FAILED",
      `The model has no finite fit to ${history.symbol}. Look for bad prints in the data, or try a simpler model.`,
    );
  }
  return {
    state,
    mean: next.mean[0],
    volatility: Math.sqrt(next.variance[0]),
    residuals: valuesOn(days, history.days, residuals),
    notices: notices
      .filter(({ code }) => RELEVANT_NOTICES.includes(code))
      .map(({ code, message }) => ({ code, message: `${history.symbol}: ${message}` })),
  };
}

export interface Dependence {
  /** The DCC's for the next day, or else that of the standardised residuals. */
  readonly correlation: Matrix;
  readonly dcc: Dcc | null;
}

/** With a null `distribution`, the residuals stand for themselves. */
export function fitDependence(input: {
  residuals: readonly Float64Array[];
  distribution: JointDistribution | null;
}): Dependence {
  const correlation = correlationOf(covarianceOf(input.residuals));
  if (input.distribution === null) return { correlation, dcc: null };
  if (!cholesky(correlation, 1e-8)) {
    throw new DomainError(
      "COLLINEAR_SERIES",
      "One holding moves exactly with others, so DCC has no fit. Merge their weights, or use FILTERED_HISTORICAL.",
    );
  }
  const dcc = fitDcc(input.residuals, input.distribution);
  return { correlation: correlationOf(dcc.next), dcc };
}

/** Needs no simulation: the closed form of a DCC, or else every past day once, at today's volatilities. */
export function oneDayRisk(input: {
  margins: readonly Margin[];
  dependence: Dependence;
  weights: Vector;
  confidence: number;
}): PortfolioMeasures {
  const { margins, weights, confidence } = input;
  const { correlation, dcc } = input.dependence;
  if (!dcc) {
    const scenarios = margins.map(({ mean, volatility, residuals }) => residuals.map((z) => mean + volatility * z));
    return scenarioRisk({ scenarios, weights, confidence });
  }
  const means = margins.map(({ mean }) => mean);
  const volatilities = margins.map(({ volatility }) => volatility);
  return ellipticalRisk({ means, volatilities, correlation, shape: dcc.shape }, weights, confidence);
}

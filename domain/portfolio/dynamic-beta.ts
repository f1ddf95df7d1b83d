import { countBefore, type Day } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { fitGarch } from "../garch/fit.ts";
import { GarchModel, standardise } from "../garch/model.ts";
import { garchSpec } from "../garch/spec.ts";
import { isConstant } from "../numerics/statistics.ts";
import type { CommonReturns } from "../series/common-returns.ts";
import { advance, correlationOf, covarianceOf, type Dcc, fitDcc, type JointDistribution } from "./dcc.ts";

export interface BetaRequest extends CommonReturns {
  /** The series, then its benchmark. */
  readonly symbols: readonly string[];
  /** The last day that parameters are estimated on. */
  readonly fitTo: Day | null;
  readonly distribution: JointDistribution;
}

/** Each column has the forecast for each of `days`, made at the close before, and last that for the next day. */
export interface DynamicBeta {
  readonly days: Int32Array;
  readonly fitLastDay: Day;
  readonly correlation: Float64Array;
  readonly beta: Float64Array;
  readonly volatility: Float64Array;
  readonly benchmarkVolatility: Float64Array;
  readonly dcc: Dcc;
  readonly notices: readonly Notice[];
}

const MIN_DAYS = 250;
const MARGIN = garchSpec({ process: "GJR", distribution: "STUDENT_T" });
const TOLD = ["DEGENERATE_FIT", "NOT_CONVERGED"];

function marginOf(symbol: string, returns: Float64Array, fitted: number) {
  const sample = returns.subarray(0, fitted);
  if (isConstant(sample)) {
    throw new DomainError("CONSTANT_SERIES", `${symbol} does not move over these days, so it has no correlation.`);
  }
  const { state, notices } = fitGarch(MARGIN, sample, { inference: false });
  const filtered = new GarchModel(MARGIN).filter(state, returns);
  const shocks = standardise(filtered);
  if (!shocks.every(Number.isFinite)) {
    throw new DomainError(
      "FIT_FAILED",
      `The variance of ${symbol} has no finite fit. Look for bad prints in the data.`,
    );
  }
  const told = notices.filter(({ code }) => TOLD.includes(code));
  return {
    shocks,
    volatilities: filtered.variances.map(Math.sqrt),
    notices: told.map(({ code, message }) => ({ code, message: `${symbol}: ${message}` })),
  };
}

/** Engle's (2002) DCC of two GJR-GARCH series. The beta is their correlation times the ratio of their volatilities. */
export function dynamicBeta({ symbols, days, returns, fitTo, distribution }: BetaRequest): DynamicBeta {
  const fitted = fitTo === null ? days.length : countBefore(days, fitTo + 1);
  if (fitted < MIN_DAYS) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `${symbols.join(" and ")} have ${fitted} returns in common to fit to, and a DCC needs ${MIN_DAYS}. Choose a wider range.`,
    );
  }
  const [own, benchmark] = returns.map((values, i) => marginOf(symbols[i], values, fitted));
  const sample = [own, benchmark].map(({ shocks }) => shocks.subarray(0, fitted));
  if (Math.abs(correlationOf(covarianceOf(sample))[0][1]) > 1 - 1e-8) {
    throw new DomainError(
      "COLLINEAR_SERIES",
      `${symbols.join(" and ")} move as one, so their correlation never changes.`,
    );
  }
  const dcc = fitDcc(sample, distribution);
  const q = dcc.target.slice();
  const z = new Float64Array(2);
  const correlation = new Float64Array(days.length + 1);
  for (let t = 0; t <= days.length; t++) {
    correlation[t] = q[1] / Math.sqrt(q[0] * q[3]);
    z[0] = own.shocks[t];
    z[1] = benchmark.shocks[t];
    if (t < days.length) advance(q, z, dcc);
  }
  const message = "The DCC has no checked optimum; these are the best estimates found.";
  const unchecked: Notice[] = dcc.converged ? [] : [{ code: "NOT_CONVERGED", message }];
  return {
    days,
    fitLastDay: days[fitted - 1],
    correlation,
    beta: correlation.map((value, t) => (value * own.volatilities[t]) / benchmark.volatilities[t]),
    volatility: own.volatilities,
    benchmarkVolatility: benchmark.volatilities,
    dcc,
    notices: [...own.notices, ...benchmark.notices, ...unchecked],
  };
}

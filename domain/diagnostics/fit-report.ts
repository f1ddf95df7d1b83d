import { definitionOf } from "../catalog/catalog.ts";
import type { NoticeCode } from "../codes/notices.ts";
import { type DistributionName, type FittedLaw, lawOf } from "../distributions/families.ts";
import type { Notice } from "../errors.ts";
import type { Fit, ModelSpec } from "../forecasting/forecaster.ts";
import type { Dynamics, Inspection } from "../forecasting/inspection.ts";
import { type InformationCriteria, informationCriteria } from "../forecasting/selection.ts";
import { mean } from "../numerics/statistics.ts";
import type { History } from "../series/history.ts";
import type { LagTest } from "./autocorrelation.ts";
import {
  adjustedPearson,
  type Nyblom,
  nyblom,
  type PearsonTest,
  type QqPlot,
  qqPlot,
  type SignBias,
  signBias,
  weightedArchLm,
  weightedLjungBox,
} from "./residual-tests.ts";

export function canInspect(spec: ModelSpec): boolean {
  return definitionOf(spec).inspect !== undefined;
}

/** A fit with the days that it was fitted to. */
export interface FitAndSample {
  readonly spec: ModelSpec;
  readonly fit: Fit;
  readonly history: History;
}

function inspect({ spec, fit, history }: FitAndSample): Inspection | undefined {
  return definitionOf(spec).inspect?.(spec, fit.state, history);
}

/** Entries are NaN on days without a value. */
export interface InSample {
  readonly days: Int32Array;
  readonly volatility: Float64Array;
  readonly residuals: Float64Array;
  readonly standardisedResiduals: Float64Array;
  readonly realizedVariance?: Float64Array;
}

export function inSampleOf(fitted: FitAndSample): InSample | null {
  const inspection = inspect(fitted);
  if (!inspection) return null;
  const { residuals, variances, realized } = inspection;
  const volatility = variances.map(Math.sqrt);
  const standardisedResiduals = residuals.map((e, t) => e / volatility[t]);
  return { days: fitted.history.days, volatility, residuals, standardisedResiduals, realizedVariance: realized };
}

export function dynamicsOfFit(fitted: FitAndSample): Dynamics | null {
  return inspect(fitted)?.dynamics?.() ?? null;
}

export interface NewsImpact {
  readonly startingVariance: number;
  readonly shocks: Float64Array;
  readonly variance: Float64Array;
}

/** Engle and Ng (1993), over five sigmas to either side. */
export function newsImpactOf(request: FitAndSample & { readonly points: number }): NewsImpact | null {
  const inspection = inspect(request);
  if (!inspection?.newsImpact) return null;
  const { points } = request;
  const usual = inspection.dynamics?.().longRunVariance ?? mean(inspection.residuals.map((e) => e * e));
  const shocks = Float64Array.from({ length: points }, (_, i) => 5 * Math.sqrt(usual) * ((2 * i) / (points - 1) - 1));
  return { startingVariance: usual, shocks, variance: inspection.newsImpact(shocks, usual) };
}

export interface Diagnostics {
  readonly informationCriteria: InformationCriteria | null;
  readonly distribution: DistributionName;
  readonly weightedLjungBox: readonly LagTest[];
  readonly weightedLjungBoxSquared: readonly LagTest[];
  readonly weightedArchLm: readonly LagTest[];
  readonly signBias: SignBias | null;
  readonly adjustedPearson: readonly PearsonTest[];
  readonly nyblom: Nyblom | null;
  readonly notices: readonly Notice[];
}

const NORMAL: FittedLaw = { name: "NORMAL", shape: [] };
const LEAST_RESIDUALS = 30;

export function diagnosticsOf(fitted: FitAndSample): Diagnostics {
  const { residuals: z, law = NORMAL, logLikelihood, parameters, observations } = fitted.fit;
  const inspection = inspect(fitted);
  const likelihood =
    inspection?.likelihood ?? (logLikelihood === null ? null : { logLikelihood, parameterCount: parameters.length });
  const scores = inspection?.scores?.();
  const notices: Notice[] = [];
  const undefinedBecause = (code: NoticeCode, message: string) => notices.push({ code, message });
  if (!likelihood) undefinedBecause("NO_LIKELIHOOD", "The model has no likelihood, and so no information criteria.");
  if (!scores) undefinedBecause("NO_SCORES", "Nyblom's test is for the GARCH family and Realized GARCH only.");
  const ofEstimates = {
    informationCriteria: likelihood && informationCriteria(likelihood, observations),
    distribution: law.name,
    nyblom: scores ? nyblom(scores) : null,
    notices,
  };
  if (ofEstimates.nyblom?.joint === null) {
    undefinedBecause(
      "SINGULAR_SCORES",
      "The data do not tell some parameters apart, so there is no joint Nyblom test.",
    );
  }
  if (z.length < LEAST_RESIDUALS) {
    undefinedBecause("TOO_FEW_RESIDUALS", `Tests need ${LEAST_RESIDUALS} residuals of returns; there are ${z.length}.`);
    const none = { weightedLjungBox: [], weightedLjungBoxSquared: [], weightedArchLm: [], adjustedPearson: [] };
    return { ...ofEstimates, ...none, signBias: null };
  }
  const { meanTerms = 0, varianceTerms = 0 } = inspection ?? {};
  const squares = z.map((value) => value * value);
  return {
    ...ofEstimates,
    weightedLjungBox: weightedLjungBox(z, meanTerms, meanTerms),
    weightedLjungBoxSquared: weightedLjungBox(squares, varianceTerms, 0),
    weightedArchLm: weightedArchLm(squares, varianceTerms),
    signBias: signBias(squares, inspection?.residuals.filter((e) => !Number.isNaN(e)) ?? z),
    adjustedPearson: adjustedPearson(z, lawOf(law)),
  };
}

export function qqPlotOf({
  residuals,
  law = NORMAL,
  points,
}: Pick<Fit, "residuals" | "law"> & { points: number }): QqPlot {
  return qqPlot(residuals, lawOf(law), points);
}

import { DomainError } from "../errors.ts";
import { dailyLosses, defaultLoss, type Loss, reportedLoss } from "../forecasting/losses.ts";
import { oneOf, type ValueOf } from "../forecasting/settings.ts";
import { mean } from "../numerics/statistics.ts";
import { fisslerZiegelLosses, quantileLosses } from "./coverage/risk-losses.ts";
import { type Backtest, type BacktestResult, coverageOf, placeOf, resultsAt } from "./results.ts";
import type { Settings } from "./settings.ts";

export const RISK_LOSS = oneOf(
  "RiskLoss",
  "How risk figures are scored. Unlike a `Loss`, it tells the tails of one model apart.",
  {
    QUANTILE: "The pinball loss of VaR, in log-return units.",
    FISSLER_ZIEGEL: "The joint loss of VaR and ES, without unit. Compare its differences, not its ratios.",
  },
);
export type RiskLoss = ValueOf<typeof RISK_LOSS>;

export interface CriterionInput {
  readonly horizon?: number | null;
  readonly loss?: Loss | null;
  readonly riskLoss?: RiskLoss | null;
  readonly confidence?: number | null;
}

/** What models are compared by: a loss of their forecasts, or of their risk figures at a confidence. */
export type Criterion = { readonly horizon: number } & (
  | { readonly loss: Loss; readonly confidence: null }
  | { readonly loss: RiskLoss; readonly confidence: number }
);

export function criterionOf({ horizons, confidences, target }: Settings, input: CriterionInput): Criterion {
  const horizon = horizons[placeOf("horizon", input.horizon ?? horizons[0], horizons)];
  if (input.riskLoss == null) {
    if (input.confidence == null) return { horizon, loss: input.loss ?? defaultLoss(target), confidence: null };
    throw new DomainError("UNSUPPORTED_OPTION", "`confidence` goes with `riskLoss`. Give that too, or leave it out.");
  }
  if (input.loss != null) throw new DomainError("CONFLICTING_OPTIONS", "Give `loss` or `riskLoss`, not both.");
  const level = placeOf("confidence", input.confidence ?? Math.max(0.5, ...confidences), confidences);
  return { horizon, loss: input.riskLoss, confidence: confidences[level] };
}

export interface Scored {
  readonly result: BacktestResult;
  /** Lower is better on each day; NaN where undefined. */
  readonly daily: Float64Array;
  /** Their mean; Infinity where undefined, so that such a model comes last. */
  readonly meanLoss: number;
  /** As users know it: for RMSE the root, for MDA the share of right directions. */
  readonly loss: number | null;
}

function dailyOf(result: BacktestResult, criterion: Criterion): Float64Array {
  if (criterion.confidence === null) return dailyLosses(criterion.loss, result);
  const { returns, valueAtRisk, expectedShortfall } = coverageOf(result, criterion.confidence) ?? {};
  if (!returns || !valueAtRisk || !expectedShortfall) return result.actual.map(() => NaN);
  return criterion.loss === "QUANTILE"
    ? quantileLosses(returns, valueAtRisk, 1 - criterion.confidence)
    : fisslerZiegelLosses(returns, valueAtRisk, expectedShortfall, 1 - criterion.confidence);
}

/** For each model. */
export function scoreModels(backtest: Backtest, criterion: Criterion): Scored[] {
  return resultsAt(backtest, criterion.horizon).map((result) => {
    const daily = dailyOf(result, criterion);
    const meanLoss = mean(daily);
    if (!Number.isFinite(meanLoss)) return { result, daily, meanLoss: Infinity, loss: null };
    return {
      result,
      daily,
      meanLoss,
      loss: criterion.confidence === null ? reportedLoss(criterion.loss, meanLoss) : meanLoss,
    };
  });
}

/** Null for the losses with a logarithm of the forecast, which shift with the unit and can be negative. */
export function lossRatio({ loss: kind }: Criterion, { loss, result }: Scored, other: Scored): number | null {
  if (kind === "FISSLER_ZIEGEL" || (kind === "QLIKE" && result.target !== "REALIZED_VARIANCE")) return null;
  return loss === null || !other.loss ? null : loss / other.loss;
}

export function lossDifference({ loss }: Scored, other: Scored): number | null {
  return loss === null || other.loss === null ? null : loss - other.loss;
}

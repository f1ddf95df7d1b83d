import { DomainError, type Notice } from "../errors.ts";
import { dailyLosses, defaultLoss, type Loss, reportedLoss } from "../forecasting/losses.ts";
import { oneOf, type ValueOf } from "../forecasting/settings.ts";
import { mean } from "../numerics/statistics.ts";
import type { Coverage } from "./coverage/coverage.ts";
import { fisslerZiegelLosses, quantileLosses } from "./coverage/risk-losses.ts";
import { type Backtest, type BacktestResult, coverageOf, placeOf, resultsAt } from "./results.ts";
import type { Settings } from "./settings.ts";

export const RISK_LOSS = oneOf(
  "RiskLoss",
  "How risk figures are scored. Unlike a `Loss`, it tells the tails of one model apart.",
  {
    QUANTILE: "The pinball loss of VaR, in log-return units or a portfolio's money.",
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

/** What a verdict reads of a result, be it of a model of one series or of a method for a portfolio. */
export interface Judged
  extends Pick<BacktestResult, "horizon" | "risks">,
    Partial<Pick<BacktestResult, "target" | "frequency">> {
  readonly model: { readonly label: string };
  readonly settings: { readonly confidences: readonly number[] };
  readonly walk: { readonly notices: readonly Notice[] };
}

export interface Scored<Result extends Judged = BacktestResult> {
  readonly result: Result;
  /** Lower is better on each day; NaN where undefined. */
  readonly daily: Float64Array;
  /** Their mean; Infinity where undefined, so that such a model comes last. */
  readonly meanLoss: number;
  /** As users know it: for RMSE the root, for MDA the share of right directions. */
  readonly loss: number | null;
}

export function dailyRiskLosses(kind: RiskLoss, coverage: Coverage): Float64Array {
  const { returns, valueAtRisk, expectedShortfall, confidence } = coverage;
  if (!expectedShortfall) return returns.map(() => NaN);
  return kind === "QUANTILE"
    ? quantileLosses(returns, valueAtRisk, 1 - confidence)
    : fisslerZiegelLosses(returns, valueAtRisk, expectedShortfall, 1 - confidence);
}

function dailyOf(result: BacktestResult, criterion: Criterion): Float64Array {
  if (criterion.confidence === null) return dailyLosses(criterion.loss, result);
  const coverage = coverageOf(result, criterion.confidence);
  return coverage ? dailyRiskLosses(criterion.loss, coverage) : result.actual.map(() => NaN);
}

export function scoredBy<Result extends Judged>(
  criterion: Criterion,
  result: Result,
  daily: Float64Array,
): Scored<Result> {
  const meanLoss = mean(daily);
  if (!Number.isFinite(meanLoss)) return { result, daily, meanLoss: Infinity, loss: null };
  const loss = criterion.confidence === null ? reportedLoss(criterion.loss, meanLoss) : meanLoss;
  return { result, daily, meanLoss, loss };
}

/** For each model. */
export function scoreModels(backtest: Backtest, criterion: Criterion): Scored[] {
  return resultsAt(backtest, criterion.horizon).map((result) =>
    scoredBy(criterion, result, dailyOf(result, criterion)),
  );
}

/** Null for the losses with a logarithm of the forecast, which shift with the unit and can be negative. */
export function lossRatio(
  { loss: kind }: Criterion,
  { loss, result }: Scored<Judged>,
  other: Scored<Judged>,
): number | null {
  if (kind === "FISSLER_ZIEGEL" || (kind === "QLIKE" && result.target !== "REALIZED_VARIANCE")) return null;
  return loss === null || !other.loss ? null : loss / other.loss;
}

export function lossDifference({ loss }: Scored<Judged>, other: Scored<Judged>): number | null {
  return loss === null || other.loss === null ? null : loss - other.loss;
}

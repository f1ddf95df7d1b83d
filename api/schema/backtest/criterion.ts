import { SET_STATISTIC } from "../../../domain/backtest/confidence-set.ts";
import { RISK_LOSS } from "../../../domain/backtest/criterion.ts";
import { SET_DEFAULTS } from "../../../domain/backtest/set-options.ts";
import { builder } from "../builder.ts";
import { enumOf } from "../model-spec.ts";
import { LossType } from "./result.ts";

export const RiskLossType = enumOf(RISK_LOSS);

export const SetStatisticType = enumOf(SET_STATISTIC);

/** What models are compared by. */
export const criterionArguments = builder.args((t) => ({
  horizon: t.int({ description: "One of the backtest's horizons, in trading days; its first if left out." }),
  loss: t.field({ type: LossType, description: "Left out, QLIKE for a variance and MSE for a volatility." }),
  riskLoss: t.field({ type: RiskLossType, description: "Compare the risk figures by this, in place of `loss`." }),
  confidence: t.float({ description: "The level of `riskLoss`, from 0.5 to 1; the backtest's highest if left out." }),
}));

export const confidenceSetArguments = builder.args((t) => ({
  size: t.float({
    defaultValue: SET_DEFAULTS.size,
    description: "The chance, from 0 to 1, that the confidence set leaves out a best model: 0.1 gives a 90% set.",
  }),
  statistic: t.field({ type: SetStatisticType, defaultValue: SET_DEFAULTS.statistic, description: "The set's test." }),
  draws: t.int({ defaultValue: SET_DEFAULTS.draws, description: "Stationary-bootstrap samples, 100 to 100,000." }),
  blockLength: t.int({ description: "The mean block, in days. Left out, 10 or twice the horizon, whichever is more." }),
}));

export const lagsArgument = builder.args((t) => ({
  lags: t.int({
    description:
      "Makes Diebold-Mariano use Newey and West's variance over this many days, and the normal. Left out, it " +
      "uses horizon - 1 lags with the Harvey-Leybourne-Newbold correction.",
  }),
}));

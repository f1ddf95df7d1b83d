import { SET_DEFAULTS } from "../../../domain/backtest/set-options.ts";
import { builder } from "../builder.ts";
import { LossType } from "./result.ts";

export const RiskLossType = builder.enumType("RiskLoss", {
  description: "How risk figures are scored. Unlike a `Loss`, it tells the tails of one model apart.",
  values: {
    QUANTILE: { description: "The pinball loss of VaR, in log-return units." },
    FISSLER_ZIEGEL: {
      description: "The joint loss of VaR and ES, without unit. Compare its differences, not its ratios.",
    },
  } as const,
});

export const SetStatisticType = builder.enumType("ConfidenceSetStatistic", {
  description: "How the model confidence set finds the next model to drop.",
  values: {
    RANGE: { description: "The largest studentised difference between two models." },
    MAX: { description: "The largest studentised excess of a model over the average of those left." },
  } as const,
});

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

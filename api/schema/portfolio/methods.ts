import { builder } from "../builder.ts";
import { ModelSpecInput } from "../model-spec.ts";

export const PortfolioMethodType = builder.enumType("PortfolioMethod", {
  description: "How a book's scenarios are made. Under each, every position is revalued exactly.",
  values: {
    FILTERED_HISTORICAL: {
      description:
        "The default. Whole past days of shocks, at each series' present volatility and the book's present " +
        "correlations, with the tail of the series' model: under the default one, recent days weigh more.",
    },
    HISTORICAL: { description: "Plain historical simulation: the moves of the last 250 days, as they were." },
    PLAIN_FILTERED: {
      description:
        "Whole past days of shocks at each series' present volatility, all of equal weight, and nothing more.",
    },
    DCC: { description: "Dynamic conditional correlations, with normal or Student-t shocks." },
  } as const,
});

export const JointDistributionType = builder.enumType("JointDistribution", {
  description: "The distribution of a DCC's shocks.",
  values: {
    NORMAL: { description: "It understates the tails of most markets." },
    STUDENT_T: { description: "A multivariate t of unit variances, whose degrees of freedom are fitted." },
  } as const,
});

/** The options of an argument or an input's field. */
export const HOLDING_MODEL = {
  type: ModelSpecInput,
  description:
    "Each series' own model: `pooled`, which it is if left out, `garch`, or a `pretrained` checkpoint as it is.",
};

import { builder } from "../builder.ts";
import { addModelInput } from "../model-spec.ts";
import { DistributionType } from "./garch.ts";

const HarVariant = builder.enumType("HarVariant", {
  description: "The regressors of a HAR model.",
  values: {
    HAR: { description: "The day's realized variance, and its means over 5 and 22 days." },
    CHAR: { description: "The same three from bipower variation, which leaves out jumps." },
    JUMPS: { description: "HAR and the day's jump: the excess of realized variance over bipower variation." },
    LEVERAGE: {
      description:
        "HAR, a 66-day mean, the day's return, and the negative parts of the 1-, 5- and 22-day mean returns.",
    },
    HARQ: { description: "HAR with a daily weight that falls when realized quarticity says the day is ill measured." },
  } as const,
});

const LogAveraging = builder.enumType("LogAveraging", {
  description: "How a HAR in logs forms its weekly and monthly terms.",
  values: {
    MEAN_OF_LOGS: { description: "The mean of the daily logs." },
    LOG_OF_MEANS: { description: "The log of the mean variance." },
  } as const,
});

const HAC_LAGS = {
  defaultValue: 5,
  description: "Lags of the Newey-West errors, which are served as `robustStandardError`; from 0 to 250.",
};
const LOG = {
  defaultValue: false,
  description: "Whether to model the log of realized variance. Forecasts are of the variance itself either way.",
};

addModelInput(
  "har",
  builder.inputType("HarSpec", {
    description: "A heterogeneous autoregression of realized variance, fitted by least squares.",
    fields: (t) => ({
      variant: t.field({ type: HarVariant, defaultValue: "HAR", description: "The regressors." }),
      log: t.boolean(LOG),
      averaging: t.field({ type: LogAveraging, description: "Only with `log`; MEAN_OF_LOGS if left out." }),
      hacLags: t.int(HAC_LAGS),
    }),
  }),
  "A HAR model of realized variance.",
);

addModelInput(
  "extendedHar",
  builder.inputType("ExtendedHarSpec", {
    description: "A HAR in logs with exponential means, returns measured in sigmas, and the calendar.",
    fields: (t) => ({
      leverage: t.boolean({
        defaultValue: true,
        description: "Whether to use returns. A sample with fewer than 250 goes without, with a notice.",
      }),
      calendar: t.boolean({
        defaultValue: true,
        description:
          "Whether to use the weekday and the year's end. A sample under 500 days goes without, with a notice.",
      }),
      hacLags: t.int(HAC_LAGS),
    }),
  }),
  "The default model of realized variance.",
);

addModelInput(
  "arfima",
  builder.inputType("ArfimaSpec", {
    description: "A fractionally integrated ARMA model of realized variance. An order left out is 0 or 1, by AIC.",
    fields: (t) => ({
      arOrder: t.int({ description: "Autoregressive lags, from 0 to 5." }),
      maOrder: t.int({ description: "Moving-average lags, from 0 to 5." }),
      log: t.boolean(LOG),
    }),
  }),
  "A long-memory model of realized variance.",
);

addModelInput(
  "realizedGarch",
  builder.inputType("RealizedGarchSpec", {
    description: "A log-linear Realized GARCH. An order left out is 1 or 2, by AIC.",
    fields: (t) => ({
      archOrder: t.int({ description: "Lags of realized variance in the variance, from 1 to 5." }),
      garchOrder: t.int({ description: "Lags of the variance itself, from 0 to 5." }),
      distribution: t.field({ type: DistributionType, defaultValue: "NORMAL", description: "Of the return's errors." }),
    }),
  }),
  "A joint model of returns and realized variance.",
);

import { builder } from "../builder.ts";

export const SeriesKindType = builder.enumType("SeriesKind", {
  description: "What the values of a series are.",
  values: {
    PRICE: { description: "Prices, from which log returns are taken." },
    RETURN: { description: "Log returns, where 0.01 is about 1%." },
    PERCENT_RETURN: { description: "Log returns times 100. They are stored and served divided by 100." },
    LEVEL: { description: "Values without returns, such as an implied volatility or a rate." },
    SIMPLE_RETURN: { description: "Simple returns, where 0.01 is 1%. They are stored and served as log returns." },
    PERCENT_SIMPLE_RETURN: {
      description: "Simple returns times 100. They are stored and served as log returns, where 0.01 is about 1%.",
    },
  } as const,
});

export const RangeEstimatorType = builder.enumType("RangeEstimator", {
  description: "A day's variance from its open, high, low and close, for those who have no intraday data.",
  values: {
    PARKINSON: { description: "From the high and low. Covers the session, and needs no open." },
    GARMAN_KLASS: { description: "From all four prices. Covers the session." },
    YANG_ZHANG: { description: "From all four prices and the close before. Covers the session and the night." },
  } as const,
});

export const DateOrderType = builder.enumType("DateOrder", {
  description: "How to read a date such as 03/04/05.",
  values: {
    DMY: { description: "3 April 2005." },
    MDY: { description: "4 March 2005." },
    YMD: { description: "5 April 2003." },
  } as const,
});

export const DecimalMarkType = builder.enumType("DecimalMark", {
  description: "What stands before the decimals of a number.",
  values: { POINT: { description: "As in 1,234.5." }, COMMA: { description: "As in 1.234,5." } } as const,
});

export const BarStampType = builder.enumType("BarStamp", {
  description: "Which moment of an intraday bar its time gives.",
  values: {
    START: { description: "09:30 is the bar from 09:30 on." },
    END: { description: "09:35 is the bar, or the price, up to 09:35." },
  } as const,
});

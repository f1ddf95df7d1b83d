import { planPortfolio, portfolioJob } from "../../services/portfolio/measure.ts";
import { builder } from "../builder.ts";
import { addJobMutation } from "../job.ts";
import { GarchSpecInput } from "../model-spec.ts";
import { HOLDING_MODEL, JointDistributionType, PortfolioMethodType } from "./methods.ts";
import { PositionInput } from "./positions.ts";
import { PortfolioRiskType } from "./risk.ts";

const Calendar = builder.enumType("PortfolioCalendar", {
  description: "The days that moves are measured between, and that a horizon counts.",
  values: {
    OWN_DAYS: {
      description:
        "Weekdays, or a stored portfolio's calendar. Each series is fitted to those on which it has a close, so " +
        "another market's holidays do not change it.",
    },
    COMMON_DAYS: {
      description: "The dates that all the series have. Some of the moves between them span several days.",
    },
    EVERY_DAY: { description: "Weekends too, for markets that never close." },
  } as const,
});

const WeightUnit = builder.enumType("WeightUnit", {
  description: "What a weight is.",
  values: {
    VALUE: { description: "A share of the portfolio or an amount of money, in a series of prices or returns." },
    DV01: { description: "The profit when a yield, stored as a LEVEL in percent, falls by one basis point." },
  } as const,
});

const HoldingInput = builder.inputType("HoldingInput", {
  description: "A position in a stored series.",
  fields: (t) => ({
    symbol: t.string({ required: true, description: "The series." }),
    weight: t.float({
      required: true,
      description:
        "A share of the portfolio or an amount of money; negative for a short position. Weights are not rescaled.",
    }),
    unit: t.field({ type: WeightUnit, defaultValue: "VALUE", description: "What the weight is." }),
  }),
});

const MeasurePortfolioRiskInput = builder.inputType("MeasurePortfolioRiskInput", {
  description:
    "Weights or a stored portfolio, and how to measure the risk. Each holding is valued at its own market's close of a date.",
  fields: (t) => ({
    holdings: t.field({ type: [HoldingInput], description: "One or more, each symbol once. Or give `portfolio`." }),
    currency: t.string({
      description: "That of the weights, so that foreign holdings move with their exchange rates. Left out, none do.",
    }),
    portfolio: t.string({ description: "The name of a stored portfolio, in place of `holdings`." }),
    trades: t.field({ type: [PositionInput], description: "Positions to add to `portfolio`, which stays as it is." }),
    from: t.field({ type: "Date", description: "The first return to learn from." }),
    to: t.field({ type: "Date", description: "The last date whose data may be used." }),
    confidence: t.float({ defaultValue: 0.99, description: "At least 0.5 and below 1: 0.99 is a 99% VaR." }),
    horizon: t.int({ defaultValue: 1, description: "Days of the calendar ahead." }),
    method: t.field({
      type: PortfolioMethodType,
      defaultValue: "FILTERED_HISTORICAL",
      description: "How the scenarios are made.",
    }),
    distribution: t.field({ type: JointDistributionType, description: "For DCC only; STUDENT_T if left out." }),
    model: t.field(HOLDING_MODEL),
    volatilityModel: t.field({
      type: GarchSpecInput,
      description: "The same as `model: { garch: ... }`, under which past days weigh the same.",
    }),
    calendar: t.field({ type: Calendar, defaultValue: "OWN_DAYS", description: "The days that it is fitted to." }),
    paths: t.int({
      description: "Futures to simulate beyond one day: at least 1,000. If left out 50,000, or fewer for a large job.",
    }),
    seed: t.int({ description: "Seeds those futures; 1 if left out." }),
  }),
});

addJobMutation({
  kind: portfolioJob,
  mutation: "measurePortfolioRisk",
  description:
    "Measures and stores the VaR and ES of weights or of a stored portfolio, and each holding's part in them.",
  input: MeasurePortfolioRiskInput,
  plan: planPortfolio,
  jobType: "PortfolioRiskJob",
  resultField: "portfolioRisk",
  resultType: PortfolioRiskType,
});

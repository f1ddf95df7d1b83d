import { placeOf } from "../../../domain/backtest/results.ts";
import type { MethodResult } from "../../../domain/portfolio/backtest.ts";
import {
  planPortfolioBacktest,
  portfolioBacktestJob,
  portfolioVerdict,
  resultsIn,
  type StoredPortfolioBacktest,
  USUAL_REFIT_EVERY,
  USUAL_TEST_PATHS,
} from "../../services/portfolio/backtest.ts";
import { CoverageType, significanceArgument, significanceOf } from "../backtest/coverage.ts";
import { confidenceSetArguments, RiskLossType } from "../backtest/criterion.ts";
import { verdictType } from "../backtest/verdict.ts";
import { builder, COMPUTED } from "../builder.ts";
import { addJobMutation } from "../job.ts";
import { addResultFields } from "../result.ts";
import { HOLDING_MODEL, PortfolioMethodType } from "./methods.ts";

const ResultType = builder.objectRef<MethodResult>("PortfolioBacktestResult").implement({
  description:
    "One method's VaR and ES, against the book's profits. All figures are money in the portfolio's currency.",
  fields: (t) => ({
    method: t.expose("method", { type: PortfolioMethodType, description: "Which." }),
    label: t.string({ description: "Its name in the verdict.", resolve: ({ model }) => model.label }),
    coverage: t.field({
      type: CoverageType,
      nullable: true,
      description: "At one of the backtest's confidences. Its `returns` are profits.",
      args: { confidence: t.arg.float({ required: true, description: "From 0.5 to 1: 0.99 is a 99% VaR." }) },
      resolve: ({ coverages, settings }, { confidence }) =>
        coverages[placeOf("confidence", confidence, settings.confidences)],
    }),
    coverages: t.expose("coverages", { type: [CoverageType], description: "One for each confidence." }),
  }),
});

const VerdictType = verdictType("Portfolio", ResultType);

export const PortfolioBacktestType = builder.objectRef<StoredPortfolioBacktest>("PortfolioBacktest").implement({
  description:
    "A portfolio's present positions, held through the past: each day's risk from the data up to its origin, against " +
    "what they then made. A day on which none of the book has a close is not tested.",
  fields: (t) => ({
    portfolioName: t.string({
      description: "The portfolio, as it was then named.",
      resolve: ({ request }) => request.portfolio.name,
    }),
    currency: t.string({ description: "What its money is in.", resolve: ({ request }) => request.book.currency }),
    volatilityModel: t.field({
      type: "JSON",
      description: "Each series' own model, with every default filled in.",
      resolve: ({ request }) => request.plan.spec,
    }),
    horizon: t.int({ description: "In days of the book's calendar.", resolve: ({ request }) => request.horizon }),
    confidences: t.floatList({
      description: "The levels of VaR and ES, from 0.5 to 1.",
      resolve: ({ request }) => request.confidences,
    }),
    testFrom: t.field({ type: "Date", description: "The first test day.", resolve: ({ payload }) => payload.days[0] }),
    testTo: t.field({
      type: "Date",
      description: "The last test day.",
      resolve: ({ payload: { days } }) => days[days.length - 1],
    }),
    originDates: t.field({
      type: ["Date"],
      description: "For each of a coverage's `dates`, the close that its risk was measured from.",
      resolve: ({ payload }) => Array.from(payload.originDays),
    }),
    values: t.floatList({
      description: "The book's value at each of `originDates`, in its currency.",
      resolve: ({ payload }) => Array.from(payload.values),
    }),
    fitDates: t.field({
      type: ["Date"],
      description: "The last day of each fit of the series' models.",
      resolve: ({ payload }) => payload.fitDays,
    }),
    paths: t.int({
      description: "How many futures were simulated from each origin; 0 at one day.",
      resolve: ({ request }) => request.paths,
    }),
    seed: t.int({ description: "The seed of all that is random.", resolve: ({ request }) => request.seed }),
    results: t.field({
      type: [ResultType],
      description: "One for each method, the default first.",
      resolve: resultsIn,
    }),
    verdict: t.field({
      ...COMPUTED,
      type: VerdictType,
      description: "A leaderboard of the methods with their confidence set, the tests that each fails, and a pick.",
      args: {
        riskLoss: t.arg({ type: RiskLossType, defaultValue: "QUANTILE", description: "What they are ranked by." }),
        confidence: t.arg.float({
          description: "The level of `riskLoss`, from 0.5 to 1; the backtest's highest if left out.",
        }),
        ...confidenceSetArguments,
        ...significanceArgument,
      },
      resolve: (backtest, args, context) => portfolioVerdict(context, backtest, args, significanceOf(args)),
    }),
  }),
});

addResultFields({
  kind: portfolioBacktestJob,
  type: PortfolioBacktestType,
  one: "portfolioBacktest",
  many: "portfolioBacktests",
});

const Input = builder.inputType("RunPortfolioBacktestInput", {
  description: "A stored portfolio, and the days to test its risk on.",
  fields: (t) => ({
    portfolio: t.string({ required: true, description: "Its name." }),
    testFrom: t.field({ type: "Date", required: true, description: "The first day whose profit is tested." }),
    to: t.field({ type: "Date", description: "The last; the book's latest close if left out." }),
    horizon: t.int({ defaultValue: 1, description: "Days of the portfolio's calendar that each profit spans." }),
    confidences: t.floatList({ defaultValue: [0.95, 0.99], description: "Each at least 0.5 and below 1." }),
    methods: t.field({
      type: [PortfolioMethodType],
      description: "Left out, all; but DCC only where it does not take long, with a notice otherwise.",
    }),
    model: t.field(HOLDING_MODEL),
    refitEvery: t.int({
      defaultValue: USUAL_REFIT_EVERY,
      description:
        "Days between fits of the series' parameters; 0 fits once. With 1, each figure is that of `Portfolio.risk`.",
    }),
    paths: t.int({
      description: `Futures to simulate from each origin beyond one day: at least 1,000; ${USUAL_TEST_PATHS} if left out.`,
    }),
    seed: t.int({ description: "Seeds those futures; 1 if left out." }),
  }),
});

addJobMutation({
  kind: portfolioBacktestJob,
  mutation: "runPortfolioBacktest",
  description: "Walks a portfolio's risk through the past by the served method and its rivals, and tests each.",
  input: Input,
  plan: planPortfolioBacktest,
  jobType: "PortfolioBacktestJob",
  resultField: "portfolioBacktest",
  resultType: PortfolioBacktestType,
});

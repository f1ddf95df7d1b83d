import type { HoldingRisk } from "../../../domain/portfolio/measures.ts";
import { indexOf, type Member } from "../../services/members.ts";
import {
  type PortfolioPayload,
  type PortfolioRisk,
  planPortfolio,
  portfolioJob,
} from "../../services/portfolio/measure.ts";
import { builder } from "../builder.ts";
import { addJobMutation } from "../job.ts";
import { GarchSpecInput } from "../model-spec.ts";
import { IndexType } from "../refs.ts";
import { addResultFields } from "../result.ts";

const Method = builder.enumType("PortfolioMethod", {
  description: "How the holdings' shocks go together. Each holding has its own GARCH volatility under both.",
  values: {
    FILTERED_HISTORICAL: {
      description: "Whole past days of standardised residuals, replayed at today's volatilities.",
    },
    DCC: { description: "Dynamic conditional correlations, with normal or Student-t shocks." },
  } as const,
});

const JointDistribution = builder.enumType("JointDistribution", {
  description: "The distribution of a DCC's shocks.",
  values: {
    NORMAL: { description: "It understates the tails of most markets." },
    STUDENT_T: { description: "A multivariate t of unit variances, whose degrees of freedom are fitted." },
  } as const,
});

const Calendar = builder.enumType("PortfolioCalendar", {
  description: "The days that each holding's volatility is fitted to. Dependence is always learned from common dates.",
  values: {
    OWN_DAYS: { description: "All of its own, so that another market's holidays do not change it." },
    COMMON_DAYS: { description: "Returns from one common date to the next, some of which span several days." },
  } as const,
});

const DccType = builder.objectRef<NonNullable<PortfolioPayload["dcc"]>>("Dcc").implement({
  description: "The fitted recursion Q = (1 - a - b) mean + a z z' + b Q, whose scaled form is the correlation matrix.",
  fields: (t) => ({
    a: t.exposeFloat("a", { description: "The weight of the latest day, from 0 to 1." }),
    b: t.exposeFloat("b", { description: "The weight of the Q before, from 0 to 1." }),
    shape: t.exposeFloat("shape", { nullable: true, description: "The degrees of freedom. Null for NORMAL." }),
    converged: t.exposeBoolean("converged", { description: "Whether the optimum was checked." }),
    logLikelihood: t.exposeFloat("logLikelihood", {
      nullable: true,
      description:
        "Of the standardised residuals, without unit. Null beyond 20 holdings, where neighbouring pairs are fitted instead.",
    }),
  }),
});

type Holding = HoldingRisk & { readonly member: Member; readonly weight: number; readonly volatility: number };

const HoldingRiskType = builder.objectRef<Holding>("HoldingRisk").implement({
  description:
    "One holding's part in the risk. Figures are over the whole horizon, in the portfolio's units; a loss is positive.",
  fields: (t) => ({
    symbol: t.string({ description: "The symbol of its series.", resolve: ({ member }) => member.symbol }),
    index: t.field({
      type: IndexType,
      description: "The series as it is now.",
      resolve: ({ member }, _args, context) => indexOf(context, member),
    }),
    weight: t.exposeFloat("weight", {
      description: "As given, a share of the portfolio or an amount of money; negative for a short position.",
    }),
    nextVolatility: t.exposeFloat("volatility", {
      description: "The market's own volatility on the next day, in log-return units, before the weight.",
    }),
    standaloneValueAtRisk: t.exposeFloat("standaloneValueAtRisk", {
      description: "The VaR of the weighted holding alone, as a positive loss in the portfolio's units.",
    }),
    volatilityContribution: t.exposeFloat("volatilityContribution", {
      description: "Its part of `volatility`, in the portfolio's units. The parts sum to it; a hedge's is negative.",
    }),
    valueAtRiskContribution: t.exposeFloat("valueAtRiskContribution", {
      description:
        "Its expected loss when the portfolio loses its `valueAtRisk`, in the portfolio's units; a hedge's is negative. The contributions sum to that.",
    }),
    expectedShortfallContribution: t.exposeFloat("expectedShortfallContribution", {
      description:
        "Its expected loss when the portfolio loses more than its VaR, in the portfolio's units; a hedge's is negative. They sum to `expectedShortfall`.",
    }),
    coVaR: t.exposeFloat("coVaR", {
      description:
        "The portfolio's VaR given that this holding loses exactly its own VaR: a fall, or for a short position a rise. In the portfolio's units; a loss is positive.",
    }),
    deltaCoVaR: t.exposeFloat("deltaCoVaR", {
      description:
        "`coVaR` less the portfolio's VaR given this market's median return. In the portfolio's units; positive where its distress adds to the risk.",
    }),
  }),
});

const PortfolioRiskType = builder.objectRef<PortfolioRisk>("PortfolioRisk").implement({
  description:
    "The risk of the weighted sum of the holdings' log returns over the whole horizon. With weights that are shares " +
    "of 1, 0.02 is about 2%; with amounts of money, figures are in that money.",
  fields: (t) => ({
    originDate: t.field({
      type: "Date",
      description: "The last date whose closes are known.",
      resolve: ({ payload }) => payload.originDay,
    }),
    horizon: t.int({ description: "Trading days after the origin.", resolve: ({ request }) => request.horizon }),
    confidence: t.float({
      description: "From 0.5 to 1: 0.99 is a 99% VaR.",
      resolve: ({ request }) => request.confidence,
    }),
    method: t.field({
      type: Method,
      description: "How the shocks go together.",
      resolve: ({ request }) => request.method,
    }),
    volatilityModel: t.field({
      type: "JSON",
      description: "Each holding's own model, with every default filled in.",
      resolve: ({ request }) => request.spec,
    }),
    observations: t.int({
      description: "How many dates all the holdings have.",
      resolve: ({ payload }) => payload.observations,
    }),
    paths: t.int({
      description: "How many futures were simulated; 0 at one day.",
      resolve: ({ request }) => request.paths,
    }),
    seed: t.int({ description: "The seed of those futures.", resolve: ({ request }) => request.seed }),
    volatility: t.float({
      description: "The standard deviation, in the units of the weights. Not annualised.",
      resolve: ({ payload }) => payload.volatility,
    }),
    valueAtRisk: t.float({
      description:
        "The loss that is exceeded with probability 1 - `confidence`. Positive, in the units of the weights.",
      resolve: ({ payload }) => payload.valueAtRisk,
    }),
    expectedShortfall: t.float({
      description: "The mean loss when `valueAtRisk` is exceeded. Positive, in the units of the weights.",
      resolve: ({ payload }) => payload.expectedShortfall,
    }),
    holdings: t.field({
      type: [HoldingRiskType],
      description: "In the order in which they were given.",
      resolve: ({ request, payload }) =>
        payload.holdings.map((risk, i) => ({
          ...risk,
          member: request.members[i],
          weight: request.weights[i],
          volatility: payload.volatilities[i],
        })),
    }),
    correlation: t.field({
      type: t.listRef(t.listRef("Float")),
      description:
        "From -1 to 1, in the order of `holdings`: the DCC's for the next day, or else that of the standardised residuals.",
      resolve: ({ payload }) => payload.correlation,
    }),
    dcc: t.field({
      type: DccType,
      nullable: true,
      description: "Null under the other method.",
      resolve: ({ payload }) => payload.dcc,
    }),
  }),
});

addResultFields({ kind: portfolioJob, type: PortfolioRiskType, one: "portfolioRisk", many: "portfolioRisks" });

const HoldingInput = builder.inputType("HoldingInput", {
  description: "A position in a stored series.",
  fields: (t) => ({
    symbol: t.string({ required: true, description: "The series." }),
    weight: t.float({
      required: true,
      description:
        "A share of the portfolio or an amount of money; negative for a short position. Weights are not rescaled.",
    }),
  }),
});

const MeasurePortfolioRiskInput = builder.inputType("MeasurePortfolioRiskInput", {
  description: "A portfolio, and how to measure its risk. Each holding is valued at its own market's close of a date.",
  fields: (t) => ({
    holdings: t.field({ type: [HoldingInput], required: true, description: "One or more, each symbol once." }),
    from: t.field({ type: "Date", description: "The first return to learn from." }),
    to: t.field({ type: "Date", description: "The origin: the last date to use." }),
    confidence: t.float({ defaultValue: 0.99, description: "At least 0.5 and below 1: 0.99 is a 99% VaR." }),
    horizon: t.int({ defaultValue: 1, description: "Trading days ahead." }),
    method: t.field({ type: Method, defaultValue: "FILTERED_HISTORICAL", description: "How the shocks go together." }),
    distribution: t.field({ type: JointDistribution, description: "For DCC only; STUDENT_T if left out." }),
    volatilityModel: t.field({
      type: GarchSpecInput,
      description: "Each holding's own model; GJR(1,1) skew-t if left out.",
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
  description: "Measures a portfolio's VaR and ES, and each holding's part in them.",
  input: MeasurePortfolioRiskInput,
  plan: planPortfolio,
  jobType: "PortfolioRiskJob",
  resultField: "portfolioRisk",
  resultType: PortfolioRiskType,
});

import { RETURN_MODELS } from "../../../domain/network/return-models.ts";
import {
  compareSquaredErrors,
  inSampleColumn,
  meanAbsoluteError,
  meanSquaredError,
  partialMeanSquaredError,
} from "../../../domain/network/scores.ts";
import { checkTailFraction, NAR_GARCH } from "../../../domain/network/spec.ts";
import { tradingRule } from "../../../domain/network/trading.ts";
import {
  resultsOf,
  rivalOf,
  type ScoredDays,
  tradingOf,
  yearsOfResult,
} from "../../services/network/backtest-results.ts";
import { type NetworkBacktest, networkBacktestJob, planNetworkBacktest } from "../../services/network/backtests.ts";
import { placeOf } from "../../services/network/views.ts";
import { builder } from "../builder.ts";
import { finiteOrNull, TestResultType } from "../common.ts";
import { addJobMutation } from "../job.ts";
import { inputOf } from "../model-spec.ts";
import { addResultFields } from "../result.ts";
import { addMemberFields, addMethodFields } from "./fields.ts";
import { TradingType, tradingArguments } from "./trading.ts";

const ReturnModel = builder.enumType("ReturnModel", {
  description: "A model of a market's next close-to-close return.",
  values: {
    AR: { description: "An autoregression of order 0 to 5 by AIC, from the Yule-Walker equations." },
    ARMA_GARCH: { description: "The mean of an ARMA(p,q)-GARCH(1,s) skew-t, with p, q and s from 0 and 1 by AIC." },
    VAR_GARCH: { description: "A VAR(1) on all markets' returns over their volatilities. It sees only earlier dates." },
    NAR_GARCH: { description: "ARMA_GARCH plus the spillover terms, from every close before the market's open." },
  } as const,
});

const InSampleType = builder.objectRef<readonly number[]>("InSampleErrors").implement({
  description: "The errors of a fit over its own window, averaged over the fits in force on the test days.",
  fields: (t) => ({
    mse: t.float({
      description: "The mean squared error, in squared log-return units.",
      resolve: (scores) => scores[0],
    }),
    mae: t.float({ description: "The mean absolute error, in log-return units.", resolve: (scores) => scores[1] }),
    partialMse: t.float({
      nullable: true,
      description:
        "The MSE over the days outside the window's own quantiles, in squared log-return units. Null if there are none.",
      args: {
        tailFraction: t.arg.float({ required: true, description: "The share in each tail: 0.05, 0.1, 0.2 or 0.4." }),
      },
      resolve: (scores, { tailFraction }) => finiteOrNull(scores[inSampleColumn(tailFraction)]),
    }),
  }),
});

const ScoresType = builder.interfaceRef<ScoredDays>("ReturnScores").implement({
  description: "How well one model forecast one market's returns over some test days.",
  resolveType: ({ year }) => (year === null ? "NetworkBacktestResult" : "NetworkBacktestYear"),
  fields: (t) => ({
    observations: t.int({ description: "How many days were forecast.", resolve: ({ days }) => days.length }),
    mse: t.float({ description: "The mean squared error, in squared log-return units.", resolve: meanSquaredError }),
    mae: t.float({ description: "The mean absolute error, in log-return units.", resolve: meanAbsoluteError }),
    partialMse: t.float({
      nullable: true,
      description:
        "The MSE over the days whose return lay outside the quantiles of the window before, in squared log-return units. Null if none did.",
      args: {
        tailFraction: t.arg.float({ required: true, description: "The share in each tail: above 0 and below 0.5." }),
      },
      resolve: (period, { tailFraction }) =>
        finiteOrNull(partialMeanSquaredError(period, checkTailFraction(tailFraction))),
    }),
    relativeMse: t.float({
      nullable: true,
      description: "`mse` over another model's: below 1 is better. Null if that model was not run.",
      args: { to: t.arg({ type: ReturnModel, defaultValue: "ARMA_GARCH", description: "The other model." }) },
      resolve(period, { to }) {
        const rival = rivalOf(period, to ?? "ARMA_GARCH");
        return finiteOrNull(rival && meanSquaredError(period) / meanSquaredError(rival));
      },
    }),
    dieboldMariano: t.field({
      type: TestResultType,
      nullable: true,
      description:
        "The two-sided test of equal squared errors against another model. A negative statistic favours this one. " +
        "Null if that model was not run.",
      args: { against: t.arg({ type: ReturnModel, defaultValue: "ARMA_GARCH", description: "The other model." }) },
      resolve(period, { against }) {
        const rival = rivalOf(period, against ?? "ARMA_GARCH");
        return rival && compareSquaredErrors(period, rival);
      },
    }),
    inSample: t.expose("inSample", {
      type: InSampleType,
      description: "The same errors on the days that were fitted.",
    }),
    trading: t.field({
      type: TradingType,
      description: "What trading on these forecasts would have earned.",
      args: tradingArguments,
      resolve: (period, rule, context) => tradingOf(context, period, tradingRule(rule)),
    }),
  }),
});

const YearType = builder.objectRef<ScoredDays & { readonly year: number }>("NetworkBacktestYear").implement({
  description: "One calendar year of a result.",
  interfaces: [ScoresType],
  fields: (t) => ({ year: t.exposeInt("year", { description: "Such as 2019." }) }),
});

const ResultType = builder.objectRef<ScoredDays>("NetworkBacktestResult").implement({
  description: "One model's forecasts of one market, each made before that day's open.",
  interfaces: [ScoresType],
  fields: (t) => ({
    model: t.expose("model", { type: ReturnModel, description: "The model." }),
    targetDates: t.field({
      type: ["Date"],
      description: "Every one of the market's own test days.",
      resolve: ({ days }) => Array.from(days),
    }),
    forecast: t.floatList({
      description: "The signed log return expected on each.",
      resolve: ({ forecast }) => Array.from(forecast),
    }),
    actual: t.floatList({ description: "The signed log return on each.", resolve: ({ actual }) => Array.from(actual) }),
    failedRefits: t.exposeInt("failedRefits", {
      description: "Windows that could not be fitted; `notices` says what stood in.",
    }),
    byYear: t.field({ type: [YearType], description: "The scores of each calendar year.", resolve: yearsOfResult }),
  }),
});
addMemberFields(ResultType);

const NetworkBacktestType = builder.objectRef<NetworkBacktest>("NetworkBacktest").implement({
  description: "Forecasts of several markets' returns on a moving window, by NAR-GARCH and its benchmarks.",
  fields: (t) => ({
    results: t.field({
      type: [ResultType],
      description: "One for each market and model, in the orders given.",
      args: {
        symbol: t.arg.string({ description: "Only this market's." }),
        model: t.arg({ type: ReturnModel, description: "Only this model's." }),
      },
      resolve(backtest, { symbol, model }) {
        const { members } = backtest.request;
        const member = symbol == null ? null : members[placeOf(members, symbol)];
        return resultsOf(backtest).filter(
          (result) => (!member || result.member === member) && (!model || result.model === model),
        );
      },
    }),
    window: t.int({ description: "Each market's own days in a window.", resolve: ({ request }) => request.window }),
    refitEvery: t.int({
      description: "Days between refits; 0 is one fit.",
      resolve: ({ request }) => request.refitEvery,
    }),
  }),
});

addMethodFields(NetworkBacktestType, "narGarch");
addResultFields({
  kind: networkBacktestJob,
  type: NetworkBacktestType,
  one: "networkBacktest",
  many: "networkBacktests",
});

const NarGarchInput = inputOf(NAR_GARCH);

const RunNetworkBacktestInput = builder.inputType("RunNetworkBacktestInput", {
  description: "Markets whose returns to forecast, and the days to test on.",
  fields: (t) => ({
    symbols: t.stringList({ required: true, description: "Two or more series, each with an exchange." }),
    testFrom: t.field({ type: "Date", required: true, description: "The first target date." }),
    to: t.field({ type: "Date", description: "The last target date." }),
    window: t.int({ defaultValue: 250, description: "Each market's own days in the moving window; at least 100." }),
    refitEvery: t.int({ defaultValue: 1, description: "Each market's own days between refits; 0 fits once." }),
    models: t.field({ type: [ReturnModel], defaultValue: [...RETURN_MODELS], description: "The models to run." }),
    narGarch: t.field({ type: NarGarchInput, description: "The settings of NAR_GARCH; its defaults if left out." }),
  }),
});

addJobMutation({
  kind: networkBacktestJob,
  mutation: "runNetworkBacktest",
  description: "Tests whether other markets' closes help to forecast each market's return.",
  input: RunNetworkBacktestInput,
  plan: planNetworkBacktest,
  jobType: "NetworkBacktestJob",
  resultField: "networkBacktest",
  resultType: NetworkBacktestType,
});

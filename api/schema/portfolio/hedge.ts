import {
  type BenchmarkComparison,
  compareWithBenchmark,
  hedgePortfolio,
  type PortfolioHedge,
} from "../../services/portfolio/hedge.ts";
import { builder, COMPUTED } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { PortfolioRef } from "./portfolio.ts";
import { bookRiskArguments, PortfolioRiskType } from "./risk.ts";

const RiskMeasureType = builder.enumType("RiskMeasure", {
  description: "What a hedge makes least.",
  values: {
    VOLATILITY: { value: "volatility", description: "It rests on all the scenarios, so its hedge is the steadiest." },
    VALUE_AT_RISK: { value: "valueAtRisk", description: "It rests on few scenarios, and may have several low points." },
    EXPECTED_SHORTFALL: { value: "expectedShortfall", description: "It rests on the scenarios of the tail." },
  } as const,
});

const CORRELATION =
  "Of the portfolio's profit with a long position in the series, from -1 to 1. Null for a portfolio without risk.";

const HedgeType = builder.objectRef<PortfolioHedge>("Hedge").implement({
  description: "The trade in one series that leaves the least risk. A sale is negative.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "The series." }),
    value: t.exposeFloat("value", {
      nullable: true,
      description: "Its value, or a future's notional, in the portfolio's currency. Null for a yield.",
    }),
    quantity: t.exposeFloat("quantity", {
      nullable: true,
      description: "The same in units or contracts, not rounded. Null for a yield or a series of returns.",
    }),
    multiplier: t.exposeFloat("multiplier", { description: "Money for one point of price, as it was given." }),
    dv01: t.exposeFloat("dv01", {
      nullable: true,
      description: "For a yield, the DV01 to add, in the portfolio's currency. Else null.",
    }),
    correlation: t.exposeFloat("correlation", { nullable: true, description: CORRELATION }),
    before: t.expose("before", { type: PortfolioRiskType, description: "The risk without it." }),
    after: t.expose("after", {
      type: PortfolioRiskType,
      description: "What `risk` gives with it as the last of the `trades`, at the origin of `before`.",
    }),
    notices: t.expose("notices", { type: [NoticeType], description: "About the holdings and the series." }),
  }),
});

const BenchmarkType = builder.objectRef<BenchmarkComparison>("BenchmarkComparison").implement({
  description:
    "A portfolio against a benchmark, both in the portfolio's currency, as forecast by the scenarios of its risk.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "The benchmark." }),
    beta: t.exposeFloat("beta", {
      nullable: true,
      description:
        "The covariance of their returns over the benchmark's variance, without unit. Null unless the portfolio's value is positive.",
    }),
    equivalentValue: t.exposeFloat("equivalentValue", {
      description:
        "Beta in money: the value in the benchmark whose sale leaves the least volatility. It exists for a hedged book too.",
    }),
    correlation: t.exposeFloat("correlation", { nullable: true, description: CORRELATION }),
    trackingError: t.exposeFloat("trackingError", {
      nullable: true,
      description:
        "The volatility of `activeRisk` over the portfolio's value, scaled to a year of 250 days (365 on EVERY_DAY): " +
        "0.04 is 4% a year. Null where `beta` is.",
    }),
    activeRisk: t.expose("activeRisk", {
      type: PortfolioRiskType,
      nullable: true,
      description: "The risk of the portfolio with its whole value sold in the benchmark. Null where `beta` is.",
    }),
    notices: t.expose("notices", { type: [NoticeType], description: "About the holdings and the benchmark." }),
  }),
});

builder.objectFields(PortfolioRef, (t) => ({
  hedge: t.field({
    ...COMPUTED,
    type: HedgeType,
    description: "The trade in a series that minimises the risk, with the risk before and after it. Nothing is saved.",
    args: {
      symbol: t.arg.string({
        required: true,
        description: "A stored series, held or not: a price, an exchange rate or a yield.",
      }),
      minimise: t.arg({ type: RiskMeasureType, defaultValue: "volatility", description: "The measure of risk." }),
      multiplier: t.arg.float({ defaultValue: 1, description: "Money for one point of price, to hedge with futures." }),
      ...bookRiskArguments,
    },
    resolve: (record, args, context) => hedgePortfolio(context, record, args),
  }),
  benchmark: t.field({
    ...COMPUTED,
    type: BenchmarkType,
    description: "Beta and tracking error against a series.",
    args: {
      symbol: t.arg.string({ required: true, description: "A stored series of prices or returns, held or not." }),
      ...bookRiskArguments,
    },
    resolve: (record, args, context) => compareWithBenchmark(context, record, args),
  }),
}));

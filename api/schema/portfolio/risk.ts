import type { HoldingRisk } from "../../../domain/portfolio/book-risk.ts";
import type { Distress } from "../../../domain/portfolio/distress.ts";
import { overValue } from "../../../domain/portfolio/layout.ts";
import { NO_CURRENCY } from "../../../domain/portfolio/weights.ts";
import { indexOf, type Member } from "../../services/members.ts";
import { type PortfolioPayload, portfolioJob } from "../../services/portfolio/measure.ts";
import { bookOf } from "../../services/portfolio/request.ts";
import {
  correlationIn,
  distressIn,
  type PortfolioRisk,
  payloadOf,
  portfolioRisk,
  portfolioValue,
} from "../../services/portfolio/risk.ts";
import { builder, COMPUTED } from "../builder.ts";
import { IndexType } from "../refs.ts";
import { addResultFields } from "../result.ts";
import { confidenceArgument } from "../risk.ts";
import { HOLDING_MODEL, PortfolioMethodType } from "./methods.ts";
import { PortfolioRef } from "./portfolio.ts";
import { PositionInput, TagRef } from "./positions.ts";

export const DccType = builder.objectRef<NonNullable<PortfolioPayload["dcc"]>>("Dcc").implement({
  description: "The fitted recursion Q = (1 - a - b) mean + a z z' + b Q, whose scaled form is the correlation matrix.",
  fields: (t) => ({
    a: t.exposeFloat("a", { description: "The weight of the latest day, from 0 to 1." }),
    b: t.exposeFloat("b", { description: "The weight of the Q before, from 0 to 1." }),
    shape: t.exposeFloat("shape", { nullable: true, description: "The degrees of freedom. Null for NORMAL." }),
    converged: t.exposeBoolean("converged", { description: "Whether the optimum was checked." }),
    logLikelihood: t.exposeFloat("logLikelihood", {
      nullable: true,
      description:
        "Of the standardised residuals, without unit. Null beyond 5 series, where neighbouring pairs are fitted instead.",
    }),
  }),
});

/** `place` is among the risk's `holdings`. */
type Holding = HoldingRisk & { readonly risk: PortfolioRisk; readonly place: number };

const DISTRESS: Record<keyof Distress, string> = {
  standaloneValueAtRisk: "The VaR of the holding alone, as a positive loss in the portfolio's units.",
  coVaR:
    "The portfolio's VaR given that this holding loses exactly its own VaR: a fall, or for a short position a rise. " +
    "In the portfolio's units; a loss is positive.",
  deltaCoVaR:
    "`coVaR` less the portfolio's VaR given this holding's median profit. In the portfolio's units; positive where " +
    "its distress adds to the risk.",
};

export const HoldingRiskType = builder.objectRef<Holding>("HoldingRisk").implement({
  description:
    "One holding's part in the risk. Figures are over the whole horizon, in the portfolio's units; a loss is positive.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", {
      description: "The symbol of its series. For cash, that of its exchange rate, or of the first of a cross.",
    }),
    index: t.field({
      type: IndexType,
      description: "That series as it is now.",
      resolve: ({ risk, symbol }, _args, context) =>
        indexOf(context, risk.request.members.find((member) => member.symbol === symbol) as Member),
    }),
    position: t.exposeInt("row", { description: "Its place among the positions and then the trades, from 0." }),
    tags: t.field({
      type: [TagRef],
      description: "Those of its position.",
      resolve: ({ risk, row }) => risk.request.book?.holdings[row].tags ?? [],
    }),
    weight: t.exposeFloat("exposure", {
      description:
        "Its exposure in the portfolio's units, negative for a short position: the weight as given, a position's " +
        "value, a future's notional, or a DV01.",
    }),
    value: t.exposeFloat("value", {
      description: "What it is worth at the origin, in the portfolio's units; 0 for a future or a DV01.",
    }),
    nextVolatility: t.exposeFloat("nextVolatility", {
      description:
        "The series' own volatility on the next day, before the weight: in log-return units, or for a yield with " +
        "0.0001 as one basis point.",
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
    ...Object.fromEntries(
      Object.entries(DISTRESS).map(([name, description]) => [
        name,
        t.float({
          description,
          resolve: async ({ risk, place }, _args, context) =>
            (await distressIn(context, risk))[place][name as keyof Distress],
        }),
      ]),
    ),
  }),
});

function shareOfValue(risk: PortfolioRisk, figure: "valueAtRisk" | "expectedShortfall"): number | null {
  // The first release summed log returns, which are no shares of value.
  if (!("value" in risk.payload)) return null;
  const payload = payloadOf(risk);
  const values = payload.holdings.map(({ value }) => value);
  return overValue(payload[figure], { value: payload.value, values });
}

export const PortfolioRiskType = builder.objectRef<PortfolioRisk>("PortfolioRisk").implement({
  description:
    "The risk of a book's profit over the whole horizon, with every position revalued exactly. Its units are money in " +
    "`currency`, or else those of the weights: with shares of 1, 0.02 is a loss of 2%.",
  fields: (t) => ({
    stored: t.boolean({
      description: "False where `Portfolio.risk` computed it on the spot. Then `portfolioRisk` does not find its `id`.",
      resolve: ({ assessed }) => !assessed,
    }),
    portfolioName: t.string({
      nullable: true,
      description: "The stored portfolio that it is of, as that was then named. Null for weights.",
      resolve: ({ request }) => request.portfolio?.name,
    }),
    currency: t.string({
      nullable: true,
      description: "What its money is in. Null for weights that were given none.",
      resolve: ({ request }) => (bookOf(request).currency === NO_CURRENCY ? null : bookOf(request).currency),
    }),
    value: t.float({
      description: "What the book is worth at the origin, in its units. Futures and DV01s count for nothing.",
      resolve: (risk) => payloadOf(risk).value,
    }),
    originDate: t.field({
      type: "Date",
      description: "The last date whose closes are known. A holding that ends before it is named in `notices`.",
      resolve: ({ payload }) => payload.originDay,
    }),
    horizon: t.int({
      description: "Days of the book's calendar after the origin.",
      resolve: ({ request }) => request.horizon,
    }),
    confidence: t.float({
      description: "From 0.5 to 1: 0.99 is a 99% VaR.",
      resolve: ({ request }) => request.confidence,
    }),
    method: t.field({
      type: PortfolioMethodType,
      description: "How the scenarios were made.",
      resolve: ({ request }) => request.method,
    }),
    volatilityModel: t.field({
      type: "JSON",
      description: "Each series' own model, with every default filled in.",
      resolve: ({ request }) => request.spec,
    }),
    observations: t.int({
      description: "How many past days the book has. HISTORICAL uses the last 250 of them.",
      resolve: ({ payload }) => payload.observations,
    }),
    paths: t.int({
      description: "How many futures were simulated; 0 at one day, and for HISTORICAL.",
      resolve: ({ request }) => request.paths,
    }),
    seed: t.int({ description: "The seed of those futures.", resolve: ({ request }) => request.seed }),
    volatility: t.float({
      description:
        "The standard deviation of the exposures times their moves over the horizon, in the book's units. Not annualised.",
      resolve: ({ payload }) => payload.volatility,
    }),
    valueAtRisk: t.float({
      description:
        "The loss over the horizon that is exceeded with probability 1 - `confidence`. Positive, in the book's units.",
      resolve: ({ payload }) => payload.valueAtRisk,
    }),
    expectedShortfall: t.float({
      description: "The mean loss when `valueAtRisk` is exceeded. Positive, in the book's units.",
      resolve: ({ payload }) => payload.expectedShortfall,
    }),
    valueAtRiskShare: t.float({
      nullable: true,
      description:
        "`valueAtRisk` as a share of `value`: 0.02 is a loss of 2%. Null unless the value is positive, and in results of release 0.1.0.",
      resolve: (risk) => shareOfValue(risk, "valueAtRisk"),
    }),
    expectedShortfallShare: t.float({
      nullable: true,
      description:
        "`expectedShortfall` as a share of `value`: 0.02 is a loss of 2%. Null unless the value is positive, and in results of release 0.1.0.",
      resolve: (risk) => shareOfValue(risk, "expectedShortfall"),
    }),
    holdings: t.field({
      type: [HoldingRiskType],
      description:
        "In the order in which they were given, with any trades last. Cash that needs no exchange rate has no risk, " +
        "and is left out.",
      resolve: (risk) => payloadOf(risk).holdings.map((holding, place) => ({ ...holding, risk, place })),
    }),
    correlation: t.field({
      type: t.listRef(t.listRef("Float")),
      description:
        "From -1 to 1, between the series of `holdings`, in their order: the DCC's for the next day, or else that of " +
        "the standardised residuals. Refused beyond 500 holdings.",
      resolve: (risk, _args, context) => correlationIn(context, risk),
    }),
    dcc: t.field({
      type: DccType,
      nullable: true,
      description: "Null under the other methods.",
      resolve: ({ payload }) => payload.dcc,
    }),
  }),
});

addResultFields({ kind: portfolioJob, type: PortfolioRiskType, one: "portfolioRisk", many: "portfolioRisks" });

export const asOfArgument = builder.args((t) => ({
  asOf: t.field({ type: "Date", description: "The last day whose data may be used; left out, the latest." }),
}));

export const tradesArgument = builder.args((t) => ({
  trades: t.field({ type: [PositionInput], description: "Positions to add, for the figures after them." }),
}));

export const bookRiskArguments = builder.args((t) => ({
  ...asOfArgument,
  ...confidenceArgument,
  horizon: t.int({ defaultValue: 1, description: "Days of the portfolio's calendar ahead." }),
  ...tradesArgument,
  method: t.field({
    type: PortfolioMethodType,
    defaultValue: "FILTERED_HISTORICAL",
    description: "How the scenarios are made.",
  }),
  model: t.field(HOLDING_MODEL),
}));

builder.objectFields(PortfolioRef, (t) => ({
  value: t.float({
    ...COMPUTED,
    description:
      "What the positions are worth in its currency, each at its latest close up to `asOf`. " +
      "Futures and DV01s have exposure but no value.",
    args: asOfArgument,
    resolve: (record, { asOf }, context) => portfolioValue(context, record, asOf),
  }),
  risk: t.field({
    ...COMPUTED,
    type: PortfolioRiskType,
    description:
      "The risk of these positions, in its currency. Nothing is saved. Work that is too long for a field is refused " +
      "at once: `measurePortfolioRisk` does it as a job.",
    args: bookRiskArguments,
    resolve: (record, args, context) => portfolioRisk(context, record, args),
  }),
}));

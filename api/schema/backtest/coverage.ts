import { hitsOf, type RiskTest } from "../../../domain/backtest/coverage/coverage.ts";
import { breachSentence, DEFAULT_SIGNIFICANCE, failedTests } from "../../../domain/backtest/coverage/summary.ts";
import { BASEL_DAYS, type TrafficLight, trafficLight } from "../../../domain/backtest/coverage/traffic-light.ts";
import type { DatedCoverage } from "../../../domain/backtest/results.ts";
import { checkBetween, checkInteger } from "../../../domain/checks.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { scoreRisk } from "../../services/backtests/score-risk.ts";
import { addPartFields, builder, COMPUTED } from "../builder.ts";
import { NoticeType, TestResultType } from "../common.ts";
import { addFrequencyField } from "../series/frequency.ts";

const TESTS: Record<RiskTest, [name: string, description: string]> = {
  kupiec: ["KUPIEC", "Kupiec: are breaches as frequent as promised? Too few fail as well."],
  independence: ["INDEPENDENCE", "Christoffersen: is a breach as likely after another as after none?"],
  conditionalCoverage: ["CONDITIONAL_COVERAGE", "Christoffersen: frequency and independence together."],
  dynamicQuantile: ["DYNAMIC_QUANTILE", "Engle and Manganelli: do the VaR and four past outcomes foretell breaches?"],
  duration: ["DURATION", "Christoffersen and Pelletier: are the waits between breaches without memory?"],
  mcNeilFrey: ["MCNEIL_FREY", "McNeil and Frey: do losses beyond VaR exceed ES on average? One-sided."],
  acerbiSzekely: [
    "ACERBI_SZEKELY",
    "Acerbi and Szekely's Z2, of the frequency and size of breaches: negative when ES is too low. One-sided.",
  ],
};
const tests = Object.entries(TESTS) as [RiskTest, [string, string]][];

export const RiskTestType = builder.enumType("RiskTest", {
  description: "A test of VaR or ES.",
  values: Object.fromEntries(tests.map(([value, [name, description]]) => [name, { value, description }])),
});

export const significanceArgument = builder.args((t) => ({
  significance: t.float({
    defaultValue: DEFAULT_SIGNIFICANCE,
    description: "A test rejects when its p-value is below this, from 0 to 1.",
  }),
}));

export function significanceOf({ significance }: { significance?: number | null }): number {
  return checkBetween("significance", significance ?? DEFAULT_SIGNIFICANCE, 0, 1);
}

const ZoneType = builder.enumType("TrafficLightZone", {
  description: "How unlikely it is that a right VaR has so many breaches. Too few are green: see `kupiec`.",
  values: {
    GREEN: { description: "A cumulative probability below 0.95: up to 4 breaches of a 99% VaR in 250 days." },
    YELLOW: { description: "From 0.95 to 0.9999: 5 to 9 of them." },
    RED: { description: "From 0.9999: 10 or more." },
  } as const,
});

export const TrafficLightType = builder.objectRef<TrafficLight>("TrafficLight").implement({
  description: "The Basel Committee's traffic light, over the latest days.",
  fields: (t) => ({
    zone: t.expose("zone", { type: ZoneType, description: "The colour." }),
    days: t.exposeInt("days", { description: "How many days were counted." }),
    violations: t.exposeInt("violations", { description: "How many of them had a breach." }),
    cumulativeProbability: t.exposeFloat("cumulativeProbability", {
      description: "From 0 to 1: the chance of this many breaches or fewer, if the VaR is right.",
    }),
    plusFactor: t.exposeFloat("plusFactor", {
      nullable: true,
      description: "The 1996 addition to the capital multiplier, 0 to 1. Null unless for one-day 99% VaR on 250 days.",
    }),
  }),
});

export const CoverageType = builder.objectRef<DatedCoverage>("Coverage").implement({
  description: "VaR and ES at one confidence, against what happened. Beyond one day the tests allow for overlap.",
  fields: (t) => ({
    confidence: t.exposeFloat("confidence", { description: "From 0.5 to 1: 0.99 is a 99% VaR." }),
    horizon: t.exposeInt("horizon", { description: "Trading days from each origin to its target date." }),
    dates: t.field({
      type: ["Date"],
      nullable: true,
      description: "The target date of each entry. Null where `scoreRisk` was given none.",
      resolve: ({ days }) => days && Array.from(days),
    }),
    returns: t.floatList({
      description:
        "What each VaR is judged by: a log return, or for a portfolio its profit in money. A loss is negative here.",
      resolve: ({ returns }) => Array.from(returns),
    }),
    valueAtRisk: t.floatList({
      description: "For each target date, as a positive loss in the units of the returns.",
      resolve: ({ valueAtRisk }) => Array.from(valueAtRisk),
    }),
    expectedShortfall: t.floatList({
      nullable: true,
      description:
        "For each target date, as a positive loss in the units of the returns. Null where `scoreRisk` was given none.",
      resolve: ({ expectedShortfall }) => expectedShortfall && Array.from(expectedShortfall),
    }),
    effectiveObservations: t.float({
      description: "How many independent days they are worth. Beyond one day, overlap makes them fewer.",
      resolve: ({ scores }) => scores.observations / scores.inflation,
    }),
    expectedViolations: t.float({
      description: "How many a right VaR has on average.",
      resolve: ({ scores, confidence }) => Number((scores.observations * (1 - confidence)).toPrecision(12)),
    }),
    violationIndices: t.intList({
      description: "The place of each breach in the columns, from 0.",
      resolve: (coverage) => [...hitsOf(coverage).entries()].flatMap(([t, hit]) => (hit ? [t] : [])),
    }),
    violationDates: t.field({
      type: ["Date"],
      nullable: true,
      description: "The target date of each breach. Null where `scoreRisk` was given no dates.",
      resolve(coverage) {
        const hits = hitsOf(coverage);
        return coverage.days && Array.from(coverage.days.filter((_, t) => hits[t]));
      },
    }),
    hitRate: t.float({
      description: "Breaches over observations, from 0 to 1. It should be near 1 - `confidence`.",
      resolve: ({ scores }) => scores.violations / scores.observations,
    }),
    durationShape: t.float({
      nullable: true,
      description: "The Weibull shape of the waits between breaches: 1 has no memory, and below 1 they cluster.",
      resolve: ({ scores }) => scores.duration.shape,
    }),
    trafficLight: t.field({
      type: TrafficLightType,
      description: "The Basel zone.",
      args: { days: t.arg.int({ defaultValue: BASEL_DAYS, description: "Count at most this many of the last days." }) },
      resolve(coverage, { days }) {
        const hits = hitsOf(coverage).subarray(-checkInteger("days", days ?? BASEL_DAYS, 1));
        return trafficLight(sum(hits), hits.length, coverage.confidence, coverage.scores.inflation, coverage.frequency);
      },
    }),
    failedTests: t.field({
      type: [RiskTestType],
      description:
        "The tests that reject. An undefined test is not among them, nor `duration` unless breaches cluster.",
      args: significanceArgument,
      resolve: (coverage, args) => failedTests(coverage, significanceOf(args)),
    }),
    summary: t.string({
      description: 'Such as "99% VaR was breached 43 times in 1,500 days; 15 were expected."',
      resolve: (coverage) => `${breachSentence(coverage)}.`,
    }),
  }),
});

addFrequencyField(TrafficLightType, ({ frequency }) => frequency);
addFrequencyField(CoverageType, ({ frequency = "DAILY" }) => frequency);

const scoresOf = ({ scores }: DatedCoverage) => scores;
addPartFields(CoverageType, scoresOf, (t) => ({
  ...Object.fromEntries(
    tests.map(([test, [, description]]) => [test, t.expose(test, { type: TestResultType, description })]),
  ),
  observations: t.exposeInt("observations", { description: "How many days were tested." }),
  violations: t.exposeInt("violations", { description: "On how many days the loss exceeded VaR." }),
  shortfallBias: t.exposeFloat("shortfallBias", {
    nullable: true,
    description:
      "CVaR bias: the mean loss on the days of breaches less their mean ES, in the units of the returns. " +
      "Positive when ES is too low.",
  }),
  quantileLoss: t.exposeFloat("quantileLoss", {
    nullable: true,
    description: "The mean pinball loss of the VaR, in the units of the returns. Lower is better.",
  }),
  fisslerZiegelLoss: t.exposeFloat("fisslerZiegelLoss", {
    nullable: true,
    description:
      "The mean joint loss of VaR and ES, which shifts with the unit of the returns. Lower is better. It can be negative: compare differences.",
  }),
  notices: t.expose("notices", {
    type: [NoticeType],
    description: "Why a figure is null, or is to be taken with care.",
  }),
}));

builder.queryField("scoreRisk", (t) =>
  t.field({
    ...COMPUTED,
    type: CoverageType,
    description: "Backtests VaR and ES figures made elsewhere. Any unit will do, if all three columns share it.",
    args: {
      returns: t.arg.floatList({
        required: true,
        description: "What happened, oldest first, in any unit. A loss is negative.",
      }),
      valueAtRisk: t.arg.floatList({
        required: true,
        description: "The VaR for each return, as a positive loss in the units of `returns`.",
      }),
      expectedShortfall: t.arg.floatList({
        description: "The ES for each return, as a positive loss in the units of `returns`.",
      }),
      confidence: t.arg.float({ required: true, description: "At least 0.5 and below 1: 0.99 is a 99% VaR." }),
      horizon: t.arg.int({
        defaultValue: 1,
        description: "How many days each return spans, where there is one for every day and so they overlap.",
      }),
      dates: t.arg({ type: ["Date"], description: "The date of each return, for `violationDates`." }),
    },
    resolve: (_root, args, context) => scoreRisk(context, args),
  }),
);

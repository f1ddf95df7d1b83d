import { formatDay } from "../../../domain/calendar/day.ts";
import { NAMED_SPANS, SPAN_NAMES, type SpanName } from "../../../domain/portfolio/stress/named-spans.ts";
import type { StressedYear, WorstPeriods } from "../../../domain/portfolio/stress/worst.ts";
import {
  type NamedReplay,
  replayNamed,
  replayPortfolio,
  shockPortfolio,
  worstOfPortfolio,
} from "../../services/portfolio/stress.ts";
import { builder, COMPUTED, type EnumType } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { PortfolioRef } from "./portfolio.ts";
import { asOfArgument, tradesArgument } from "./risk.ts";
import { StressResultType } from "./stress-result.ts";

export const MoveInput = builder.inputType("MoveInput", {
  description: "A shock to one series. Give `change`, or for a yield `basisPoints`.",
  fields: (t) => ({
    symbol: t.string({
      required: true,
      description: "A stored series, held or not, or any currency pair that the stored rates give, such as JPYUSD.",
    }),
    change: t.float({ description: "A simple return, as a share of the price: -0.2 is a fall of a fifth." }),
    basisPoints: t.float({
      description: "The rise, in basis points, of a yield that is stored as a LEVEL in percent.",
    }),
  }),
});

export const StressSpanType = builder.enumType("StressSpan", {
  description: "A named span of the past, from one close to another.",
  values: Object.fromEntries(
    SPAN_NAMES.map((name) => {
      const { title, from, to } = NAMED_SPANS[name];
      return [name, { value: name, description: `${title}: ${formatDay(from)} to ${formatDay(to)}.` }];
    }),
  ),
}) as EnumType<SpanName>;

const NamedReplayType = builder.objectRef<NamedReplay>("NamedReplay").implement({
  description: "The replay of a named span, or why there is none.",
  fields: (t) => ({
    span: t.expose("name", { type: StressSpanType, description: "Its name." }),
    title: t.exposeString("title", { description: "Its name for people." }),
    from: t.expose("from", { type: "Date", description: "The date whose close it starts from." }),
    to: t.expose("to", { type: "Date", description: "The date whose close it ends at." }),
    result: t.expose("result", {
      type: StressResultType,
      nullable: true,
      description: "Null where the data up to `asOf` do not cover it, or its `explainedShare` would be under 0.2.",
    }),
    refusal: t.expose("refusal", { type: NoticeType, nullable: true, description: "Why `result` is null." }),
  }),
});

const StressedYearType = builder.objectRef<StressedYear>("StressedYear").implement({
  description: "The one-day losses of the present positions on the days of a past year, as those days were.",
  fields: (t) => ({
    from: t.expose("from", { type: "Date", description: "The close before its first day." }),
    to: t.expose("to", { type: "Date", description: "Its last day." }),
    valueAtRisk: t.exposeFloat("valueAtRisk", {
      description:
        "The one-day loss that a share of 1 - `confidence` of the days exceed. Positive, in the portfolio's currency.",
    }),
    expectedShortfall: t.exposeFloat("expectedShortfall", {
      description: "The mean one-day loss on those worst days. Positive, in the portfolio's currency.",
    }),
    estimated: t.exposeBoolean("estimated", { description: "Some of its moves are stand-ins." }),
  }),
});

const WorstPeriodsType = builder.objectRef<WorstPeriods>("WorstPeriods").implement({
  description:
    "The spans of the past in which the present positions would have lost most, each as its replay. Days are those of " +
    "the portfolio's calendar on which a holding has a close. What the history is too short for is null.",
  fields: (t) => ({
    from: t.expose("from", { type: "Date", description: "The first close that was searched." }),
    to: t.expose("to", { type: "Date", description: "The last." }),
    day: t.expose("day", { type: StressResultType, nullable: true, description: "The worst day." }),
    tenDays: t.expose("tenDays", {
      type: StressResultType,
      nullable: true,
      description: "The worst 10 days in a row.",
    }),
    year: t.expose("year", {
      type: StressResultType,
      nullable: true,
      description: "The worst 250 days in a row, or 365 on the calendar EVERY_DAY.",
    }),
    confidence: t.exposeFloat("confidence", { description: "That of the next two: 0.975 is a 97.5% ES." }),
    inWorstYear: t.expose("inWorstYear", {
      type: StressedYearType,
      nullable: true,
      description: "VaR and ES on the days of `year`.",
    }),
    inWildestYear: t.expose("inWildestYear", {
      type: StressedYearType,
      nullable: true,
      description: "The same in the year whose ES is highest, which is how the Basel rules choose a period of stress.",
    }),
    notices: t.expose("notices", { type: [NoticeType], description: "About all the days that were searched." }),
  }),
});

const replayArguments = builder.args((t) => ({
  ...asOfArgument,
  ...tradesArgument,
  proxies: t.stringList({
    description:
      "Series that the stand-in moves may follow besides the holdings, such as a market index with a long history.",
  }),
}));

builder.objectFields(PortfolioRef, (t) => ({
  replay: t.field({
    ...COMPUTED,
    type: StressResultType,
    description:
      "The positions as valued on `asOf`, moved as markets moved from the close of `from` to the close of `to`. " +
      "A span for which no holding has data is refused.",
    args: {
      from: t.arg({
        type: "Date",
        required: true,
        description: "Each series starts from its latest close up to this date.",
      }),
      to: t.arg({
        type: "Date",
        required: true,
        description: "And ends at its latest up to this one, even if that is after `asOf`.",
      }),
      ...replayArguments,
    },
    resolve: (record, args, context) => replayPortfolio(context, record, args),
  }),
  namedReplays: t.field({
    ...COMPUTED,
    type: [NamedReplayType],
    description: "`replay` over spans that have a name, such as the autumn of 2008.",
    args: {
      spans: t.arg({ type: [StressSpanType], description: "Left out, all of them, oldest first." }),
      ...replayArguments,
    },
    resolve: (record, args, context) => replayNamed(context, record, args),
  }),
  worstPeriods: t.field({
    ...COMPUTED,
    type: WorstPeriodsType,
    description:
      "The positions' worst day, 10 days and year in the history up to `asOf`, and their ES in a year of stress.",
    args: {
      from: t.arg({ type: "Date", description: "The first close to search; left out, the first that a holding has." }),
      confidence: t.arg.float({ defaultValue: 0.975, description: "Of the ES: at least 0.5 and below 1." }),
      ...replayArguments,
    },
    resolve: (record, args, context) => worstOfPortfolio(context, record, args),
  }),
  shock: t.field({
    ...COMPUTED,
    type: StressResultType,
    description: "The positions as valued on `asOf`, with some prices, exchange rates or yields moved at once.",
    args: {
      moves: t.arg({ type: [MoveInput], required: true, description: "Each of these series moves exactly so." }),
      spread: t.arg.boolean({
        defaultValue: true,
        description:
          "Whether the series that are not named move as expected given those that are. If not, they stand still.",
      }),
      ...asOfArgument,
      ...tradesArgument,
    },
    resolve: (record, args, context) => shockPortfolio(context, record, args),
  }),
}));

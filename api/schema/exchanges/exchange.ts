import { WEEKDAYS } from "../../../domain/calendar/day.ts";
import type { Exchange } from "../../../domain/calendar/exchanges.ts";
import { LAST_TABLED_DAY } from "../../../domain/calendar/holiday-table.ts";
import { type Session, sessionOf } from "../../../domain/calendar/sessions.ts";
import { formatClock } from "../../../domain/calendar/time-zones.ts";
import { holidaysIn, isTradingDay, nextTradingDays } from "../../../domain/calendar/trading-days.ts";
import { checkInteger } from "../../../domain/checks.ts";
import { checkHorizon } from "../../services/checks.ts";
import { pageOfExchanges } from "../../services/exchange-edits.ts";
import { exchangeOf, findExchange } from "../../services/exchanges.ts";
import { builder } from "../builder.ts";
import { connectionOf, pageArguments } from "../common.ts";
import { addNode } from "../node.ts";
import { IndexType } from "../refs.ts";

export const WeekdayType = builder.enumType("Weekday", {
  description: "A day of the week.",
  values: Object.fromEntries(WEEKDAYS.map((name, position) => [name, { value: (position + 1) % 7 }])),
});

const SessionType = builder.objectRef<Session>("Session").implement({
  description: "The regular hours of one trading day.",
  fields: (t) => ({
    opensAt: t.field({ type: "DateTime", description: "The open.", resolve: ({ opensAt }) => new Date(opensAt) }),
    closesAt: t.field({ type: "DateTime", description: "The close.", resolve: ({ closesAt }) => new Date(closesAt) }),
  }),
});

export const ExchangeType = builder.objectRef<Exchange>("Exchange").implement({
  description: "Where and when a market trades.",
  fields: (t) => ({
    code: t.exposeString("code", { description: "Its market identifier code, such as XNYS." }),
    name: t.exposeString("name", { description: "A name for people." }),
    builtIn: t.boolean({ description: "False for one that a user added.", resolve: ({ builtIn }) => builtIn ?? false }),
    timeZone: t.exposeString("timeZone", { description: "An IANA name, such as America/New_York." }),
    open: t.string({
      description: "Today's usual open, HH:MM in local time. `session` has the hours of a given date.",
      resolve: ({ open }) => formatClock(open),
    }),
    close: t.string({
      description: "Today's usual close, HH:MM in local time.",
      resolve: ({ close }) => formatClock(close),
    }),
    weekend: t.field({
      type: [WeekdayType],
      description: "The days of the week without a session.",
      resolve: ({ weekend }) => weekend.toSorted((a, b) => (a || 7) - (b || 7)),
    }),
    hasHolidayRules: t.boolean({
      description: "Whether its holidays are known by rule, as those of the built-in exchanges are.",
      resolve: ({ holidayRule }) => holidayRule !== null,
    }),
    holidayRulesEnd: t.field({
      type: "Date",
      nullable: true,
      description: "After this date it has only its listed holidays. Null where its rules have no end, or it has none.",
      resolve: ({ holidayRule }) => (holidayRule === "TABLE" ? LAST_TABLED_DAY : null),
    }),
    listedHolidays: t.expose("holidays", { type: ["Date"], description: "The list set by `setExchangeHolidays`." }),
    holidays: t.field({
      type: ["Date"],
      description: "The days of a year, weekends aside, without a session: by rule, or listed.",
      args: { year: t.arg.int({ required: true, description: "Such as 2026." }) },
      resolve: (exchange, { year }) => holidaysIn(exchange, checkInteger("year", year, 1900, 9999)),
    }),
    tradingDays: t.field({
      type: ["Date"],
      description: "The trading days that follow a date, as forecasts count them.",
      args: {
        after: t.arg({ type: "Date", required: true, description: "The date to count from, which is left out." }),
        count: t.arg.int({ required: true, description: "How many days." }),
      },
      resolve: (exchange, { after, count }, context) =>
        nextTradingDays(after, checkHorizon(context, count, "count"), exchange),
    }),
    session: t.field({
      type: SessionType,
      nullable: true,
      description: "The hours that held on a date, daylight saving included. Null on a weekend or a holiday.",
      args: { date: t.arg({ type: "Date", required: true, description: "The local date." }) },
      resolve: (exchange, { date }) => (isTradingDay(exchange, date) ? sessionOf(exchange, date) : null),
    }),
  }),
});

export const codeArgument = builder.args((t) => ({
  code: t.string({ required: true, description: "The exchange's code, such as XNYS, in any letter case." }),
}));

addNode(ExchangeType, { key: ({ code }) => code, find: findExchange });

const ExchangeConnection = connectionOf(ExchangeType);

builder.queryFields((t) => ({
  exchange: t.field({
    type: ExchangeType,
    nullable: true,
    description: "An exchange, or null if there is none with this code.",
    args: codeArgument,
    resolve: (_root, { code }, context) => findExchange(context, code),
  }),
  exchanges: t.field({
    type: ExchangeConnection,
    description: "The built-in exchanges and those that users added, by code.",
    args: { ...pageArguments, search: t.arg.string({ description: "Part of a code or name, in any letter case." }) },
    resolve: (_root, args, context) => pageOfExchanges(context, args, args.search),
  }),
}));

builder.objectField(IndexType, "exchange", (t) =>
  t.field({
    type: ExchangeType,
    nullable: true,
    description: "The exchange that it was given, or that of its well-known symbol. Without one it trades on weekdays.",
    resolve: (index, _args, context) => exchangeOf(context, index),
  }),
);

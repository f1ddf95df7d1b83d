import { TRADING_SETTINGS, type Trade, type Trading } from "../../../domain/network/trading.ts";
import { mean, sum } from "../../../domain/numerics/statistics.ts";
import { builder } from "../builder.ts";
import { finiteOrNull, NoticeType } from "../common.ts";
import { argumentsOf } from "../model-spec.ts";

export const tradingArguments = argumentsOf(TRADING_SETTINGS);

export const TradingType = builder.objectRef<Trading>("Trading").implement({
  description:
    "The outcome of holding one unit of the index for each day with a signal. Columns have an entry for each trade.",
  fields: (t) => {
    const column = (name: keyof Trade, description: string) =>
      t.floatList({ description, resolve: ({ trades }) => trades.map((trade) => trade[name]) });
    const total = (name: keyof Trade, description: string) =>
      t.float({ description, resolve: ({ trades }) => sum(trades.map((trade) => trade[name])) });
    const average = (value: (trade: Trade) => number, description: string) =>
      t.float({ nullable: true, description, resolve: ({ trades }) => finiteOrNull(mean(trades.map(value))) });
    return {
      trades: t.int({ description: "How many days were traded.", resolve: ({ trades }) => trades.length }),
      skipped: t.exposeInt("skipped", { description: "Days with a signal that had no real price to enter at." }),
      profit: total("profit", "In money, after costs; negative for a loss."),
      costs: total("costs", "In money; positive."),
      meanReturn: average(
        ({ netReturn }) => netReturn,
        "Profit over the value at entry, a trade: 0.001 is 10 basis points, and a loss is negative. Null without trades.",
      ),
      winRate: average(
        ({ profit }) => Number(profit > 0),
        "The share of trades with a profit after costs, from 0 to 1. Null without trades.",
      ),
      dates: t.field({
        type: ["Date"],
        description: "The days traded.",
        resolve: ({ trades }) => trades.map(({ day }) => day),
      }),
      sides: t.intList({
        description: "1 for long, -1 for short.",
        resolve: ({ trades }) => trades.map(({ side }) => side),
      }),
      entryPrices: column("entryPrice", "In index points."),
      exitPrices: column("exitPrice", "In index points."),
      profits: column("profit", "In money, after costs; negative for a loss."),
      notices: t.expose("notices", { type: [NoticeType], description: "Reasons to take these figures with care." }),
    };
  },
});

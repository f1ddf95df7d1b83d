import { formatDay } from "../../domain/calendar/day.ts";
import { builtInExchange } from "../../domain/calendar/exchanges.ts";
import { Random } from "../../domain/numerics/random.ts";
import { weekdays } from "./data.ts";

/**
 * GARCH markets on the same weekdays, given in the order in which they close. `follows` lists
 * `[source, daysBack, weight]`: the part of a market's standardised shock that is an earlier one of another's.
 */
export function plantedMarkets(plans, { days = 500, seed = 1, from = "2016-01-04" } = {}) {
  const random = new Random(seed);
  const shocks = plans.map(() => new Float64Array(days));
  for (let t = 0; t < days; t++) {
    plans.forEach(({ follows = [] }, i) => {
      const own = Math.sqrt(1 - follows.reduce((total, [, , weight]) => total + weight ** 2, 0));
      shocks[i][t] = own * Math.sqrt(6 / 8) * random.student(8);
      for (const [source, back, weight] of follows) shocks[i][t] += weight * (shocks[source][t - back] ?? 0);
    });
  }
  return plans.map(({ exchange }, i) => {
    let variance = 1e-4;
    const returns = shocks[i].map((z) => {
      const shock = Math.sqrt(variance) * z;
      variance = 4e-6 + 0.08 * shock ** 2 + 0.88 * variance;
      return shock;
    });
    return { symbol: `M${i}`, exchange: builtInExchange(exchange), days: weekdays(days, from), returns };
  });
}

/** The market with a holiday on each of `dates`. */
export function withHolidays(market, dates) {
  const open = (_, t) => !dates.includes(formatDay(market.days[t]));
  return { ...market, days: market.days.filter(open), returns: market.returns.filter(open) };
}

export function returnsCsv({ days, returns }) {
  return `date,return\n${Array.from(days, (day, t) => `${formatDay(day)},${returns[t]}`).join("\n")}\n`;
}

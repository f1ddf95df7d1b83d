import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { formatDay, parseDay, weekdayOf } from "../../domain/calendar/day.ts";
import { standardNormal } from "../../domain/distributions/normal.ts";
import { Random } from "../../domain/numerics/random.ts";
import { csvColumns } from "./shared.ts";

export const SP500_FILE = fileURLToPath(
  new URL("../../node_modules/vega-datasets/data/sp500-2000.csv", import.meta.url),
);

/** The real S&P 500 from 2000-01-03 to 2020-04-17, with closes in cents as quoted. */
export function sp500() {
  const columns = csvColumns(readFileSync(SP500_FILE, "utf8"));
  return { ...columns, close: columns.close.map((price) => Math.round(100 * price) / 100) };
}

/** Returns of a GJR(1,1), by a plain loop. */
export function simulatedReturns(
  n,
  { seed = 1, omega = 2e-6, alpha = 0.08, beta = 0.9, gamma = 0, law = standardNormal } = {},
) {
  const shocks = new Float64Array(n);
  law.sample(new Random(seed), shocks);
  let variance = omega / (1 - alpha - beta - gamma / 2);
  return shocks.map((z) => {
    const e = Math.sqrt(variance) * z;
    variance = omega + (alpha + (e < 0 ? gamma : 0)) * e * e + beta * variance;
    return e;
  });
}

export function weekdays(n, from = "2010-01-04") {
  const days = [];
  for (let day = parseDay(from); days.length < n; day++) if (weekdayOf(day) % 6 !== 0) days.push(day);
  return Int32Array.from(days);
}

/** A `History` of these inputs on consecutive weekdays. */
export function historyWith(inputs, symbol = "TEST") {
  return { symbol, days: weekdays(Object.values(inputs)[0].length), inputs };
}

export function pricesFrom(returns, first = 100) {
  const prices = [first];
  for (const r of returns) prices.push(prices.at(-1) * Math.exp(r));
  return prices;
}

/** `date,close` on consecutive weekdays. */
export function priceCsv(prices, from?) {
  const days = weekdays(prices.length, from);
  return `date,close\n${Array.from(prices, (price, t) => `${formatDay(days[t])},${price}`).join("\n")}\n`;
}

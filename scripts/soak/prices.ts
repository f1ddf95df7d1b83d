import { type Day, formatDay, parseDay, weekdayOf } from "../../domain/calendar/day.ts";
import type { Caller } from "./work.ts";

const IMPORT = "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }";

/** Random prices in dollars on weekdays, for some symbols, as the user's own files have them. */
export class Prices {
  readonly symbols: readonly string[];
  readonly days: Day[] = [];
  /** By symbol, then by day. */
  readonly closes: number[][];
  readonly #caller: Caller;

  constructor(caller: Caller, symbols: readonly string[], days: number) {
    this.#caller = caller;
    this.symbols = symbols;
    this.closes = symbols.map(() => []);
    while (this.days.length < days) this.addDay();
  }

  /** `change` is a simple return, in place of a random one. */
  addDay(change?: number): void {
    let day = (this.days.at(-1) ?? parseDay("1990-01-01")) + 1;
    while (weekdayOf(day) % 6 === 0) day++;
    this.days.push(day);
    for (const closes of this.closes) {
      const factor = change === undefined ? Math.exp(0.01 * this.#caller.random.normal()) : 1 + change;
      closes.push(Number(((closes.at(-1) ?? 1_000) * factor).toFixed(2)));
    }
  }

  /** The request that imports the last `count` days of all the symbols in one file. */
  importOf(count = this.days.length): [string, Record<string, unknown>] {
    const first = this.days.length - count;
    const rows = this.days
      .slice(first)
      .map((day, i) => [formatDay(day), ...this.closes.map((each) => each[first + i])]);
    const csv = [["date", ...this.symbols], ...rows].join("\n");
    return [IMPORT, { input: { csv, kind: "PRICE", currency: "USD" } }];
  }
}

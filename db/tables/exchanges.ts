import { integer, json, pgTable, text } from "drizzle-orm/pg-core";
import type { Exchange } from "../../domain/calendar/exchanges.ts";

export type ExchangeDefinition = Pick<Exchange, "name" | "timeZone" | "open" | "close" | "weekend">;

/** Users' exchanges, and their holiday lists for the built-in ones. */
export const exchanges = pgTable("exchanges", {
  code: text().primaryKey(),
  /** Null for a built-in exchange. */
  definition: json().$type<ExchangeDefinition>(),
  /** Days, ascending. */
  holidays: integer().array().notNull().default([]),
});

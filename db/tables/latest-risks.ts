import { doublePrecision, integer, json, pgTable, text } from "drizzle-orm/pg-core";
import type { Notice } from "../../domain/errors.ts";
import { series } from "./series.ts";

/** Each series' default risk, kept so that lists can be sorted by it. The figures are null for one that has none. */
export const latestRisks = pgTable("latest_risks", {
  seriesId: integer()
    .primaryKey()
    .references(() => series.id, { onDelete: "cascade" }),
  /** Names all that the figures depend on. A row with another basis than today's is out of date, and is never read. */
  basis: text().notNull(),
  originDay: integer(),
  volatility: doublePrecision(),
  valueAtRisk: doublePrecision(),
  expectedShortfall: doublePrecision(),
  previousValueAtRisk: doublePrecision(),
  notices: json().$type<readonly Notice[]>().notNull().default([]),
});

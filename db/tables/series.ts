import { sql } from "drizzle-orm";
import { boolean, integer, json, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import type { Frequency } from "../../domain/calendar/frequency.ts";
import type { Notice } from "../../domain/errors.ts";
import type { RangeEstimator } from "../../domain/series/range-variance.ts";
import type { SeriesKind } from "../../domain/series/series.ts";
import { bytea, createdAt, instant } from "../columns.ts";

export const series = pgTable(
  "series",
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    symbol: text().notNull(),
    name: text(),
    exchange: text(),
    /** The symbol of the implied-volatility series that goes with this one. */
    impliedVolatility: text(),
    /** What its prices are in. For an exchange rate, the second currency of its pair. */
    currency: text(),
    /** Marks an exchange rate: EURUSD is dollars for one euro. */
    currencyPair: text(),
    simulated: boolean().notNull().default(false),
    /** The number of the current revision. */
    revision: integer().notNull(),
    createdAt: createdAt(),
    /** A deleted series stays, so that results still name it and a deleted sample is not loaded again. */
    deletedAt: instant(),
    /** Set for unnamed data, which no list shows and which go by themselves. */
    expiresAt: instant(),
    /** False where the data came without dates, and have made-up ones. */
    dated: boolean().notNull().default(true),
  },
  (table) => [uniqueIndex("series_symbol").on(table.symbol).where(sql`deleted_at is null`)],
);

/** The data of a series at one time. Never changed once written, but for being pruned. */
export const revisions = pgTable(
  "revisions",
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    seriesId: integer()
      .notNull()
      .references(() => series.id, { onDelete: "cascade" }),
    number: integer().notNull(),
    kind: text().$type<SeriesKind>().notNull(),
    /** Null in a revision of the first release, whose days have to be read for it. */
    frequency: text().$type<Frequency>(),
    /** Set where the realized variance was estimated from the daily range. */
    rangeEstimator: text().$type<RangeEstimator>(),
    /** SHA-256 of the whole block. */
    hash: text().notNull(),
    firstDay: integer().notNull(),
    lastDay: integer().notNull(),
    observations: integer().notNull(),
    notices: json().$type<readonly Notice[]>().notNull().default([]),
    /** The revisions that it builds on: one that is whole, then each that patches the one before. */
    bases: integer().array().notNull().default([]),
    /** A pruned revision is hidden, and its row lasts only while one that is left builds on it. */
    pruned: boolean().notNull().default(false),
    /**
     * The days and columns as one value, since reading 6,000 single rows from PGlite takes over 150 ms.
     * Where there are `bases`, a `Patch` on the last of them.
     */
    block: bytea().notNull(),
    createdAt: createdAt(),
  },
  (table) => [uniqueIndex("revisions_number").on(table.seriesId, table.number)],
);

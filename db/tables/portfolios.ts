import { sql } from "drizzle-orm";
import { integer, json, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import type { Notice } from "../../domain/errors.ts";
import type { Position } from "../../domain/portfolio/positions.ts";
import { createdAt, instant } from "../columns.ts";

/** What outlasts a change of name or of positions. Other tables refer to a portfolio by its id. */
export const portfolios = pgTable(
  "portfolios",
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    name: text().notNull(),
    /** The number of the current revision. */
    revision: integer().notNull(),
    createdAt: createdAt(),
    /** A deleted portfolio stays until it is pruned, so that work in hand can still read it. */
    deletedAt: instant(),
  },
  (table) => [uniqueIndex("portfolios_name").on(table.name).where(sql`deleted_at is null`)],
);

/** A portfolio as it was saved at one time. Never changed once written. */
export const portfolioRevisions = pgTable(
  "portfolio_revisions",
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    portfolioId: integer()
      .notNull()
      .references(() => portfolios.id, { onDelete: "cascade" }),
    number: integer().notNull(),
    /** The first day at whose close these positions were held. */
    effectiveFrom: integer().notNull(),
    currency: text().notNull(),
    /** WEEKDAYS, EVERY_DAY or an exchange's code. */
    calendar: text().notNull(),
    /** SHA-256 of the currency, the calendar and the positions. */
    hash: text().notNull(),
    positionCount: integer().notNull(),
    /** About the saving, such as how a file was read. */
    notices: json().$type<readonly Notice[]>().notNull().default([]),
    /** Those that the positions name, so that the holders of a series are found without reading them. */
    symbols: text().array().notNull(),
    positions: json().$type<readonly Position[]>().notNull(),
    createdAt: createdAt(),
  },
  (table) => [uniqueIndex("portfolio_revisions_number").on(table.portfolioId, table.number)],
);

import { sql } from "drizzle-orm";
import { doublePrecision, index, integer, json, pgTable, text, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import type { AlertKind } from "../../domain/limits/alerts.ts";
import type { LimitCheck } from "../../domain/limits/check.ts";
import type { LimitRule } from "../../domain/limits/rule.ts";
import { createdAt, instant } from "../columns.ts";
import { portfolios } from "./portfolios.ts";

/** A limit on a portfolio or a part of it, or else on a series alone, with its latest check. */
export const limits = pgTable(
  "limits",
  {
    id: uuid().primaryKey(),
    /** The order of creation, for paging. */
    position: integer().notNull().generatedByDefaultAsIdentity(),
    portfolioId: integer().references(() => portfolios.id, { onDelete: "cascade" }),
    /** Of a series alone. */
    symbol: text(),
    name: text().notNull(),
    rule: json().$type<LimitRule>().notNull(),
    /** Rises with each saving and each check. A check is stored only if none came since it began. */
    version: integer().notNull().default(0),
    lastCheck: json().$type<LimitCheck>(),
    /** A hash of all that `lastCheck` read, the date included. Null where it is to be made again in any case. */
    checkedInputs: text(),
    /** The last day that had a figure. */
    checkedThrough: integer(),
    checkedAt: instant(),
    createdAt: createdAt(),
  },
  (table) => [
    uniqueIndex("limits_of_portfolio").on(table.portfolioId, table.name),
    uniqueIndex("limits_of_series").on(table.symbol, table.name),
  ],
);

export const DELIVERY_STATUSES = ["PENDING", "DELIVERED", "FAILED"] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

/** An alert outlasts its limit and its portfolio, so it has their names as they were. */
export const alerts = pgTable(
  "alerts",
  {
    id: uuid().primaryKey(),
    /** The order in which they were committed. */
    position: integer().notNull().generatedByDefaultAsIdentity(),
    limitId: uuid().references(() => limits.id, { onDelete: "set null" }),
    limitName: text().notNull(),
    portfolioId: integer().references(() => portfolios.id, { onDelete: "set null" }),
    portfolioName: text(),
    symbol: text(),
    kind: text().$type<AlertKind>().notNull(),
    message: text().notNull(),
    day: integer(),
    figure: doublePrecision(),
    threshold: doublePrecision(),
    currency: text(),
    causes: text().array().notNull(),
    createdAt: createdAt(),
    endedAt: instant(),
    acknowledgedAt: instant(),
    acknowledgedBy: text(),
    note: text(),
    /** Null where the server had no webhook. */
    delivery: text().$type<DeliveryStatus>(),
    /** The entry in the queue that is to make the next try. */
    deliveryEntry: uuid(),
    deliveryAttempts: integer().notNull().default(0),
    deliveryError: text(),
    deliveryDueAt: instant(),
  },
  (table) => [
    index("alerts_by_position").on(table.position),
    index("alerts_by_limit").on(table.limitId),
    index("alerts_to_deliver").on(table.deliveryEntry).where(sql`delivery_entry is not null`),
  ],
);

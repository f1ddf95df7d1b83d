import { index, integer, json, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { bytea, createdAt, instant } from "../columns.ts";

/** What a job computed, with all that is needed to compute it again. Only `title` and `deletedAt` ever change. */
export const results = pgTable(
  "results",
  {
    id: uuid().primaryKey(),
    /** The order of creation, for paging. */
    position: integer().notNull().generatedByDefaultAsIdentity(),
    kind: text().notNull(),
    /** A hash of the kind, the request, the revisions and the engine version. */
    key: text().notNull().unique(),
    /** With every default filled in, the seed among them. */
    request: json().notNull(),
    revisionIds: integer().array().notNull(),
    engineVersion: text().notNull(),
    formatVersion: integer().notNull(),
    /** In format 2, only a `PartsHeader`: the rest is in `resultParts`. */
    payload: bytea().notNull(),
    createdAt: createdAt(),
    /** That of the job which made it. */
    input: json(),
    title: text(),
    /** A deleted result stays until it is pruned, so that what refers to it still reads it. */
    deletedAt: instant(),
  },
  (table) => [
    index("results_by_kind").on(table.kind, table.position),
    index("results_by_revision").using("gin", table.revisionIds),
  ],
);

/** The payload of a large result: see `queries/result-parts.ts`. */
export const resultParts = pgTable(
  "result_parts",
  {
    resultId: uuid()
      .notNull()
      .references(() => results.id, { onDelete: "cascade" }),
    number: integer().notNull(),
    content: bytea().notNull(),
  },
  (table) => [primaryKey({ columns: [table.resultId, table.number] })],
);

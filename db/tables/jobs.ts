import { sql } from "drizzle-orm";
import { doublePrecision, index, integer, json, pgTable, text, uuid } from "drizzle-orm/pg-core";
import type { Notice, StoredFailure } from "../../domain/errors.ts";
import type { Epoch } from "../../domain/forecasting/forecaster.ts";
import { createdAt, instant } from "../columns.ts";
import { results } from "./results.ts";

export const JOB_STATUSES = ["QUEUED", "RUNNING", "SUCCEEDED", "FAILED", "CANCELLED"] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

/** What users see of a job. Its entry in the queue has the same id. */
export const jobs = pgTable(
  "jobs",
  {
    id: uuid().primaryKey(),
    /** The order of creation, for paging. */
    position: integer().notNull().generatedByDefaultAsIdentity(),
    kind: text().notNull(),
    lane: text().notNull(),
    /** Who asked for it: the id of an API key, or "local". */
    owner: text().notNull(),
    /** The key of the result that it is to make. */
    key: text().notNull(),
    request: json().notNull(),
    /** What its mutation was given. Null where none was, or an earlier release stored the job. */
    input: json(),
    revisionIds: integer().array().notNull(),
    status: text().$type<JobStatus>().notNull(),
    progress: doublePrecision().notNull().default(0),
    /** Why a job that is not finished makes no progress. */
    waiting: json().$type<Notice>(),
    epochs: json().$type<readonly Epoch[]>().notNull().default([]),
    attempts: integer().notNull().default(0),
    error: json().$type<StoredFailure>(),
    resultId: uuid().references(() => results.id, { onDelete: "cascade" }),
    createdAt: createdAt(),
    finishedAt: instant(),
  },
  (table) => [
    index("jobs_by_position").on(table.position),
    index("jobs_by_result").on(table.resultId),
    index("jobs_unfinished").on(table.owner).where(sql`finished_at is null`),
  ],
);

import { bigint, index, integer, json, pgTable, text, uuid } from "drizzle-orm/pg-core";
import type { Failure } from "../../domain/errors.ts";
import type { Epoch } from "../../domain/forecasting/forecaster.ts";
import type { EngineDescription, Slot } from "../../domain/neural/runner.ts";
import { bytea, createdAt, instant } from "../columns.ts";

/** The gpu-runners, as they last announced themselves. */
export const runners = pgTable("runners", {
  id: uuid().primaryKey(),
  name: text().notNull(),
  engine: json().$type<EngineDescription>(),
  checkpoints: json().$type<readonly { readonly name: string }[]>().notNull(),
  createdAt: createdAt(),
  seenAt: instant().notNull().defaultNow(),
});

/** Work handed to the runners. A row lasts only while someone wants its outcome. Its queue entry has the same id. */
export const runnerTasks = pgTable(
  "runner_tasks",
  {
    id: uuid().primaryKey(),
    /** The order of creation. */
    position: bigint({ mode: "number" }).notNull().generatedByDefaultAsIdentity(),
    /** Null for a task that answers a request. */
    jobId: uuid(),
    /** Lets a later attempt at the job find the task again. */
    step: text().unique(),
    slot: text().$type<Slot>().notNull(),
    queue: text().notNull(),
    /** The installed checkpoints that a runner needs for it. */
    checkpoints: text().array().notNull(),
    name: text().notNull(),
    input: bytea().notNull(),
    /** Who took it last, and which try of the queue entry that is. Null once it was given back. */
    runnerId: uuid(),
    retryCount: integer(),
    /** The tries so far, less those that a runner gave up as it stopped. */
    tries: integer().notNull().default(0),
    /** How its worker last died. */
    crash: text(),
    epochs: json().$type<readonly Epoch[]>().notNull().default([]),
    /** The training state after the last of `epochs`. */
    resumeFrom: bytea(),
    output: bytea(),
    failure: json().$type<Failure>(),
    createdAt: createdAt(),
    finishedAt: instant(),
  },
  (table) => [index("runner_tasks_by_runner").on(table.runnerId)],
);

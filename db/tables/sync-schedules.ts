import { json, pgTable, text } from "drizzle-orm/pg-core";
import { createdAt } from "../columns.ts";

/** pg-boss's own schedules mirror these, since a backup leaves its tables out. */
export const syncSchedules = pgTable("sync_schedules", {
  id: text().primaryKey(),
  cron: text().notNull(),
  timeZone: text().notNull(),
  request: json().notNull(),
  createdAt: createdAt(),
});

import { asc, eq } from "drizzle-orm";
import type { Db } from "../store.ts";
import { syncSchedules } from "../tables/sync-schedules.ts";

export type ScheduleRow = typeof syncSchedules.$inferSelect;

export function allSchedules(db: Db): Promise<ScheduleRow[]> {
  return db.select().from(syncSchedules).orderBy(asc(syncSchedules.id));
}

/** One that is there already stays as it is. */
export async function insertSchedule(db: Db, row: typeof syncSchedules.$inferInsert): Promise<void> {
  await db.insert(syncSchedules).values(row).onConflictDoNothing();
}

export async function deleteSchedule(db: Db, id: string): Promise<void> {
  await db.delete(syncSchedules).where(eq(syncSchedules.id, id));
}

import { createHash } from "node:crypto";
import { allSchedules, deleteSchedule, insertSchedule } from "../../db/queries/sync-schedules.ts";
import { checkTimeZone } from "../../domain/calendar/time-zones.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import { type Context, createContext, LOCAL_CALLER, type Services } from "../context.ts";
import { type Page, type PageArguments, pageOf } from "./paging.ts";
import { planSync, type SyncInput, type SyncRequest, syncJob } from "./sync/job.ts";

// A table holds the schedules. pg-boss mirrors it, and enqueues each occurrence once however many APIs there are. The
// API that takes one submits an ordinary sync job.

const QUEUE = "scheduled-syncs";
const MAX_SCHEDULES = 100;
const FIVE_FIELDS = /^[\w*,/#-]{1,100}( [\w*,/#-]{1,100}){4}$/;

export interface SyncSchedule {
  readonly id: string;
  readonly cron: string;
  readonly timeZone: string;
  readonly request: SyncRequest;
}

export async function storedSchedules({ store }: Services): Promise<SyncSchedule[]> {
  return (await allSchedules(store.db)).map((row) => ({ ...row, request: row.request as SyncRequest }));
}

/** Asking again for a schedule that pg-boss has keeps its memory of the last run. */
function mirror({ store }: Services, { id, cron, timeZone }: SyncSchedule): Promise<void> {
  return store.boss.schedule(QUEUE, cron, { id }, { key: id, tz: timeZone, missed: "once" });
}

/** Null where the expression is not one, or never comes due. */
export function nextRunOf(
  { store }: Services,
  { cron, timeZone }: Pick<SyncSchedule, "cron" | "timeZone">,
): Date | null {
  try {
    return store.boss.previewSchedule(cron, { tz: timeZone, count: 1 })[0] ?? null;
  } catch {
    return null;
  }
}

/** The same sync at the same times is one schedule, however often it is asked for. */
export async function scheduleSync(
  context: Context,
  input: SyncInput,
  when: string,
  zone: string,
): Promise<SyncSchedule> {
  const cron = when.trim().replace(/\s+/g, " ");
  const timeZone = checkTimeZone(zone);
  if (!FIVE_FIELDS.test(cron) || !nextRunOf(context, { cron, timeZone })) {
    throw new DomainError(
      "BAD_CRON",
      `${JSON.stringify(when.slice(0, 60))} is not a cron expression that comes due. Give minute, hour, day, month ` +
        'and weekday, such as "0 18 * * 1-5".',
    );
  }
  const request = await planSync(context, input);
  const identity = JSON.stringify([request, cron, timeZone]);
  const id = createHash("sha256").update(identity).digest("hex").slice(0, 12);
  const others = (await storedSchedules(context)).filter((schedule) => schedule.id !== id);
  checkLimit("The number of schedules", others.length + 1, MAX_SCHEDULES);
  const schedule = { id, cron, timeZone, request };
  await insertSchedule(context.store.db, schedule);
  await mirror(context, schedule);
  return schedule;
}

export async function unscheduleSync(context: Context, id: string): Promise<SyncSchedule> {
  const schedule = (await storedSchedules(context)).find((each) => each.id === id);
  if (!schedule) {
    throw new DomainError("UNKNOWN_SCHEDULE", `There is no schedule ${JSON.stringify(id.slice(0, 40))}.`);
  }
  await deleteSchedule(context.store.db, id);
  await context.store.boss.unschedule(QUEUE, id);
  return schedule;
}

export async function pageOfSchedules(
  context: Context,
  page: PageArguments,
  symbol?: string | null,
): Promise<Page<SyncSchedule>> {
  const matches = ({ request }: SyncSchedule) =>
    symbol == null || [...request.symbols, request.storeAs].includes(symbol);
  return pageOf(context, page, (await storedSchedules(context)).filter(matches), ({ id }) => id);
}

/** Starts working on the scheduled syncs. */
export async function startScheduledSyncs(services: Services): Promise<void> {
  const { store, jobs, log } = services;
  await store.boss.createQueue(QUEUE, { retryLimit: 5, retryDelay: 30, retryBackoff: true, expireInSeconds: 60 });
  for (const schedule of await storedSchedules(services)) await mirror(services, schedule);
  await store.boss.work<{ id: string }>(QUEUE, async ([{ data }]) => {
    try {
      const schedule = (await storedSchedules(services)).find(({ id }) => id === data.id);
      if (schedule) await jobs.submit(createContext(services, LOCAL_CALLER), syncJob, schedule.request);
      else await store.boss.unschedule(QUEUE, data.id);
    } catch (err) {
      log.warn({ err }, "A scheduled sync could not be started");
      throw err;
    }
  });
}

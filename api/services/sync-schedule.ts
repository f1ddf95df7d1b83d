import { createHash } from "node:crypto";
import type { Schedule } from "pg-boss";
import { checkTimeZone } from "../../domain/calendar/time-zones.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import { type Context, createContext, type Services } from "../context.ts";
import { type Page, type PageArguments, readPage } from "./paging.ts";
import { planSync, type SyncInput, type SyncRequest, syncJob } from "./sync/job.ts";

// pg-boss keeps the schedules, and enqueues each occurrence once however many APIs there are. The API that takes it
// submits an ordinary sync job.

const QUEUE = "scheduled-syncs";
const MAX_SCHEDULES = 100;
const FIVE_FIELDS = /^[\w*,/#-]{1,100}( [\w*,/#-]{1,100}){4}$/;

interface Occurrence {
  readonly request: SyncRequest;
  readonly owner: string;
}

export interface SyncSchedule {
  readonly id: string;
  readonly cron: string;
  readonly timeZone: string;
  readonly request: SyncRequest;
}

function scheduleFrom({ key, cron, timezone, data }: Schedule): SyncSchedule {
  return { id: key, cron, timeZone: timezone, request: (data as Occurrence).request };
}

async function allSchedules({ store }: Services): Promise<SyncSchedule[]> {
  return (await store.boss.getSchedules(QUEUE)).map(scheduleFrom).sort((a, b) => (a.id < b.id ? -1 : 1));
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
  const others = (await allSchedules(context)).filter((schedule) => schedule.id !== id);
  checkLimit("The number of schedules", others.length + 1, MAX_SCHEDULES);
  const occurrence: Occurrence = { request, owner: context.caller.id };
  await context.store.boss.schedule(QUEUE, cron, occurrence, { key: id, tz: timeZone, missed: "once" });
  return { id, cron, timeZone, request };
}

export async function unscheduleSync(context: Context, id: string): Promise<SyncSchedule> {
  const schedule = (await allSchedules(context)).find((each) => each.id === id);
  if (!schedule) {
    throw new DomainError("UNKNOWN_SCHEDULE", `There is no schedule ${JSON.stringify(id.slice(0, 40))}.`, "NOT_FOUND");
  }
  await context.store.boss.unschedule(QUEUE, id);
  return schedule;
}

export function pageOfSchedules(context: Context, page: PageArguments): Promise<Page<SyncSchedule>> {
  const read = async (after = "", limit: number) =>
    (await allSchedules(context)).filter(({ id }) => id > after).slice(0, limit);
  return readPage(context, page, read, ({ id }) => id);
}

/** Starts working on the scheduled syncs. */
export async function startScheduledSyncs(services: Services): Promise<void> {
  const { store, jobs, log } = services;
  await store.boss.createQueue(QUEUE, { retryLimit: 5, retryDelay: 30, retryBackoff: true, expireInSeconds: 60 });
  await store.boss.work<Occurrence>(QUEUE, async ([{ data }]) => {
    try {
      await jobs.submit(createContext(services, { id: data.owner, scope: "write" }), syncJob, data.request);
    } catch (err) {
      log.warn({ err }, "A scheduled sync could not be started");
      throw err;
    }
  });
}

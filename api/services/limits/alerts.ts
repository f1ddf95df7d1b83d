import {
  type Alert,
  type AlertFilter,
  alertsAfter,
  alertsById,
  countAlerts,
  lastAlertPosition,
  listAlerts,
  markAcknowledged,
} from "../../../db/queries/alerts.ts";
import { checkLimit } from "../../../domain/checks.ts";
import { DomainError } from "../../../domain/errors.ts";
import { type Context, defineLoader, inKeyOrder, isUuid } from "../../context.ts";
import { type Page, type PageArguments, readNewestFirst } from "../paging.ts";
import { Alarm } from "../runners/alarm.ts";

export type { Alert };

export const ALERT_RAISED = "alert-raised";

/** A watcher looks again this often, in case a notification from another API was lost. */
const WATCH_POLL_MS = 2_000;
const BATCH = 100;
const MAX_ACKNOWLEDGED = 1_000;
const MAX_NOTE_LENGTH = 2_000;

export const findAlert = defineLoader(async ({ store }, ids: readonly string[]) =>
  inKeyOrder(ids, await alertsById(store.db, ids.filter(isUuid)), ({ id }) => id),
);

async function requireAlert(context: Context, id: string): Promise<Alert> {
  const alert = await findAlert(context, id);
  if (alert) return alert;
  throw new DomainError(
    "UNKNOWN_ALERT",
    `There is no alert ${JSON.stringify(id.slice(0, 40))}. \`alerts\` lists them.`,
  );
}

export function pageOfAlerts(context: Context, page: PageArguments, filter: AlertFilter): Promise<Page<Alert>> {
  const { db } = context.store;
  const read = (upTo: number | undefined, limit: number) => listAlerts(db, { ...filter, upTo, limit });
  return readNewestFirst(context, page, read, () => countAlerts(db, filter));
}

/** All or none. */
export async function acknowledgeAlerts(
  context: Context,
  ids: readonly string[],
  note: string | null,
): Promise<Alert[]> {
  const { store, keys, caller, loaders } = context;
  checkLimit("The number of alerts", ids.length, MAX_ACKNOWLEDGED);
  if (note !== null && (note.length > MAX_NOTE_LENGTH || /[^\P{Cc}\n]|\p{Cs}/u.test(note))) {
    throw new DomainError("BAD_NOTE", `A note is plain text of at most ${MAX_NOTE_LENGTH} characters.`);
  }
  const all = () => Promise.all(ids.map((id) => requireAlert(context, id)));
  await all();
  const acknowledgedBy = (await keys.list()).find(({ id }) => id === caller.id)?.name ?? caller.id;
  await markAcknowledged(store.db, ids, { acknowledgedBy, note });
  loaders.clear();
  return all();
}

export async function resendAlert(context: Context, id: string): Promise<Alert> {
  const { store, config, monitor, loaders } = context;
  await requireAlert(context, id);
  if (!config.webhook) {
    throw new DomainError("NO_WEBHOOK", "This server has no webhook. Its operator sets one with VOLGRAPH_WEBHOOK_URL.");
  }
  await store.db.transaction((tx) => monitor.deliveries.enqueue(tx, id));
  monitor.deliveries.wake();
  loaders.clear();
  return requireAlert(context, id);
}

/** Each new alert in order, after those that wait for an acknowledgement if `backlog`. It ends when the API stops. */
export async function watchAlerts(context: Context, filter: AlertFilter, backlog: boolean) {
  const { store, signal, monitor, loaders } = context;
  const start = await lastAlertPosition(store.db);
  return (async function* (): AsyncGenerator<Alert> {
    const alarm = new Alarm(store, ALERT_RAISED, "", [signal, monitor.stopping]);
    try {
      for (let after = backlog ? 0 : start; !signal.aborted && !monitor.stopping.aborted; ) {
        const isBehind = after < start;
        const wanted = isBehind ? { ...filter, acknowledged: false } : filter;
        // A database that is briefly away only delays the next look.
        const found = await alertsAfter(store.db, after, wanted, BATCH).catch(() => null);
        const alerts = found?.filter(({ position }) => !isBehind || position <= start) ?? [];
        for (const alert of alerts) {
          loaders.clear();
          yield alert;
        }
        if (alerts.length > 0) after = alerts[alerts.length - 1].position;
        else if (isBehind && found) after = start;
        else await alarm.sleep(WATCH_POLL_MS);
      }
    } finally {
      alarm.close();
    }
  })();
}

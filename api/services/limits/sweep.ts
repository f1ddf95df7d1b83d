import { randomUUID } from "node:crypto";
import { insertAlerts, listAlerts, type NewAlert, updateAlert } from "../../../db/queries/alerts.ts";
import { recentRequests } from "../../../db/queries/jobs.ts";
import { type Limit, type LimitFilter, listLimits, saveCheck, storeDate } from "../../../db/queries/limits.ts";
import { noRoomIn } from "../../../db/room.ts";
import { isConnectionLost } from "../../../db/store.ts";
import type { Day } from "../../../domain/calendar/day.ts";
import { DomainError, toFailure } from "../../../domain/errors.ts";
import { alertChanges, type Finding } from "../../../domain/limits/alerts.ts";
import type { LimitCheck } from "../../../domain/limits/check.ts";
import { describeRule } from "../../../domain/limits/rule.ts";
import { type Context, createContext } from "../../context.ts";
import { portfolioWithId } from "../portfolio/portfolios.ts";
import { type SyncRequest, syncJob } from "../sync/job.ts";
import { ALERT_RAISED } from "./alerts.ts";
import { failedCheck, measureLimit } from "./measure.ts";
import { inputsOf } from "./subject.ts";

// Any API may sweep at any time. A limit is read before its data, and its check is stored only if no other came in
// between: so each stored check has data at least as new as the one before, and alerts are raised once.

/** A sync stores one series at a time. Limits on them wait for its end, but no longer than this. */
const SYNC_PATIENCE_SECONDS = 600;
const CHECK_TIMEOUT_MS = 600_000;
/** A fault of the server's own is an alert only once so many tries in a row have met it. */
const TRIES = 3;

async function alertOf(context: Context, limit: Limit, { currency }: LimitCheck) {
  const { id: limitId, name: limitName, portfolioId, symbol, rule } = limit;
  const portfolioName =
    portfolioId === null ? null : ((await portfolioWithId(context, portfolioId))?.portfolio.name ?? null);
  const description = describeRule(rule, symbol);
  const names = [portfolioName, limitName === description ? limitName : `${limitName} (${description})`];
  return ({ message, holds, causes, ...finding }: Finding & { holds: boolean }): NewAlert => ({
    ...finding,
    id: randomUUID(),
    limitId,
    limitName,
    portfolioId,
    portfolioName,
    symbol: symbol ?? (rule.part && "symbol" in rule.part ? rule.part.symbol : null),
    message: `${names.filter(Boolean).join(", ")}: ${message}`,
    currency,
    causes: [...causes],
    endedAt: holds ? null : new Date(),
  });
}

/** Stores the check, its alerts and their deliveries, all or none. False where another check came first. */
async function record(context: Context, limit: Limit, check: LimitCheck, inputs: string | null): Promise<boolean> {
  const { store, config, monitor, log } = context;
  const rowOf = await alertOf(context, limit, check);
  const checkedThrough = check.readings.at(-1)?.day ?? limit.checkedThrough;
  const raised = await store.db.transaction(async (tx) => {
    if (!(await saveCheck(tx, limit, { lastCheck: check, checkedInputs: inputs, checkedThrough }))) return null;
    const changes = alertChanges(limit.rule.measure, check, await listAlerts(tx, { limitId: limit.id, ended: false }));
    for (const { id } of changes.ended) await updateAlert(tx, id, { endedAt: new Date() });
    for (const { alert, causes } of changes.narrowed) await updateAlert(tx, alert.id, { causes: [...causes] });
    const alerts = await insertAlerts(tx, changes.raised.map(rowOf));
    if (config.webhook) for (const { id } of alerts) await monitor.deliveries.enqueue(tx, id);
    return alerts;
  });
  if (!raised?.length) return raised !== null;
  for (const { id, kind, message } of raised) log.info({ alertId: id, kind }, message);
  store.publish(ALERT_RAISED, "");
  monitor.deliveries.wake();
  return true;
}

async function symbolsBeingSynced({ store }: Context): Promise<Set<string>> {
  const requests = (await recentRequests(store.db, syncJob.name, SYNC_PATIENCE_SECONDS)) as SyncRequest[];
  return new Set(requests.flatMap(({ symbols, storeAs }) => storeAs ?? symbols));
}

interface Sweep {
  readonly today: Day;
  /** Whether limits on series that are being synced are left for later. */
  readonly waitsForSyncs: boolean;
  /** Once one limit has found no function host, the others do not each wait for it. */
  outage?: DomainError;
}

/** Says whether the limit is now up to date. */
async function refresh(context: Context, limit: Limit, { today, waitsForSyncs, outage }: Sweep): Promise<boolean> {
  const { hash, symbols } = await inputsOf(context, limit, today);
  if (hash === limit.checkedInputs) return true;
  const syncing = waitsForSyncs ? await symbolsBeingSynced(context) : null;
  if (symbols.some((symbol) => syncing?.has(symbol))) return false;
  if (outage) throw outage;
  return record(context, limit, await measureLimit(context, limit, { today, asOf: null }), hash);
}

/** A context of its own holds one portfolio's data at a time, and no fault of an earlier try. */
function subContext(parent: Context) {
  const abort = new AbortController();
  const stop = () => abort.abort(parent.signal.reason);
  const late = new DomainError(
    "CHECK_TIMED_OUT",
    `It took over ${CHECK_TIMEOUT_MS / 60_000} minutes, and will be tried again.`,
  );
  const timer = setTimeout(() => abort.abort(late), CHECK_TIMEOUT_MS);
  parent.signal.addEventListener("abort", stop);
  return {
    context: createContext(parent, parent.caller, abort.signal),
    timer,
    close() {
      clearTimeout(timer);
      parent.signal.removeEventListener("abort", stop);
    },
  };
}

/** The limits of one portfolio, which share its data and its figures. */
async function refreshAll(parent: Context, limits: readonly Limit[], sweep: Sweep): Promise<boolean> {
  let sub = subContext(parent);
  async function persist(limit: Limit, tries = 1): Promise<boolean> {
    parent.signal.throwIfAborted();
    const { context, timer } = sub;
    timer.refresh();
    try {
      return await refresh(context, limit, sweep);
    } catch (caught) {
      if (parent.signal.aborted || isConnectionLost(caught) || noRoomIn(caught)) throw caught;
      sub.close();
      sub = subContext(parent);
      const error = context.signal.aborted ? context.signal.reason : caught;
      if (tries < TRIES && !context.signal.aborted && error !== sweep.outage) return persist(limit, tries + 1);
      parent.log.error({ err: error, limitId: limit.id }, "A limit could not be checked");
      if (error instanceof DomainError && error.reason === "NO_FUNCTION_HOST") sweep.outage = error;
      return record(sub.context, limit, failedCheck(toFailure(error)), null);
    }
  }
  try {
    let isDone = true;
    for (const limit of limits) isDone = (await persist(limit)) && isDone;
    return isDone;
  } finally {
    sub.close();
  }
}

/** Checks the limits whose data, positions or date have changed. False where some must be looked at again. */
export async function sweepLimits(context: Context, filter: LimitFilter, waitsForSyncs: boolean): Promise<boolean> {
  const limits = await listLimits(context.store.db, filter);
  if (limits.length === 0) return true;
  const sweep: Sweep = { today: await storeDate(context.store.db), waitsForSyncs };
  const ownerOf = ({ portfolioId, symbol }: Limit) => portfolioId ?? symbol;
  let isDone = true;
  for (const owner of new Set(limits.map(ownerOf))) {
    const own = limits.filter((limit) => ownerOf(limit) === owner);
    isDone = (await refreshAll(context, own, sweep)) && isDone;
  }
  return isDone;
}

import { mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { writeBackup } from "../../db/backup/write.ts";
import { tallyWaitingAlerts } from "../../db/queries/alerts.ts";
import { tallyUnfinishedJobs } from "../../db/queries/jobs.ts";
import { isReachable } from "../../db/store.ts";
import type { Context } from "../context.ts";
import { download, type Route } from "../http/route.ts";
import { metrics, registry } from "../metrics.ts";

async function readiness({ store, functions }: Context): Promise<Response> {
  const checks = { database: await isReachable(store.db), functions: await functions.isReady() };
  const shortage = checks.database ? await store.shortage() : null;
  const isReady = checks.database && checks.functions && !shortage;
  const body = shortage ? { ...checks, writable: false, cause: shortage.message } : checks;
  return Response.json(body, { status: isReady ? 200 : 503 });
}

async function scrape({ store }: Context): Promise<Response> {
  const tallies = await tallyUnfinishedJobs(store.db).catch(() => []);
  metrics.unfinishedJobs.reset();
  for (const { jobs, ...labels } of tallies) metrics.unfinishedJobs.set(labels, jobs);
  metrics.waitingAlerts.reset();
  for (const [state, count] of Object.entries(await tallyWaitingAlerts(store.db).catch(() => ({})))) {
    metrics.waitingAlerts.set({ state }, count as number);
  }
  return new Response(await registry.metrics(), { headers: { "content-type": registry.contentType } });
}

/** By way of a file, so that a slow client cannot hold the embedded database's one connection. */
async function backup({ store }: Context): Promise<Response> {
  const folder = await mkdtemp(join(tmpdir(), "volgraph-backup-"));
  try {
    const path = join(folder, "backup");
    await writeBackup(store.db, path);
    const body = Readable.toWeb((await open(path)).createReadStream()) as ReadableStream;
    return download(body, "application/gzip", "volgraph.backup.gz");
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export const operationsRoutes: Route[] = [
  { method: "GET", path: /^\/healthz$/, access: "public", handle: () => Response.json({ status: "ok" }) },
  { method: "GET", path: /^\/readyz$/, access: "public", handle: (_request, context) => readiness(context) },
  { method: "GET", path: /^\/metrics$/, access: "read", handle: (_request, context) => scrape(context) },
  { method: "GET", path: /^\/backup$/, access: "admin", handle: (_request, context) => backup(context) },
];

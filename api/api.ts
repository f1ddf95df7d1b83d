import type { Logger } from "pino";
import { openStore } from "../db/open.ts";
import { noRoomIn } from "../db/room.ts";
import { splitLargeResults } from "../db/split-results.ts";
import type { Store } from "../db/store.ts";
import { type Config, isLoopback } from "./config.ts";
import { createContext, LOCAL_CALLER, type Services } from "./context.ts";
import { createHandler } from "./http/handler.ts";
import type { Listener } from "./http/listen.ts";
import { collectProcessMetrics, metrics } from "./metrics.ts";
import { Cache, FACTOR_BYTES } from "./services/cache.ts";
import { type FunctionHosts, Functions } from "./services/functions.ts";
import { Jobs } from "./services/jobs/jobs.ts";
import { Keys } from "./services/keys.ts";
import { RiskSweeps } from "./services/latest-risks.ts";
import { Monitor } from "./services/limits/monitor.ts";
import { Runners } from "./services/runners/runners.ts";
import { loadSampleData } from "./services/sample.ts";
import { startScheduledSyncs } from "./services/sync-schedule.ts";
import { watchExpiry } from "./services/unnamed.ts";
import { STORE_PRUNED, watchRoom } from "./services/upkeep.ts";

export interface ApiOptions {
  readonly config: Config;
  readonly log: Logger;
  readonly listener: Listener;
  readonly functionHosts: FunctionHosts;
  readonly sample: boolean;
}

/** Takes no new work, gives what is under way `graceMs` to end, and puts unfinished jobs back in the queue. */
export type StopApi = (graceMs: number) => Promise<void>;

async function serveOn(store: Store, { config, log, listener, functionHosts, sample }: ApiOptions): Promise<StopApi> {
  const keys = await Keys.open(store, config.adminKey, isLoopback(config.host));
  // One that stays whole is still read, only more slowly.
  await splitLargeResults(store.db).catch((err: unknown) => log.warn({ err }, "A large result could not be split"));
  const jobs = await Jobs.open(store);
  const monitor = await Monitor.open(store);
  const runners = await Runners.open(store, log);
  const cache = new Cache();
  store.subscribe(STORE_PRUNED, () => cache.clear());
  const services: Services = {
    config,
    log,
    store,
    keys,
    jobs,
    monitor,
    runners,
    riskSweeps: new RiskSweeps(),
    cache,
    factors: new Cache(FACTOR_BYTES),
    functions: new Functions(functionHosts, log),
  };
  if (sample) await loadSampleData(createContext(services, LOCAL_CALLER));
  jobs.start(services);
  monitor.start(services);
  await startScheduledSyncs(services);
  const stopWatchingRoom = watchRoom(store, log);
  const stopExpiring = watchExpiry(store, log);
  collectProcessMetrics();
  listener.serve(createHandler(services));

  return async (graceMs) => {
    stopWatchingRoom();
    const answered = listener.drain(graceMs + 1_000);
    await Promise.all([stopExpiring(), services.riskSweeps.stop()]);
    await jobs.stop(graceMs);
    await monitor.stop();
    await runners.close();
    await answered;
    await store.close();
  };
}

/** Opens the store and serves on the listener. */
export async function startApi(options: ApiOptions): Promise<StopApi> {
  const store = await openStore(options.config, {
    onError: (err) => options.log.warn({ err }, "The database reported an error"),
    onFatal: (err) => options.log.fatal({ err }, "The database has stopped, and so does the API"),
    onStatement: () => metrics.statements.inc(),
  });
  try {
    return await serveOn(store, options);
  } catch (error) {
    await store.close();
    throw noRoomIn(error) ?? error;
  }
}

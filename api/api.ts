import type { Logger } from "pino";
import { openEmbedded } from "../db/embedded.ts";
import type { Config } from "./config.ts";
import { createContext, LOCAL_CALLER, type Services } from "./context.ts";
import { createHandler } from "./http/handler.ts";
import type { Listener } from "./http/listen.ts";
import { Cache } from "./services/cache.ts";
import { type FunctionHosts, Functions } from "./services/functions.ts";
import { Jobs } from "./services/jobs/jobs.ts";
import { Runners } from "./services/runners/runners.ts";
import { loadSampleData } from "./services/sample.ts";
import { startScheduledSyncs } from "./services/sync-schedule.ts";

export interface ApiOptions {
  readonly config: Config;
  readonly log: Logger;
  readonly listener: Listener;
  readonly functionHosts: FunctionHosts;
  readonly sample: boolean;
}

/** Opens the store and serves on the listener. Returns the function that stops it. */
export async function startApi({
  config,
  log,
  listener,
  functionHosts,
  sample,
}: ApiOptions): Promise<() => Promise<void>> {
  const store = await openEmbedded(config.dataDir, {
    onError: (err) => log.warn({ err }, "The database reported an error"),
  });
  const jobs = await Jobs.open(store);
  const runners = await Runners.open(store, log);
  const services: Services = {
    config,
    log,
    store,
    jobs,
    runners,
    cache: new Cache(),
    functions: new Functions(functionHosts, log),
  };
  if (sample) await loadSampleData(createContext(services, LOCAL_CALLER));
  jobs.start(services);
  await startScheduledSyncs(services);
  listener.serve(createHandler(services));

  return async () => {
    listener.server.close();
    await jobs.stop(2_000);
    await runners.close();
    listener.server.closeAllConnections();
    await store.close();
  };
}

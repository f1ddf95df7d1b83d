import { randomBytes } from "node:crypto";
import type { Logger } from "pino";
import { type Config, readConfig } from "../api/config.ts";
import { listen } from "../api/http/listen.ts";
import { createLog } from "../api/log.ts";
import type { FunctionHosts } from "../api/services/functions.ts";
import { DomainError } from "../domain/errors.ts";
import { startFunctions } from "./local-functions.ts";
import { startRunner } from "./local-runner.ts";
import type { Supervised } from "./supervisor.ts";

export interface ListenFlags {
  readonly port?: string;
  readonly host?: string;
}

export interface ServeFlags extends ListenFlags {
  readonly dataDir?: string;
  readonly sample: boolean;
  readonly runner: boolean;
}

/** Beyond the time for draining. A database that does not answer must not keep the process alive. */
const STOP_WITHIN_MS = 20_000;

const newSecret = () => randomBytes(24).toString("base64url");

export function configWith({ port, host, dataDir }: ListenFlags & { dataDir?: string }): Config {
  const { env } = process;
  return readConfig({
    ...env,
    VOLGRAPH_PORT: port ?? env.VOLGRAPH_PORT,
    VOLGRAPH_HOST: host ?? env.VOLGRAPH_HOST,
    VOLGRAPH_DATA_DIR: dataDir ?? env.VOLGRAPH_DATA_DIR,
  });
}

/** The listeners stay, since npm hands on a Ctrl-C that the terminal has already delivered. */
function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
}

function functionsSecret({ functionsSecret }: Config): string {
  if (functionsSecret) return functionsSecret;
  throw new DomainError("BAD_CONFIG", "Set VOLGRAPH_FUNCTIONS_SECRET, the same for the APIs and the function hosts.");
}

/** Those that the settings name, or else a child of this process. */
export async function functionHosts(config: Config, log: Logger): Promise<FunctionHosts & Supervised> {
  const { functionsUrls, overflowUrls, functionBudget: budget, workers } = config;
  if (functionsUrls.length > 0)
    return { secret: functionsSecret(config), urls: () => functionsUrls, budget, overflowUrls, stop: async () => {} };
  const secret = overflowUrls.length > 0 ? functionsSecret(config) : newSecret();
  const { url, stop } = await startFunctions({ secret, workers, hostname: "127.0.0.1", port: 0 }, log);
  return { secret, urls: () => [url()], budget, overflowUrls, stop };
}

export async function serve(flags: ServeFlags): Promise<void> {
  const given = configWith(flags);
  const config = { ...given, runnerSecret: given.runnerSecret ?? newSecret() };
  const log = createLog(config.logLevel);
  const listener = await listen(config.host, config.port);
  const [functions, { startApi }, { FIRST_QUERY }] = await Promise.all([
    functionHosts(config, log),
    import("../api/api.ts"),
    import("../api/http/graphql.ts"),
  ]);
  const stopApi = await startApi({ config, log, listener, functionHosts: functions, sample: flags.sample });
  const runner = flags.runner
    ? startRunner({ apiUrl: listener.url, secret: config.runnerSecret, dataDir: config.dataDir }, log)
    : null;

  const stopped = stopSignal();
  console.log(`volgraph is ready at ${listener.url}/graphql\nDashboard: ${listener.url}/\nTry: ${FIRST_QUERY}`);
  // Someone who presses Ctrl-C wants the prompt back; jobs resume at the next start.
  const graceMs = (await stopped) === "SIGINT" ? 500 : 1000 * config.drainSeconds;
  setTimeout(() => {
    log.error("The API did not stop in time, and exits as it is. Its jobs will start again.");
    process.exit(1);
  }, graceMs + STOP_WITHIN_MS);
  await runner?.stop();
  await stopApi(graceMs);
  await functions.stop();
  process.exit(0);
}

/** A function host on its own, for APIs that name it in FUNCTIONS_URL. */
export async function serveFunctions(flags: ListenFlags): Promise<void> {
  const config = configWith({ port: "4100", ...flags });
  const settings = { secret: functionsSecret(config), workers: config.workers, hostname: config.host };
  // Settles the port, so that a clash is explained and a restarted Deno comes back on the same one.
  const probe = await listen(config.host, config.port);
  await probe.drain(0);
  const functions = await startFunctions({ ...settings, port: probe.port }, createLog(config.logLevel));
  const stopped = stopSignal();
  console.log(`The functions are ready at ${probe.url}`);
  await stopped;
  await functions.stop();
  process.exit(0);
}

import { randomBytes } from "node:crypto";
import { pino } from "pino";
import { readConfig } from "../api/config.ts";
import { listen } from "../api/http/listen.ts";
import { startFunctions } from "./local-functions.ts";
import { startRunner } from "./local-runner.ts";

export interface ServeFlags {
  readonly port?: string;
  readonly host?: string;
  readonly dataDir?: string;
  readonly sample: boolean;
  readonly runner: boolean;
}

const newSecret = () => randomBytes(24).toString("base64url");

export async function serve(flags: ServeFlags): Promise<void> {
  const { env } = process;
  const given = readConfig({
    ...env,
    VOLGRAPH_PORT: flags.port ?? env.VOLGRAPH_PORT,
    VOLGRAPH_HOST: flags.host ?? env.VOLGRAPH_HOST,
    VOLGRAPH_DATA_DIR: flags.dataDir ?? env.VOLGRAPH_DATA_DIR,
  });
  const config = { ...given, runnerSecret: given.runnerSecret ?? newSecret() };
  const log = pino({ level: config.logLevel }, pino.destination(2));
  const listener = await listen(config.host, config.port);

  const secret = newSecret();
  const functions = startFunctions({ secret, workers: config.workers, hostname: "127.0.0.1", port: 0 }, log);
  const [{ startApi }, { FIRST_QUERY }] = await Promise.all([
    import("../api/api.ts"),
    import("../api/http/graphql.ts"),
    functions.ready,
  ]);
  const stopApi = await startApi({
    config,
    log,
    listener,
    functionHosts: { secret, urls: () => [functions.url()] },
    sample: flags.sample,
  });
  const runner = flags.runner
    ? startRunner({ apiUrl: listener.url, secret: config.runnerSecret, dataDir: config.dataDir }, log)
    : null;

  console.log(`volgraph is ready at ${listener.url}/graphql\nTry: ${FIRST_QUERY}`);
  await new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  await runner?.stop();
  await stopApi();
  await functions.stop();
  process.exit(0);
}

import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import { hostname } from "node:os";
import type { Logger } from "pino";
import { checkpointDirOf } from "./options.ts";
import { type Supervised, supervise } from "./supervisor.ts";

export interface LocalRunnerSettings {
  readonly apiUrl: string;
  readonly secret: string;
  readonly dataDir: string;
}

/** Starts a gpu-runner as a child. It keeps its id when restarted, so the tasks that it held resume at once. */
export function startRunner({ apiUrl, secret, dataDir }: LocalRunnerSettings, log: Logger): Supervised {
  const main = createRequire(import.meta.url).resolve("#package/dist/gpu-runner/main.js");
  const checkpointDir = checkpointDirOf({ dataDir, checkpointDir: process.env.VOLGRAPH_CHECKPOINT_DIR });
  const settings = JSON.stringify({ id: randomUUID(), name: hostname(), apiUrl, checkpointDir, logLevel: log.level });
  const launch = () =>
    spawn(process.execPath, [main, settings], {
      stdio: ["pipe", "ignore", "inherit"],
      env: { ...process.env, VOLGRAPH_RUNNER_SECRET: secret },
    });
  return supervise("runner", launch, log);
}

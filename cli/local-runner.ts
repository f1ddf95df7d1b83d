import type { Logger } from "pino";
import type { Supervised } from "./supervisor.ts";

export interface LocalRunnerSettings {
  readonly apiUrl: string;
  readonly secret: string;
  readonly dataDir: string;
}

/** Starts a gpu-runner as a child. */
export function startRunner(_settings: LocalRunnerSettings, _log: Logger): Supervised {
  return { stop: async () => {} };
}

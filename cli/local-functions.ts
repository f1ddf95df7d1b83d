import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { Logger } from "pino";
import { type Supervised, supervise } from "./supervisor.ts";

const require = createRequire(import.meta.url);

export interface FunctionsSettings {
  readonly secret: string;
  readonly workers: number;
  readonly hostname: string;
  /** 0 takes any free port. */
  readonly port: number;
}

/** The real binary: killing npm's wrapper script would leave Deno running. */
export function denoBinary(): string {
  return require("deno/install_api.cjs").runInstall();
}

/** Starts the Deno functions as a child that may listen on its address and read its own code, and nothing else. */
export function startFunctions(
  settings: FunctionsSettings,
  log: Logger,
): Supervised & { url(): string; ready: Promise<void> } {
  const main = require.resolve("#package/dist/functions/main.js");
  const host = settings.hostname.includes(":") ? `[${settings.hostname}]` : settings.hostname;
  const flags = [
    "--no-config",
    "--no-prompt",
    "--no-remote",
    "--no-npm",
    "--ignore-env",
    `--allow-net=${host}`,
    "--allow-read=.",
  ];
  let port = settings.port;
  let onReady = () => {};
  const ready = new Promise<void>((resolve) => {
    onReady = resolve;
  });
  const launch = () => {
    const child = spawn(denoBinary(), ["run", ...flags, main], {
      cwd: dirname(main),
      stdio: ["pipe", "pipe", "inherit"],
      env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1" },
    });
    child.stdin.write(`${JSON.stringify(settings)}\n`);
    child.stdout.once("data", (line: Buffer) => {
      port = Number.parseInt(line.toString(), 10);
      onReady();
    });
    return child;
  };
  return { ...supervise("functions", launch, log), url: () => `http://${host}:${port}/`, ready };
}

import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { Logger } from "pino";
import { DomainError } from "../domain/errors.ts";
import { cannotWrite } from "./files.ts";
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
export async function startFunctions(
  settings: FunctionsSettings,
  log: Logger,
): Promise<Supervised & { url(): string }> {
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
  const starts = new EventEmitter();
  const launch = () => {
    const child = spawn(denoBinary(), ["run", ...flags, main], {
      cwd: dirname(main),
      stdio: ["pipe", "pipe", "inherit"],
      env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1" },
    });
    child.stdin.write(`${JSON.stringify(settings)}\n`);
    child.stdout.once("data", (line: Buffer) => {
      port = Number.parseInt(line.toString(), 10);
      starts.emit("tried", true);
    });
    child.once("close", () => starts.emit("tried", false));
    return child;
  };
  const supervised = supervise("functions", launch, log);
  const [listening] = await once(starts, "tried");
  if (listening) return { ...supervised, url: () => `http://${host}:${port}/` };
  await supervised.stop();
  throw new DomainError("DENO_FAILED", "Deno did not start. Reinstall volgraph, or set FUNCTIONS_URL.");
}

/** Writes the bundle for a serverless host. */
export async function exportFunctions(file: string): Promise<void> {
  const bundle = await readFile(require.resolve("#package/dist/functions/serverless.js"));
  await mkdir(dirname(file), { recursive: true })
    .then(() => writeFile(file, bundle))
    .catch(cannotWrite(file));
  console.log(`Wrote ${file}. Deploy it again with each new release of volgraph.`);
}

// Real volgraph processes on loopback, for tests, benchmarks and studies.
import { type ChildProcess, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Client } from "../cli/client.ts";

export const ROOT = dirname(createRequire(import.meta.url).resolve("#package/package.json"));

type Environment = Record<string, string | undefined>;

export interface Ended {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Running {
  readonly child: ChildProcess;
  readonly ended: Promise<Ended>;
  /** Both streams so far. */
  output(): string;
  /** The first match in the output. Rejects if the process ends without one. */
  waitFor(pattern: RegExp): Promise<RegExpExecArray>;
  stop(signal?: NodeJS.Signals): Promise<Ended>;
}

export function temporaryDirectory(): string {
  return mkdtempSync(join(tmpdir(), "volgraph-"));
}

export function launch(
  command: string,
  args: readonly string[],
  options: { env?: Environment; cwd?: string; input?: string | Uint8Array } = {},
): Running {
  // Nothing here may reach a real provider, nor a database or a webhook that the developer has configured.
  const safe = {
    ORT_DISABLE_TELEMETRY: "1",
    VOLGRAPH_PROVIDERS: "none",
    DATABASE_URL: "",
    FUNCTIONS_URL: "",
    FUNCTIONS_OVERFLOW_URL: "",
    VOLGRAPH_WEBHOOK_URL: "",
    VOLGRAPH_WEBHOOK_SECRET: "",
  };
  // One server stands in for many, to clients that share no key.
  const roomy = { VOLGRAPH_MAX_REQUESTS_PER_MINUTE: "1000000" };
  const env = { ...process.env, ...safe, ...roomy, ...options.env };
  const child = spawn(command, args, { cwd: options.cwd, env });
  child.stdin.on("error", () => {}).end(options.input);
  const text = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (chunk: string) => {
      text[stream] += chunk;
      child.emit("output");
    });
  }
  const kill = () => child.kill("SIGKILL");
  process.setMaxListeners(0).once("exit", kill);
  const ended = once(child, "close").then(([code]): Ended => {
    process.off("exit", kill);
    return { code, ...text };
  });
  const output = () => text.stdout + text.stderr;
  return {
    child,
    ended,
    output,
    async waitFor(pattern) {
      for (
        let over = false;
        ;
        over = await Promise.race([once(child, "output").then(() => false), ended.then(() => true)])
      ) {
        const match = pattern.exec(output());
        if (match) return match;
        if (over) throw new Error(`The process ended without printing ${pattern}:\n${output()}`);
      }
    },
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return ended;
    },
  };
}

/** The commands that may open the embedded database. */
const WITH_DATABASE = ["serve", "restore", "doctor"];

/** Starts the built `volgraph` command. */
export function volgraph(
  args: readonly string[],
  options?: Parameters<typeof launch>[2] & { isBrief?: boolean },
): Running {
  const isBrief = options?.isBrief ?? (process.env.VITEST && WITH_DATABASE.includes(args[0]));
  const flags = isBrief ? ["--require", join(ROOT, "scripts/brief.cjs")] : [];
  // Where this is set, each Node process starts by parsing every root certificate, which loopback has no use for.
  const env = { NODE_EXTRA_CA_CERTS: undefined, ...options?.env };
  return launch(process.execPath, [...flags, join(ROOT, "dist/cli/main.js"), ...args], { ...options, env });
}

/** A copy of an empty, migrated data directory, since making one costs ten seconds. */
export async function emptyDataDirectory(): Promise<string> {
  const migrations = join(ROOT, "db/migrations");
  const hash = createHash("sha256").update(readFileSync(join(ROOT, "package-lock.json")));
  for (const file of readdirSync(migrations))
    if (file.endsWith(".sql")) hash.update(readFileSync(join(migrations, file)));
  hash.update(readFileSync(join(ROOT, "db/migrate.ts")));
  const template = join(ROOT, "node_modules/.cache/volgraph", hash.digest("hex").slice(0, 16));
  if (!existsSync(template)) {
    mkdirSync(dirname(template), { recursive: true });
    const draft = mkdtempSync(`${template}-`);
    await (await startServer({ dataDir: draft, args: ["--no-sample", "--no-runner"] })).stop();
    if (existsSync(template)) rmSync(draft, { recursive: true });
    else renameSync(draft, template);
  }
  const dataDir = temporaryDirectory();
  cpSync(template, dataDir, { recursive: true });
  return dataDir;
}

export interface Server extends Running {
  readonly url: string;
  readonly dataDir: string;
  readonly client: Client;
  /** Stops the server and removes its data. */
  dispose(): Promise<void>;
}

/** `volgraph serve` on a free port, with a new data directory unless one is given. */
export async function startServer(
  options: { args?: readonly string[]; env?: Environment; dataDir?: string } = {},
): Promise<Server> {
  const dataDir = options.dataDir ?? (await emptyDataDirectory());
  const running = volgraph(["serve", "--port", "0", "--data-dir", dataDir, ...(options.args ?? [])], options);
  const [, url] = await running.waitFor(/ready at (\S+)\/graphql/);
  return {
    ...running,
    url,
    dataDir,
    client: new Client({ api: url }),
    async dispose() {
      await running.stop();
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}

// A serverless host on loopback, after Supabase's description of its own, for tests and benchmarks.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { denoBinary } from "../cli/local-functions.ts";
import { ROOT, temporaryDirectory } from "./processes.ts";

const SECRET = "a-secret-of-the-gateway";
/** The function sees the second part alone. */
const [GATEWAY_PATH, FUNCTION_PATH] = ["/functions/v1", "/volgraph/"];
const LIMITS = { cpuMs: 2_000, memoryBytes: 256e6, bodyBytes: 20e6 };

/** Takes away what such a runtime may lack, and chooses the port, as a host does. */
const RUNTIME = `
delete globalThis.Worker;
delete globalThis.process;
delete Deno.exit;
const { serve } = Deno;
const onListen = ({ port }) => console.log(port);
Object.defineProperty(Deno, "serve", { value: (handler) => serve({ hostname: "127.0.0.1", port: 0, onListen }, handler) });
`;

export interface GatewayCall {
  readonly name: string;
  readonly headers: http.IncomingHttpHeaders;
  readonly at: number;
  body?: Buffer;
  status?: number;
  /** What its isolate used while it ran, and the most memory that it had. */
  cpuMs?: number;
  memoryBytes?: number;
}

interface Answer {
  readonly status: number;
  readonly headers?: http.OutgoingHttpHeaders;
  readonly body?: Uint8Array | string;
}

type Conduct = typeof LIMITS & {
  /** May answer a call in the function's place. */
  interfere?(call: GatewayCall): Answer | undefined;
};

/** The CPU time of a process's main thread, and its memory. Only Linux tells them, so elsewhere they have no limits. */
function usageOf({ pid }: ChildProcess) {
  try {
    const cpuMs = Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, "utf8"), 10) / 1e6;
    return {
      cpuMs,
      bytes: 1024 * Number(/RssAnon:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0),
    };
  } catch {
    return { cpuMs: 0, bytes: 0 };
  }
}

/** The bundle alone in a folder, with no `Worker` and no right to files or subprocesses. */
class Isolate {
  readonly child: ChildProcess;
  readonly #port: Promise<number>;
  readonly #limits: () => typeof LIMITS;
  #bootMs = Infinity;
  #peakBytes = 0;
  #calls = 0;
  isRetired = false;

  constructor(folder: string, secret: string, limits: () => typeof LIMITS) {
    const flags = ["--no-config", "--no-prompt", "--no-remote", "--no-npm", "--allow-env", "--allow-net=127.0.0.1"];
    const child = spawn(denoBinary(), ["run", ...flags, "boot.js"], {
      cwd: folder,
      env: { VOLGRAPH_FUNCTIONS_SECRET: secret, DENO_DIR: folder, DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1" },
      stdio: ["ignore", "pipe", "pipe"],
    });
    if (secret) child.stderr.pipe(process.stderr, { end: false });
    this.child = child;
    this.#limits = limits;
    const watch = setInterval(() => this.#watch(), 20);
    const ended = once(child, "exit").then(() => {
      clearInterval(watch);
      this.isRetired = true;
      throw new Error("The bundle did not start.");
    });
    this.#port = Promise.race([once(child.stdout, "data"), ended]).then(([line]) => {
      this.#bootMs = usageOf(child).cpuMs;
      return Number.parseInt(line, 10);
    });
  }

  get #cpuMs(): number {
    return Math.max(usageOf(this.child).cpuMs - this.#bootMs, 0);
  }

  /** It takes no more calls once it has used half of its CPU time. */
  get isOpen(): boolean {
    this.isRetired ||= this.child.killed || this.#cpuMs > this.#limits().cpuMs / 2;
    return !this.isRetired;
  }

  #watch(): void {
    const { cpuMs, memoryBytes } = this.#limits();
    this.#peakBytes = Math.max(this.#peakBytes, usageOf(this.child).bytes);
    const isOver = this.#cpuMs > cpuMs || this.#peakBytes > memoryBytes;
    if (isOver || (this.isRetired && this.#calls === 0)) this.child.kill("SIGKILL");
  }

  async run({ method, url = "" }: http.IncomingMessage, call: GatewayCall): Promise<Answer> {
    const { expect: _, ...headers } = call.headers;
    this.#calls++;
    const port = await this.#port;
    const before = this.#cpuMs;
    try {
      const options = { host: "127.0.0.1", port, path: url.slice(GATEWAY_PATH.length), method, headers, agent: false };
      const sent = http.request(options).on("error", () => {});
      const [answer]: http.IncomingMessage[] = await once(sent.end(call.body), "response");
      const body = await buffer(answer);
      call.cpuMs = this.#cpuMs - before;
      return { status: answer.statusCode ?? 500, headers: answer.headers, body };
    } catch {
      return { status: this.child.killed ? 546 : 502 };
    } finally {
      call.memoryBytes = this.#peakBytes;
      this.#calls--;
    }
  }
}

/** An isolate starts cold, serves calls side by side, and is killed with 546 at its limit of CPU time or memory. */
export async function startGateway({ secret = SECRET } = {}) {
  const folder = temporaryDirectory();
  copyFileSync(join(ROOT, "dist/functions/serverless.js"), join(folder, "index.js"));
  writeFileSync(join(folder, "runtime.js"), RUNTIME);
  writeFileSync(join(folder, "boot.js"), 'import "./runtime.js"; import "./index.js";');
  const isolates: Isolate[] = [];
  const calls: GatewayCall[] = [];
  let conduct: Conduct = LIMITS;

  async function answer(
    request: http.IncomingMessage,
    response: http.ServerResponse,
    call: GatewayCall,
  ): Promise<Answer> {
    if (!request.url?.startsWith(GATEWAY_PATH + FUNCTION_PATH)) return { status: 404 };
    if (request.method === "HEAD") return { status: 405 };
    if (Number(request.headers["content-length"]) > conduct.bodyBytes) {
      // It hangs up on a body that is still coming.
      response.once("finish", () => request.socket.destroy());
      return { status: 413 };
    }
    if (request.headers.expect) response.writeContinue();
    call.body = await buffer(request);
    const instead = conduct.interfere?.(call);
    if (instead) return instead;
    if (!isolates.at(-1)?.isOpen) isolates.push(new Isolate(folder, secret, () => conduct));
    return isolates[isolates.length - 1].run(request, call);
  }

  async function serve(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    const call: GatewayCall = { name: request.url?.split("/").at(-1) ?? "", headers: request.headers, at: Date.now() };
    calls.push(call);
    const { status, headers, body } = await answer(request, response, call).catch((): Answer => ({ status: 503 }));
    call.status = status;
    response.writeHead(status, { ...headers, connection: "close" }).end(body);
  }

  const server = http.createServer(serve).on("checkContinue", serve);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${GATEWAY_PATH}${FUNCTION_PATH}`;
  const killAll = () => {
    for (const { child } of isolates) child.kill("SIGKILL");
  };
  process.once("exit", killAll);
  return {
    url,
    secret,
    env: { FUNCTIONS_URL: url, VOLGRAPH_FUNCTIONS_SECRET: SECRET },
    calls,
    coldStarts: () => isolates.length,
    /** Forgets the calls so far, and behaves in this way until the next time. */
    reset(changes: Partial<Conduct> = {}): void {
      conduct = { ...LIMITS, ...changes };
      calls.length = 0;
    },
    /** The next call starts cold. */
    retire(): void {
      for (const isolate of isolates) isolate.isRetired = true;
    },
    stop(): void {
      killAll();
      process.off("exit", killAll);
      server.close().closeAllConnections();
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}

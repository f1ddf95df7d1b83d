import http from "node:http";
import https from "node:https";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import type { Logger } from "pino";
import { decode, encode } from "../../domain/codec.ts";
import { DomainError } from "../../domain/errors.ts";
import type { Party } from "../../domain/fair-queue.ts";
import {
  type FunctionInput,
  type FunctionName,
  type FunctionOutput,
  formatParty,
  PARTY_HEADER,
  PRIORITY_HEADER,
  type Priority,
  type Reply,
} from "../../functions/protocol.ts";
import { metrics } from "../metrics.ts";

export interface FunctionHosts {
  /** Asked at each call, since a host that was restarted has a new port. */
  urls(): readonly string[];
  readonly secret: string;
}

export interface CallOptions {
  readonly priority?: Priority;
  readonly signal?: AbortSignal;
}

/** The request or the job that calls are made for. */
interface Principal {
  readonly party: Party;
  readonly signal: AbortSignal;
  /** How many of its calls one host can run at once. */
  readonly workers: number;
}

/** How long a call waits for a host to come back. */
const PATIENCE_MS = 15_000;
/** How often a call may be cut off before it is taken to be the cause. */
const MAX_CUT_OFFS = 3;
const NEVER_ARRIVED = new Set(["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "EHOSTUNREACH"]);

/** Calls the Deno functions, each time on the host with the least in flight. */
export class Functions {
  readonly #hosts: FunctionHosts;
  readonly #log: Logger;
  #inFlight = new Map<string, number>();
  #failedAt = new Map<string, number>();
  #principal?: Principal;
  #line?: LimitFunction;

  constructor(hosts: FunctionHosts, log: Logger) {
    this.#hosts = hosts;
    this.#log = log;
  }

  /** The same functions for one request or job, whose calls take turns with others' and are dropped when it ends early. */
  for(principal: Principal): Functions {
    const own = new Functions(this.#hosts, this.#log);
    own.#inFlight = this.#inFlight;
    own.#failedAt = this.#failedAt;
    own.#principal = principal;
    return own;
  }

  get hostCount(): number {
    return this.#hosts.urls().length;
  }

  async call<Name extends FunctionName>(
    name: Name,
    input: FunctionInput<Name>,
    options: CallOptions = {},
  ): Promise<FunctionOutput<Name>> {
    const stopTimer = metrics.functionCalls.startTimer({ function: name });
    const signal = options.signal ?? this.#principal?.signal;
    // Calls beyond those that could start wait here, where they hold neither a connection nor a copy of their input.
    this.#line ??= pLimit(this.#principal ? (this.#principal.workers + 1) * Math.max(this.hostCount, 1) : Infinity);
    const bytes = await this.#line(() => {
      signal?.throwIfAborted();
      return this.#deliver(name, encode(input), { ...options, signal });
    });
    const reply = decode<Reply<FunctionOutput<Name>>>(bytes);
    stopTimer();
    if ("output" in reply) return reply.output;
    if (reply.stack) this.#log.error({ function: name, stack: reply.stack }, "A function failed");
    throw DomainError.from(reply.failure);
  }

  async isReady(): Promise<boolean> {
    const checks = this.#hosts
      .urls()
      .map((url) => fetch(new URL("healthz", url), { method: "HEAD", signal: AbortSignal.timeout(2_000) }));
    return (await Promise.allSettled(checks)).some((check) => check.status === "fulfilled" && check.value.ok);
  }

  async #deliver(name: string, body: Uint8Array, options: CallOptions): Promise<Uint8Array> {
    for (let cutOffs = 0, waited = 0, pause = 20; ; waited += pause, pause = Math.min(2 * pause, 500)) {
      const url = this.#choose();
      this.#inFlight.set(url, (this.#inFlight.get(url) ?? 0) + 1);
      try {
        return await this.#post(new URL(name, url), body, options);
      } catch (error) {
        if (error instanceof DomainError || options.signal?.aborted) throw error;
        this.#failedAt.set(url, Date.now());
        if (!NEVER_ARRIVED.has((error as NodeJS.ErrnoException).code ?? "")) cutOffs++;
        if (cutOffs >= MAX_CUT_OFFS || waited > PATIENCE_MS) {
          this.#log.error({ function: name, err: error }, "A function call was given up");
          throw cutOffs >= MAX_CUT_OFFS
            ? new DomainError("FUNCTION_CRASHED", "The function host crashed each time that it ran this work.")
            : new DomainError("NO_FUNCTION_HOST", "No function host answers. Try again shortly.");
        }
      } finally {
        this.#inFlight.set(url, (this.#inFlight.get(url) ?? 1) - 1);
      }
      await sleep(pause, undefined, { signal: options.signal });
    }
  }

  #choose(): string {
    const load = (url: string) =>
      (this.#inFlight.get(url) ?? 0) + (Date.now() - (this.#failedAt.get(url) ?? 0) < 2_000 ? 1e6 : 0);
    return this.#hosts.urls().reduce((best, url) => (load(url) < load(best) ? url : best));
  }

  /** With node:http, since `fetch` gives up on an answer after five minutes. */
  async #post(url: URL, body: Uint8Array, { priority = "interactive", signal }: CallOptions): Promise<Uint8Array> {
    const headers = {
      authorization: `Bearer ${this.#hosts.secret}`,
      [PRIORITY_HEADER]: priority,
      ...(this.#principal && { [PARTY_HEADER]: formatParty(this.#principal.party) }),
    };
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      (url.protocol === "https:" ? https : http)
        .request(url, { method: "POST", headers, signal }, resolve)
        .on("error", reject)
        .end(body);
    });
    const bytes = await buffer(response);
    if (response.statusCode === 200) return bytes;
    if (response.statusCode !== 401) throw new Error(`The function host answered ${response.statusCode}`);
    throw new DomainError("FUNCTIONS_SECRET", "The function host refuses this API's secret.");
  }
}

import pLimit, { type LimitFunction } from "p-limit";
import type { Logger } from "pino";
import type { Party } from "../../domain/fair-queue.ts";
import {
  type Budget,
  type FunctionInput,
  type FunctionName,
  type FunctionOutput,
  formatParty,
  PARTY_HEADER,
  PRIORITY_HEADER,
  type Priority,
} from "../../functions/protocol.ts";
import { metrics } from "../metrics.ts";
import { isBeyondHost, runWithinBudget } from "./functions/budget.ts";
import { Courier } from "./functions/courier.ts";

export interface FunctionHosts {
  /** Asked at each call, since a host that was restarted has a new port. */
  urls(): readonly string[];
  readonly secret: string;
  readonly budget?: Partial<Budget>;
  /** Hosts without limits, for the calls that the others cannot take. */
  readonly overflowUrls?: readonly string[];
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

/** How long a call waits for a host that limits the rate of calls. */
const PATIENCE_MS: Record<Priority, number> = { interactive: 30_000, bulk: 300_000 };
/** Time for a serverless host to start. */
const HEALTH_WITHIN_MS = 4_000;

/** Calls the Deno functions. */
export class Functions {
  readonly #hosts: FunctionHosts;
  readonly #log: Logger;
  #couriers: { readonly usual: Courier; readonly overflow: Courier };
  #principal?: Principal;
  #line?: LimitFunction;

  constructor(hosts: FunctionHosts, log: Logger) {
    this.#hosts = hosts;
    this.#log = log;
    this.#couriers = {
      usual: new Courier(() => hosts.urls(), hosts.secret, log),
      overflow: new Courier(() => hosts.overflowUrls ?? [], hosts.secret, log),
    };
  }

  /** The same functions for one request or job, whose calls take turns with others' and are dropped when it ends early. */
  for(principal: Principal): Functions {
    const own = new Functions(this.#hosts, this.#log);
    own.#couriers = this.#couriers;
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
    const output = await this.#line(() => {
      signal?.throwIfAborted();
      return this.#run(name, input, { ...options, signal });
    });
    stopTimer();
    return output as FunctionOutput<Name>;
  }

  async isReady(): Promise<boolean> {
    // Supabase takes no HEAD.
    const check = async (url: string) => {
      const response = await fetch(new URL("healthz", url), { signal: AbortSignal.timeout(HEALTH_WITHIN_MS) });
      await response.body?.cancel();
      return response.ok || Promise.reject();
    };
    return Promise.any(this.#hosts.urls().map(check)).catch(() => false);
  }

  async #run(name: string, input: unknown, { priority = "interactive", signal }: CallOptions): Promise<unknown> {
    const { usual, overflow } = this.#couriers;
    const headers = {
      [PRIORITY_HEADER]: priority,
      ...(this.#principal && { [PARTY_HEADER]: formatParty(this.#principal.party) }),
    };
    const errand = { name, headers, signal, patienceMs: PATIENCE_MS[priority], log: this.#log };
    try {
      return await runWithinBudget({ ...errand, courier: usual, budget: this.#hosts.budget ?? {} }, input);
    } catch (error) {
      if (!isBeyondHost(error) || overflow.urls().length === 0) throw error;
      return runWithinBudget({ ...errand, courier: overflow, budget: {} }, input);
    }
  }
}

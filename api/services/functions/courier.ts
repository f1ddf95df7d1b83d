import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { DomainError } from "../../../domain/errors.ts";
import { ENGINE_VERSION } from "../../../domain/version.ts";
import { CBOR, VERSION_HEADER } from "../../../functions/protocol.ts";
import { metrics } from "../../metrics.ts";
import { type HostRequest, type HostResponse, post } from "./post.ts";

export interface Parcel extends Omit<HostRequest, "asksFirst"> {
  readonly name: string;
  /** How long it may be held up by a host that limits the rate of calls. */
  readonly patienceMs: number;
}

/** The encoded reply; or the status with which the call was found too large, or was stopped for what it used. */
export type Delivery = { readonly reply: Uint8Array } | { readonly tooLarge: number } | { readonly stopped: number };

/** How long a call waits for a host to come back, or to start. */
const PATIENCE_MS = 15_000;
/** How often a call may be cut off before it is taken to be the cause. */
const MAX_CUT_OFFS = 3;
const NEVER_ARRIVED = new Set(["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "EHOSTUNREACH", "ENETUNREACH"]);
/** Node's codes for a certificate that is not trusted, and for TLS spoken to a port without it. */
const TLS_FAULT = /CERT|SSL|TLS|EPROTO|UNABLE_TO_VERIFY/;
const CBOR_MAP = 5;
/** Time-outs; Cloudflare's is 524. Supabase's 546 is for CPU time and memory alike. */
const STOPPED = new Set([408, 504, 524, 546]);

/** Why a try gave nothing. A host that is `wrong` would answer the same to any call, however late. */
type Setback =
  | { readonly cause: "absent" | "cut off"; readonly detail: string }
  | { readonly cause: "throttled"; readonly forMs: number | null }
  | { readonly cause: "wrong"; readonly error: DomainError };

function retryAfterMs(header = ""): number | null {
  const ms = /^\d+$/.test(header) ? 1000 * Number(header) : Date.parse(header) - Date.now();
  return ms >= 0 ? ms : null;
}

function wrongHost(status: number, version: string | undefined): DomainError {
  if (version && status === 409) {
    const message = `The function host has engine version ${version}, and this API ${ENGINE_VERSION}. Deploy the functions of this release.`;
    return new DomainError("UNKNOWN_FUNCTION", message);
  }
  if (status === 401 || status === 403) {
    const message = version
      ? "The function host refuses this API's secret. Give both the same VOLGRAPH_FUNCTIONS_SECRET."
      : `The function host, or a gateway before it, refuses this API's secret (${status}). A gateway must let the Authorization header pass: on Supabase, turn JWT verification off.`;
    return new DomainError("FUNCTIONS_SECRET", message);
  }
  const message = `What answers at FUNCTIONS_URL is not the functions (status ${status}). Check the address and its path, and that they are deployed.`;
  return new DomainError("NO_FUNCTION_HOST", message);
}

function readResponse({ status, headers, body }: HostResponse): Delivery | Setback {
  const version = headers[VERSION_HEADER]?.toString();
  // A proxy may change the content type. A reply is a CBOR map, and no text starts as one does.
  if (status === 200 && body[0] >> 5 === CBOR_MAP) return { reply: body };
  if (status === 413) return { tooLarge: status };
  if (STOPPED.has(status)) return { stopped: status };
  if (status === 429) return { cause: "throttled", forMs: retryAfterMs(headers["retry-after"]) };
  if (status < 500) return { cause: "wrong", error: wrongHost(status, version) };
  // The host's own 503 is for a worker that died. A gateway's is for a host that has not started.
  const cause = status === 503 && !version ? "absent" : "cut off";
  return { cause, detail: `status ${status} ${body.toString("utf8", 0, 200)}`.trim() };
}

function readError({ code = "", message }: NodeJS.ErrnoException): Setback {
  if (!TLS_FAULT.test(code)) return { cause: NEVER_ARRIVED.has(code) ? "absent" : "cut off", detail: code || message };
  const advice = "Check the scheme in FUNCTIONS_URL, and name a private authority in NODE_EXTRA_CA_CERTS.";
  return {
    cause: "wrong",
    error: new DomainError("NO_FUNCTION_HOST", `TLS to the function host fails (${code}). ${advice}`),
  };
}

/** Takes calls to some hosts, each time to the one with the least in flight, and tries again while that may help. */
export class Courier {
  readonly urls: () => readonly string[];
  readonly #secret: string;
  readonly #log: Logger;
  readonly #inFlight = new Map<string, number>();
  readonly #failedAt = new Map<string, number>();
  /** A host that has asked one call to wait has asked them all. */
  readonly #heldUntil = new Map<string, number>();

  constructor(urls: () => readonly string[], secret: string, log: Logger) {
    this.urls = urls;
    this.#secret = secret;
    this.#log = log;
  }

  async deliver(parcel: Parcel): Promise<Delivery> {
    const { name, signal, patienceMs } = parcel;
    const counts = { absent: 0, "cut off": 0, throttled: 0, wrong: 0 };
    const began = Date.now();
    for (let waited = 0, pause = 20; ; ) {
      const url = this.#choose();
      const held = (this.#heldUntil.get(url) ?? 0) - Date.now();
      if (held > 0 && Date.now() + held - began > patienceMs) {
        const message = `The function host limits the rate of calls (429), and takes none for ${Math.ceil(held / 1000)} s. Try again later, or lower VOLGRAPH_WORKERS.`;
        throw new DomainError("FUNCTIONS_THROTTLED", message);
      }
      // Spread out, so that those who waited together are not refused together.
      if (held > 0) await sleep(held + Math.min(held, 1_000) * Math.random(), undefined, { signal });

      const outcome = await this.#try(url, parcel, counts["cut off"] > 0);
      if (!("cause" in outcome)) return outcome;
      const count = ++counts[outcome.cause];
      metrics.functionSetbacks.inc({ cause: outcome.cause });
      if (outcome.cause === "throttled") {
        this.#heldUntil.set(url, Date.now() + Math.max(outcome.forMs ?? 0, Math.min(50 * 2 ** count, 10_000)));
        continue;
      }
      this.#failedAt.set(url, Date.now());
      if (outcome.cause === "wrong") {
        if (count >= this.urls().length) throw outcome.error;
        this.#log.warn({ function: name, url }, outcome.error.message);
        continue;
      }
      if (counts["cut off"] >= MAX_CUT_OFFS || waited > PATIENCE_MS) {
        this.#log.error({ function: name, url, detail: outcome.detail }, "A function call was given up");
        throw counts["cut off"] >= MAX_CUT_OFFS
          ? new DomainError("FUNCTION_CRASHED", "The function host crashed each time that it ran this work.")
          : new DomainError("NO_FUNCTION_HOST", "No function host answers. Try again shortly.");
      }
      // Behind a gateway a host that is starting again cannot be told from one that has just crashed.
      const ms = outcome.cause === "cut off" && outcome.detail.startsWith("status 502") ? 1_000 * count ** 2 : pause;
      await sleep(ms, undefined, { signal });
      [waited, pause] = [waited + ms, Math.min(2 * pause, 500)];
    }
  }

  async #try(url: string, { name, headers, body, signal }: Parcel, asksFirst: boolean): Promise<Delivery | Setback> {
    const common = { authorization: `Bearer ${this.#secret}`, "content-type": CBOR, [VERSION_HEADER]: ENGINE_VERSION };
    this.#inFlight.set(url, (this.#inFlight.get(url) ?? 0) + 1);
    try {
      return readResponse(
        await post(new URL(name, url), { headers: { ...common, ...headers }, body, signal, asksFirst }),
      );
    } catch (error) {
      if (signal?.aborted) throw error;
      return readError(error as NodeJS.ErrnoException);
    } finally {
      this.#inFlight.set(url, (this.#inFlight.get(url) ?? 1) - 1);
    }
  }

  #choose(): string {
    const now = Date.now();
    const load = (url: string) =>
      (this.#inFlight.get(url) ?? 0) +
      Math.max((this.#heldUntil.get(url) ?? 0) - now, 0) +
      (now - (this.#failedAt.get(url) ?? 0) < 2_000 ? 1e6 : 0);
    return this.urls().reduce((best, url) => (load(url) < load(best) ? url : best));
  }
}

import type { Failure } from "../domain/errors.ts";
import type { Party } from "../domain/fair-queue.ts";
import type { InputOf, OutputOf } from "../domain/forecasting/task.ts";
import type { handlers } from "./handlers.ts";

// A call is `POST /NAME` with the input as its CBOR body and the secret as a bearer token; the answer is a `Reply`.
// A call that takes up paused work has the state after the input in its body.

export const CBOR = "application/cbor";
/** The `ENGINE_VERSION`, in calls and answers. An answer without it is a gateway's. */
export const VERSION_HEADER = "x-volgraph-version";
/** How many bytes at the end of the body are the state. */
export const STATE_HEADER = "x-volgraph-state-bytes";
export const CPU_HEADER = "x-volgraph-cpu-ms";
export const BYTES_HEADER = "x-volgraph-bytes";

/** What one call may take. `bytes` bounds its body and its reply, each. */
export interface Budget {
  readonly cpuMs: number;
  readonly bytes: number;
}

/**
 * For Supabase's 2 s and 256 MB. The 2 s are an isolate's, which takes new calls until it has used half of them. A
 * body is held as bytes, as values and in the copies that the work makes.
 */
export const SERVERLESS_BUDGET: Budget = { cpuMs: 800, bytes: 16 * 2 ** 20 };

/** A call as a host has read it. */
export interface FunctionCall {
  readonly name: string;
  readonly body: Uint8Array<ArrayBuffer>;
  readonly stateBytes: number;
  readonly cpuMs: number;
}

/** What `GET /healthz` answers. */
export interface HostHealth {
  readonly runtime: "deno";
  readonly version: string;
  readonly engineVersion: string;
  readonly kind: "pooled" | "serverless";
  readonly hasSecret: boolean;
  readonly pid?: number;
}

export type FunctionName = keyof typeof handlers;
export type FunctionInput<Name extends FunctionName> = InputOf<(typeof handlers)[Name]>;
export type FunctionOutput<Name extends FunctionName> = OutputOf<(typeof handlers)[Name]>;

export type Reply<Output> =
  | { readonly output: Output }
  /** The budget has run out, and this is the encoded state to go on from. */
  | { readonly paused: Uint8Array }
  /** `stack` is for the caller's log, and is there only for a bug. */
  | { readonly failure: Failure; readonly stack?: string };

/** Bulk calls leave one worker free, so that a fit never waits behind a backtest. */
export type Priority = "interactive" | "bulk";
export const PRIORITY_HEADER = "x-volgraph-priority";

/** Says whose call it is, so that a host can share its workers fairly among the callers of all APIs. */
export const PARTY_HEADER = "x-volgraph-party";

export function formatParty({ caller, request, owner }: Party): string {
  return `${caller} ${request} ${owner}`;
}

export function parseParty(header: string | null): Party {
  const [caller = "", request = "", owner = ""] = header?.split(" ") ?? [];
  return { caller, request, owner };
}

import type { Failure } from "../domain/errors.ts";
import type { Party } from "../domain/fair-queue.ts";
import type { InputOf, OutputOf } from "../domain/forecasting/task.ts";
import type { handlers } from "./handlers.ts";

// A call is `POST /NAME` with the input as its CBOR body and the secret as a bearer token; the answer is a `Reply`.

export type FunctionName = keyof typeof handlers;
export type FunctionInput<Name extends FunctionName> = InputOf<(typeof handlers)[Name]>;
export type FunctionOutput<Name extends FunctionName> = OutputOf<(typeof handlers)[Name]>;

export type Reply<Output> =
  | { readonly output: Output }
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

import { setTimeout as sleep } from "node:timers/promises";
import { checkLimit } from "../../../domain/checks.ts";
import { DomainError } from "../../../domain/errors.ts";
import type { Context } from "../../context.ts";

// The only way out to a provider. An address may hold a key, so none is ever put in a message, a cause or a log.

const TRIES = 4;
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 60_000;
/** After a 429 under a limit by the minute, the pauses must outlast that minute: 9, 18 and 36 seconds. */
const FIRST_PAUSE_OVER_LIMIT_MS = 9_000;
/** Requests do not arrive as evenly as they are sent. */
const PACE_MARGIN = 1.05;

export interface ProviderRequest {
  readonly title: string;
  /** From the settings, never from a user. */
  readonly baseUrl: string;
  readonly pathAndQuery: string;
  readonly headers?: RequestInit["headers"];
  /** The provider's limit, where it has a known one. */
  readonly perMinute?: number;
}

interface Reply {
  readonly status: number;
  readonly text: string;
}

interface Setback {
  readonly fault: string;
  readonly status?: number;
  readonly retryAfterMs?: number;
}

async function readText({ body }: Response, limit: number): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size = checkLimit("The size in bytes of the provider's reply", size + chunk.length, limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** `Retry-After` is a number of seconds, or a date. */
function retryAfterMs({ headers }: Response): number {
  const value = headers.get("retry-after") ?? "";
  return (/^\d+$/.test(value) ? 1000 * Number(value) : Date.parse(value) - Date.now()) || 0;
}

async function tryOnce({ config, signal }: Context, request: ProviderRequest): Promise<Reply | Setback> {
  const { timeoutMs } = config.providers;
  const abort = new AbortController();
  const stop = () => abort.abort();
  const timer = setTimeout(stop, timeoutMs);
  signal.addEventListener("abort", stop);
  try {
    const response = await fetch(request.baseUrl.replace(/\/+$/, "") + request.pathAndQuery, {
      headers: request.headers,
      redirect: "manual",
      signal: abort.signal,
    });
    const { status } = response;
    if (status === 408 || status === 429 || status >= 500) {
      return { fault: `it answered ${status}`, status, retryAfterMs: retryAfterMs(response) };
    }
    if (status >= 300 && status < 400) {
      const message = `${request.title} answered with a redirect, which is never followed. Check its configured address.`;
      throw new DomainError("PROVIDER_REDIRECT", message);
    }
    return { status, text: await readText(response, config.limits.uploadBytes) };
  } catch (error) {
    if (error instanceof DomainError) throw error;
    signal.throwIfAborted();
    if (abort.signal.aborted) return { fault: `it gave no full answer within ${timeoutMs} ms` };
    const { code = "no connection" } = (error as { cause?: { code?: string } }).cause ?? {};
    return { fault: `it could not be reached (${code})` };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", stop);
    // Frees the connection of a reply that was not read.
    stop();
  }
}

/** By provider: when its latest request, or the last of those that are waiting, was let go. */
const lastSent = new Map<string, Promise<number>>();

/** Spaces the requests of all jobs in this process evenly, since FRED counts them by the second as well. */
async function takeTurn({ title, perMinute }: ProviderRequest): Promise<void> {
  if (!perMinute) return;
  const turn = (lastSent.get(title) ?? Promise.resolve(-Infinity)).then(async (last) => {
    await sleep(Math.max(last + (PACE_MARGIN * 60_000) / perMinute - performance.now(), 0));
    return performance.now();
  });
  lastSent.set(title, turn);
  await turn;
}

/** A GET that is tried again, with growing pauses, after a time-out, a broken connection, a 429 or a server error. */
export async function getFromProvider(context: Context, request: ProviderRequest): Promise<Reply> {
  for (let tries = 1; ; tries++) {
    await takeTurn(request);
    context.signal.throwIfAborted();
    const outcome = await tryOnce(context, request);
    if ("text" in outcome) return outcome;
    const isOverLimit = outcome.status === 429 && request.perMinute && !outcome.retryAfterMs;
    // The random part keeps several APIs from coming back in step.
    const backOff =
      (isOverLimit ? FIRST_PAUSE_OVER_LIMIT_MS : FIRST_PAUSE_MS) * 2 ** (tries - 1) * (1 + Math.random() / 4);
    const pause = Math.max(backOff, outcome.retryAfterMs ?? 0);
    const isTooLong = (outcome.retryAfterMs ?? 0) > LONGEST_PAUSE_MS;
    if (tries === TRIES || isTooLong) {
      const when = isTooLong ? `in ${Math.ceil(pause / 60_000)} minutes, as it asks` : "later";
      const message = `${request.title} failed on try ${tries}: ${outcome.fault}. Sync again ${when}.`;
      throw new DomainError("PROVIDER_UNAVAILABLE", message);
    }
    context.log.info({ provider: request.title, fault: outcome.fault, tries }, "A provider will be tried again");
    await sleep(pause, undefined, { signal: context.signal });
  }
}

import http from "node:http";
import https from "node:https";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { decode, encode } from "../domain/codec.ts";
import { DomainError, type Failure } from "../domain/errors.ts";
import type { AnswerOf, CallName, MessageOf } from "./protocol.ts";

/** Longer than the API holds a claim. */
const SILENCE_MS = 40_000;
const LONGEST_PAUSE_MS = 1_000;

/** Waits, or stops waiting when `signal` is aborted. */
export function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return sleep(milliseconds, undefined, { signal }).catch(() => {});
}

/** A refusal, or null for an answer that may be different next time. */
function refusalIn(status: number, body: Buffer): DomainError | null {
  if (status >= 500 || status === 429) return null;
  try {
    const [{ message, extensions }]: { message: string; extensions: Omit<Failure, "message"> }[] = JSON.parse(
      body.toString(),
    ).errors;
    return new DomainError(extensions.reason, `The API refuses this runner. ${message}`, extensions.code);
  } catch {
    if (status !== 413) return null;
    const message = "A proxy between the gpu-runner and the API refuses the model as too large. Raise its body limit.";
    return new DomainError("PROXY_LIMIT", message);
  }
}

/** A runner's calls to the API. */
export class Connection {
  readonly #url: string;
  readonly #secret: string;
  readonly #log: Logger;
  #away = false;

  constructor(apiUrl: string, secret: string, log: Logger) {
    this.#url = apiUrl;
    this.#secret = secret;
    this.#log = log;
  }

  /** Tries until the API answers, and gives undefined if `signal` is aborted first. Throws the API's refusals. */
  async call<Name extends CallName>(
    name: Name,
    message: MessageOf<Name>,
    signal: AbortSignal,
  ): Promise<AnswerOf<Name> | undefined> {
    const body = encode(message);
    for (let wait = 50; !signal.aborted; wait = Math.min(2 * wait, LONGEST_PAUSE_MS)) {
      try {
        const answer = decode<AnswerOf<Name>>(await this.#post(name, body, signal));
        if (this.#away) this.#log.info({ api: this.#url }, "The API answers again");
        this.#away = false;
        return answer;
      } catch (error) {
        if (error instanceof DomainError) throw error;
        if (signal.aborted) break;
        const cause = (error as Error).message;
        if (!this.#away) this.#log.warn({ api: this.#url, cause }, "The API does not answer; the runner keeps trying");
        this.#away = true;
        await pause(wait, signal);
      }
    }
    return undefined;
  }

  /** With node:http, which needs much less memory than `fetch`. */
  async #post(name: CallName, body: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    const url = new URL(`${this.#url}/runner/${name}`);
    const headers = { authorization: `Bearer ${this.#secret}`, "content-type": "application/cbor" };
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const options = { method: "POST", headers, signal, timeout: SILENCE_MS };
      const request = (url.protocol === "https:" ? https : http).request(url, options, resolve);
      request.on("timeout", () => request.destroy(new Error("No answer in time")));
      request.on("error", reject).end(body);
    });
    const bytes = await buffer(response);
    const status = response.statusCode ?? 0;
    if (status === 200) return bytes;
    throw refusalIn(status, bytes) ?? new Error(`Status ${status}`);
  }
}

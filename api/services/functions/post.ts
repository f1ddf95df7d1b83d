import http from "node:http";
import https from "node:https";
import { buffer } from "node:stream/consumers";

export interface HostResponse {
  readonly status: number;
  readonly headers: http.IncomingHttpHeaders;
  readonly body: Buffer;
}

export interface HostRequest {
  readonly headers: http.OutgoingHttpHeaders;
  readonly body: Uint8Array;
  readonly signal?: AbortSignal;
  /** A gateway that refuses a body may hang up while it is being sent, and its answer is then lost. */
  readonly asksFirst: boolean;
}

/** Not every gateway answers `Expect`. */
const CONTINUE_AFTER_MS = 1_000;

/** With node:http, since `fetch` gives up on an answer after five minutes. */
export async function post(url: URL, { headers, body, signal, asksFirst }: HostRequest): Promise<HostResponse> {
  const request = (url.protocol === "https:" ? https : http).request(url, {
    method: "POST",
    headers: { ...headers, "content-length": body.length, ...(asksFirst && { expect: "100-continue" }) },
    signal,
  });
  const send = () => void (request.writableEnded || request.end(body));
  const timer = asksFirst ? setTimeout(send, CONTINUE_AFTER_MS) : send();
  const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
    request.on("continue", send).on("response", resolve).on("error", reject);
  }).finally(() => clearTimeout(timer));
  const answer = { status: response.statusCode ?? 0, headers: response.headers, body: await buffer(response) };
  if (!request.writableFinished) request.destroy();
  return answer;
}

import { isIP } from "node:net";
import { DomainError } from "../../domain/errors.ts";
import { type Config, isLoopback } from "../config.ts";

// Keeps foreign web pages out. Without keys, any page that the user visits could otherwise call a loopback API.

/** Against DNS rebinding, in which a foreign name comes to stand for this address. That takes a name, so addresses pass. */
export function checkHost(request: Request, { host, allowedHosts }: Config): void {
  if (!isLoopback(host) && allowedHosts.length === 0) return;
  const name = (request.headers.get("host") ?? "").toLowerCase().replace(/:\d+$/, "");
  if (name === "localhost" || isIP(name.replace(/^\[(.*)\]$/, "$1")) || allowedHosts.includes(name)) return;
  throw new DomainError(
    "FOREIGN_HOST",
    "The Host header names another server. To serve that name, add it to VOLGRAPH_ALLOWED_HOSTS.",
  );
}

/** Refuses a request that a page of another origin made, and returns the CORS headers for one that is allowed. */
export function checkOrigin({ headers, method }: Request, { corsOrigins }: Config): Record<string, string> {
  const origin = headers.get("origin");
  if (origin !== null && corsOrigins.includes(origin)) {
    return {
      "access-control-allow-origin": origin,
      "access-control-allow-methods": "GET, POST",
      "access-control-allow-headers": "authorization, content-type",
      "access-control-expose-headers": "content-disposition, retry-after, x-request-id",
      "access-control-max-age": "600",
    };
  }
  // Images and scripts are fetched without an Origin. Following a link is harmless: the page cannot see the answer.
  const isLink = method === "GET" && headers.get("sec-fetch-dest") === "document";
  const isForeign =
    origin === null
      ? !isLink && ["cross-site", "same-site"].includes(headers.get("sec-fetch-site") ?? "")
      : origin.replace(/^https?:\/\//, "") !== headers.get("host");
  if (!isForeign) return {};
  throw new DomainError(
    "FOREIGN_ORIGIN",
    "A page of another origin may not call this API. To allow it, add it to VOLGRAPH_CORS_ORIGINS.",
  );
}

/** What a plain HTML form can send. Multipart uploads stay open, since a browser names their origin. */
export function checkNotForm({ headers, method }: Request): void {
  if (method !== "POST" || !/x-www-form-urlencoded|^\s*text\/plain/i.test(headers.get("content-type") ?? "")) return;
  throw new DomainError("FORM_POST", "Send the request as application/json, or an upload as multipart/form-data.");
}

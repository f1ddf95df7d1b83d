import { randomUUID } from "node:crypto";
import type { RequestListener, ServerResponse } from "node:http";
import { createServerAdapter } from "@whatwg-node/server";
import { DomainError } from "../../domain/errors.ts";
import { type Caller, createContext, type Services } from "../context.ts";
import { metrics } from "../metrics.ts";
import { graphiQLPage, wantsGraphiQL } from "../routes/graphiql.ts";
import { routes } from "../routes/index.ts";
import { hashOf, requireScope } from "../services/keys.ts";
import { checkHost, checkNotForm, checkOrigin } from "./browser.ts";
import { connect } from "./connection.ts";
import { errorResponse } from "./errors.ts";
import { createGraphQL, ENVELOPE_BYTES } from "./graphql.ts";
import { RateLimiter } from "./rate-limit.ts";
import type { Route } from "./route.ts";
import { withDeclaredLength } from "./streamed-body.ts";

function decodeGroup(group = ""): string {
  try {
    const text = decodeURIComponent(group);
    if (!text.includes("\0")) return text;
  } catch {
    // Reported below.
  }
  throw new DomainError("BAD_PATH", "The path is not valid percent-encoded text.");
}

/** Every request passes here: browser checks, then the caller, then GraphQL or a route. */
export function createHandler(base: Services): RequestListener {
  const { config, keys } = base;
  const graphql = createGraphQL(config);
  const limiter = new RateLimiter(config.limits.requestsPerMinute);

  async function admit(token: string | null, access: Route["access"]): Promise<Caller> {
    if (access === "public") return { id: "anyone", scope: "read" };
    if (access === "runner") {
      if (token && config.runnerSecret && hashOf(token) === hashOf(config.runnerSecret))
        return { id: "runner", scope: "read" };
      throw new DomainError("BAD_SECRET", "The runner secret is missing or wrong.");
    }
    const caller = await keys.identify(token);
    limiter.admit(caller.id);
    requireScope(caller, access);
    return caller;
  }

  async function answer(
    request: Request,
    outgoing: ServerResponse,
    services: Services,
    pathname: string,
    route?: Route,
  ): Promise<Response> {
    const token = /^Bearer +(\S+)$/i.exec(request.headers.get("authorization") ?? "")?.[1] ?? null;
    const { signal, connection } = connect(outgoing, (onLost) => keys.watch(token, onLost));
    const contextFor = async (access: Route["access"]) =>
      createContext(services, await admit(token, access), signal, connection);
    if (request.method === "OPTIONS") return new Response(null, { status: 204 });
    if (route) {
      const context = await contextFor(route.access);
      if (route.access !== "public" && route.access !== "runner") connection.onKeyLost(connection.hangUp);
      return route.handle(request, context, route.path.exec(pathname)?.slice(1).map(decodeGroup) ?? []);
    }
    if (pathname !== "/graphql")
      throw new DomainError("NO_SUCH_ROUTE", "Nothing is served here. The API is at /graphql.");
    if (wantsGraphiQL(request)) return graphiQLPage();
    checkNotForm(request);
    const context = await contextFor("read");
    const { uploadBytes } = config.limits;
    return graphql.handleRequest(
      await withDeclaredLength(request, uploadBytes + ENVELOPE_BYTES, uploadBytes),
      context as never,
    );
  }

  return createServerAdapter<{ res: ServerResponse }>(async (request: Request, { res }: { res: ServerResponse }) => {
    const requestId = randomUUID();
    const services = { ...base, log: base.log.child({ requestId }) };
    const stopTimer = metrics.requests.startTimer();
    const headers: Record<string, string> = {
      "x-request-id": requestId,
      "x-content-type-options": "nosniff",
      "x-frame-options": "DENY",
      vary: "origin",
    };
    const pathname = URL.canParse(request.url) ? new URL(request.url).pathname : "";
    const verb = request.method === "HEAD" ? "GET" : request.method;
    const route = routes.find(({ method, path }) => method === verb && path.test(pathname));
    let response: Response;
    try {
      checkHost(request, config);
      Object.assign(headers, checkOrigin(request, config));
      response = await answer(request, res, services, pathname, route);
    } catch (error) {
      response = errorResponse(error, services);
    }
    const { status } = response;
    if (status === 401) headers["www-authenticate"] = "Bearer";
    // The rest of a streamed body that was cut off is never read, so its connection cannot serve another request.
    if (status === 413 && !request.headers.has("content-length")) headers.connection = "close";
    if (status === 429) headers["retry-after"] = String(limiter.retryAfter);
    for (const [name, value] of Object.entries(headers)) response.headers.set(name, value);

    const name = route ? route.path.source.replace(/[\\^$]/g, "") : pathname === "/graphql" ? pathname : "other";
    const milliseconds = Math.round(1000 * stopTimer({ route: name, status }));
    services.log[route?.access === "runner" ? "debug" : "info"](
      { method: request.method, route: name, status, milliseconds },
      "Request",
    );
    return response;
  });
}

import { randomUUID } from "node:crypto";
import type { RequestListener } from "node:http";
import { createServerAdapter } from "@whatwg-node/server";
import { DomainError } from "../../domain/errors.ts";
import { createContext, LOCAL_CALLER, type Services } from "../context.ts";
import { routes } from "../routes/index.ts";
import { errorResponse } from "./errors.ts";
import { createGraphQL } from "./graphql.ts";

function decodeGroup(group = ""): string {
  try {
    return decodeURIComponent(group);
  } catch {
    throw new DomainError("BAD_PATH", "The path is not valid percent-encoding.");
  }
}

export function createHandler(services: Services): RequestListener {
  const graphql = createGraphQL(services);
  return createServerAdapter(async (request: Request) => {
    const log = services.log.child({ requestId: randomUUID() });
    try {
      const { pathname } = new URL(request.url);
      const context = createContext({ ...services, log }, LOCAL_CALLER, request.signal);
      if (pathname === "/graphql") return await graphql.handleRequest(request, context as never);
      const route = routes.find(({ method, path }) => method === request.method && path.test(pathname));
      if (!route)
        throw new DomainError("NO_SUCH_ROUTE", "Nothing is served here. The API is at /graphql.", "NOT_FOUND");
      if (
        route.access === "runner" &&
        request.headers.get("authorization") !== `Bearer ${services.config.runnerSecret}`
      ) {
        throw new DomainError("BAD_SECRET", "The runner secret is missing or wrong.", "UNAUTHENTICATED");
      }
      return await route.handle(request, context, route.path.exec(pathname)?.slice(1).map(decodeGroup) ?? []);
    } catch (error) {
      return errorResponse(error, log);
    }
  });
}

import { FIRST_QUERY } from "../http/graphql.ts";

/** Whether a browser is opening `/graphql` as a page. */
export function wantsGraphiQL({ method, headers }: Request): boolean {
  return method === "GET" && (headers.get("accept") ?? "").includes("text/html");
}

/** The page holds no data, so it needs no key. Its script is inlined so that it works offline, and so is large: it is loaded on demand. */
export async function graphiQLPage(): Promise<Response> {
  const { renderGraphiQL } = await import("@graphql-yoga/render-graphiql");
  const page = renderGraphiQL({ title: "volgraph", defaultQuery: FIRST_QUERY, subscriptionsProtocol: "SSE" });
  return new Response(page, { headers: { "content-type": "text/html; charset=utf-8" } });
}

import { sql } from "drizzle-orm";
import type { Route } from "../http/route.ts";

export const healthRoutes: Route[] = [
  { method: "GET", path: /^\/healthz$/, access: "public", handle: () => Response.json({ status: "ok" }) },
  {
    method: "GET",
    path: /^\/readyz$/,
    access: "public",
    async handle(_request, { store, functions }) {
      const database = await store.db.execute(sql`select 1`).then(
        () => true,
        () => false,
      );
      const checks = { database, functions: await functions.isReady() };
      return Response.json(checks, { status: checks.database && checks.functions ? 200 : 503 });
    },
  },
];

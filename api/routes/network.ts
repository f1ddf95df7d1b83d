import type { Route } from "../http/route.ts";

export const networkRoutes: Route[] = [];

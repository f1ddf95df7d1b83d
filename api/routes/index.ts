import type { Route } from "../http/route.ts";
import { dashboardRoutes } from "./dashboard.ts";
import { networkRoutes } from "./network.ts";
import { operationsRoutes } from "./operations.ts";
import { runnerRoutes } from "./runner.ts";
import { seriesRoutes } from "./series.ts";

export const routes: readonly Route[] = [
  ...operationsRoutes,
  ...seriesRoutes,
  ...networkRoutes,
  ...runnerRoutes,
  ...dashboardRoutes,
];

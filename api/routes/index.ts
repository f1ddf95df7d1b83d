import type { Route } from "../http/route.ts";
import { dashboardRoutes } from "./dashboard.ts";
import { healthRoutes } from "./health.ts";
import { networkRoutes } from "./network.ts";
import { runnerRoutes } from "./runner.ts";
import { seriesRoutes } from "./series.ts";

export const routes: readonly Route[] = [
  ...healthRoutes,
  ...seriesRoutes,
  ...networkRoutes,
  ...runnerRoutes,
  ...dashboardRoutes,
];

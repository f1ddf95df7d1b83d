import type { Route } from "../http/route.ts";
import { backtestRoutes } from "./backtests.ts";
import { dashboardRoutes } from "./dashboard.ts";
import { networkRoutes } from "./network.ts";
import { operationsRoutes } from "./operations.ts";
import { portfolioRoutes } from "./portfolios.ts";
import { runnerRoutes } from "./runner.ts";
import { seriesRoutes } from "./series.ts";
import { simulationRoutes } from "./simulations.ts";

export const routes: readonly Route[] = [
  ...operationsRoutes,
  ...seriesRoutes,
  ...backtestRoutes,
  ...simulationRoutes,
  ...portfolioRoutes,
  ...networkRoutes,
  ...runnerRoutes,
  ...dashboardRoutes,
];

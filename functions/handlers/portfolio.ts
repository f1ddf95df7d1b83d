import { fitDependence, fitMargin, oneDayRisk } from "../../domain/portfolio/margins.ts";
import { simulateHoldings } from "../../domain/portfolio/paths.ts";
import { scenarioRisk } from "../../domain/portfolio/scenario-risk.ts";

export const portfolioHandlers = {
  fitHolding: fitMargin,
  fitDependence,
  simulateHoldings,
  oneDayPortfolioRisk: oneDayRisk,
  scenarioPortfolioRisk: scenarioRisk,
};

import { assembleBookWalk } from "../../domain/portfolio/backtest.ts";
import { shockCost, varianceSenders } from "../../domain/portfolio/book-network.ts";
import { fitDependence, shockCorrelation } from "../../domain/portfolio/dependence.ts";
import { holdingsInDistress } from "../../domain/portfolio/distress.ts";
import { dynamicBeta } from "../../domain/portfolio/dynamic-beta.ts";
import { fitFactors } from "../../domain/portfolio/factors.ts";
import { walkHistory } from "../../domain/portfolio/history.ts";
import { simulateFactors } from "../../domain/portfolio/paths.ts";
import { walkBook } from "../../domain/portfolio/walk.ts";

export const portfolioHandlers = {
  fitFactors,
  fitDependence,
  shockCorrelation,
  simulateFactors,
  holdingsInDistress,
  walkBook,
  walkHistory,
  assembleBookWalk,
  varianceSenders,
  shockCost,
  dynamicBeta,
};

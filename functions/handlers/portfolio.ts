import { assembleBookWalk } from "../../domain/portfolio/backtest.ts";
import { fitDependence, shockCorrelation } from "../../domain/portfolio/dependence.ts";
import { holdingsInDistress } from "../../domain/portfolio/distress.ts";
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
};

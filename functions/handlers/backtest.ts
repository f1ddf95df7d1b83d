import { confidenceSet } from "../../domain/backtest/confidence-set.ts";
import { scoreCoverage } from "../../domain/backtest/coverage/coverage.ts";
import { testPairs } from "../../domain/backtest/equal-accuracy.ts";
import { assembleWalk } from "../../domain/backtest/outcome.ts";

export const backtestHandlers = { assembleWalk, scoreCoverage, confidenceSet, testPairs };

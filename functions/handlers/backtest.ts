import { scoreCoverage } from "../../domain/backtest/coverage/coverage.ts";
import { assembleWalk } from "../../domain/backtest/outcome.ts";

export const backtestHandlers = { assembleWalk, scoreCoverage };

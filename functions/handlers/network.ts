import { drawTables, summariseDraws } from "../../domain/network/bootstrap.ts";
import { centralityOf } from "../../domain/network/centrality.ts";
import { buildSpillovers, rollSpillovers, spilloverColumns } from "../../domain/network/diebold-yilmaz.ts";
import { fitWindows } from "../../domain/network/fit-table.ts";
import { splitSpillovers } from "../../domain/network/frequency.ts";
import { chanceOfWindow, chanceProfile } from "../../domain/network/independence.ts";
import { buildNarGarch, rollNarGarch } from "../../domain/network/nar-garch.ts";
import { forecastBeforeOpen } from "../../domain/network/next-open.ts";
import { traceNarShock, traceVarShock } from "../../domain/network/shock.ts";
import { runFilter, trainFilter } from "../../domain/network/time-varying.ts";
import { walkMarket } from "../../domain/network/walk.ts";

export const networkHandlers = {
  fitMarketWindows: fitWindows,
  buildNarGarch,
  rollNarGarch,
  buildSpillovers,
  rollSpillovers,
  splitSpillovers,
  spilloverColumns,
  trainFilter,
  runFilter,
  chanceProfile,
  chanceOfWindow,
  drawTables,
  summariseDraws,
  forecastBeforeOpen,
  traceNarShock,
  traceVarShock,
  networkCentrality: centralityOf,
  walkMarket,
};

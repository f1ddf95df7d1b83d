import { centralityOf } from "../../domain/network/centrality.ts";
import { buildSpillovers, rollSpillovers } from "../../domain/network/diebold-yilmaz.ts";
import { fitWindows } from "../../domain/network/fit-table.ts";
import { buildNarGarch, rollNarGarch } from "../../domain/network/nar-garch.ts";
import { forecastBeforeOpen } from "../../domain/network/next-open.ts";
import { traceNarShock, traceVarShock } from "../../domain/network/shock.ts";
import { walkMarket } from "../../domain/network/walk.ts";

export const networkHandlers = {
  fitMarketWindows: fitWindows,
  buildNarGarch,
  rollNarGarch,
  buildSpillovers,
  rollSpillovers,
  forecastBeforeOpen,
  traceNarShock,
  traceVarShock,
  networkCentrality: centralityOf,
  walkMarket,
};

import type { ResponsePath } from "graphql";

/** The route that gives the data of a type as a file, and those of all that lies below it. */
const DOWNLOADS: Record<string, string | undefined> = {
  Backtest: "/backtests/ID.csv",
  BacktestStudy: "/backtest-studies/ID.csv",
  History: "/series/SYMBOL.csv",
  Network: "/networks/ID.graphml or .csv",
  NetworkBacktest: "/network-backtests/ID.csv",
  NetworkFrame: "/rolling-networks/ID/DATE.graphml or .csv, a frame at a time",
  PortfolioNetwork: "/networks/ID.graphml or .csv",
  RollingNetwork: "/rolling-networks/ID.csv",
  Simulation: "/simulations/ID.csv",
};

/** Where to download what a field of a type gives, if anywhere: the nearest of those on its path decides. */
export function downloadFor(path: ResponsePath | undefined, typeName?: string): string | undefined {
  return DOWNLOADS[typeName ?? ""] ?? (path && downloadFor(path.prev, path.typename));
}

import { spawnSync } from "node:child_process";
import { sum } from "../../domain/numerics/statistics.ts";
import { expectClose } from "./close.ts";
import { sp500 } from "./data.ts";
import { csvColumns, noShared, percentReturns, readShared } from "./shared.ts";

// The series behind the figures in fixtures/peers, each described there by its `file` in the folder of market data.

const SP500 = "data/daily/spx.csv";
const DEM_GBP = "data/benchmarks/dem2gbp.csv";

let fGarchCsv;

/** The returns of Bollerslev and Ghysels (1996) as CSV, from R's fGarch (Debian: r-cran-fgarch). Empty without it. */
function demGbpFromFGarch() {
  const script = 'data(dem2gbp, package = "fGarch"); writeLines(c("return", sprintf("%.17g", dem2gbp[[1]])))';
  fGarchCsv ??= spawnSync("Rscript", ["--vanilla", "-e", script], { encoding: "utf8" }).stdout ?? "";
  return fGarchCsv;
}

/** For `test.skipIf(isMissing(series))`. */
export function isMissing({ file }) {
  return noShared && file !== SP500 && !(file === DEM_GBP && demGbpFromFGarch());
}

export function peerColumns({ file }) {
  if (file === SP500) return sp500();
  return csvColumns((file === DEM_GBP && demGbpFromFGarch()) || readShared(file));
}

/** Percent returns, checked to be the very ones that the peer had. */
export function peerReturns(series) {
  const columns = peerColumns(series);
  const returns = columns.return ?? percentReturns(columns, series.firstReturn, series.lastReturn);
  expectClose([returns.length, sum(returns)], [series.n, series.sum], { absolute: 1e-8 });
  return returns;
}

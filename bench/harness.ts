import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { quantile } from "../domain/numerics/statistics.ts";
import { ROOT } from "../scripts/processes.ts";

export interface Bench {
  /** The yardstick Y in milliseconds: one fGarch GARCH(1,1)-normal fit of `returns`, timed in this run. */
  readonly yardstick: number;
  /** 2,500 percent returns of the S&P 500, from 2010-01-04. */
  readonly returns: Float64Array;
  /** The folder of reference data (`daily/`, `realized/`), or null where there is none. */
  readonly dataDir: string | null;
  /** Whether to do a fraction of the work, to see that a suite runs. Its figures then mean little. */
  readonly small: boolean;
  /** Reports a time against a target in Y. */
  reportTime(work: string, milliseconds: number, targetInY?: number): void;
  /** Reports any other figure against the most that it may be. */
  report(work: string, value: number, unit: string, atMost?: number): void;
}

/** A file in `suites/` exports one of these as its default. */
export type Suite = (bench: Bench) => Promise<void>;

/** The median time of `work` in milliseconds, after warming up. */
export async function medianTime(work: (run: number) => unknown, { runs = 21, warmUps = 3 } = {}): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < warmUps + runs; run++) {
    const start = performance.now();
    await work(run);
    if (run >= warmUps) times.push(performance.now() - start);
  }
  return quantile(times, 0.5);
}

/** Percent returns of the S&P 500 sample, from the one dated `from`. */
export function sampleReturns(from: string, count: number): Float64Array {
  const text = readFileSync(join(ROOT, "node_modules/vega-datasets/data/sp500-2000.csv"), "utf8");
  const rows = text.split("\n").map((line) => line.split(","));
  const first = rows.findIndex(([date], i) => i > 1 && date >= from);
  return Float64Array.from(
    { length: count },
    (_, t) => 100 * Math.log(Number(rows[first + t][4]) / Number(rows[first + t - 1][4])),
  );
}

export function measureYardstick(returns: Float64Array): number {
  const script = `suppressMessages(library(fGarch)); r <- scan("stdin", quiet = TRUE)
    once <- function(i) { start <- Sys.time(); garchFit(~ garch(1, 1), r, trace = FALSE); as.numeric(Sys.time() - start, "secs") }
    cat(1000 * median(sapply(1:24, once)[-(1:3)]))`;
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  try {
    return Number(execFileSync("Rscript", ["-e", script], { input: returns.join("\n"), env, encoding: "utf8" }));
  } catch (cause) {
    throw new Error("The benchmarks need R with fGarch: apt-get install r-cran-fgarch", { cause });
  }
}

/** The resident memory of a process and all below it, in MB. */
export function memoryOf(root: number | undefined): number {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" }).trim().split("\n");
  const rows = lines.map((line) => line.trim().split(/\s+/).map(Number));
  const below = (pid?: number): number =>
    rows.filter((row) => row[1] === pid).reduce((total, row) => total + row[2] + below(row[0]), 0);
  return ((rows.find((row) => row[0] === root)?.[2] ?? 0) + below(root)) / 1024;
}

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { quantile } from "../domain/numerics/statistics.ts";
import { ROOT } from "../scripts/processes.ts";
import { timeYardstick } from "./yardstick.ts";

export const SAMPLE_FILE = join(ROOT, "node_modules/vega-datasets/data/sp500-2000.csv");

export interface Bench {
  /** 2,500 percent returns of the S&P 500, from 2010-01-04. */
  readonly returns: Float64Array;
  /** The folder of reference data (`daily/`, `realized/`), or null where there is none. */
  readonly dataDir: string | null;
  /** Whether to do a fraction of the work, to see that a suite runs. Its figures then mean little. */
  readonly small: boolean;
  /** Reports the time of work that has just ended, against a target in Y, the yardstick as timed before and after it. */
  reportTime(work: string, milliseconds: number, targetInY?: number): void;
  /** Reports any other figure against the most that it may be. */
  report(work: string, value: number, unit: string, atMost?: number): void;
}

/** A file in `suites/` exports one of these as its default. */
export type Suite = (bench: Bench) => Promise<void>;

/** The median time of `work` in milliseconds, after warming up. */
export async function medianTime(work: (run: number) => unknown, { runs = 21, warmUps = 3 } = {}): Promise<number> {
  const times: number[] = [];
  timeYardstick();
  for (let run = 0; run < warmUps + runs; run++) {
    const start = performance.now();
    await work(run);
    if (run >= warmUps) times.push(performance.now() - start);
  }
  return quantile(times, 0.5);
}

/** Percent returns of the S&P 500 sample, from the one dated `from`. */
export function sampleReturns(from: string, count: number): Float64Array {
  const text = readFileSync(SAMPLE_FILE, "utf8");
  const rows = text.split("\n").map((line) => line.split(","));
  const first = rows.findIndex(([date], i) => i > 1 && date >= from);
  return Float64Array.from(
    { length: count },
    (_, t) => 100 * Math.log(Number(rows[first + t][4]) / Number(rows[first + t - 1][4])),
  );
}

/** The resident memory of a process and all below it, in MB. */
export function memoryOf(root: number | undefined): number {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" }).trim().split("\n");
  const rows = lines.map((line) => line.trim().split(/\s+/).map(Number));
  const below = (pid?: number): number =>
    rows.filter((row) => row[1] === pid).reduce((total, row) => total + row[2] + below(row[0]), 0);
  return ((rows.find((row) => row[0] === root)?.[2] ?? 0) + below(root)) / 1024;
}

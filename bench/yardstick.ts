import { execFileSync, spawn } from "node:child_process";
import { openSync, readSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { temporaryDirectory } from "../scripts/processes.ts";

/** Answers each line with the median milliseconds of five fits, and ends when its input does. */
const SCRIPT = `suppressMessages(library(fGarch)); r <- scan("returns", quiet = TRUE)
  once <- function(i) { start <- Sys.time(); garchFit(~ garch(1, 1), r, trace = FALSE); as.numeric(Sys.time() - start, "secs") }
  invisible(sapply(1:3, once)); asked <- file("stdin", "r")
  while (length(readLines(asked, 1)) > 0) { cat(1000 * median(sapply(1:5, once))); flush(stdout()) }`;

let pipes: { asks: number; answers: number } | undefined;
let latest = NaN;

/** Starts R, which then waits between timings. Named pipes let a caller wait for it without being asynchronous. */
export function startYardstick(returns: Float64Array): void {
  const cwd = temporaryDirectory();
  process.once("exit", () => rmSync(cwd, { recursive: true, force: true }));
  writeFileSync(join(cwd, "returns"), `${returns.join("\n")}\n`);
  writeFileSync(join(cwd, "yardstick.R"), SCRIPT);
  execFileSync("mkfifo", ["asks", "answers"], { cwd });
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  spawn("sh", ["-c", "exec Rscript yardstick.R <asks >answers"], { cwd, env, stdio: "ignore" }).unref();
  pipes = { asks: openSync(join(cwd, "asks"), "w"), answers: openSync(join(cwd, "answers"), "r") };
}

/** Y in milliseconds, now: one fGarch GARCH(1,1)-normal fit. NaN in a process that has not started R. */
export function timeYardstick(): number {
  if (!pipes) return NaN;
  const answer = Buffer.alloc(64);
  try {
    writeSync(pipes.asks, "\n");
    latest = Number.parseFloat(answer.toString("utf8", 0, readSync(pipes.answers, answer)));
  } catch {
    latest = NaN;
  }
  if (latest > 0) return latest;
  throw new Error("The benchmarks need R with fGarch: apt-get install r-cran-fgarch");
}

/** For work that has just ended: the mean of Y as it was last timed, before the work, and as it is now. */
export function yardstickAround(): number {
  const before = latest;
  return (before + timeYardstick()) / 2;
}

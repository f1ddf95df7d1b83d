// npm run bench -- [SUITE...] [--data DIR] [--small]
import { existsSync, readdirSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ROOT } from "../scripts/processes.ts";
import { type Bench, type Suite, sampleReturns } from "./harness.ts";
import { startYardstick, timeYardstick, yardstickAround } from "./yardstick.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string" }, small: { type: "boolean" } },
});
const suites = readdirSync(join(ROOT, "bench/suites")).map((file) => file.replace(/\.ts$/, ""));
const unknown = positionals.find((name) => !suites.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". Choose from: ${suites.join(", ")}.`);
  process.exit(2);
}

const returns = sampleReturns("2010-01-04", 2_500);
startYardstick(returns);
const dataDir = values.data ?? join(ROOT, "../shared/data");
const short = (value: number) => String(Number(value.toPrecision(3)));

function printRow(work: string, measured: string, value: number, unit: string, atMost?: number): void {
  const verdict = atMost === undefined ? "" : `target ${atMost} ${unit}: ${value <= atMost ? "met" : "MISSED"}`;
  console.log(`  ${work.padEnd(64)} ${measured.padStart(34)}  ${verdict}`.trimEnd());
}

const bench: Bench = {
  returns,
  dataDir: existsSync(dataDir) ? dataDir : null,
  small: values.small ?? false,
  reportTime(work, ms, target) {
    const y = yardstickAround();
    printRow(work, `${short(ms)} ms = ${short(ms / y)} Y of ${short(y)} ms`, ms / y, "Y", target);
  },
  report: (work, value, unit, atMost) => printRow(work, `${short(value)} ${unit}`, value, unit, atMost),
};

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
console.log("Y is one fGarch GARCH(1,1)-normal fit of 2,500 returns, timed before and after each piece of work.");
for (const name of positionals.length > 0 ? positionals : suites) {
  console.log(`\n${name}`);
  const suite: { default: Suite } = await import(`./suites/${name}.ts`);
  timeYardstick();
  await suite.default(bench);
}

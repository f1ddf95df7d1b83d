// npm run bench -- [SUITE...] [--data DIR] [--small]
import { existsSync, readdirSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ROOT } from "../scripts/processes.ts";
import { type Bench, measureYardstick, type Suite, sampleReturns } from "./harness.ts";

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
const yardstick = measureYardstick(returns);
const dataDir = values.data ?? join(ROOT, "../shared/data");
const short = (value: number) => String(Number(value.toPrecision(3)));

function printRow(work: string, measured: string, value: number, unit: string, atMost?: number): void {
  const verdict = atMost === undefined ? "" : `target ${atMost} ${unit}: ${value <= atMost ? "met" : "MISSED"}`;
  console.log(`  ${work.padEnd(64)} ${measured.padStart(22)}  ${verdict}`.trimEnd());
}

const bench: Bench = {
  yardstick,
  returns,
  dataDir: existsSync(dataDir) ? dataDir : null,
  small: values.small ?? false,
  reportTime: (work, ms, target) =>
    printRow(work, `${short(ms)} ms = ${short(ms / yardstick)} Y`, ms / yardstick, "Y", target),
  report: (work, value, unit, atMost) => printRow(work, `${short(value)} ${unit}`, value, unit, atMost),
};

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
console.log(`Y = ${short(yardstick)} ms: one fGarch GARCH(1,1)-normal fit of 2,500 returns`);
for (const name of positionals.length > 0 ? positionals : suites) {
  console.log(`\n${name}`);
  const suite: { default: Suite } = await import(`./suites/${name}.ts`);
  await suite.default(bench);
}

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { deserialize } from "node:v8";
import { build } from "esbuild";
import pLimit from "p-limit";
import { mean, sum } from "../../domain/numerics/statistics.ts";
import { ROOT } from "../../scripts/processes.ts";
import type { StudyContext } from "../harness.ts";
import { EGARCH, GJR, GRU, INFORMER, PARTS, POOLED, studyData, WITH_MARKETS } from "../neural/parts.ts";
import type { PartOutcome, PartRequest } from "../neural/run-part.ts";
import { breakdownTable, oneDayTable, overSeeds } from "../neural/tables.ts";
import { breachTable, dailyRiskTable } from "../pooled-tables.ts";

const PART_SCRIPT = join(ROOT, "dist/run/neural-part.js");

async function outcomeOf(request: PartRequest): Promise<PartOutcome> {
  if (!existsSync(request.file)) await promisify(execFile)(process.execPath, [PART_SCRIPT, JSON.stringify(request)]);
  return deserialize(await readFile(request.file));
}

/** The neural models and their rivals, on series and days that no training and no design has seen. */
export default async function neural({ dataDir, serverDataDir, keepDir, quick, printTable }: StudyContext) {
  const folder = join(keepDir ?? serverDataDir, quick ? "neural-quick" : "neural");
  await mkdir(folder, { recursive: true });
  const entryPoints = [join(ROOT, "studies/neural/run-part.ts")];
  await build({
    entryPoints,
    outfile: PART_SCRIPT,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
  const line = pLimit(availableParallelism());
  const parts = await Promise.all(
    Object.entries(PARTS).map(([name, { seeds }]) =>
      line.map(seeds.slice(0, quick ? 1 : undefined), (seed) =>
        outcomeOf({ name, seed, dataDir, quick, file: join(folder, `${name}-${seed}`) }),
      ),
    ),
  );
  const all = parts.flatMap((seeds) =>
    seeds[0].entries.map((_, i) => overSeeds(seeds.map(({ entries }) => entries[i]))),
  );
  const named = (...labels: string[]) => labels.flatMap((label) => all.filter((entry) => entry.label === label));
  const bases = named(POOLED, GJR, EGARCH);
  const { scored } = await studyData(dataDir, quick);

  // With other markets a forecast is made hours later, so it is no rival of the others.
  const rivals = all.filter(({ label }) => label !== WITH_MARKETS);
  printTable(`Gain in one-day QLIKE on ${scored.length} series`, oneDayTable(all, bases, rivals));
  const others = all.filter((entry) => entry !== bases[0]);
  printTable(`Gain over ${POOLED}, by kind of series and further ahead`, breakdownTable(others, bases[0], scored));
  printTable("One-day risk of the first seed, at 99% / 95%", dailyRiskTable(all));
  printTable("Breaches beyond one day, in percent", breachTable(named(GRU, INFORMER, WITH_MARKETS, POOLED), 3));

  const seconds = parts.map((seeds) => seeds.map((each) => each.seconds));
  const total = sum(seconds.flat().map(({ training, walking }) => training + walking));
  printTable(`Seconds of one core for each seed; ${Math.round(total / 60)} minutes in all`, [
    ["", "On the panel", "On the series"],
    ...seconds.map((seeds, i) => [
      parts[i][0].entries.map(({ label }) => label).join("; "),
      ...(["training", "walking"] as const).map((step) => mean(seeds.map((each) => each[step])).toFixed(0)),
    ]),
  ]);
}

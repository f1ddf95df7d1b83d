import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launch, ROOT, volgraph } from "../../scripts/processes.ts";
import { fixturePath } from "../support/shared.ts";

const SAMPLE = join(ROOT, "node_modules/vega-datasets/data/sp500-2000.csv");

test.each([
  ["a figure", [SAMPLE, "--from", "2018-01-01", "--horizon", "5", "--json"], 0],
  ["a workbook", [fixturePath("downloads/workbook.xlsx")], 2],
  ["Parquet", [fixturePath("parquet/snappy.parquet")], 2],
  ["a bad flag", [SAMPLE, "--tail", "none"], 2],
])("`volgraph risk` from its own bundle answers as the whole program does: %s", async (_, args, code) => {
  const own = await launch(process.execPath, [join(ROOT, "bin/volgraph.js"), "risk", ...args]).ended;
  expect(own).toEqual(await volgraph(["risk", ...args]).ended);
  expect(own.code).toBe(code);
  expect(readdirSync(join(ROOT, "dist/risk")).filter((name) => name.endsWith(".cache"))).not.toEqual([]);
});

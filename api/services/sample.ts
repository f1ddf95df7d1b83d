import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Context } from "../context.ts";
import { importFile } from "./imports.ts";
import { findIndex } from "./series.ts";

export const SAMPLE_FILE = join(
  dirname(createRequire(import.meta.url).resolve("vega-datasets")),
  "../data/sp500-2000.csv",
);

/** Loads the real S&P 500 of `vega-datasets`, unless there is an SPX already. */
export async function loadSampleData(context: Context): Promise<void> {
  if (await findIndex(context, "SPX")) return;
  await importFile(context, await readFile(SAMPLE_FILE), { symbol: "SPX" }, { name: "S&P 500", exchange: "XNYS" });
}

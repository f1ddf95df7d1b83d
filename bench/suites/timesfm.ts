import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { launch, ROOT, temporaryDirectory } from "../../scripts/processes.ts";
import type { Bench } from "../harness.ts";
import { TIMESFM_500M, writeRandomCheckpoint } from "../random-checkpoint.ts";
import type { Measured } from "../timesfm-process.ts";

/** TimesFM 2.0 at its real size, with random weights: a 2 GB file, which is deleted afterwards. */
export default async function timesFm({ report, reportTime }: Bench): Promise<void> {
  const outfile = join(ROOT, "dist/run/timesfm-process.js");
  const entryPoints = [join(ROOT, "bench/timesfm-process.ts")];
  await build({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
  const folder = temporaryDirectory();
  try {
    writeRandomCheckpoint(folder, TIMESFM_500M);
    for (const [work, title, mostGigabytes] of [
      ["inference", "inference, contexts 64, 128 and 512 in turn", 3],
      ["probing", "linear probing, context 512, batches of 8", 8],
    ] as const) {
      // A process for each, since a peak of memory never comes down.
      const { code, stdout, stderr } = await launch(process.execPath, [outfile, work, folder]).ended;
      if (code !== 0) throw new Error(stderr);
      const { times, peakBytes }: Measured = JSON.parse(stdout);
      for (const [name, milliseconds] of Object.entries(times)) reportTime(`500M, ${name}`, milliseconds);
      report(`500M peak memory: ${title}`, peakBytes / 1e9, "GB", mostGigabytes);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

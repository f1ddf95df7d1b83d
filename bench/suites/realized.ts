import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fitGarch } from "../../domain/garch/fit.ts";
import { garchSpec } from "../../domain/garch/spec.ts";
import { startServer } from "../../scripts/processes.ts";
import { HAR_FAMILY, REALIZED_FILES, runRealizedStudy } from "../../studies/realized-indices.ts";
import { type Bench, medianTime } from "../harness.ts";

const IMPORT = "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }";

export default async function realized({ returns, dataDir, reportTime }: Bench): Promise<void> {
  for (const process of ["IGARCH", "APARCH", "FIGARCH"] as const) {
    const time = await medianTime(() => fitGarch(garchSpec({ process }), returns), { runs: 7 });
    reportTime(`${process}(1,1) normal with standard errors, 2,500 returns`, time);
  }
  if (!dataDir) {
    console.error("The 21-index study is not timed: it needs --data DIR.");
    return;
  }
  const server = await startServer({ args: ["--no-sample"], env: { VOLGRAPH_WORKERS: "1" } });
  try {
    const symbols = Object.keys(REALIZED_FILES);
    for (const symbol of symbols) {
      const csv = readFileSync(join(dataDir, REALIZED_FILES[symbol]), "utf8");
      await server.client.request(IMPORT, { input: { symbol, csv } });
    }
    // A new seed makes each request a new one, so that none is answered from the store.
    const study = (seed: number) => runRealizedStudy(server.client, { symbols, models: HAR_FAMILY, seed });
    const time = await medianTime(study, { runs: 3, warmUps: 1 });
    reportTime("Five HAR models on 21 indices, with 99% VaR, through the API on one worker", time, 200);
  } finally {
    await server.dispose();
  }
}

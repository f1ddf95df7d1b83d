// npm run study -- NAME --data DIR [--quick] [--keep DIR]
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { readInput } from "../cli/files.ts";
import { DomainError } from "../domain/errors.ts";
import { ROOT, startServer } from "../scripts/processes.ts";
import type { Study } from "./harness.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string" }, keep: { type: "string" }, quick: { type: "boolean", default: false } },
});
const names = readdirSync(join(ROOT, "studies/experiments")).map((file) => file.replace(/\.ts$/, ""));
const [name] = positionals;
const dataDir = values.data;
if (!names.includes(name) || !dataDir) {
  console.error(`Usage: npm run study -- NAME --data DIR [--quick] [--keep DIR]\nNames: ${names.join(", ")}`);
  process.exit(2);
}

const study: { default: Study } = await import(`./experiments/${name}.ts`);
const server = await startServer({ args: ["--no-sample"] });
server.child.stderr?.pipe(process.stderr);
try {
  await study.default({
    client: server.client,
    dataDir,
    serverDataDir: server.dataDir,
    quick: values.quick,
    keepDir: values.keep,
    async importFile(path, symbol, input) {
      const mutation = "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }";
      await server.client.upload(mutation, { symbol, ...input }, await readInput(join(dataDir, path)), basename(path));
    },
    printTable(title, [header, ...rows]) {
      const lines = [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`);
      console.log(`\n${title}\n\n${lines.join("\n")}`);
    },
  });
} catch (error) {
  if (!(error instanceof DomainError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await server.dispose();
}

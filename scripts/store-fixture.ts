// Has a release write a data directory and a backup, for test/operations/old-stores.test.ts and old-backups.test.ts.
// Run it once for each release, on a built checkout of it: node scripts/run.js scripts/store-fixture.ts CHECKOUT NAME
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { Client } from "../cli/client.ts";
import { encode } from "../domain/codec.ts";
import { launch, ROOT, temporaryDirectory } from "./processes.ts";

const [checkout, name] = process.argv.slice(2);
const fixture = (path: string) => join(ROOT, "test/fixtures", path);
const dataDir = temporaryDirectory();
const release = (...args: string[]) =>
  launch(process.execPath, ["--no-wasm-tier-up", join(checkout, "dist/cli/main.js"), ...args]);

async function serve(...flags: string[]) {
  const server = release("serve", "--port", "0", "--data-dir", dataDir, "--no-sample", ...flags);
  const [, api] = await server.waitFor(/ready at (\S+)\/graphql/);
  return { server, client: new Client({ api }) };
}

// One result of each kind, and then a series with two more revisions.
await release("restore", fixture("backups/format-1.gz"), "--data-dir", dataDir).ended;
const first = await serve();
for (const row of ["2020-04-20,9600", "2020-04-21,9500"]) {
  await first.client.request("mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }", {
    input: { symbol: "SIM-TOKYO", csv: `date,close\n2020-04-17,9636.88\n${row}` },
  });
}
const earlier: string = JSON.parse(readFileSync(fixture("backups/format-1.json"), "utf8")).query;
const revisions =
  'revised: index(symbol: "SIM-TOKYO") { revisions { nodes { number history(from: "2020-04-16") { close } } } }';
const query = earlier.replace("{", `{\n  ${revisions}`);
writeFileSync(
  fixture(`backups/${name}.json`),
  `${JSON.stringify({ query, data: await first.client.request(query) })}\n`,
  { flag: "wx" },
);
await release("backup", fixture(`backups/${name}.gz`), "--api", first.client.url).ended;
await first.server.stop();

// The directory is left as a kill leaves it, with a job that waits for a runner.
const second = await serve("--no-runner");
await second.client.request(`mutation {
  fitModel(input: { symbol: "SIM-TOKYO", model: { recurrent: { hiddenSize: 4, training: { epochs: 2 } } } }, wait: 5) { id }
}`);
await second.server.stop("SIGKILL");

/** Each path with its bytes, or null for a folder. */
const entries = (readdirSync(dataDir, { recursive: true }) as string[]).sort().map((path) => {
  const file = join(dataDir, path);
  return [path, statSync(file).isDirectory() ? null : readFileSync(file)];
});
const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 };
writeFileSync(fixture(`stores/${name}.cbor.br`), brotliCompressSync(encode(entries), { params }));
rmSync(dataDir, { recursive: true });

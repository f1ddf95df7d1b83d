import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { expect, test } from "vitest";
import { decode } from "../../domain/codec.ts";
import { ROOT, startServer, temporaryDirectory } from "../../scripts/processes.ts";
import { importCsv } from "../support/api.ts";
import { jobEnded } from "../support/deployment.ts";
import { withinRounding } from "../support/rounding.ts";

// Each data directory was written by a release, through scripts/store-fixture.ts, and left by a kill with one job
// unfinished. The JSON among the backups is what that release answered before the job was asked for.
const fixtures = join(ROOT, "test/fixtures");
const names = readdirSync(join(fixtures, "stores")).map((file) => file.replace(".cbor.br", ""));

function unpack(name) {
  const dataDir = temporaryDirectory();
  for (const [path, bytes] of decode(brotliDecompressSync(readFileSync(join(fixtures, "stores", `${name}.cbor.br`))))) {
    if (bytes) writeFileSync(join(dataDir, path), bytes);
    else mkdirSync(join(dataDir, path), { mode: 0o700 });
  }
  return dataDir;
}

test.each(names)("the data directory %s opens whole, ends its job and takes more data", async (name) => {
  const { query, data } = JSON.parse(readFileSync(join(fixtures, "backups", `${name}.json`), "utf8"));
  const server = await startServer({ dataDir: unpack(name), args: ["--no-sample"] });
  try {
    const [{ id }] = (await server.client.request("{ jobs(first: 1) { nodes { id } } }")).jobs.nodes;
    const job = await jobEnded(server, id);
    const answer = await server.client.request(query);
    expect([answer.jobs.nodes.shift(), answer.fittedModels.nodes.shift().id]).toEqual([
      { id, status: "SUCCEEDED" },
      job.fittedModel.id,
    ]);
    expect(answer).toEqual(withinRounding(data));
    const { index } = await server.client.request('{ index(symbol: "SIM-TOKYO") { frequency } }');
    expect(index.frequency).toBe("DAILY");

    await importCsv("date,close\n2020-04-21,9500\n2020-04-22,9400", { symbol: "SIM-TOKYO" }, server.client);
    const before = data.revised.revisions.nodes;
    expect((await server.client.request(query)).revised.revisions.nodes).toEqual([
      { number: 4, history: { close: [...before[0].history.close, 9400] } },
      ...before,
    ]);
  } finally {
    await server.dispose();
  }
});

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "../../cli/client.ts";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { Random } from "../../domain/numerics/random.ts";
import { startServer } from "../../scripts/processes.ts";
import type { Bench } from "../harness.ts";

const IMPORT = "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }";

type File = readonly [name: string, bytes: Uint8Array<ArrayBuffer>];

/** Daily bars of `symbols` random walks, 6,000 rows each. */
function longFile(name: string, symbols: number): File {
  const random = new Random(1);
  const lines = ["date,symbol,open,high,low,close"];
  for (let symbol = 0; symbol < symbols; symbol++) {
    for (let t = 0, close = 1_000; t < 6_000; t++) {
      close *= Math.exp(0.01 * random.normal());
      const prices = [1.001, 1.01, 0.99, 1].map((times) => (times * close).toFixed(2));
      lines.push([formatDay(parseDay("2000-01-03") + t), `${name}-${symbol}`, ...prices].join());
    }
  }
  return [name, new TextEncoder().encode(lines.join("\n"))];
}

/** Imports the files one after another, while a second client keeps reading from the database. */
async function importWhileAsking(client: Client, files: readonly File[]) {
  let importing = true;
  let longestWait = 0;
  const asking = (async () => {
    for (; importing; await sleep(20)) {
      const asked = performance.now();
      await client.request("{ indices(first: 1) { nodes { symbol } } }");
      longestWait = Math.max(longestWait, performance.now() - asked);
    }
  })();
  const start = performance.now();
  let rows = 0;
  for (const [name, bytes] of files) {
    rows += (await client.upload<{ importSeries: { rowsKept: number } }>(IMPORT, {}, bytes, name)).importSeries
      .rowsKept;
  }
  const time = performance.now() - start;
  importing = false;
  await asking;
  return { rows: rows.toLocaleString("en-US"), time, longestWait };
}

export default async function importing({ dataDir, reportTime }: Bench): Promise<void> {
  const daily = dataDir
    ? readdirSync(join(dataDir, "daily")).map(
        (name): File => [name, new Uint8Array(readFileSync(join(dataDir, "daily", name)))],
      )
    : Array.from({ length: 26 }, (_, i) => longFile(`MADE-UP${i}`, 1));
  const cases = [
    { what: `${daily.length} ${dataDir ? "real" : "simulated"} daily files`, files: daily, target: 150 },
    { what: "one long file of 20 symbols", files: [longFile("A", 20)] },
    { what: "one long file of 200 symbols", files: [longFile("B", 200)] },
  ];
  const server = await startServer({ args: ["--no-sample", "--no-runner"] });
  try {
    for (const { what, files, target } of cases) {
      const { rows, time, longestWait } = await importWhileAsking(server.client, files);
      reportTime(`Import of ${what}, ${rows} rows`, time, target);
      reportTime("The longest wait for a query meanwhile", longestWait);
    }
  } finally {
    await server.dispose();
  }
}

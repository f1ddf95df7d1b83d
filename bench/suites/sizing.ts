import pLimit from "p-limit";
import pg from "pg";
import { formatDay } from "../../domain/calendar/day.ts";
import { startCluster } from "../../scripts/postgres.ts";
import { startServer } from "../../scripts/processes.ts";
import type { Bench } from "../harness.ts";

const SERIES = 200;
const IMPORT =
  "mutation ($symbol: String, $csv: String) { importSeries(input: { symbol: $symbol, csv: $csv }) { rowsKept } }";
const REFIT = `mutation ($symbol: String!) {
  fitModel(input: { symbol: $symbol }, wait: 60) { fittedModel { forecast { risk { valueAtRisk } } } }
}`;

/** What one night costs for each series on PostgreSQL: a day appended, the default model refitted, and its risk read. */
export default async function sizing({ returns, report }: Bench): Promise<void> {
  const cluster = await startCluster();
  const url = await cluster.createDatabase();
  const server = await startServer({ args: ["--no-sample", "--no-runner"], env: { DATABASE_URL: url } });
  const database = new pg.Client(url);
  await database.connect();
  const bytes = async () =>
    Number((await database.query("select pg_database_size(current_database()) as size")).rows[0].size);

  const symbols = Array.from({ length: SERIES }, (_, i) => `S${i}`);
  const rows = symbols.map((_, i) => {
    let price = 100;
    return Array.from(returns, (_, t) => {
      price *= Math.exp(returns[(t + 11 * i) % returns.length] / 100);
      return `${formatDay(14_000 + t)},${price.toFixed(4)}`;
    });
  });
  const forAll = async (work: (symbol: string, i: number) => Promise<unknown>) => {
    const start = performance.now();
    await pLimit(8).map(symbols, work);
    return (performance.now() - start) / SERIES;
  };
  const load = (from: number, to?: number) =>
    forAll((symbol, i) =>
      server.client.request(IMPORT, { symbol, csv: `date,close\n${rows[i].slice(from, to).join("\n")}` }),
    );
  const refit = () => forAll((symbol) => server.client.request(REFIT, { symbol }));
  try {
    await load(0, -1);
    await refit();
    const before = await bytes();
    report("Appending a day to a series of 2,500 closes, 8 at once", await load(-1), "ms");
    const appended = await bytes();
    report("Refitting the default model and reading its risk, 8 at once", await refit(), "ms");
    report("Storage for the new revision", (appended - before) / SERIES / 1024, "kB", 3);
    report("Storage for the fit and its job", ((await bytes()) - appended) / SERIES / 1024, "kB");
  } finally {
    await database.end();
    await server.dispose();
    await cluster.dispose();
  }
}

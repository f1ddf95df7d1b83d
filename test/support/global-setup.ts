import { startCluster } from "../../scripts/postgres.ts";
import { startServer } from "../../scripts/processes.ts";

/**
 * One real server, with its functions, its runner and the sample data, for all tests that need none of their own.
 * With VOLGRAPH_TEST_ENGINE=postgres it runs on a PostgreSQL cluster instead of the embedded database.
 */
export default async function setup(project) {
  await import("../../scripts/build.js");
  const cluster = process.env.VOLGRAPH_TEST_ENGINE === "postgres" ? await startCluster() : null;
  const server = await startServer({ env: cluster ? { DATABASE_URL: await cluster.createDatabase() } : {} });
  server.child.stderr.pipe(process.stderr);
  project.provide("server", { url: server.url, dataDir: server.dataDir });
  return async () => {
    await server.dispose();
    await cluster?.dispose();
  };
}

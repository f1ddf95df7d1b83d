import { startCluster } from "../../scripts/postgres.ts";
import { startServer } from "../../scripts/processes.ts";

/**
 * One real server, with its functions, its runner and the sample data, for all tests that need none of their own.
 * With VOLGRAPH_TEST_ENGINE=postgres it runs on a PostgreSQL cluster instead of the embedded database.
 */
export default async function setup(project) {
  await import("../../scripts/build.js");
  const cluster = process.env.VOLGRAPH_TEST_ENGINE === "postgres" ? await startCluster() : null;
  // The cap on its heap shows that what is too large is refused before it is held in memory.
  const env = { NODE_OPTIONS: "--max-old-space-size=384", DATABASE_URL: (await cluster?.createDatabase()) ?? "" };
  const server = await startServer({ env });
  server.child.stderr.pipe(process.stderr);
  // While there is any limit, each import sets off a sweep. Tests of limits save their own, and delete them.
  const { limits } = await server.client.request("{ limits { nodes { id } } }");
  for (const limit of limits.nodes) await server.client.request("mutation ($id: ID!) { deleteLimit(id: $id) }", limit);
  project.provide("server", { url: server.url, dataDir: server.dataDir });
  return async () => {
    await server.dispose();
    await cluster?.dispose();
  };
}

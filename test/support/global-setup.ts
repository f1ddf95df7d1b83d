import { startServer } from "../../scripts/processes.ts";

/** One real server, with its functions, its runner and the sample data, for all tests that need none of their own. */
export default async function setup(project) {
  await import("../../scripts/build.js");
  const server = await startServer();
  server.child.stderr.pipe(process.stderr);
  project.provide("server", { url: server.url, dataDir: server.dataDir });
  return () => server.dispose();
}

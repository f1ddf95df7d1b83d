import { join } from "node:path";
import { launch, ROOT, startServer } from "../../scripts/processes.ts";
import { type Bench, medianTime, SAMPLE_FILE } from "../harness.ts";

const RISK = `query ($horizon: Int!, $asOf: Date!) {
  index(symbol: "SPX") { risk(horizon: $horizon, asOf: $asOf) { valueAtRisk expectedShortfall } }
}`;

/** From start to exit, as a user's shell would run it. */
async function runNode(...args: string[]): Promise<void> {
  const { code, stderr } = await launch(process.execPath, args).ended;
  if (code !== 0) throw new Error(stderr);
}

export default async function risk({ reportTime }: Bench): Promise<void> {
  const command = () => runNode(join(ROOT, "bin/volgraph.js"), "risk", SAMPLE_FILE);
  reportTime("volgraph risk FILE, 5,105 rows, the whole process", await medianTime(command, { runs: 11 }), 4);
  reportTime("Of that, Node's own start and exit", await medianTime(() => runNode("-e", ""), { runs: 11 }));

  const server = await startServer({ args: ["--no-runner"] });
  try {
    // Each request is for another week, so that none is answered from the cache.
    const ask = (horizon: number) => (run: number) => {
      const asOf = new Date(Date.UTC(2020, 3, 17 - 7 * run)).toISOString().slice(0, 10);
      return server.client.request(RISK, { horizon, asOf });
    };
    reportTime("Index.risk over HTTP at one day, with its fit to 20 years", await medianTime(ask(1), { warmUps: 10 }));
    reportTime("Index.risk at 252 days", await medianTime(ask(252), { runs: 11, warmUps: 4 }), 2);
  } finally {
    await server.dispose();
  }
}

// Installs volgraph outside the checkout, as a user would, and tries it there with the Node that runs this.
// npm run check:package -- [tarball|git]
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Client } from "../cli/client.ts";
import { launch, ROOT, temporaryDirectory } from "./processes.ts";

const route = process.argv[2] ?? "tarball";
const folder = temporaryDirectory();
const env = { ...process.env, ONNXRUNTIME_NODE_INSTALL: "skip" };
const npm = (cwd: string, ...args: string[]) =>
  execFileSync("npm", [...args, "--loglevel=error"], {
    cwd,
    env,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });

function source(): string {
  if (route === "git") return `git+${pathToFileURL(ROOT)}`;
  return join(folder, npm(ROOT, "pack", "--pack-destination", folder).trim().split("\n").at(-1) ?? "");
}

try {
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  npm(folder, "install", source());
  const volgraph = (...args: string[]) => launch(join(folder, "node_modules/.bin/volgraph"), args, { cwd: folder });

  const risk = await volgraph("risk", join(ROOT, "node_modules/vega-datasets/data/sp500-2000.csv"), "--json").ended;
  assert.equal(risk.code, 0, risk.stderr);

  const server = volgraph("serve", "--port", "0");
  const [, url] = await server.waitFor(/ready at (\S+)\/graphql/);
  const client = new Client({ api: url });
  const { index } = await client.request<{ index: { risk: { valueAtRisk: number } } }>(
    '{ index(symbol: "SPX") { risk { valueAtRisk } } }',
  );
  assert.ok(Math.abs(index.risk.valueAtRisk / JSON.parse(risk.stdout).valueAtRisk - 1) < 1e-6);

  const { forecast } = await client.runJob<{ forecast: { variance: number[] } }>(
    {
      mutation: "fitModel",
      inputType: "FitModelInput",
      jobType: "FitJob",
      result: "fittedModel { forecast { variance } }",
    },
    { symbol: "SPX", from: "2017-01-01", model: { recurrent: { hiddenSize: 8, training: { epochs: 2 } } } },
  );
  assert.ok(forecast.variance[0] > 0);
  assert.match(await (await fetch(url)).text(), /<title>volgraph/);
  assert.equal((await server.stop()).code, 0);
  console.log(
    `Installed from the ${route} on Node ${process.version}: risk, serve, a neural fit and the dashboard work.`,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}

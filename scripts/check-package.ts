// Installs volgraph outside the checkout, as a user would, and tries it there with the Node that runs this.
// npm run check:package -- [tarball|git]
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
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

/** It compiles only if the declarations are found and are real: were they `any`, no error would be where one is expected. */
const TYPED_USE = `import { Client, DomainError, type Operation } from "volgraph/client";
declare const query: Operation<{ index: { symbol: string } }, { symbol: string }>;
const client = new Client({ api: "" });
export const symbol: string = (await client.request(query, { symbol: "SPX" })).index.symbol;
// @ts-expect-error A symbol is text.
await client.request(query, { symbol: 1 });
// @ts-expect-error There is no such reason.
export const isUnknown = (error: DomainError) => error.reason === "NO_SUCH_REASON";
`;

/** The package once had no `exports`, so each of its files could be reached, and by `require` without its extension. */
const OLD_PATHS = [
  "package.json",
  "package",
  "schema.graphql",
  "bin/volgraph.js",
  "bin/volgraph",
  "dist/cli/main",
  "docs/api.md",
];

async function checkClient(url: string): Promise<void> {
  const run = async (command: string, ...args: string[]) => {
    const running = launch(command, args, { cwd: folder, env: { DENO_NO_UPDATE_CHECK: "1" } });
    assert.equal((await running.ended).code, 0, running.output());
  };
  for (const path of OLD_PATHS) createRequire(join(folder, "package.json")).resolve(`volgraph/${path}`);
  copyFileSync(join(ROOT, "test/clients/tour.js"), join(folder, "tour.mjs"));
  writeFileSync(
    join(folder, "use.mjs"),
    `import assert from "node:assert/strict";
    import * as volgraph from "volgraph/client";
    import { EXPECTED, tour } from "./tour.mjs";
    assert.deepEqual(await tour(volgraph, "${url}", crypto.randomUUID()), EXPECTED);`,
  );
  writeFileSync(join(folder, "typed.mts"), TYPED_USE);
  const deno = join(folder, "node_modules/.bin/deno");
  await run(process.execPath, "use.mjs");
  await run(deno, "run", "--allow-net=127.0.0.1", "--allow-read", "use.mjs");
  await run(deno, "check", "typed.mts");
  await run(join(ROOT, "node_modules/.bin/tsc"), "--noEmit", "--strict", "--module", "nodenext", "typed.mts");
}

try {
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  npm(folder, "install", source());
  const volgraph = (...args: string[]) => launch(join(folder, "node_modules/.bin/volgraph"), args, { cwd: folder });

  const risk = await volgraph("risk", join(ROOT, "node_modules/vega-datasets/data/sp500-2000.csv"), "--json").ended;
  assert.equal(risk.code, 0, risk.stderr);

  const doctor = await volgraph("doctor").ended;
  assert.equal(doctor.code, 0, doctor.stdout);
  assert.match(doctor.stdout, /ok +cpu: trains/);
  assert.equal((await volgraph("functions", "--export", "index.js").ended).code, 0);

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
  await checkClient(url);
  assert.equal((await server.stop()).code, 0);
  console.log(
    `Installed from the ${route} on Node ${process.version}: risk, doctor, serve, a neural fit, the dashboard and volgraph/client work.`,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}

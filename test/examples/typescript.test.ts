import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { launch, ROOT } from "../../scripts/processes.ts";
import { api } from "../support/api.ts";

/** Compiles only if the generated types are real: were they `any`, no error would be found where one is expected. */
const MISUSE = `
import { connect, dataOf } from "../client.ts";
import { SeriesPageDocument } from "./graphql.ts";
// @ts-expect-error A cursor is text.
connect("").query(SeriesPageDocument, { after: 1 });
// @ts-expect-error The query did not ask for the name.
dataOf(await connect("").query(SeriesPageDocument, {})).indices.nodes[0].name;
`;

async function run(script, ...args) {
  const { code, stdout, stderr } = await launch(process.execPath, [script, ...args], {
    cwd: ROOT,
    env: { VOLGRAPH_API: api.url },
  }).ended;
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

test("the TypeScript example generates its types, compiles, and follows a job by subscription", async () => {
  await run("node_modules/.bin/graphql-codegen", "--config", "examples/typescript/codegen.ts");
  const misuse = join(ROOT, "examples/typescript/generated/misuse.ts");
  writeFileSync(misuse, MISUSE);
  onTestFinished(() => rmSync(misuse));
  await run("node_modules/.bin/tsc", "--project", "examples/typescript");

  const output = await run("scripts/run.js", "examples/typescript/main.ts");
  // SPX comes after the five simulated series, so on a later page.
  expect(output).toMatch(/^SIM-LONDON to 2020-04-17 \(simulated\)$.*^SPX to 2020-04-17$/ms);
  expect(output.match(/^SUCCEEDED 100%$/gm)).toHaveLength(1);
  const [, id, summary] = /^Backtest (\S+): (.*)$/m.exec(output);
  const { backtest } = await api.request("query ($id: ID!) { backtest(id: $id) { verdict { summary } } }", { id });
  expect(summary).toBe(backtest.verdict.summary);
  expect(output).toMatch(/^\d\. normal: 99% VaR was breached \d+ times in 326 days/m);
});

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { parse } from "graphql";
import { expect, onTestFinished, test } from "vitest";
import { launch, ROOT } from "../../scripts/processes.ts";
import { api, uniqueSymbol } from "../support/api.ts";
import { launchBrowser, noBrowser, openPage } from "../support/browser.ts";
import { EXPECTED } from "./tour.js";

const DENO = [join(ROOT, "node_modules/.bin/deno"), "run", "--allow-net=127.0.0.1", "--allow-read", "-"];

test.each([
  ["Node", [process.execPath, "--input-type=module"]],
  ["Deno", DENO],
])("volgraph/client works in %s", async (_name, [command, ...args]) => {
  const input = `import * as volgraph from "volgraph/client";
    import { tour } from "./test/clients/tour.js";
    console.log(JSON.stringify(await tour(volgraph, "${api.url}", "${uniqueSymbol()}")));`;
  const env = { DENO_NO_UPDATE_CHECK: "1", NO_PROXY: "127.0.0.1" };
  const { stdout, stderr } = await launch(command, args, { cwd: ROOT, input, env }).ended;
  expect(stdout, stderr).toBe(`${JSON.stringify(EXPECTED)}\n`);
});

test.skipIf(noBrowser)("volgraph/client works in a page, without a bundler", async () => {
  // A site of one's own, with the API behind the same origin.
  const files = { "/client.js": "dist/client/index.js", "/tour.js": "test/clients/tour.js" };
  const site = createServer((incoming, response) => {
    const { url, method, headers } = incoming;
    if (url === "/") return response.setHeader("content-type", "text/html").end('<link rel="icon" href="data:,">');
    if (files[url])
      return response.setHeader("content-type", "text/javascript").end(readFileSync(join(ROOT, files[url])));
    const passOn = (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers));
    incoming.pipe(request(api.url + url, { method, headers }, passOn));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void site.close().closeAllConnections());
  await once(site, "listening");
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { page, faults } = await openPage(browser, `http://127.0.0.1:${site.address().port}/`);
  const toured = `Promise.all([import("/client.js"), import("/tour.js")])
    .then(([volgraph, { tour }]) => tour(volgraph, location.origin, "${uniqueSymbol()}"))`;
  expect(await page.evaluate(toured)).toEqual(EXPECTED);
  expect(faults).toEqual([]);
});

test("a document may be a syntax tree", async () => {
  const { Client } = await import("../../dist/client/index.js");
  const document = parse("query ($symbol: String!) { index(symbol: $symbol) { symbol } }", { noLocation: true });
  expect(await new Client({ api: api.url }).request(document, { symbol: "SPX" })).toEqual({ index: { symbol: "SPX" } });
});

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { buildSchema, parse, validate } from "graphql";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/processes.ts";
import * as generated from "../../web/generated/graphql.ts";
import { sharedServer } from "../support/api.ts";

const get = (path) => fetch(sharedServer.url + path);

test("each of the dashboard's operations is valid", () => {
  const schema = buildSchema(readFileSync(join(ROOT, "schema.graphql"), "utf8"));
  const documents = Object.entries(generated).filter(([name]) => name.endsWith("Document"));
  expect(documents.length).toBeGreaterThan(20);
  for (const [name, document] of documents) expect(validate(schema, parse(String(document))), name).toEqual([]);
});

test("the dashboard imports nothing from the other folders, and sets no HTML", () => {
  const web = join(ROOT, "web");
  for (const file of readdirSync(web, { recursive: true }).filter((name) => /\.tsx?$/.test(name))) {
    const text = readFileSync(join(web, file), "utf8");
    for (const [, path] of text.matchAll(/(?:from |import ?\(?)"(\.[^"]+)"/g)) {
      expect(relative(web, join(web, dirname(file), path)), file).not.toMatch(/^\.\./);
    }
    expect(text, file).not.toMatch(/innerHTML/i);
  }
});

test("the page is served fresh under a strict policy, and its assets for good", async () => {
  const page = await get("/");
  const html = await page.text();
  expect(html).toMatch(/<title>volgraph/);
  expect(page.headers.get("cache-control")).toBe("no-cache");
  expect(page.headers.get("content-security-policy")).toMatch(/^default-src 'none'/);
  expect(page.headers.get("content-security-policy")).not.toMatch(/unsafe|\*|data:/);

  const types = [];
  for (const [, path] of html.matchAll(/(?:src|href)="([^"]+)"/g)) {
    const asset = await get(path.slice(1));
    expect([asset.status, asset.headers.get("cache-control")], path).toEqual([
      200,
      "public, max-age=31536000, immutable",
    ]);
    expect((await asset.text()).length).toBeGreaterThan(100);
    types.push(asset.headers.get("content-type").split(";")[0]);
  }
  expect([...new Set(types)].sort()).toEqual(["image/svg+xml", "text/css", "text/javascript"]);
});

test.each(["/assets/none.js", "/assets/..%2f..%2fcli%2fmain.js", "/assets/..%5c..%5ccli%5cmain.js", "/.built-from"])(
  "%s is not served",
  async (path) => expect((await get(path)).status).toBe(404),
);

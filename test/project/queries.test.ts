import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { queryTypes } from "../../scripts/query-types.ts";

test("the generated types are those of today's schema and queries", async () => {
  const texts = await queryTypes();
  expect(texts.size).toBe(3);
  for (const [file, text] of texts) expect(readFileSync(file, "utf8"), "Run `npm run schema`.").toBe(text);
});

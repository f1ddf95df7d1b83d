import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSchema, parse, validate } from "graphql";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/processes.ts";

const folder = join(ROOT, "clients/python/volgraph");
const read = (file) => readFileSync(join(folder, file), "utf8");
const document = parse(read("operations.graphql"));

test("the Python client's operations fit the schema", () => {
  const schema = buildSchema(readFileSync(join(ROOT, "schema.graphql"), "utf8"));
  expect(validate(schema, document).map(({ message }) => message)).toEqual([]);
});

test("it uses each of them, and no two definitions share a name", () => {
  const sources = readdirSync(folder).filter((file) => file.endsWith(".py"));
  const code = sources.map(read).join("\n");
  const names = document.definitions.map(({ name }) => name.value);
  const operations = document.definitions.filter(({ kind }) => kind === "OperationDefinition");
  expect(operations.map(({ name }) => name.value).filter((name) => !code.includes(`"${name}"`))).toEqual([]);
  expect(new Set(names).size).toBe(names.length);
});

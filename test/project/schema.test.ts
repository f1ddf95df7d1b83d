import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSchema, DangerousChangeType, findBreakingChanges, findDangerousChanges } from "graphql";
import { expect, test } from "vitest";
import { schema, schemaText } from "../../api/schema/index.ts";
import { ROOT } from "../../scripts/processes.ts";
import { fixturePath } from "../support/shared.ts";

test("schema.graphql is up to date (npm run schema)", () => {
  expect(readFileSync(join(ROOT, "schema.graphql"), "utf8") === schemaText()).toBe(true);
});

test("every type, field and argument has a description", () => {
  const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith("__"));
  const parts = types.flatMap((type) => [
    [type.name, type],
    ...Object.values(type.getFields?.() ?? {}).flatMap((field) => [
      [`${type.name}.${field.name}`, field],
      ...(field.args ?? []).map((argument) => [`${type.name}.${field.name}(${argument.name})`, argument]),
    ]),
  ]);
  expect(parts.length).toBeGreaterThan(300);
  expect(parts.filter(([, part]) => !part.description?.trim()).map(([name]) => name)).toEqual([]);
});

test("the served schema covers the contract, with the same defaults", () => {
  const [contract, served] = [
    buildSchema(readFileSync(fixturePath("contract.graphql"), "utf8")),
    buildSchema(schemaText()),
  ];
  const changedDefaults = findDangerousChanges(contract, served).filter(
    ({ type }) => type === DangerousChangeType.ARG_DEFAULT_VALUE_CHANGE,
  );
  expect([...findBreakingChanges(contract, served), ...changedDefaults].map(({ description }) => description)).toEqual(
    [],
  );
  for (const type of Object.values(contract.getTypeMap())) {
    expect(served.getType(type.name).isOneOf, type.name).toBe(type.isOneOf);
    for (const { name, defaultValue, type: fieldType } of Object.values(type.getFields?.() ?? {})) {
      const field = served.getType(type.name).getFields()[name];
      expect([String(field.type), field.defaultValue], `${type.name}.${name}`).toEqual([
        String(fieldType),
        defaultValue,
      ]);
    }
  }
});

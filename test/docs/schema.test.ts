import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSchema, getNamedType, getNullableType, isListType } from "graphql";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/processes.ts";

const schema = buildSchema(readFileSync(join(ROOT, "schema.graphql"), "utf8"));
const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith("__"));
const fields = types.flatMap((type) =>
  Object.values(type.getFields?.() ?? {}).map((field) => ({ ...field, path: `${type.name}.${field.name}` })),
);
const entries = fields.flatMap((field) => [
  field,
  ...(field.args ?? []).map((argument) => ({ ...argument, path: `${field.path}(${argument.name})` })),
]);

const ofType = (name) => entries.filter(({ type }) => getNamedType(type).name === name);

function expectAllSay(chosen, pattern) {
  expect(chosen.length).toBeGreaterThan(0);
  const silent = chosen.filter(({ description }) => !pattern.test(description ?? ""));
  expect(silent.map(({ path, description }) => `${path}: ${description}`)).toEqual([]);
}

// These rules catch a description that is silent. Whether it is right is for the tests of each figure.

test("every Float gives its unit, or the range that it lies in, or says that it has none", () => {
  const unit =
    /\bunits?\b|log returns?\b|\bshares?\b|money|in (the portfolio's|its) currency|points|price|bytes|seconds|sigmas|standard deviations|trading days?\b|how many|degrees of freedom|is (about )?(an? )?[\d.]+%/;
  const range = /-?\d[\d.]* (to|and) (below )?-?\d|\b(above|below|up to) [\d.]+/;
  expectAllSay(ofType("Float"), new RegExp(`${unit.source}|${range.source}`, "i"));
});

test("every span of time says that it is in days", () => {
  const spans = /^(horizons?|window|step|refitEvery|blockLength|holdOut|context|days|testDays)$/;
  expectAllSay(
    ofType("Int").filter(({ name }) => spans.test(name)),
    /\bdays?\b/i,
  );
});

test("every loss, return and profit gives its sign", () => {
  const signed =
    /^(standalone|delta)?(valueAtRisk|expectedShortfall|coVaR)(Contribution)?$|^(log|mean|expected)?returns?$|^profits?$|^residuals$|^shocks?$/i;
  expectAllSay(
    ofType("Float").filter(({ name }) => signed.test(name)),
    /positive|negative|signed|-\d/i,
  );
});

test("every list of stored things is a cursor connection, and those of Query have a filter", () => {
  // The models are a short, fixed catalogue, and are not stored.
  const queries = fields.filter(({ path }) => path.startsWith("Query.") && path !== "Query.models");
  expect(queries.filter(({ type }) => isListType(getNullableType(type)))).toEqual([]);

  const connections = fields.filter(({ type }) => getNamedType(type).name.endsWith("Connection"));
  const paging = ({ args }) => args.filter(({ name }) => name === "first" || name === "after");
  expect(connections.length).toBeGreaterThan(20);
  expect(connections.filter((field) => paging(field).length < 2).map(({ path }) => path)).toEqual([]);
  const unfiltered = connections.filter((field) => queries.includes(field) && field.args.length === 2);
  // These two list what is connected at the moment, not what is stored.
  expect(unfiltered.map(({ name }) => name).filter((name) => !["runners", "checkpoints"].includes(name))).toEqual([]);
});

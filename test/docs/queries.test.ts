import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSchema, parse, validate } from "graphql";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT, startServer } from "../../scripts/processes.ts";
import { until } from "../support/api.ts";
import { disagreements } from "./answers.ts";
import { blocksIn } from "./markdown.ts";

/** Training in single precision differs a little from one processor to another. */
const NEURAL = { pattern: /\b(recurrent|transformer|informer|timesFm):/, relative: 0.05 };

const cases = (language) => blocksIn(language).map((block) => [block.place, block]);

describe("on a fresh server", () => {
  let server;
  const jobsIn = async (status) =>
    (await server.client.request(`{ jobs(status: [${status}]) { nodes { id error { message } } } }`)).jobs.nodes;

  beforeAll(async () => {
    server = await startServer();
    await until(async () => (await server.client.request("{ runners { nodes { engine } } }")).runners.nodes[0]?.engine);
  });
  afterAll(() => server?.dispose());

  test.each(cases("graphql"))("the query at %s runs, and gives the answer shown", async (_place, { code, answer }) => {
    const failedBefore = await jobsIn("FAILED");
    // A busy machine may need longer than the docs wait for.
    const reply = await server.client.send(code.replace(/\bwait: [1-9]\d*/g, "wait: 170"));
    if (!answer?.includes('"errors"')) expect(reply.errors).toBeUndefined();
    await until(async () => (await jobsIn("QUEUED, RUNNING")).length === 0);
    expect(await jobsIn("FAILED")).toEqual(failedBefore);
    if (answer)
      expect(disagreements(answer, reply, NEURAL.pattern.test(code) ? NEURAL.relative : undefined)).toEqual([]);
  });
});

const schema = buildSchema(readFileSync(join(ROOT, "schema.graphql"), "utf8"));

test.each(cases("graphql norun"))("the query at %s is valid", (_place, { code }) => {
  expect(validate(schema, parse(code)).map(({ message }) => message)).toEqual([]);
});

test("a wrong answer is caught", () => {
  const reply = { data: { fit: { name: "GJR(1,1)", days: [1, 2, 3], risk: 0.012345, notice: null } } };
  const right = [
    '{ "risk": 0.0123 }',
    '{ "risk": 1.23e-2 }',
    '{ "name": "GJR(...)", "days": [1, "..."] }',
    "[1, 2, 3]",
  ];
  const wrong = [
    '{ "risk": 0.0124 }',
    '{ "risk": 0.01230 }',
    '{ "name": "GJR" }',
    '{ "days": [1, 2] }',
    '{ "notice": 0 }',
    '{ "other": "..." }',
  ];
  for (const answer of right) expect(disagreements(answer, reply), answer).toEqual([]);
  for (const answer of wrong) expect(disagreements(answer, reply), answer).toHaveLength(1);
});

import { setImmediate as nextRound } from "node:timers/promises";
import DataLoader from "dataloader";
import fc from "fast-check";
import { buildSchema } from "graphql";
import { createYoga } from "graphql-yoga";
import { describe, expect, test } from "vitest";
import { meterFields } from "../../api/http/meter.ts";
import { jsonPieces } from "../../api/http/streaming.ts";
import { charge, hold, Spending } from "../../api/services/spending.ts";
import { longText } from "../../api/services/text.ts";
import { Turns } from "../../api/services/turns.ts";
import { tryReading, unread } from "../../api/services/unread.ts";
import { Schedule } from "../../functions/schedule.ts";

const partyOf = (owner, request = owner) => ({ caller: owner, request, owner });

/** The part of a request's context that sharing needs. */
function contextOf(owner, cost = 50_000) {
  const party = partyOf(owner);
  const work = new AbortController();
  const connection = { isOpen: () => true, dropWork: () => work.abort() };
  const config = { limits: { cost } };
  return { party, turns: new Turns(party), spent: new Spending(), signal: work.signal, connection, config };
}

/** Holds the thread for longer than a slice. */
const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 12);

describe("the event loop", () => {
  test("goes round between the pieces of work that one loaded value sets off", async () => {
    const { turns } = contextOf("a");
    const shared = Promise.resolve();
    let done = 0;
    const all = Promise.all(
      Array.from({ length: 8 }, async () => {
        await turns.after(shared);
        block();
        done++;
      }),
    );
    const seen = [0];
    while (done < 8) {
      await nextRound();
      seen.push(done);
    }
    await all;
    expect(Math.max(...seen.slice(1).map((count, i) => count - seen[i]))).toBeLessThanOrEqual(2);
  });

  test("still sees one batch of loads, however many slices they are asked in", async () => {
    const { turns } = contextOf("a");
    const batches = [];
    const load = async (keys) => batches.push(keys) && keys;
    const loader = new DataLoader(load, { batchScheduleFn: turns.whenIdle });
    await Promise.all([1, 2, 3, 4].map((key) => turns.next().then(() => block() && loader.load(key))));
    expect(batches).toEqual([[1, 2, 3, 4]]);
  });
});

describe("the function workers", () => {
  const startAll = (schedule) => Array.from({ length: 9 }, () => schedule.next()).filter(Boolean);
  const addCalls = (schedule, count, party, priority = "interactive") => {
    for (let i = 0; i < count; i++) schedule.add({ party, priority });
  };

  test("keep one for another caller, however many requests the first makes", () => {
    const schedule = new Schedule(2);
    for (const request of ["1", "2", "3"]) addCalls(schedule, 50, partyOf("a", request));
    expect(startAll(schedule)).toHaveLength(2);
    addCalls(schedule, 1, partyOf("b"));
    expect(startAll(schedule).map(({ party }) => party.owner)).toEqual(["b"]);
  });

  test("keep one from a caller's own job, and one for the job", () => {
    const schedule = new Schedule(2);
    addCalls(schedule, 50, partyOf("a", "job"), "bulk");
    const bulk = startAll(schedule);
    addCalls(schedule, 50, partyOf("a"));
    expect([bulk.length, startAll(schedule).length]).toEqual([2, 1]);
    for (const call of bulk) schedule.end(call);
    expect(startAll(schedule).map(({ priority }) => priority)).toEqual(["bulk"]);
  });

  test("give the next that is free to the caller who has had none", () => {
    const schedule = new Schedule(2);
    addCalls(schedule, 50, partyOf("a"), "bulk");
    const [first] = startAll(schedule);
    addCalls(schedule, 50, partyOf("b"), "bulk");
    schedule.end(first);
    expect(schedule.next().party.owner).toBe("b");
  });
});

describe("large requests", () => {
  test("run two at a time, and one for each caller", async () => {
    const contexts = ["a", "a", "b", "c"].map((owner) => contextOf(owner));
    const inside = [];
    const all = contexts.map((context, i) => hold(context, "result", 20e6).then(() => inside.push(i)));
    await nextRound();
    expect(inside).toEqual([0, 2]);
    contexts[2].spent.leavePlace();
    await nextRound();
    expect(inside).toEqual([0, 2, 3]);
    contexts[0].spent.leavePlace();
    await Promise.all(all);
    for (const { spent } of contexts) spent.leavePlace();
  });

  test("may hold one result of any size, but not several", async () => {
    const context = contextOf("a", 1_000);
    await hold(context, "first", 5e6);
    await expect(hold(context, "second", 1)).rejects.toThrow(/stored data .* the limit is 4000000/);
  });

  test("pay for a long text before it is made", async () => {
    const context = contextOf("a", 1_000);
    let made = 0;
    const make = async () => [`${++made}`];
    const texts = [longText(context, 9e5, make), longText(context, 9e5, make)];
    expect(() => longText(context, 9e5, make)).toThrow(/cost of the query/);
    expect(made).toBe(0);
    expect(await Promise.all(texts)).toEqual(["1", "2"]);
    expect(() => charge(context, 0)).not.toThrow();
  });
});

describe("a field that its author did nothing for", () => {
  const schema = buildSchema(`scalar JSON
    type Query { text: String  texts: [String!]  json: JSON  cube: [[[Float!]!]!]  rows: [Row!] }
    type Row { n: Int! }`);
  const long = "x".repeat(300_000);
  const values = {
    text: long,
    texts: [long],
    json: { long },
    cube: [[[1]], [Array(15_000).fill(1)]],
    rows: Array.from({ length: 500 }, (_, n) => ({ n })),
  };
  for (const [name, value] of Object.entries(values)) schema.getQueryType().getFields()[name].resolve = () => value;
  meterFields(schema);
  const yoga = createYoga({ schema, logging: false, maskedErrors: false });
  const ask = async (query, cost) =>
    (await yoga.fetch(`http://localhost/graphql?${new URLSearchParams({ query })}`, {}, contextOf("a", cost))).json();

  test.each(["text", "texts", "json", "cube"])("pays for the size of %s, at each alias", async (field) => {
    expect(await ask(`{ ${field} }`, 200)).toEqual({ data: { [field]: values[field] } });
    expect((await ask(`{ a: ${field} b: ${field} }`, 200)).errors[0].message).toMatch(/cost .* the limit is 200/);
  });

  test("pays for the names that each object repeats", async () => {
    expect(await ask("{ rows { n } }", 200)).toEqual({ data: { rows: values.rows } });
    expect((await ask(`{ rows { ${"n".repeat(1_000)}: __typename } }`, 200)).errors[0].message).toMatch(/cost/);
  });
});

test("a reply in pieces is the reply", () => {
  const asResult = (value) => {
    if (Array.isArray(value)) return value.map(asResult);
    if (typeof value !== "object" || value === null) return value;
    return Object.setPrototypeOf(Object.fromEntries(Object.entries(value).map(([k, v]) => [k, asResult(v)])), null);
  };
  const same = (value) => {
    expect([...jsonPieces(asResult(value))].join("")).toBe(JSON.stringify(asResult(value)));
  };
  fc.assert(fc.property(fc.jsonValue(), same), { seed: 1 });
  same({ column: Array.from({ length: 4_001 }, (_, i) => (i % 7 ? i / 3 : null)), text: '"'.repeat(5_000) });
});

test("a column that was not loaded cannot be mistaken for an empty one", () => {
  const path = ["days"];
  const days = unread(path);
  const swallowing = () => {
    try {
      return days.length;
    } catch {
      return 0;
    }
  };
  for (const use of [() => days, () => [days], () => Array.from(days), () => ({ ...days }), swallowing]) {
    expect(tryReading(use)).toEqual({ missed: path });
  }
  expect(() => days[0]).toThrow(/days/);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { FairQueue } from "../../domain/fair-queue.ts";

/** "a1" is an item of caller a's request 1. */
const itemOf = (name, number = 0) => ({ name, number, party: { caller: name[0], request: name, owner: name[0] } });

function queueOf(names) {
  const queue = new FairQueue();
  for (const [number, name] of names.entries()) queue.add(itemOf(name, number));
  return queue;
}

const takeAll = (queue) => {
  const items = [];
  while (!queue.isEmpty) items.push(queue.take());
  return items;
};

test("callers take turns, however many requests each has", () => {
  const order = takeAll(queueOf(["a1", "a1", "a2", "a2", "a3", "b1", "b1"])).map(({ name }) => name);
  expect(order).toEqual(["a1", "b1", "a2", "b1", "a3", "a1", "a2"]);
});

test("a newcomer goes before the one served last", () => {
  const queue = queueOf(["a1", "a1", "a1"]);
  queue.take();
  queue.add(itemOf("b1"));
  expect(queue.take().name).toBe("b1");
  queue.take();
  queue.add(itemOf("a2"));
  expect(queue.take().name).toBe("a2");
});

test("an item that is not ready keeps its place", () => {
  const queue = queueOf(["a1", "b1"]);
  expect(queue.take(() => false)).toBeUndefined();
  expect(queue.take(({ name }) => name !== "a1").name).toBe("b1");
  expect(queue.take().name).toBe("a1");
});

test("every item comes out once, and those of a request in their order", () => {
  const property = fc.property(fc.array(fc.constantFrom("a1", "a2", "b1", "c1", "c2")), (names) => {
    const items = takeAll(queueOf(names));
    const byRequest = (all) => all.toSorted((a, b) => a.name.localeCompare(b.name));
    expect(byRequest(items)).toEqual(byRequest(names.map(itemOf)));
  });
  fc.assert(property, { seed: 1 });
});

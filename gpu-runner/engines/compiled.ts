import type { Carry, Engine, Feeds, Program, Recurrence, Rounds } from "../../models/graph/engine.ts";
import type { Shape } from "../../models/graph/shape.ts";
import { inOrder, type Tensor } from "../../models/graph/tensor.ts";

export interface TensorGraph {
  readonly outputs: Readonly<Record<string, Tensor>>;
  /** Every tensor, each after its inputs. */
  readonly order: readonly Tensor[];
  /** Only for a graph that is to be repeated. */
  readonly carry?: Carry;
}

export interface Value {
  readonly name: string;
  readonly shape: Shape;
  readonly values: Float32Array;
}

/** A graph made ready on a device. */
export interface DeviceSession {
  run(inputs: readonly Value[]): Promise<Record<string, Float32Array>>;
  /** Left out where the device's memory is the host's, so that handing a result to the next `run` is as good. */
  repeat?(start: readonly Value[], rounds: Iterable<readonly Value[]>, onRound: Rounds["onRound"]): Promise<Feeds>;
  release(): Promise<void>;
}

/** A round's results, parted into the inputs that they give the next round and the rest. */
export function partResults<Result>(carry: Carry, results: Readonly<Record<string, Result>>) {
  const carried = new Set(Object.values(carry));
  return {
    state: Object.fromEntries(Object.entries(carry).map(([name, result]) => [name, results[result]])),
    rest: Object.fromEntries(Object.entries(results).filter(([name]) => !carried.has(name))),
  };
}

interface Compiled {
  readonly session: DeviceSession;
  readonly inputs: readonly { name: string; shape: Shape; size: number }[];
  readonly bytes: number;
}

function valuesFor(inputs: Compiled["inputs"], feeds: Feeds): Value[] {
  return inputs.map(({ name, shape, size }) => {
    if (feeds[name]?.length === size) return { name, shape, values: feeds[name] };
    throw new Error(`The input "${name}" needs ${size} values for [${shape}]; got ${feeds[name]?.length ?? "none"}.`);
  });
}

const MAX_SESSIONS = 12;
const MAX_BYTES = 192 * 2 ** 20;
/** Training alternates between two graphs, so two are kept whatever their size. */
const MIN_SESSIONS = 2;
const BYTES_PER_NODE = 4096;

/**
 * An engine that compiles each program once, and releases the least recently used when too many are held.
 * Runs take turns, so a session is never released while it is in use.
 */
export function cachingEngine(
  identity: Pick<Engine, "name" | "device" | "notices">,
  compile: (graph: TensorGraph) => Promise<DeviceSession>,
): Engine {
  // In order of last use.
  const cache = new Map<string, Compiled>();
  let turn: Promise<unknown> = Promise.resolve();

  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = turn.then(work);
    turn = result.then(
      () => {},
      () => {},
    );
    return result;
  }

  async function evictWhile(isFull: () => boolean): Promise<void> {
    for (const [key, { session }] of cache) {
      if (!isFull()) return;
      cache.delete(key);
      await session.release();
    }
  }

  async function load(program: Program, carry?: Carry): Promise<Compiled> {
    const outputs = program.build();
    const order = inOrder(Object.values(outputs));
    const bytes = order.reduce((total, { size }) => total + 4 * size + BYTES_PER_NODE, 0);
    const needed = () => [...cache.values()].reduce((total, held) => total + held.bytes, bytes);
    await evictWhile(() => cache.size >= MAX_SESSIONS || (cache.size >= MIN_SESSIONS && needed() > MAX_BYTES));
    const inputs = order.flatMap(({ operation, shape, size }) =>
      operation.kind === "input" ? [{ name: operation.name, shape, size }] : [],
    );
    return { session: await compile({ outputs, order, carry }), inputs, bytes };
  }

  async function use(program: Program, carry?: Carry): Promise<Compiled> {
    const key = `${carry ? "repeat" : "run"} ${program.key}`;
    const compiled = cache.get(key) ?? (await load(program, carry));
    cache.delete(key);
    cache.set(key, compiled);
    return compiled;
  }

  async function run(program: Program, feeds: Feeds): Promise<Record<string, Float32Array>> {
    const { session, inputs } = await use(program);
    return session.run(valuesFor(inputs, feeds));
  }

  async function repeat(recurrence: Recurrence, { start, feeds, onRound }: Rounds): Promise<Feeds> {
    const { carry } = recurrence;
    const { session, inputs } = await use(recurrence, carry);
    const carried = inputs.filter(({ name }) => name in carry);
    const fed = inputs.filter(({ name }) => !(name in carry));
    function* rounds() {
      for (const round of feeds) yield valuesFor(fed, round);
    }
    if (session.repeat) return session.repeat(valuesFor(carried, start), rounds(), onRound);
    let state = start;
    for (const round of rounds()) {
      const results = partResults(carry, await session.run([...valuesFor(carried, state), ...round]));
      onRound(results.rest);
      state = results.state;
    }
    return state;
  }

  return {
    ...identity,
    run: (program, feeds) => inTurn(() => run(program, feeds)),
    repeat: (recurrence, rounds) => inTurn(() => repeat(recurrence, rounds)),
    release: () => inTurn(() => evictWhile(() => true)),
  };
}

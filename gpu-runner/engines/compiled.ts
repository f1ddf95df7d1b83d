import type { Engine, Feeds, Program } from "../../models/graph/engine.ts";
import type { Shape } from "../../models/graph/shape.ts";
import { inOrder, type Tensor } from "../../models/graph/tensor.ts";

export interface TensorGraph {
  readonly outputs: Readonly<Record<string, Tensor>>;
  /** Every tensor, each after its inputs. */
  readonly order: readonly Tensor[];
}

export interface Value {
  readonly name: string;
  readonly shape: Shape;
  readonly values: Float32Array;
}

/** A graph made ready on a device. */
export interface DeviceSession {
  run(inputs: readonly Value[]): Promise<Record<string, Float32Array>>;
  release(): Promise<void>;
}

interface Compiled {
  readonly session: DeviceSession;
  readonly inputs: readonly { name: string; shape: Shape; size: number }[];
  readonly bytes: number;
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

  async function load(program: Program): Promise<Compiled> {
    const outputs = program.build();
    const order = inOrder(Object.values(outputs));
    const bytes = order.reduce((total, { size }) => total + 4 * size + BYTES_PER_NODE, 0);
    const needed = () => [...cache.values()].reduce((total, held) => total + held.bytes, bytes);
    await evictWhile(() => cache.size >= MAX_SESSIONS || (cache.size >= MIN_SESSIONS && needed() > MAX_BYTES));
    const inputs = order.flatMap(({ operation, shape, size }) =>
      operation.kind === "input" ? [{ name: operation.name, shape, size }] : [],
    );
    return { session: await compile({ outputs, order }), inputs, bytes };
  }

  async function run(program: Program, feeds: Feeds): Promise<Record<string, Float32Array>> {
    const compiled = cache.get(program.key) ?? (await load(program));
    cache.delete(program.key);
    cache.set(program.key, compiled);
    return compiled.session.run(
      compiled.inputs.map(({ name, shape, size }) => {
        if (feeds[name]?.length === size) return { name, shape, values: feeds[name] };
        throw new Error(
          `The input "${name}" needs ${size} values for [${shape}]; got ${feeds[name]?.length ?? "none"}.`,
        );
      }),
    );
  }

  return {
    ...identity,
    run: (program, feeds) => inTurn(() => run(program, feeds)),
    release: () => inTurn(() => evictWhile(() => true)),
  };
}

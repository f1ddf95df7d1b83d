import type { Carry, Feeds } from "../../models/graph/engine.ts";
import { scanName } from "../../models/graph/onnx.ts";
import { type DeviceSession, partResults, type Value } from "./compiled.ts";

type Round = readonly Value[];

/** Rounds in groups whose inputs come to `bytes` at most, or alone where one is larger. */
function* inGroups(rounds: Iterable<Round>, bytes: number): Generator<Round[]> {
  let group: Round[] = [];
  for (const round of rounds) {
    group.push(round);
    const each = round.reduce((total, { values }) => total + values.byteLength, 0);
    if ((group.length + 1) * each <= bytes) continue;
    yield group;
    group = [];
  }
  if (group.length > 0) yield group;
}

function stack(group: readonly Round[]): Value[] {
  return group[0].map(({ name, shape, values: { length } }, input) => {
    const values = new Float32Array(group.length * length);
    for (const [k, round] of group.entries()) values.set(round[input].values, k * length);
    return { name, shape: [group.length, ...shape], values };
  });
}

/**
 * Repeats a graph through a session of its `toOnnxScan` file. onnxruntime-node cannot hold a CUDA tensor from one run
 * to the next: it knows the locations `cpu` and `gpu-buffer` alone, and the second is WebGPU's. But within a run the
 * state stays on the device, so it is copied there and back once for a group of rounds, and not for each.
 */
export function scanSession(session: DeviceSession, carry: Carry, bytes: number): DeviceSession {
  async function run(inputs: Round): Promise<Feeds> {
    const results = await session.run(inputs.map((value) => ({ ...value, name: scanName(value.name) })));
    return Object.fromEntries(Object.entries(results).map(([name, all]) => [name.slice(scanName("").length), all]));
  }
  return {
    ...session,
    async repeat(start, rounds, onRound) {
      let held = start;
      for (const group of inGroups(rounds, bytes)) {
        const { state, rest } = partResults(carry, await run([...held, ...stack(group)]));
        held = held.map((value) => ({ ...value, values: state[value.name] }));
        for (const k of group.keys()) {
          const part = (all: Float32Array) =>
            all.subarray((k * all.length) / group.length, ((k + 1) * all.length) / group.length);
          onRound(Object.fromEntries(Object.entries(rest).map(([name, all]) => [name, part(all)])));
        }
      }
      return Object.fromEntries(held.map(({ name, values }) => [name, values]));
    },
  };
}

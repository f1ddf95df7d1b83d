import util from "node:util";
import type * as Tf from "@tensorflow/tfjs-core";
import type { Engine } from "../../models/graph/engine.ts";
import type { FileRange } from "../../models/graph/operations.ts";
import { sizeOf } from "../../models/graph/shape.ts";
import type { Tensor } from "../../models/graph/tensor.ts";
import { readBytes } from "../checkpoints/folder.ts";
import { cachingEngine, type DeviceSession, partResults, type TensorGraph, type Value } from "./compiled.ts";

type Library = typeof Tf;

async function readStored({ file, offset }: FileRange, size: number): Promise<Float32Array> {
  const bytes = await readBytes(file, offset, 4 * size);
  if (bytes.length < 4 * size) throw new Error(`${file} ends inside a tensor.`);
  return new Float32Array(bytes.buffer);
}

/** For positions along `axis` of a tensor that is `length` long there, their places in its flat values. */
function flatPositions(tf: Library, positions: Tf.Tensor, axis: number, length: number): Tf.Tensor {
  const [outer, inner] = [sizeOf(positions.shape.slice(0, axis)), sizeOf(positions.shape.slice(axis + 1))];
  const stride = tf.scalar(inner, "int32");
  const starts = tf.reshape(tf.range(0, outer * length, length, "int32"), [outer, 1, 1]);
  const rows = tf.add(starts, tf.reshape(tf.cast(positions, "int32"), [outer, -1, inner]));
  return tf.reshape(tf.add(tf.mul(rows, stride), tf.range(0, inner, 1, "int32")), [-1]);
}

function compute(tf: Library, tensor: Tensor, inputs: Tf.Tensor[]): Tf.Tensor {
  const { operation } = tensor;
  const shape = [...tensor.shape];
  const [a, b, c] = inputs;
  switch (operation.kind) {
    case "input":
    case "constant":
    case "stored":
      throw new Error(`No value was given for a tensor of kind ${operation.kind}.`);
    case "unary":
      return tf[operation.name](a);
    case "binary":
      return tf.cast(tf[operation.name](a, b), "float32");
    case "where":
      return tf.where(tf.notEqual(a, 0), b, c);
    case "matmul": {
      // Its own broadcasting is right only where one side has a single matrix.
      const [left, right] = inputs.map((x) => tf.broadcastTo(x, [...shape.slice(0, -2), ...x.shape.slice(-2)]));
      return tf.matMul(left, right, operation.transposeA, operation.transposeB);
    }
    case "softmax":
      return tf.softmax(a);
    case "sum":
    case "max":
      return tf[operation.kind](a, [...operation.axes], true);
    case "reshape":
      return tf.reshape(a, shape);
    case "broadcast":
      return tf.broadcastTo(a, shape);
    case "transpose":
      return tf.transpose(a, [...operation.order]);
    case "slice":
      return tf.slice(
        a,
        shape.map((_, axis) => (axis === operation.axis ? operation.start : 0)),
        shape,
      );
    case "concat":
      return tf.concat(inputs, operation.axis);
    case "gather": {
      const places = flatPositions(tf, b, operation.axis, a.shape[operation.axis]);
      return tf.reshape(tf.gather(tf.reshape(a, [-1]), places), shape);
    }
    case "scatterAdd": {
      const places = tf.reshape(flatPositions(tf, b, operation.axis, shape[operation.axis]), [-1, 1]);
      return tf.reshape(tf.scatterND(places, tf.reshape(a, [-1]), [tensor.size]), shape);
    }
    case "topK":
      return tf.cast(tf.topk(a, tensor.length(-1)).indices, "float32");
    case "stopGradient":
    case "withGradient":
      return a;
  }
}

async function compile(tf: Library, { outputs, order, carry = {} }: TensorGraph): Promise<DeviceSession> {
  const fixedValues = new Map<Tensor, Float32Array>();
  for (const tensor of order) {
    const { operation, size } = tensor;
    if (operation.kind === "constant") fixedValues.set(tensor, operation.values);
    if (operation.kind === "stored") fixedValues.set(tensor, await readStored(operation, size));
  }
  const fixed = new Map([...fixedValues].map(([tensor, values]) => [tensor, tf.tensor(values, [...tensor.shape])]));
  fixedValues.clear();

  type OnDevice = Record<string, Tf.Tensor>;
  const upload = (inputs: readonly Value[]): OnDevice =>
    Object.fromEntries(inputs.map(({ name, shape, values }) => [name, tf.tensor(values, [...shape])]));
  const download = (results: OnDevice) =>
    Object.fromEntries(Object.entries(results).map(([name, result]) => [name, Float32Array.from(result.dataSync())]));

  function evaluate(fed: OnDevice): OnDevice {
    const known = new Map<Tensor, Tf.Tensor>();
    const resultOf = (tensor: Tensor) => known.get(tensor) as Tf.Tensor;
    for (const tensor of order) {
      const given = tensor.operation.kind === "input" ? fed[tensor.operation.name] : fixed.get(tensor);
      known.set(tensor, given ?? compute(tf, tensor, tensor.inputs.map(resultOf)));
    }
    return Object.fromEntries(Object.entries(outputs).map(([name, tensor]) => [name, resultOf(tensor)]));
  }

  return {
    run: async (inputs) => tf.tidy(() => download(evaluate(upload(inputs)))),
    async repeat(start, rounds, onRound) {
      let held = upload(start);
      try {
        for (const round of rounds) {
          const before = held;
          held = tf.tidy(() => {
            const { state, rest } = partResults(carry, evaluate({ ...before, ...upload(round) }));
            onRound(download(rest));
            // A clone shares its values, and outlives the tensor that it was made from, which may be an input.
            return Object.fromEntries(Object.entries(state).map(([name, tensor]) => [name, tf.clone(tensor)]));
          });
          tf.dispose(before);
        }
        return download(held);
      } finally {
        tf.dispose(held);
      }
    },
    release: async () => tf.dispose([...fixed.values()]),
  };
}

/** Runs graphs on a loaded TensorFlow.js, with whichever back end it has. */
export function tensorflowEngine(tf: Library, device: Engine["device"]): Engine {
  return cachingEngine({ name: "tensorflow", device, notices: [] }, (graph) => compile(tf, graph));
}

/** Rejects where `@tensorflow/tfjs-node-gpu` is not installed. */
export async function tensorflowGpuEngine(): Promise<Engine> {
  // The package still calls these two, which Node 23 removed.
  if (!("isNullOrUndefined" in util)) {
    Object.assign(util, { isNullOrUndefined: (value: unknown) => value == null, isArray: Array.isArray });
  }
  // An optional peer, so the compiler is not asked to find it.
  const tf: Library = (await import("@tensorflow/tfjs-node-gpu" as string)).default;
  await tf.ready();
  const { isUsingGpuDevice } = tf.backend() as { isUsingGpuDevice?: boolean };
  return tensorflowEngine(tf, isUsingGpuDevice ? "cuda" : "cpu");
}

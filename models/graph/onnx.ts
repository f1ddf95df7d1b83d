import type { Carry } from "./engine.ts";
import {
  type Attributes,
  DATA_TYPES,
  encodeModel,
  externalTensorProto,
  type GraphParts,
  nodeProto,
  tensorProto,
  valueInfoProto,
} from "./onnx-format.ts";
import type { Shape } from "./shape.ts";
import { inOrder, type Tensor } from "./tensor.ts";

export interface OnnxOptions {
  /** Free text that the file carries along. */
  readonly metadata?: Readonly<Record<string, string>>;
  /** The name by which the model refers to the file of a stored tensor. */
  readonly locate?: (file: string) => string;
}

/** Collects ONNX nodes and constants. Each method answers with the name of the value that it made. */
class OnnxGraph {
  readonly parts: GraphParts = { nodes: [], initializers: [], inputs: [], outputs: [] };
  readonly inputs = new Map<string, Shape>();
  readonly #integers = new Map<string, string>();
  #count = 0;

  newName(): string {
    return `_${this.#count++}`;
  }

  node(type: string, inputs: string[], attributes: Attributes = {}, outputs = [this.newName()]): string {
    this.parts.nodes.push(nodeProto(type, inputs, outputs, attributes));
    return outputs[outputs.length - 1];
  }

  constant(shape: Shape, values: Float32Array | BigInt64Array): string {
    const name = this.newName();
    this.parts.initializers.push(tensorProto(name, shape, values));
    return name;
  }

  integers(values: readonly number[]): string {
    const name = this.#integers.get(`${values}`) ?? this.constant([values.length], BigInt64Array.from(values, BigInt));
    this.#integers.set(`${values}`, name);
    return name;
  }

  cast(value: string, type: keyof typeof DATA_TYPES): string {
    return this.node("Cast", [value], { to: DATA_TYPES[type] });
  }
}

function isGemm({ operation, rank }: Tensor): boolean {
  return operation.kind === "matmul" && rank === 2;
}

/** From this many stretches on, lengthening them pays for the nodes that it takes. */
const MANY_STRETCHES = 128;

/**
 * ONNX Runtime broadcasts one stretch of the last axis at a time, and each stretch has a fixed cost.
 * Where there would be many short ones, the operands are reshaped or repeated to give a few long ones.
 */
function elementwise(
  graph: OnnxGraph,
  type: string,
  { shape, size, inputs: operands }: Tensor,
  inputs: string[],
): string {
  const last = shape.at(-1) ?? 1;
  if (size / last < MANY_STRETCHES) return graph.node(type, inputs);
  const reshaped = (value: string, to: Shape) => graph.node("Reshape", [value, graph.integers(to)]);
  if (last === 1 && operands.every((operand) => operand.size === size || operand.size === 1)) {
    return reshaped(
      graph.node(
        type,
        inputs.map((value) => reshaped(value, [-1])),
      ),
      shape,
    );
  }
  const isRow = ({ rank, size: length }: Tensor) => shape.length > 2 && rank === 1 && length === last;
  const repeated = (value: string) => graph.node("Expand", [value, graph.integers(shape.slice(1))]);
  return graph.node(
    type,
    inputs.map((value, k) => (isRow(operands[k]) ? repeated(value) : value)),
  );
}

function translate(graph: OnnxGraph, tensor: Tensor, inputs: string[], { locate }: OnnxOptions): string {
  const { operation, shape } = tensor;
  const [a, b] = inputs;
  switch (operation.kind) {
    case "input":
      graph.inputs.set(operation.name, shape);
      return operation.name;
    case "constant":
      return graph.constant(shape, operation.values);
    case "stored": {
      const name = graph.newName();
      const place = { location: locate?.(operation.file) ?? operation.file, offset: operation.offset };
      graph.parts.initializers.push(externalTensorProto(name, shape, { ...place, length: 4 * tensor.size }));
      return name;
    }
    case "unary":
    case "binary": {
      const { name } = operation;
      // ONNX Runtime folds a Sum, though not an Add, into the Gemm before it.
      if (name === "add" && tensor.inputs.some(isGemm)) return graph.node("Sum", inputs);
      const result = elementwise(
        graph,
        name === "maximum" ? "Max" : name[0].toUpperCase() + name.slice(1),
        tensor,
        inputs,
      );
      return name === "greater" || name === "equal" ? graph.cast(result, "float") : result;
    }
    case "where":
      return graph.node("Where", inputs.with(0, graph.cast(a, "bool")));
    case "matmul": {
      const flags = [operation.transposeA, operation.transposeB];
      // Gemm reads a transposed matrix where it lies, so large stored weights are never copied.
      if (isGemm(tensor)) return graph.node("Gemm", inputs, { transA: Number(flags[0]), transB: Number(flags[1]) });
      const operands = tensor.inputs.map(({ shape: { length: rank } }, k) => {
        const perm = [...Array(rank - 2).keys(), rank - 1, rank - 2];
        return flags[k] ? graph.node("Transpose", [inputs[k]], { perm }) : inputs[k];
      });
      return graph.node("MatMul", operands);
    }
    case "softmax":
      return graph.node("Softmax", inputs);
    case "sum":
    case "max":
      return graph.node(operation.kind === "sum" ? "ReduceSum" : "ReduceMax", [a, graph.integers(operation.axes)]);
    case "reshape":
      return graph.node("Reshape", [a, graph.integers(shape)]);
    case "broadcast":
      return graph.node("Expand", [a, graph.integers(shape)]);
    case "transpose":
      return graph.node("Transpose", inputs, { perm: operation.order });
    case "slice": {
      const { axis, start } = operation;
      return graph.node("Slice", [a, ...[start, start + shape[axis], axis].map((value) => graph.integers([value]))]);
    }
    case "concat":
      return graph.node("Concat", inputs, { axis: operation.axis });
    case "gather":
      return graph.node("GatherElements", [a, graph.cast(b, "int64")], { axis: operation.axis });
    case "scatterAdd": {
      const empty = graph.node("ConstantOfShape", [graph.integers(shape)]);
      const attributes = { axis: operation.axis, reduction: "add" };
      return graph.node("ScatterElements", [empty, graph.cast(b, "int64"), a], attributes);
    }
    case "topK": {
      const valuesAndPositions = [graph.newName(), graph.newName()];
      return graph.cast(graph.node("TopK", [a, graph.integers(shape.slice(-1))], {}, valuesAndPositions), "float");
    }
    case "stopGradient":
    case "withGradient":
      return a;
  }
}

function translateAll(outputs: Readonly<Record<string, Tensor>>, options: OnnxOptions): OnnxGraph {
  const graph = new OnnxGraph();
  const names = new Map<Tensor, string>();
  const nameOf = (tensor: Tensor) => names.get(tensor) as string;
  for (const tensor of inOrder(Object.values(outputs))) {
    names.set(tensor, translate(graph, tensor, tensor.inputs.map(nameOf), options));
  }
  for (const [name, tensor] of Object.entries(outputs)) {
    graph.node("Identity", [nameOf(tensor)], {}, [name]);
    graph.parts.outputs.push(valueInfoProto(name, tensor.shape));
  }
  return graph;
}

/** A graph as an ONNX file, in standard operators only. */
export function toOnnx(outputs: Readonly<Record<string, Tensor>>, options: OnnxOptions = {}): Uint8Array {
  const { parts, inputs } = translateAll(outputs, options);
  const declared = [...inputs].map(([name, shape]) => valueInfoProto(name, shape));
  return encodeModel({ ...parts, inputs: declared }, options.metadata ?? {});
}

/** What an input or a result of a round is called in `toOnnxScan`'s file. */
export const scanName = (name: string) => `scan:${name}`;

/**
 * Any number of rounds of a graph as one ONNX file. What is carried goes in before the first round and comes out
 * after the last. Every other input and result gains a first axis, which counts the rounds.
 */
export function toOnnxScan(outputs: Readonly<Record<string, Tensor>>, carry: Carry, options: OnnxOptions): Uint8Array {
  // Scan knows the carried values by their places, which are the first among the inputs and among the results.
  const carriedFirst = (carried: string[], all: Iterable<string>) => [...new Set([...carried, ...all])];
  const carried = Object.keys(carry).length;
  const results = carriedFirst(Object.values(carry), Object.keys(outputs));
  const body = translateAll(Object.fromEntries(results.map((name) => [name, outputs[name]])), options);
  const inputs = carriedFirst(Object.keys(carry), body.inputs.keys());
  const shapeOf = (name: string) => body.inputs.get(name) ?? outputs[name].shape;
  const outside = (name: string, place: number) =>
    valueInfoProto(scanName(name), place < carried ? shapeOf(name) : ["rounds", ...shapeOf(name)]);
  const scan = nodeProto("Scan", inputs.map(scanName), results.map(scanName), {
    body: { ...body.parts, inputs: inputs.map((name) => valueInfoProto(name, shapeOf(name))) },
    num_scan_inputs: inputs.length - carried,
  });
  return encodeModel(
    { nodes: [scan], initializers: [], inputs: inputs.map(outside), outputs: results.map(outside) },
    {},
  );
}

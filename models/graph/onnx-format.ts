import protobuf from "protobufjs/minimal.js";
import type { Shape } from "./shape.ts";

// The few messages of onnx.proto that a graph needs, by their field numbers there.

const IR_VERSION = 8;
const OPSET = 18;

export const DATA_TYPES = { float: 1, int64: 7, bool: 9 } as const;

/** A field number and its value: an integer, text, bytes, or a nested message. */
type Field = readonly [number, number | string | Uint8Array | Message];
export type Message = readonly Field[];

export type Attributes = Readonly<Record<string, number | string | readonly number[] | GraphParts>>;

function write(writer: protobuf.Writer, message: Message): protobuf.Writer {
  for (const [field, value] of message) {
    writer.uint32((field << 3) | (typeof value === "number" ? 0 : 2));
    if (typeof value === "number") writer.int64(value);
    else if (typeof value === "string") writer.string(value);
    else if (value instanceof Uint8Array) writer.bytes(value);
    else write(writer.fork(), value).ldelim();
  }
  return writer;
}

function repeated(field: number, values: readonly Field[1][]): Message {
  return values.map((value) => [field, value]);
}

function entries(pairs: Readonly<Record<string, string | number>>): Message[] {
  return Object.entries(pairs).map(([key, value]) => [
    [1, key],
    [2, String(value)],
  ]);
}

function attributeProto([name, value]: [string, Attributes[string]]): Message {
  if (typeof value === "number")
    return [
      [1, name],
      [3, value],
      [20, 2],
    ];
  if (typeof value === "string")
    return [
      [1, name],
      [4, value],
      [20, 3],
    ];
  if ("nodes" in value)
    return [
      [1, name],
      [6, graphProto(value)],
      [20, 5],
    ];
  return [[1, name], ...repeated(8, value), [20, 7]];
}

export function nodeProto(type: string, inputs: string[], outputs: string[], attributes: Attributes): Message {
  const attributeProtos = Object.entries(attributes).map(attributeProto);
  return [...repeated(1, inputs), ...repeated(2, outputs), [4, type], ...repeated(5, attributeProtos)];
}

export function tensorProto(name: string, shape: Shape, values: Float32Array | BigInt64Array): Message {
  const type = values instanceof Float32Array ? DATA_TYPES.float : DATA_TYPES.int64;
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  return [...repeated(1, shape), [2, type], [8, name], [9, bytes]];
}

export function externalTensorProto(
  name: string,
  shape: Shape,
  place: { location: string; offset: number; length: number },
): Message {
  return [...repeated(1, shape), [2, DATA_TYPES.float], [8, name], ...repeated(13, entries(place)), [14, 1]];
}

/** An axis that is given by a name may have any length. */
export function valueInfoProto(name: string, shape: readonly (number | string)[]): Message {
  const dimensions = repeated(
    1,
    shape.map((size): Message => [[typeof size === "number" ? 1 : 2, size]]),
  );
  const tensorType: Message = [
    [1, DATA_TYPES.float],
    [2, dimensions],
  ];
  return [
    [1, name],
    [2, [[1, tensorType]]],
  ];
}

export type GraphParts = Record<"nodes" | "initializers" | "inputs" | "outputs", Message[]>;

function graphProto(parts: GraphParts): Message {
  return [
    ...repeated(1, parts.nodes),
    [2, "volgraph"],
    ...repeated(5, parts.initializers),
    ...repeated(11, parts.inputs),
    ...repeated(12, parts.outputs),
  ];
}

export function encodeModel(parts: GraphParts, metadata: Readonly<Record<string, string>>): Uint8Array {
  const graph = graphProto(parts);
  const opset: Message = [[2, OPSET]];
  const model: Message = [[1, IR_VERSION], [2, "volgraph"], [7, graph], [8, opset], ...repeated(14, entries(metadata))];
  return write(protobuf.Writer.create(), model).finish();
}

import {
  type FieldNode,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  getNamedType,
  getNullableType,
  isAbstractType,
  isLeafType,
  isListType,
} from "graphql";
import { collectSubfields } from "graphql/execution/collectFields.js";
import { REPLY_BYTES_PER_COST } from "../services/spending.ts";

// What the value of a field will add to the reply, told from the value and its type before any of it is written out.

export const OBJECT_IN_LIST = 0.1;
/** A number, a date or a short text. */
const VALUE_BYTES = 20;
/** Two quotes, a colon and a comma. */
const PUNCTUATION_BYTES = 4;

export interface ReplySize {
  readonly bytes: number;
  readonly cost: number;
  /** The values or objects in it, through all levels of a list. */
  readonly items: number;
}

const objectSizes = new WeakMap<readonly FieldNode[], number>();

/** The names and plain values that are asked of each object. Its lists, objects and long texts pay for themselves. */
function objectBytes({ schema, fragments, variableValues, returnType, fieldNodes }: GraphQLResolveInfo): number {
  const known = objectSizes.get(fieldNodes);
  if (known !== undefined) return known;
  const type = getNamedType(returnType);
  const sizes = (isAbstractType(type) ? schema.getPossibleTypes(type) : [type]).map((each) => {
    const names = collectSubfields(schema, fragments, variableValues, each as never, fieldNodes).keys();
    return [...names].reduce((bytes, name) => bytes + name.length + PUNCTUATION_BYTES + VALUE_BYTES, 0);
  });
  const bytes = Math.max(0, ...sizes);
  objectSizes.set(fieldNodes, bytes);
  return bytes;
}

function listDepth(type: GraphQLOutputType): number {
  const nullable = getNullableType(type);
  return isListType(nullable) ? 1 + listDepth(nullable.ofType) : 0;
}

/** Over the innermost lists of a value with `depth` levels of them. */
function sumOver(value: unknown, depth: number, measure: (list: ArrayLike<unknown>) => number): number {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return 0;
  const list = value as unknown[];
  return depth === 1 ? measure(list) : list.reduce((sum: number, row) => sum + sumOver(row, depth - 1, measure), 0);
}

/** What a value of a scalar may take beyond `VALUE_BYTES`. */
const EXTRA_BYTES: Record<string, ((value: unknown) => number) | undefined> = {
  String: (value) => (typeof value === "string" ? Math.max(value.length - VALUE_BYTES, 0) : 0),
  JSON: (value) => JSON.stringify(value)?.length ?? 0,
};

/** How to size the values of a type. Null for a single number or the like, which its object has paid for. */
export function sizerOf(type: GraphQLOutputType): ((value: unknown, info: GraphQLResolveInfo) => ReplySize) | null {
  const depth = listDepth(type);
  const named = getNamedType(type);
  const extraBytes = EXTRA_BYTES[named.name];
  const count = (value: unknown) => (depth === 0 ? 1 : sumOver(value, depth, ({ length }) => length));
  if (!isLeafType(named)) {
    return (value, info) => {
      const items = count(value);
      const bytes = items * objectBytes(info);
      return { items, bytes, cost: Math.max(bytes / REPLY_BYTES_PER_COST, depth > 0 ? items * OBJECT_IN_LIST : 0) };
    };
  }
  if (depth === 0 && !extraBytes) return null;
  const extraOf = (list: ArrayLike<unknown>) =>
    extraBytes ? Array.from(list, extraBytes).reduce((sum, bytes) => sum + bytes, 0) : 0;
  return (value) => {
    const items = count(value);
    const bytes = depth === 0 ? (extraBytes?.(value) ?? 0) : items * VALUE_BYTES + sumOver(value, depth, extraOf);
    return { items, bytes, cost: bytes / REPLY_BYTES_PER_COST };
  };
}

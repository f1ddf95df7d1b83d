import { type GraphQLInputType, getNullableType, isInputObjectType, isListType } from "graphql";

/** An argument as a client would write it in a variable: the reverse of GraphQL's coercion. */
export function asVariable(value: unknown, declared: GraphQLInputType): unknown {
  if (value == null) return null;
  const type = getNullableType(declared);
  if (isListType(type)) return (value as unknown[]).map((item) => asVariable(item, type.ofType));
  if (!isInputObjectType(type)) return type.serialize(value);
  const given = Object.entries(value).filter(([, each]) => each !== undefined);
  return Object.fromEntries(given.map(([name, each]) => [name, asVariable(each, type.getFields()[name].type)]));
}

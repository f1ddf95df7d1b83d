import { type GraphQLSchema, isEnumType, isInputObjectType, isInterfaceType, isObjectType } from "graphql";
import { choices } from "../../domain/choices.ts";

/** More than any enum or input has. */
const ALL = 50;

/** GraphQL's refusals of a choice. Each captures the type that has the good ones, and for an argument its field. */
const BAD_CHOICES = [
  /does not exist in "(\w+)" enum\./,
  /Enum "(\w+)" cannot represent /,
  /is not defined by type "(\w+)"\./,
  /OneOf (?:Input Object|type) "(\w+)"/,
  /^Unknown argument "\w+" on field "(\w+)\.(\w+)"\./,
];

function namesIn(schema: GraphQLSchema, typeName: string, fieldName?: string): string[] {
  const type = schema.getType(typeName);
  if (isEnumType(type)) return type.getValues().map(({ name }) => name);
  if (isInputObjectType(type)) return Object.keys(type.getFields());
  const field = fieldName && (isObjectType(type) || isInterfaceType(type)) ? type.getFields()[fieldName] : undefined;
  return field?.args.map(({ name }) => name) ?? [];
}

/** Adds the good choices to the message about a bad one. GraphQL itself names only those that are spelled alike. */
export function withChoices(message: string, schema: GraphQLSchema): string {
  const [, typeName, fieldName] = BAD_CHOICES.map((pattern) => pattern.exec(message)).find(Boolean) ?? [];
  const names = typeName ? namesIn(schema, typeName, fieldName) : [];
  if (names.length === 0) return message;
  return `${message}${/[.?]$/.test(message) ? "" : "."} ${choices(names, "", ALL)}`;
}

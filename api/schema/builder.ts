import SchemaBuilder, {
  type EnumRef,
  type FieldRef,
  type InputObjectRef,
  type InterfaceRef,
  type ObjectRef,
} from "@pothos/core";
import type { Result } from "../../db/queries/results.ts";
import type { Day } from "../../domain/calendar/day.ts";
import type { Context } from "../context.ts";
import type { ColumnFilter } from "../services/results.ts";

interface Types {
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    Date: { Input: Day; Output: Day };
    DateTime: { Input: Date; Output: Date };
    File: { Input: File; Output: never };
    JSON: { Input: unknown; Output: unknown };
  };
}

type Extended = PothosSchemaTypes.ExtendDefaultTypes<Types>;
export type ObjectType<Shape> = ObjectRef<Extended, Shape>;
export type InterfaceType<Shape> = InterfaceRef<Extended, Shape>;
export type EnumType<Value> = EnumRef<Extended, Value>;
export type InputType<Shape> = InputObjectRef<Extended, Shape>;

export type FieldBuilder<Shape> = PothosSchemaTypes.ObjectFieldBuilder<Extended, Shape>;

export const builder = new SchemaBuilder<Types>({ defaultFieldNullability: false });

builder.queryType({
  description:
    "Returns are natural log returns (0.01 is about 1%); variances and volatilities are per trading day in those " +
    "units; a loss is positive. An undefined number is null, with a notice that says why. Ranges include both ends.",
});
builder.mutationType({ description: "Changes to data, and work that runs as a job." });
builder.subscriptionType({ description: "Live updates, as server-sent events." });

/** Spread into a field that sets a function or a runner to work, so that it counts towards the cost limit. */
export const COMPUTED = { extensions: { computed: true } } as const;

/** Adds fields to a type that are written as fields of a part of it, such as of its request. */
export function addPartFields<Shape, Part>(
  type: ObjectType<Shape>,
  partOf: (parent: Shape) => Part,
  define: (t: FieldBuilder<Part>) => Record<string, FieldRef<Extended>>,
): void {
  builder.objectFields(type as ObjectType<object>, (t) => {
    const fields = define(t as unknown as FieldBuilder<Part>);
    for (const field of Object.values(fields)) {
      field.updateConfig((config) => ({
        ...config,
        resolve: (parent, ...rest) => config.resolve?.(partOf(parent as Shape), ...rest),
      }));
    }
    return fields;
  });
}

/**
 * What a field of a stored result reads: its id, dates and revisions alone; its request too; its payload too, but for
 * the columns; or also the columns that a function chooses, from that much, the arguments and the fields asked of it.
 */
export type Reads<Stored = Result, Arguments = object> =
  "ENTRY" | "REQUEST" | "OUTLINE" | ((result: Stored, args: Arguments, asked: readonly string[]) => ColumnFilter);

/**
 * For the `extensions` of a field of a stored result, so that no more is loaded for it. A field without it gets the
 * whole payload, unless its value is plain and needs no context: such a field is found out by trial.
 */
export function reading<Stored, Arguments>(reads: Reads<Stored, Arguments>): { readonly reads: unknown } {
  return { reads };
}

import { defaultFieldResolver, type GraphQLSchema } from "graphql";
import { requireRoom } from "../../db/room.ts";
import type { Context } from "../context.ts";

/** The mutations that take away rather than add, by the first word of their names. */
const CLEARS_UP = /^(cancel|delete|discard|prune|revoke|unschedule)/;

/** Has every other mutation ask for room before it does anything. */
export function guardRoom(schema: GraphQLSchema): void {
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {})) {
    if (CLEARS_UP.test(field.name)) continue;
    const { resolve = defaultFieldResolver } = field;
    field.resolve = async (source, args, context: Context, info) => {
      await requireRoom(context.store);
      return resolve(source, args, context, info);
    };
  }
}

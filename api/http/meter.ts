import {
  defaultFieldResolver,
  GraphQLError,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getNamedType,
  isObjectType,
  OperationTypeNode,
  responsePathAsArray,
} from "graphql";
import { DomainError } from "../../domain/errors.ts";
import type { Context } from "../context.ts";
import { downloadFor } from "../routes/downloads.ts";
import { charge, proceed, TooCostly } from "../services/spending.ts";
import { computationCost } from "./cost.ts";
import { readingPayloads } from "./payloads.ts";
import { sizerOf } from "./reply-size.ts";
import { checkArguments } from "./shape.ts";

// Every field of the schema passes through here, so a new one is covered without a word from its author. It checks its
// arguments, pays for its computing and its size, takes turns with other requests, and stops once its request has.

type Field = GraphQLField<unknown, Context>;
type Resolver = NonNullable<Field["resolve"]>;

/** A value with more items is written out in a turn of its own, and its objects or rows in as many as they need. */
const MANY_ITEMS = 200;

const isPromise = (value: unknown): value is Promise<unknown> => value instanceof Promise;
const ownHorizon = (source: unknown) => (source as { horizon?: unknown } | undefined)?.horizon;

/** The objects or rows of a list, released some at a time. The executor waits for those that are promises. */
function inTurns(context: Context, parts: readonly unknown[], items: number): Promise<unknown>[] {
  const atOnce = Math.ceil((MANY_ITEMS * parts.length) / items);
  let turn = Promise.resolve();
  return parts.map((part, at) => {
    if (at % atOnce === 0) turn = proceed(context);
    return turn.then(() => part);
  });
}

function mustWait({ spent, turns, signal }: Context): boolean {
  return spent.waiting !== undefined || signal.aborted || !turns.hasTime;
}

/**
 * Makes a limit that one field ran into the refusal of its whole request. No field throws on the spot: the executor
 * would lose sight of the list's other items, and a failure of one of those would end the process.
 */
async function fail(error: unknown, { spent, connection }: Context, info: GraphQLResolveInfo): Promise<never> {
  if (!(error instanceof TooCostly)) throw error;
  if (!spent.refusal) {
    const route = downloadFor(info.path, getNamedType(info.returnType).name);
    const message = route ? `${error.message} Download large data from ${route}.` : error.message;
    const originalError = new DomainError(error.reason, message);
    spent.refusal = new GraphQLError(message, {
      nodes: info.fieldNodes,
      path: responsePathAsArray(info.path),
      originalError,
    });
    if (info.operation.operation === OperationTypeNode.QUERY) connection?.dropWork();
  }
  throw spent.refusal;
}

/** The field of a subscription begins an event, which must not see what earlier ones loaded. */
function metered(field: Field, resolve: Resolver, isEvent: boolean): Resolver {
  const sizeOf = sizerOf(field.type);

  function pay(value: unknown, context: Context, info: GraphQLResolveInfo): unknown {
    if (value == null || !sizeOf) return value;
    const { cost, bytes, items } = sizeOf(value, info);
    charge(context, cost, bytes);
    if (items <= MANY_ITEMS) return value;
    const hasParts = Array.isArray(value) && typeof value[0] === "object" && value[0] !== null && !isPromise(value[0]);
    return proceed(context).then(() => (hasParts ? inTurns(context, value, items) : value));
  }

  const run: Resolver = (source, args, context, info) => {
    try {
      if (context.spent.refusal) throw context.spent.refusal;
      if (isEvent) context.loaders.clear();
      if (field.args.length > 0) checkArguments(args);
      if (field.extensions.computed) {
        charge(context, computationCost(field, args.horizon ?? ownHorizon(source), context.config));
      }
      const value = resolve(source, args, context, info);
      if (!isPromise(value)) return pay(value, context, info);
      return value.then((ready) => pay(ready, context, info)).catch((error) => fail(error, context, info));
    } catch (error) {
      return fail(error, context, info);
    }
  };

  return (source, args, context, info) =>
    mustWait(context)
      ? proceed(context).then(() => run(source, args, context, info))
      : run(source, args, context, info);
}

export function meterFields(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith("__")) continue;
    for (const field of Object.values<Field>(type.getFields())) {
      const resolve = readingPayloads(field, field.resolve ?? defaultFieldResolver);
      field.resolve = metered(field, resolve, type === schema.getSubscriptionType());
    }
  }
}

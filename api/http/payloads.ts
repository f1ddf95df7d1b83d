import { type GraphQLField, type GraphQLResolveInfo, getNamedType, isLeafType, isObjectType } from "graphql";
import { collectSubfields } from "graphql/execution/collectFields.js";
import type { Context } from "../context.ts";
import type { Reads } from "../schema/builder.ts";
import { type ColumnFilter, openResult, ResultEntry } from "../services/results.ts";
import { tryReading, unread } from "../services/unread.ts";

// A stored result comes to its fields as an entry, without its payload. Each field is then given what it needs: what
// it says that it reads, or for a plain value what it turns out to read, or else the whole.

type Field = GraphQLField<unknown, Context>;
type Resolver = NonNullable<Field["resolve"]>;

/** A field that has missed so many columns, one after another, is given them all. */
const MOST_MISSES = 3;
const ALL: ColumnFilter = () => true;
/** A trial may be cut short anywhere, so it must start nothing. */
const NO_CONTEXT = unread<Context>();

function fieldsAskedOf({ schema, fragments, variableValues, returnType, fieldNodes }: GraphQLResolveInfo): string[] {
  const type = getNamedType(returnType);
  if (!isObjectType(type)) return [];
  const asked = collectSubfields(schema, fragments, variableValues, type, fieldNodes).values();
  return [...asked].map(([{ name }]) => name.value);
}

export function readingPayloads(field: Field, resolve: Resolver): Resolver {
  const reads = field.extensions.reads as Reads | undefined;
  const { name } = getNamedType(field.type);
  const isPlain = isLeafType(getNamedType(field.type)) && !field.extensions.computed;

  async function resolveOpened(entry: ResultEntry, ...[args, context, info]: [object, Context, GraphQLResolveInfo]) {
    const opened = await openResult(context, entry);
    const { result } = opened;
    // JSON is passed on unseen, so a trial would not notice a column that is missing from it.
    if (!reads && isPlain && name !== "JSON") {
      for (let misses = 0; misses < MOST_MISSES && !opened.isWhole; misses++) {
        const trial = tryReading(() => resolve(result, args, NO_CONTEXT, info));
        if ("value" in trial) return trial.value;
        const { missed } = trial;
        if (missed === undefined) break;
        await opened.read((path) => path === missed);
      }
    }
    if (typeof reads === "function") await opened.read(reads(result, args, fieldsAskedOf(info)));
    else if (!reads) await opened.read(ALL);
    return resolve(result, args, context, info);
  }

  return (source, args, context, info) => {
    if (!(source instanceof ResultEntry)) return resolve(source, args, context, info);
    if (reads === "ENTRY" || (reads === "REQUEST" && source.hasRequest)) return resolve(source, args, context, info);
    if (!reads && isPlain) {
      const trial = tryReading(() => resolve(source, args, NO_CONTEXT, info));
      if ("value" in trial) return trial.value;
    }
    return resolveOpened(source, args, context, info);
  };
}

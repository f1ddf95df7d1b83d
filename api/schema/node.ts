import type { Context } from "../context.ts";
import { builder, type ObjectType } from "./builder.ts";

type Found = readonly [typeName: string, value: object] | null;

type Finder = (context: Context, id: string) => Promise<Found>;

/** For the ids that say nothing of their type, and for those that start with its name. */
const finders: Finder[] = [];
const keyedFinders: Finder[] = [];
const typeNames = new WeakMap<object, string>();

export const NodeType = builder.interfaceRef<object>("Node").implement({
  description: "Something with an id that nothing of any other type has, by which clients may cache it.",
  resolveType: (value) => typeNames.get(value),
  fields: (t) => ({ id: t.id({ description: "For `node`. Treat it as opaque." }) }),
});

/** Has `node` ask this function for each id. */
export function addFinder(find: Finder): void {
  finders.push(find);
}

interface NodeOptions<Shape> {
  /** Its id is then the type's name and this key. Left out where the type has an id of its own. */
  readonly key?: (value: Shape) => string | number;
  /** By its key or its own id, which is any text that a client sent. */
  readonly find: (context: Context, key: string) => Promise<Shape | null | undefined> | null;
}

export function addNode<Shape extends object>(type: ObjectType<Shape>, { key, find }: NodeOptions<Shape>): void {
  const prefix = key ? `${type.name}:` : "";
  type.addInterfaces([NodeType]);
  if (key) {
    builder.objectField(type, "id", (t) =>
      t.id({ description: "For `node`, and for a client's cache.", resolve: (value) => prefix + key(value as Shape) }),
    );
  }
  (key ? keyedFinders : finders).push(async (context, id) => {
    const value = id.startsWith(prefix) ? await find(context, id.slice(prefix.length)) : null;
    // A copy, since one record may stand for two types.
    return value ? [type.name, { ...value }] : null;
  });
}

/** The `find` of a type whose key is a row's number. */
export function bySerial<Shape>(
  load: (context: Context, id: number) => Promise<Shape | null>,
): NodeOptions<Shape>["find"] {
  return (context, key) => (/^[1-9]\d{0,8}$/.test(key) ? load(context, Number(key)) : null);
}

builder.queryField("node", (t) =>
  t.field({
    type: NodeType,
    nullable: true,
    description: "Anything by its id, or null. It also finds what was deleted, until that is pruned.",
    args: { id: t.arg.id({ required: true, description: "The `id` of any `Node`." }) },
    async resolve(_root, { id }, context) {
      for (const find of id.includes(":") ? keyedFinders : finders) {
        const found = await find(context, id);
        if (!found) continue;
        typeNames.set(found[1], found[0]);
        return found[1];
      }
      return null;
    },
  }),
);

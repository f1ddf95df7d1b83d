import { GraphQLError, Kind } from "graphql";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { choices } from "../../domain/choices.ts";
import { DomainError, type Notice, type StoredFailure } from "../../domain/errors.ts";
import type { TestResult } from "../../domain/numerics/test-result.ts";
import type { Page } from "../services/paging.ts";
import { builder, type FieldBuilder, type InterfaceType, type ObjectType } from "./builder.ts";

/** How a notebook writes a date: 2020-01-31T00:00:00, perhaps with an offset. The date stands as written. */
const MIDNIGHT = /(?<=^\d{4}-\d\d-\d\d)[T ]00:00(:00(\.0+)?)?(Z|[+-]\d\d(:?\d\d)?)?$/;

function readDate(value: unknown): number {
  try {
    return parseDay(String(value).replace(MIDNIGHT, ""));
  } catch (error) {
    if (!(error instanceof DomainError)) throw error;
    throw new GraphQLError(error.message, { extensions: { code: error.code, reason: error.reason } });
  }
}

builder.scalarType("Date", {
  description:
    "A calendar date, YYYY-MM-DD, in the market's own time zone. As input it may also be a timestamp at midnight.",
  serialize: formatDay,
  parseValue: readDate,
  parseLiteral: (node) => readDate(node.kind === Kind.STRING ? node.value : node.kind),
});

builder.scalarType("DateTime", {
  description: "An instant, in ISO 8601 and UTC, such as 2024-03-01T14:30:00.000Z.",
  serialize: (instant) => instant.toISOString(),
  parseValue(value) {
    const instant = new Date(typeof value === "string" ? value : NaN);
    if (Number.isNaN(instant.getTime())) throw new GraphQLError("Write an instant as 2024-03-01T14:30:00Z.");
    return instant;
  },
});

builder.scalarType("File", {
  description: "A multipart upload.",
  serialize: (value) => value,
  parseValue(value) {
    if (typeof (value as Partial<File> | null)?.arrayBuffer === "function") return value as File;
    throw new GraphQLError("A File is sent as a multipart upload. To send text, use `csv`.");
  },
});

builder.scalarType("JSON", { description: "Any JSON value.", serialize: (value) => value });

export const NoticeType = builder.objectRef<Notice | StoredFailure>("Notice").implement({
  description: "Something to know about a result, or the reason for a failure.",
  fields: (t) => ({
    code: t.exposeString("code", { description: "A stable name for programs, such as PARAMETER_ON_BOUND." }),
    reason: t.string({
      nullable: true,
      description:
        "Of a failure: its exact cause, as in an error's `extensions.reason`. Null for a notice, and for a job that " +
        "an earlier release ran.",
      resolve: (notice) => ("reason" in notice ? notice.reason : null),
    }),
    message: t.exposeString("message", { description: "What happened and what to do, in plain text." }),
  }),
});

/** GraphQL cannot carry NaN or infinity. */
export function finiteOrNull(value: number | null | undefined): number | null {
  return value != null && Number.isFinite(value) ? value : null;
}

/** Like `t.exposeFloat`, for a number that may be undefined. */
export function exposeFinite<Name extends string, Shape extends { readonly [Key in Name]?: number | null }>(
  t: FieldBuilder<Shape>,
  name: Name,
  options: { description: string },
) {
  return t.float({ ...options, nullable: true, resolve: (parent) => finiteOrNull(parent[name]) });
}

/** A column for a `[Float]` field, with null for each missing value. */
export function nullableColumn(values: ArrayLike<number> | null | undefined): (number | null)[] | null {
  return values ? Array.from(values, finiteOrNull) : null;
}

export const TestResultType = builder.objectRef<TestResult>("TestResult").implement({
  description: "The outcome of a statistical test. Both numbers are null where the test is undefined.",
  fields: (t) => ({
    statistic: exposeFinite(t, "statistic", { description: "The test statistic, without unit." }),
    pValue: exposeFinite(t, "pValue", {
      description: "From 0 to 1: the chance of a statistic this extreme if the null hypothesis holds.",
    }),
  }),
});

const PageInfo = builder.objectRef<Page<unknown>["pageInfo"]>("PageInfo").implement({
  description: "Where a page ends.",
  fields: (t) => ({
    hasNextPage: t.exposeBoolean("hasNextPage", { description: "Whether more items follow this page." }),
    hasPreviousPage: t.exposeBoolean("hasPreviousPage", {
      description: "Whether this page was asked for with `after`.",
    }),
    startCursor: t.exposeString("startCursor", {
      nullable: true,
      description: "The cursor of the first item. Null on an empty page.",
    }),
    endCursor: t.exposeString("endCursor", {
      nullable: true,
      description: "Give it as `after` to get the next page. Null on an empty page.",
    }),
  }),
});

/** The type `<Node>Connection`. */
export function connectionOf<Node, Shape extends Page<Node> = Page<Node>>(
  node: ObjectType<Node> | InterfaceType<Node>,
) {
  // Not `<Node>Edge`: a `NetworkEdge` is a link between markets.
  const Edge = builder.objectRef<{ cursor: string; node: Node }>(`${node.name}ConnectionEdge`).implement({
    description: `A ${node.name} with its place in a list.`,
    fields: (t) => ({
      cursor: t.string({ description: "Give it as `after` to get what follows.", resolve: ({ cursor }) => cursor }),
      node: t.field({ type: node, description: "The item.", resolve: (edge) => edge.node as never }),
    }),
  });
  const connection = builder.objectRef<Page<Node>>(`${node.name}Connection`).implement({
    description: `One page of a list of ${node.name}.`,
    fields: (t) => ({
      nodes: t.field({ type: [node], description: "The items on this page.", resolve: ({ nodes }) => nodes as never }),
      edges: t.field({
        type: [Edge],
        description: "The same items with their cursors, as Relay reads them.",
        resolve: ({ nodes, cursors }) => nodes.map((each, place) => ({ cursor: cursors[place], node: each })),
      }),
      pageInfo: t.expose("pageInfo", { type: PageInfo, description: "How to get the next page." }),
      totalCount: t.int({
        description: "How many items pass the filters, on all pages.",
        resolve: ({ count }) => count(),
      }),
    }),
  });
  return connection as unknown as ObjectType<Shape>;
}

/** The arguments of a connection. */
export const pageArguments = builder.args((t) => ({
  first: t.int({ description: "How many items to return. If left out, the most allowed: 100 by default." }),
  after: t.string({ description: "The `endCursor` of the page before." }),
}));

const SortDirection = builder.enumType("SortDirection", {
  description: "Which end of a list comes first. Items that lack the value come last either way.",
  values: {
    ASC: { description: "From A to Z, from the smallest, or from the oldest." },
    DESC: { description: "From Z to A, from the largest, or from the newest." },
  } as const,
});

export const directionArgument = builder.args((t) => ({
  direction: t.field({
    type: SortDirection,
    description: "If left out, texts run from A to Z, numbers from the largest and times from the newest.",
  }),
}));

export const createdArguments = builder.args((t) => ({
  createdFrom: t.field({ type: "DateTime", description: "Only those made at this instant or later." }),
  createdTo: t.field({ type: "DateTime", description: "Only those made at this instant or earlier." }),
}));

/** The kinds of job or result that a filter's `names` stand for; all of them if it was left out. */
export function kindsNamed(namesByKind: ReadonlyMap<string, string>, names?: readonly string[] | null): string[] {
  const known = [...namesByKind.values()];
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown === undefined)
    return [...namesByKind].flatMap(([kind, name]) => (names?.includes(name) === false ? [] : kind));
  throw new DomainError(
    "UNKNOWN_CHOICE",
    `There is no ${JSON.stringify(unknown.slice(0, 80))}. ${choices(known, unknown)}`,
  );
}

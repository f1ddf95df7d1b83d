import { GraphQLError, Kind } from "graphql";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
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
    endCursor: t.exposeString("endCursor", {
      nullable: true,
      description: "Give it as `after` to get the next page. Null on an empty page.",
    }),
  }),
});

/** The type `<Node>Connection`. */
export function connectionOf<Node>(node: ObjectType<Node> | InterfaceType<Node>) {
  return builder.objectRef<Page<Node>>(`${node.name}Connection`).implement({
    description: `One page of a list of ${node.name}.`,
    fields: (t) => ({
      nodes: t.field({ type: [node], description: "The items on this page.", resolve: ({ nodes }) => nodes as never }),
      pageInfo: t.expose("pageInfo", { type: PageInfo, description: "How to get the next page." }),
    }),
  });
}

/** The arguments of a connection. */
export const pageArguments = builder.args((t) => ({
  first: t.int({ description: "How many items to return. If left out, the most allowed: 100 by default." }),
  after: t.string({ description: "The `endCursor` of the page before." }),
}));

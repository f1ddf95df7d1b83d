import type { ResultFilter, ResultOrder } from "../../db/queries/result-lists.ts";
import type { Result } from "../../db/queries/results.ts";
import type { Notice } from "../../domain/errors.ts";
import type { Context } from "../context.ts";
import { withCautions } from "../services/cautions.ts";
import type { JobKind } from "../services/jobs/kind.ts";
import type { Page, SortArguments } from "../services/paging.ts";
import { changeResult, findKept, inputOf, labelOf, pageOfResults } from "../services/result-library.ts";
import { findAnyEntry } from "../services/results.ts";
import { indexAtRevision, requireIndex } from "../services/series.ts";
import { builder, type ObjectType, reading } from "./builder.ts";
import { connectionOf, createdArguments, directionArgument, kindsNamed, NoticeType, pageArguments } from "./common.ts";
import { addFinder, NodeType } from "./node.ts";
import { IndexType, RevisionType } from "./refs.ts";

interface ResultFields<Request, Payload> {
  readonly kind: JobKind<Request, Payload>;
  readonly type: ObjectType<Result<Request, Payload>>;
  /** The query for one result, such as `fittedModel`. */
  readonly one: string;
  /** The list of them on `Query` and on `Index`, such as `fittedModels`. */
  readonly many: string;
  /** What follows the cautions in `notices`; the payload's `notices` if left out. A backtest lists both by model. */
  readonly notices?: ((result: Result<Request, Payload>) => readonly Notice[]) | "BY_MODEL";
}

const storedNotices = ({ payload }: Result) => (payload as { notices?: readonly Notice[] }).notices ?? [];

/** By the kind of job. */
const typeNames = new Map<string, string>();
const everyKind = () => [...typeNames.keys()];

const StoredResultType = builder.interfaceRef<Result>("StoredResult").implement({
  description: "What a job computed. Only its title, and whether it is deleted, ever change.",
  interfaces: [NodeType],
  resolveType: ({ kind }) => typeNames.get(kind),
  fields: (t) => ({
    id: t.exposeID("id", { description: "An identical request gives the same id." }),
    title: t.string({
      nullable: true,
      description: "What `nameResult` called it.",
      extensions: reading("ENTRY"),
      resolve: async ({ id }, _args, context) => (await labelOf(context, id))?.title,
    }),
    deleted: t.boolean({
      description: "True where it was deleted, and is reached through a job, another result or `node`.",
      extensions: reading("ENTRY"),
      resolve: async ({ id }, _args, context) => (await labelOf(context, id))?.deletedAt != null,
    }),
    input: t.field({
      type: "JSON",
      nullable: true,
      description:
        "The `input` of the job that first made it, as a variable to send again. Null if an earlier release " +
        "stored it, or it is not stored.",
      extensions: reading("ENTRY"),
      resolve: ({ id }, _args, context) => inputOf(context, id),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was computed." }),
    engineVersion: t.exposeString("engineVersion", { description: "The version of the mathematics that computed it." }),
    formatVersion: t.exposeInt("formatVersion", { description: "The version of the layout in which it is stored." }),
    revisions: t.field({
      type: [RevisionType],
      description: "The data that it used, whatever has been imported since.",
      extensions: reading("ENTRY"),
      resolve: ({ revisionIds }, _args, context) => Promise.all(revisionIds.map((id) => indexAtRevision(context, id))),
    }),
  }),
});

addFinder(async (context, id) => {
  const result = await findAnyEntry(context, id);
  const typeName = result && typeNames.get(result.kind);
  return typeName ? [typeName, result] : null;
});

const ResultOrderType = builder.enumType("ResultOrder", {
  description: "What a list of results is sorted by.",
  values: {
    CREATED_AT: { description: "When each was computed." },
    TITLE: { description: "Their titles, in any letter case." },
  } as const,
});

const listArguments = builder.args((t) => ({
  ...pageArguments,
  search: t.string({ description: "Part of a title, in any letter case." }),
  titled: t.boolean({ description: "Only those with a title, or if false only the others." }),
  ...createdArguments,
  orderBy: t.field({ type: ResultOrderType, defaultValue: "CREATED_AT", description: "What to sort by." }),
  ...directionArgument,
}));
const symbolArgument = builder.args((t) => ({
  symbol: t.string({ description: "Only those that used this series." }),
}));

type ListArguments = SortArguments<ResultOrder> & Omit<ResultFilter, "kinds"> & { readonly symbol?: string | null };

async function list<Stored>(context: Context, kinds: string[], args: ListArguments, seriesId?: number) {
  const { symbol, search, titled, createdFrom, createdTo } = args;
  const used = symbol == null ? seriesId : (await requireIndex(context, symbol)).series.id;
  return (await pageOfResults(context, args, { kinds, search, titled, createdFrom, createdTo }, used)) as Page<Stored>;
}

const StoredResultConnection = connectionOf<Result>(StoredResultType);

builder.queryField("results", (t) =>
  t.field({
    type: StoredResultConnection,
    description: "Stored results of every type, newest first.",
    args: {
      ...listArguments,
      ...symbolArgument,
      types: t.arg.stringList({ description: "Only those of these types, such as Backtest." }),
    },
    resolve: (_root, args, context) => list<Result>(context, kindsNamed(typeNames, args.types), args),
  }),
);

const idArgument = builder.args((t) => ({ id: t.id({ required: true, description: "The result's id." }) }));

builder.mutationFields((t) => ({
  nameResult: t.field({
    type: StoredResultType,
    description: "Gives a result a title. `prune` keeps a result that has one, however old.",
    args: { ...idArgument, title: t.arg.string({ description: "One line of up to 200 characters. Null clears it." }) },
    resolve: (_root, { id, title = null }, context) => changeResult(context, everyKind(), id, { title }),
  }),
  deleteResult: t.field({
    type: StoredResultType,
    description:
      "Takes a result out of the lists, and clears its title. Its jobs and the results that build on it still read " +
      "it, and the same request brings it back. The next `prune` frees its room, once no other result needs it.",
    args: idArgument,
    resolve: (_root, { id }, context) => changeResult(context, everyKind(), id, "delete"),
  }),
}));

/** Makes a type a `StoredResult` with notices, and adds the queries that find and list it. */
export function addResultFields<Request, Payload>(fields: ResultFields<Request, Payload>): void {
  const { kind, type, one, many, notices = storedNotices } = fields;
  type Stored = Result<Request, Payload>;
  const Connection = connectionOf(type);
  typeNames.set(kind.name, type.name);
  (type as ObjectType<Result>).addInterfaces([NodeType, StoredResultType]);
  builder.objectField(type as ObjectType<Result>, "id", (t) =>
    t.exposeID("id", { description: `For \`${one}\` and \`node\`. An identical request gives the same id.` }),
  );
  if (notices !== "BY_MODEL") {
    builder.objectField(type, "notices", (t) =>
      t.field({
        type: [NoticeType],
        description: "Reasons to take it with care: cautions about the days of data that it read, then its own.",
        extensions: fields.notices ? {} : reading("OUTLINE"),
        resolve: (result) => withCautions(result, notices(result)),
      }),
    );
  }
  builder.queryFields((t) => ({
    [one]: t.field({
      type,
      nullable: true,
      description: `A stored ${type.name}, or null if there is none with this id.`,
      args: { id: t.arg.id({ required: true, description: "Its id." }) },
      resolve: async (_root, { id }, context) => (await findKept(context, [kind.name], id)) as Stored | null,
    }),
    [many]: t.field({
      type: Connection,
      description: `Every stored ${type.name}, newest first.`,
      args: { ...listArguments, ...symbolArgument },
      resolve: (_root, args, context) => list<Stored>(context, [kind.name], args),
    }),
  }));
  builder.objectField(IndexType, many, (t) =>
    t.field({
      type: Connection,
      description: `Every stored ${type.name} that used this series, newest first.`,
      args: listArguments,
      resolve: ({ series }, args, context) => list<Stored>(context, [kind.name], args, series.id),
    }),
  );
}

import type { Result } from "../../db/queries/results.ts";
import type { Notice } from "../../domain/errors.ts";
import { withCautions } from "../services/cautions.ts";
import type { JobKind } from "../services/jobs/kind.ts";
import { findEntry, pageOfResults } from "../services/results.ts";
import { indexAtRevision, requireIndex } from "../services/series.ts";
import { builder, type ObjectType, reading } from "./builder.ts";
import { connectionOf, NoticeType, pageArguments } from "./common.ts";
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

/** Gives a result type its id, provenance and notices, and adds the queries that find and list it. */
export function addResultFields<Request, Payload>(fields: ResultFields<Request, Payload>): void {
  const { kind, type, one, many, notices = storedNotices } = fields;
  const Connection = connectionOf(type);
  builder.objectFields(type as ObjectType<Result>, (t) => ({
    id: t.exposeID("id", { description: `For \`${one}\`. An identical request gives the same id.` }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was computed." }),
    engineVersion: t.exposeString("engineVersion", { description: "The version of the mathematics that computed it." }),
    formatVersion: t.exposeInt("formatVersion", { description: "The version of the layout in which it is stored." }),
    revisions: t.field({
      type: [RevisionType],
      description: "The data that it used, whatever has been imported since.",
      extensions: reading("ENTRY"),
      resolve: ({ revisionIds }, _args, context) => Promise.all(revisionIds.map((id) => indexAtRevision(context, id))),
    }),
  }));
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
      resolve: (_root, { id }, context) => findEntry(context, kind, id),
    }),
    [many]: t.field({
      type: Connection,
      description: `Every stored ${type.name}, newest first.`,
      args: { ...pageArguments, symbol: t.arg.string({ description: "Only those that used this series." }) },
      async resolve(_root, args, context) {
        const index = args.symbol == null ? undefined : await requireIndex(context, args.symbol);
        return pageOfResults(context, kind, args, index?.series.id);
      },
    }),
  }));
  builder.objectField(IndexType, many, (t) =>
    t.field({
      type: Connection,
      description: `Every stored ${type.name} that used this series, newest first.`,
      args: pageArguments,
      resolve: ({ series }, args, context) => pageOfResults(context, kind, args, series.id),
    }),
  );
}

import type { Pruned } from "../../../db/queries/prune.ts";
import { requireScope } from "../../services/keys.ts";
import { prune } from "../../services/upkeep.ts";
import { builder } from "../builder.ts";

const PruneReport = builder.objectRef<Pruned>("PruneReport").implement({
  description: "What `prune` deleted.",
  fields: (t) => ({
    jobs: t.exposeInt("jobs", { description: "How many jobs." }),
    results: t.exposeInt("results", { description: "How many results." }),
    revisions: t.exposeInt("revisions", { description: "How many revisions of series." }),
    alerts: t.exposeInt("alerts", { description: "How many alerts." }),
  }),
});

builder.mutationField("prune", (t) =>
  t.field({
    type: PruneReport,
    description:
      "Deletes jobs and acknowledged alerts that ended long ago, what `deleteResult` left, and on request old results and revisions. Needs the admin scope.",
    args: {
      olderThanDays: t.arg.int({ required: true, description: "Only what is more than this many calendar days old." }),
      results: t.arg.boolean({
        defaultValue: false,
        description: "Also results that have no title, and that no remaining job or result uses.",
      }),
      revisions: t.arg.boolean({
        defaultValue: false,
        description:
          "Also deleted portfolios, and the superseded revisions and data of deleted series that no remaining job, result or portfolio uses.",
      }),
    },
    resolve(_root, args, { caller, store }) {
      requireScope(caller, "admin");
      return prune(store, args);
    },
  }),
);

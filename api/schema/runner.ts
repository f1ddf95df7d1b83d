import { pageOfRunners, trainingJobIdOf } from "../services/runners/list.ts";
import type { Runner } from "../services/runners/runners.ts";
import { builder } from "./builder.ts";
import { connectionOf, NoticeType, pageArguments } from "./common.ts";
import { addNode } from "./node.ts";

export const RunnerType = builder.objectRef<Runner>("Runner").implement({
  description: "A process that trains and serves neural models.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id, which is new each time that it is started." }),
    name: t.exposeString("name", { description: "Its `--name`, or the name of its host." }),
    connected: t.exposeBoolean("connected", { description: "Whether it was heard from in the last ten seconds." }),
    engine: t.string({
      nullable: true,
      description: "What runs its neural models. Null while that is loading.",
      resolve: ({ engine }) => engine?.name,
    }),
    device: t.string({
      nullable: true,
      description: "Where its neural models run, such as cpu or cuda. Null while the engine is loading.",
      resolve: ({ engine }) => engine?.device,
    }),
    notices: t.field({
      type: [NoticeType],
      description: "What to know about its engine, such as a fall back to a slower one.",
      resolve: ({ engine }) => engine?.notices ?? [],
    }),
    checkpoints: t.stringList({
      description: "The names of the checkpoints that are installed on it.",
      resolve: ({ checkpoints }) => checkpoints.map(({ name }) => name),
    }),
    jobId: t.id({
      nullable: true,
      description: "The job that it is training for, if any.",
      resolve: ({ id }, _args, context) => trainingJobIdOf(context, id),
    }),
    connectedAt: t.expose("createdAt", { type: "DateTime", description: "When it first connected." }),
    lastSeenAt: t.expose("seenAt", { type: "DateTime", description: "When it last announced itself." }),
  }),
});

addNode(RunnerType, { find: async ({ runners }, id) => (await runners.known()).find((runner) => runner.id === id) });

const RunnerConnection = connectionOf<Runner>(RunnerType);

builder.queryField("runners", (t) =>
  t.field({
    type: RunnerConnection,
    description: "The gpu-runners. One that falls silent stays listed for ten minutes; one that is stopped leaves.",
    args: pageArguments,
    resolve: (_root, args, context) => pageOfRunners(context, args),
  }),
);

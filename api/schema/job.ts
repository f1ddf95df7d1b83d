import type { GraphQLInputType } from "graphql";
import type { Job } from "../../db/queries/jobs.ts";
import type { Result } from "../../db/queries/results.ts";
import { JOB_STATUSES } from "../../db/tables/jobs.ts";
import type { Epoch } from "../../domain/forecasting/forecaster.ts";
import type { Context } from "../context.ts";
import { checkWait } from "../services/checks.ts";
import type { JobKind } from "../services/jobs/kind.ts";
import { pageOfJobs } from "../services/jobs/list.ts";
import { waitingOf } from "../services/jobs/patience.ts";
import { revisionsOfJob } from "../services/jobs/revisions.ts";
import { findEntry } from "../services/results.ts";
import { requireIndex } from "../services/series.ts";
import { builder, COMPUTED, type InputType, type ObjectType } from "./builder.ts";
import {
  connectionOf,
  createdArguments,
  directionArgument,
  exposeFinite,
  kindsNamed,
  NoticeType,
  pageArguments,
} from "./common.ts";
import { asVariable } from "./input.ts";
import { addFinder, NodeType } from "./node.ts";
import { RevisionType } from "./refs.ts";

const MAX_WAIT_SECONDS = 86_400;
// By the kind of job.
const typeNames = new Map<string, string>();
const mutationNames = new Map<string, string>();

const JobStatus = builder.enumType("JobStatus", {
  description: "Where a job stands. SUCCEEDED, FAILED and CANCELLED are final.",
  values: JOB_STATUSES,
});

const EpochType = builder.objectRef<Epoch>("Epoch").implement({
  description: "One pass of training over the data.",
  fields: (t) => ({
    epoch: t.exposeInt("epoch", { description: "Its number, from 1." }),
    epochs: t.exposeInt("epochs", { description: "The most epochs that training may take." }),
    trainingLoss: exposeFinite(t, "trainingLoss", {
      description: "The mean loss on the training days, in the model's scaled units. Lower is better.",
    }),
    validationLoss: exposeFinite(t, "validationLoss", {
      description: "The mean loss on the validation days, in the same units. Null where there are none.",
    }),
  }),
});

const JobType = builder.interfaceRef<Job>("Job").implement({
  description: "Work that runs in the background. It survives a restart.",
  interfaces: [NodeType],
  resolveType: ({ kind }) => typeNames.get(kind),
  fields: (t) => ({
    id: t.exposeID("id", { description: "For `job`, `cancelJob`, `retryJob` and `node`." }),
    mutation: t.string({
      description: "The mutation that starts such a job, such as fitModel.",
      resolve: ({ kind }) => mutationNames.get(kind) ?? kind,
    }),
    input: t.expose("input", {
      type: "JSON",
      nullable: true,
      description:
        "The `input` that its mutation was given, as a variable to send again. Null if a schedule or an earlier " +
        "release started it.",
    }),
    status: t.expose("status", { type: JobStatus, description: "Where the job stands." }),
    progress: t.exposeFloat("progress", { description: "The share of the work that is done, from 0 to 1." }),
    error: t.expose("error", { type: NoticeType, nullable: true, description: "Why the job failed, if it did." }),
    waiting: t.field({
      type: NoticeType,
      nullable: true,
      description: "What the job is waiting for, such as a gpu-runner or room on a disk.",
      resolve: (job, _args, context) => waitingOf(context, job),
    }),
    epochs: t.expose("epochs", {
      type: [EpochType],
      description: "The losses of the latest training, epoch by epoch.",
    }),
    revisions: t.field({
      type: [RevisionType],
      description: "The data that it works on, whatever has been imported since.",
      args: { first: t.arg.int({ description: "Only so many, since a panel may have thousands." }) },
      resolve: (job, { first }, context) => revisionsOfJob(context, job, first),
    }),
    revisionCount: t.int({ description: "How many revisions it works on.", resolve: (job) => job.revisionIds.length }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When the job was asked for." }),
    finishedAt: t.expose("finishedAt", { type: "DateTime", nullable: true, description: "When it ended, if it has." }),
  }),
});

const JobConnection = connectionOf<Job>(JobType);

addFinder(async (context, id) => {
  const job = await context.jobs.find(id);
  const typeName = job && typeNames.get(job.kind);
  return typeName ? [typeName, job] : null;
});

const waitArgument = builder.args((t) => ({
  wait: t.float({
    defaultValue: 0,
    description: "Seconds to hold the reply for the job to end, so that light work takes one round trip.",
  }),
}));

async function startAndWait(context: Context, wait: number | null | undefined, start: () => Promise<Job>) {
  const seconds = checkWait(wait ?? 0, MAX_WAIT_SECONDS);
  const latest = await context.jobs.wait(await start(), seconds, context.signal);
  // A job may have changed what this request has already loaded.
  context.loaders.clear();
  return latest;
}

interface JobMutation<Request, Payload, Input> {
  readonly kind: JobKind<Request, Payload>;
  /** Such as `fitModel`. */
  readonly mutation: string;
  readonly description: string;
  readonly input: InputType<Input>;
  /** Checks the input, and settles all that it leaves open. */
  readonly plan: (context: Context, input: NoInfer<Input>) => Promise<Request>;
  /** Such as `FitJob`. */
  readonly jobType: string;
  /** The job's field for its result, such as `fittedModel`. */
  readonly resultField: string;
  readonly resultType: ObjectType<Result<Request, Payload>>;
}

/** Adds a mutation that starts a kind of job, and that job's type. */
export function addJobMutation<Request, Payload, Input>(options: JobMutation<Request, Payload, Input>): void {
  const { kind, mutation, description, plan, jobType, resultField, resultType } = options;
  typeNames.set(kind.name, jobType);
  mutationNames.set(kind.name, mutation);
  const type = builder.objectRef<Job>(jobType).implement({
    description: `The job of \`${mutation}\`.`,
    interfaces: [NodeType, JobType],
    fields: (t) => ({
      [resultField]: t.field({
        type: resultType,
        nullable: true,
        description: `The result, once the job has succeeded${kind.failureOf ? " in whole or in part" : ""}.`,
        resolve: (job, _args, context) => findEntry(context, kind, job.resultId),
      }),
    }),
  });
  builder.mutationField(mutation, (t) =>
    t.field({
      ...COMPUTED,
      type,
      description,
      args: {
        input: t.arg({ type: options.input as InputType<unknown>, required: true, description: "What to compute." }),
        ...waitArgument,
      },
      resolve: (_root, { input, wait }, context, { schema }) =>
        startAndWait(context, wait, async () => {
          const given = asVariable(input, schema.getType(options.input.name) as GraphQLInputType);
          return context.jobs.submit(context, kind, await plan(context, input as Input), given);
        }),
    }),
  );
}

const idArgument = builder.args((t) => ({ id: t.id({ required: true, description: "The job's id." }) }));

builder.queryFields((t) => ({
  job: t.field({
    type: JobType,
    nullable: true,
    description: "A job, or null if there is none with this id.",
    args: idArgument,
    resolve: (_root, { id }, { jobs }) => jobs.find(id),
  }),
  jobs: t.field({
    type: JobConnection,
    description: "Jobs, newest first.",
    args: {
      ...pageArguments,
      status: t.arg({ type: [JobStatus], description: "Only jobs with one of these statuses." }),
      mutation: t.arg.stringList({ description: "Only the jobs of these mutations, such as fitModel." }),
      symbol: t.arg.string({ description: "Only those that read this series." }),
      ...createdArguments,
      ...directionArgument,
    },
    async resolve(_root, { status: statuses, mutation, symbol, createdFrom, createdTo, ...page }, context) {
      const kinds = mutation && kindsNamed(mutationNames, mutation);
      const seriesId = symbol == null ? undefined : (await requireIndex(context, symbol)).series.id;
      return pageOfJobs(context, page, { statuses, kinds, seriesId, createdFrom, createdTo });
    },
  }),
}));

builder.mutationField("cancelJob", (t) =>
  t.field({
    type: JobType,
    description: "Stops a job, which then stores nothing. A job that has ended stays as it is.",
    args: idArgument,
    resolve: (_root, { id }, { jobs }) => jobs.cancel(id),
  }),
);

builder.mutationField("retryJob", (t) =>
  t.field({
    ...COMPUTED,
    type: JobType,
    description:
      "Runs a job that failed or was cancelled again, as a new job on the same revisions. To use the data as they " +
      "now are, give its `input` to its `mutation` instead.",
    args: { ...idArgument, ...waitArgument },
    resolve: (_root, { id, wait }, context) => startAndWait(context, wait, () => context.jobs.retry(context, id)),
  }),
);

builder.subscriptionField("job", (t) =>
  t.field({
    type: JobType,
    description: "The job now, then at each change until it ends.",
    args: idArgument,
    async subscribe(_root, { id }, { jobs, signal }) {
      await jobs.require(id);
      return jobs.watch(id, signal);
    },
    resolve: (job: Job) => job,
  }),
);

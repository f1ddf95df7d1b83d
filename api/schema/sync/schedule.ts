import {
  nextRunOf,
  pageOfSchedules,
  type SyncSchedule,
  scheduleSync,
  storedSchedules,
  unscheduleSync,
} from "../../services/sync-schedule.ts";
import { builder } from "../builder.ts";
import { connectionOf, pageArguments } from "../common.ts";
import { addNode } from "../node.ts";
import { ProviderType, SyncSeriesInput } from "./sync.ts";

const SyncScheduleType = builder.objectRef<SyncSchedule>("SyncSchedule").implement({
  description: "A sync that runs by itself. Each run is a SyncJob in `jobs`.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "For `unscheduleSync`." }),
    cron: t.exposeString("cron", { description: "Minute, hour, day, month and weekday." }),
    timeZone: t.exposeString("timeZone", { description: "The zone that `cron` is read in." }),
    provider: t.field({ type: ProviderType, description: "Where from.", resolve: ({ request }) => request.provider }),
    symbols: t.stringList({ description: "The provider's symbols.", resolve: ({ request }) => request.symbols }),
    storeAs: t.string({
      nullable: true,
      description: "The series that its single symbol is stored in, if another than the symbol's own.",
      resolve: ({ request }) => request.storeAs,
    }),
    nextRunAt: t.field({
      type: "DateTime",
      nullable: true,
      description: "When it next comes due.",
      resolve: (schedule, _args, context) => nextRunOf(context, schedule),
    }),
  }),
});

addNode(SyncScheduleType, {
  find: async (context, id) => (await storedSchedules(context)).find((each) => each.id === id),
});

const SyncScheduleConnection = connectionOf(SyncScheduleType);

builder.queryField("syncSchedules", (t) =>
  t.field({
    type: SyncScheduleConnection,
    description: "The scheduled syncs, by id.",
    args: {
      ...pageArguments,
      symbol: t.arg.string({ description: "Only those that fetch this symbol, or store in it." }),
    },
    resolve: (_root, args, context) => pageOfSchedules(context, args, args.symbol),
  }),
);

builder.mutationFields((t) => ({
  scheduleSync: t.field({
    type: SyncScheduleType,
    description: "Repeats a sync at set times. Runs that were missed while no API was up are made up for by one.",
    args: {
      input: t.arg({ type: SyncSeriesInput, required: true, description: "What to fetch each time." }),
      cron: t.arg.string({ required: true, description: '"0 18 * * 1-5" is 18:00 from Monday to Friday.' }),
      timeZone: t.arg.string({ defaultValue: "UTC", description: "An IANA name, such as America/New_York." }),
    },
    resolve: (_root, { input, cron, timeZone }, context) => scheduleSync(context, input, cron, timeZone ?? "UTC"),
  }),
  unscheduleSync: t.field({
    type: SyncScheduleType,
    description: "Removes a schedule, and returns it. The data stay.",
    args: { id: t.arg.id({ required: true, description: "The schedule's id." }) },
    resolve: (_root, { id }, context) => unscheduleSync(context, id),
  }),
}));

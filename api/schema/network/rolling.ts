import type { Day } from "../../../domain/calendar/day.ts";
import { correctedTotal, type GraphColumns } from "../../../domain/network/graph.ts";
import type { Member } from "../../services/members.ts";
import { totalsUnderIndependence } from "../../services/network/independence.ts";
import { planRollingNetwork, type RollingNetwork, rollingNetworkJob } from "../../services/network/rolling.ts";
import {
  columnsOfPage,
  columnsOn,
  frameOn,
  type GraphView,
  lastDaysOf,
  pageOfFrames,
  pairThroughTime,
} from "../../services/network/views.ts";
import { builder, reading } from "../builder.ts";
import { connectionOf, pageArguments } from "../common.ts";
import { addJobMutation } from "../job.ts";
import { addResultFields } from "../result.ts";
import { addMemberFields, addMethodFields } from "./fields.ts";
import { NetworkGraphType } from "./graph.ts";
import { NetworkSpecInput } from "./network.ts";

export const FrameType = builder.objectRef<GraphView>("NetworkFrame").implement({
  description:
    "The spillover network as of one day. For a moving window, `buildNetwork` with that `window` and `to` gives the model behind it.",
  interfaces: [NetworkGraphType],
});

const FrameConnection = connectionOf(FrameType);

export const RollingNodeType = builder
  .objectRef<{ columns: GraphColumns; place: number; member: Member }>("RollingNetworkNode")
  .implement({
    description:
      "One market through time. Each column has an entry for each of `dates`, in the units of `NetworkNode`.",
    fields: (t) => ({
      toOthers: t.floatList({
        description: "What it gives to the others, in the units of `NetworkNode.toOthers`.",
        resolve: ({ columns, place }) => Array.from(columns.toOthers[place]),
      }),
      fromOthers: t.floatList({
        description: "What it gets from the others, in the units of `NetworkNode.fromOthers`.",
        resolve: ({ columns, place }) => Array.from(columns.fromOthers[place]),
      }),
      net: t.floatList({
        description: "`toOthers` less `fromOthers`, in their units: positive for a net sender.",
        resolve: ({ columns, place }) =>
          Array.from(columns.toOthers[place], (to, i) => to - columns.fromOthers[place][i]),
      }),
    }),
  });
addMemberFields(RollingNodeType);

export const rollingNodesOf = ({ request }: RollingNetwork, columns: GraphColumns) =>
  request.members.map((member, place) => ({ columns, place, member }));

export const RollingNetworkType = builder.objectRef<RollingNetwork>("RollingNetwork").implement({
  description:
    "A spillover network through time: columns for a chart, and frames for a slider. No frame uses a later day.",
  fields: (t) => ({
    window: t.int({
      description: "The days in each window, or those that trained a time-varying VAR.",
      resolve: ({ request }) => request.window,
    }),
    step: t.int({
      description: "The trading days from one frame to the next.",
      resolve: ({ request }) => request.step,
    }),
    dates: t.field({
      type: ["Date"],
      description: "The last day of each frame, ascending.",
      resolve: lastDaysOf,
    }),
    totalConnectedness: t.floatList({
      description: "From 0 to 1, on each of `dates`.",
      resolve: ({ payload }) => Array.from(payload.totals),
    }),
    totalUnderIndependence: t.field({
      type: ["Float"],
      nullable: { list: false, items: true },
      description:
        "What independent markets would show, from 0 to 1, on each of `dates`. It is found anew every `window` days, " +
        "and for a time-varying VAR once, from the training days.",
      extensions: reading(
        () =>
          ([part]) =>
            part === "chances",
      ),
      resolve: (rolling, _args, context) => totalsUnderIndependence(context, rolling, lastDaysOf(rolling)),
    }),
    correctedTotalConnectedness: t.floatList({
      description: "Each frame's `correctedTotalConnectedness`, from 0 to 1 or just over.",
      resolve: ({ payload }) => Array.from(payload.totals, (total) => correctedTotal(payload.frames[0].graph, total)),
    }),
    nodes: t.field({
      type: [RollingNodeType],
      description: "The markets, in the order in which they were given.",
      extensions: reading(
        () =>
          ([part]) =>
            part === "toOthers" || part === "fromOthers",
      ),
      resolve: (rolling) => rollingNodesOf(rolling, rolling.payload),
    }),
    weights: t.floatList({
      description:
        "The `weight` of one edge on each of `dates`, in the units of `NetworkEdge.weight`; 0 where NAR-GARCH finds no link.",
      args: {
        source: t.arg.string({ required: true, description: "The market that moves." }),
        target: t.arg.string({ required: true, description: "The market that is moved." }),
        lag: t.arg.int({ defaultValue: 1, description: "From 1 to the `lags` of NAR-GARCH; 1 for Diebold-Yilmaz." }),
      },
      resolve: (rolling, { source, target, lag }) => pairThroughTime(rolling, source, target, lag ?? 1),
    }),
    frame: t.field({
      type: FrameType,
      nullable: true,
      description: "The latest frame that ends on or before a date; null before the first.",
      args: { date: t.arg({ type: "Date", description: "The last frame if left out." }) },
      extensions: reading((rolling: RollingNetwork, { date }: { date?: Day }) => columnsOn(rolling, date)),
      resolve: (rolling, { date }) => frameOn(rolling, date),
    }),
    frames: t.field({
      type: FrameConnection,
      description: "Every frame, oldest first.",
      args: {
        ...pageArguments,
        from: t.arg({ type: "Date", description: "Only frames that end on or after this date." }),
        to: t.arg({ type: "Date", description: "Only frames that end on or before this date." }),
      },
      extensions: reading(columnsOfPage),
      resolve: (rolling, page, context) => pageOfFrames(context, rolling, page),
    }),
  }),
});

addMethodFields(RollingNetworkType);
addResultFields({ kind: rollingNetworkJob, type: RollingNetworkType, one: "rollingNetwork", many: "rollingNetworks" });

const BuildRollingNetworkInput = builder.inputType("BuildRollingNetworkInput", {
  description: "Markets to connect over a moving window.",
  fields: (t) => ({
    symbols: t.stringList({ required: true, description: "Two or more series." }),
    from: t.field({ type: "Date", description: "The first day that any window may use." }),
    to: t.field({ type: "Date", description: "The last day. There is always a frame at the end." }),
    window: t.int({
      defaultValue: 250,
      description:
        "Days in a window: each market's own for NAR-GARCH, else common ones. For `timeVarying`, the days of training.",
    }),
    step: t.int({
      defaultValue: 5,
      description: "Trading days from one frame to the next. At most 10,000 frames are made.",
    }),
    method: t.field({ type: NetworkSpecInput, required: true, description: "How spillovers are found." }),
    cycles: t.floatList({
      description: "Has the job store `bands` for these lengths in trading days, where that field would take too long.",
    }),
  }),
});

addJobMutation({
  kind: rollingNetworkJob,
  mutation: "buildRollingNetwork",
  description: "Finds how the spillovers among some markets change through time.",
  input: BuildRollingNetworkInput,
  plan: planRollingNetwork,
  jobType: "RollingNetworkJob",
  resultField: "rollingNetwork",
  resultType: RollingNetworkType,
});

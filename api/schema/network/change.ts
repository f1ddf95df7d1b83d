import type { Day } from "../../../domain/calendar/day.ts";
import { checkInteger } from "../../../domain/checks.ts";
import { type EdgeChange, edgeChanges, nodeChanges } from "../../../domain/network/change.ts";
import { adjacencyOf, connectednessOf } from "../../../domain/network/graph.ts";
import type { Member } from "../../services/members.ts";
import type { RollingNetwork } from "../../services/network/rolling.ts";
import { checkLag, columnsOn, type GraphView, requireFrame } from "../../services/network/views.ts";
import { builder, reading } from "../builder.ts";
import { addMemberFields } from "./fields.ts";
import { lagArgument } from "./graph.ts";
import { FrameType, RollingNetworkType } from "./rolling.ts";

const NodeChangeType = builder
  .objectRef<{ member: Member; toOthers: number; fromOthers: number }>("NetworkNodeChange")
  .implement({
    description: "A market's figures in the later frame, less those in the earlier one.",
    fields: (t) => ({
      toOthers: t.exposeFloat("toOthers", {
        description: "In the units of `NetworkNode.toOthers`; positive for a rise.",
      }),
      fromOthers: t.exposeFloat("fromOthers", { description: "In the same units; positive for a rise." }),
      net: t.float({
        description: "In the same units; positive where it has become more of a sender.",
        resolve: ({ toOthers, fromOthers }) => toOthers - fromOthers,
      }),
    }),
  });
addMemberFields(NodeChangeType);

const EdgeChangeType = builder.objectRef<EdgeChange & { members: readonly Member[] }>("NetworkEdgeChange").implement({
  description: "An edge in two frames.",
  fields: (t) => ({
    source: t.string({
      description: "The market that moves.",
      resolve: ({ members, source }) => members[source].symbol,
    }),
    target: t.string({
      description: "The market that is moved.",
      resolve: ({ members, target }) => members[target].symbol,
    }),
    lag: t.exposeInt("lag", { nullable: true, description: "NAR-GARCH: the link's lag." }),
    before: t.exposeFloat("before", {
      description: "Its weight in the first frame, in the units of `NetworkEdge.weight`; 0 where there was no link.",
    }),
    after: t.exposeFloat("after", { description: "Its weight in the second frame, in the same units." }),
    change: t.float({
      description: "`after` less `before`, in their units.",
      resolve: ({ before, after }) => after - before,
    }),
  }),
});

const ChangeType = builder.objectRef<{ before: GraphView; after: GraphView }>("NetworkChange").implement({
  description: "What changed from one frame to another. Frames whose windows overlap share days, and so differ less.",
  fields: (t) => ({
    before: t.expose("before", { type: FrameType, description: "The frame of `from`." }),
    after: t.expose("after", { type: FrameType, description: "The frame of `to`." }),
    totalConnectedness: t.float({
      description: "The change in the total, from -1 to 1.",
      resolve: ({ before, after }) => connectednessOf(after.graph).total - connectednessOf(before.graph).total,
    }),
    nodes: t.field({
      type: [NodeChangeType],
      description: "The markets, in the order in which they were given.",
      resolve: ({ before, after }) =>
        nodeChanges(before.graph, after.graph).map((change, place) => ({ ...change, member: after.members[place] })),
    }),
    adjacency: t.field({
      type: t.listRef(t.listRef("Float")),
      description: "The change in each entry of the frames' `adjacency`, in its units.",
      args: lagArgument,
      resolve({ before, after }, { lag }) {
        const [earlier, later] = [before, after].map(({ graph }) => adjacencyOf(graph, checkLag(graph, lag ?? 1)));
        return later.map((row, target) => row.map((entry, source) => entry - earlier[target][source]));
      },
    }),
    edges: t.field({
      type: [EdgeChangeType],
      description: "The edges that changed most, up or down.",
      args: { count: t.arg.int({ defaultValue: 10, description: "How many at most." }) },
      resolve: ({ before, after }, { count }) =>
        edgeChanges(before.graph, after.graph, checkInteger("count", count ?? 10, 0)).map((change) => ({
          ...change,
          members: after.members,
        })),
    }),
  }),
});

builder.objectField(RollingNetworkType, "change", (t) =>
  t.field({
    type: ChangeType,
    description: "What changed between the latest frames that end on or before two dates.",
    args: {
      from: t.arg({ type: "Date", required: true, description: "The date to compare with." }),
      to: t.arg({ type: "Date", description: "The last frame if left out." }),
    },
    extensions: reading((rolling: RollingNetwork, { from, to }: { from: Day; to?: Day }) =>
      columnsOn(rolling, from, to),
    ),
    resolve: (rolling, { from, to }) => ({ before: requireFrame(rolling, from), after: requireFrame(rolling, to) }),
  }),
);

import { graphCsv, graphMl } from "../../../domain/network/export.ts";
import {
  adjacencyOf,
  connectednessOf,
  type GraphColumns,
  graphColumns,
  netPairwiseOf,
  requireShares,
  type ShareTable,
} from "../../../domain/network/graph.ts";
import { crossingShare, groupTable, type NodeGroup } from "../../../domain/network/groups.ts";
import type { Context } from "../../context.ts";
import { wholeText } from "../../services/network/exports.ts";
import { groupsOf } from "../../services/network/groups.ts";
import { totalsUnderIndependence, totalUnderIndependence } from "../../services/network/independence.ts";
import type { RollingNetwork } from "../../services/network/rolling.ts";
import { type GraphView, lastDaysOf, viewOf } from "../../services/network/views.ts";
import { builder, COMPUTED } from "../builder.ts";
import { NetworkGraphType, NetworkTable } from "./graph.ts";
import { RollingNetworkType } from "./rolling.ts";

const GroupInput = builder.inputType("NetworkGroupInput", {
  description: "Markets that belong together, such as a sector or a region.",
  fields: (t) => ({
    name: t.string({ required: true, description: "Its name." }),
    symbols: t.stringList({ required: true, description: "Some of the `nodes`. None can be in two groups." }),
  }),
});

const groupArguments = builder.args((t) => ({
  groups: t.field({ type: [GroupInput], description: "The groups. Give these, or else `tag`." }),
  tag: t.string({ description: "The key of a tag of positions, such as `sector`: each of its values is a group." }),
  portfolio: t.string({ description: "The stored portfolio that has the tag. A `PortfolioNetwork` has its own." }),
}));

const GROUPED = "Markets that are in no group make up a last one, `(other)`. Not for NAR-GARCH.";

interface Grouped {
  readonly view: GraphView;
  readonly groups: readonly NodeGroup[];
  readonly table: ShareTable;
}

const namesOf = ({ groups }: Pick<Grouped, "groups">) => groups.map(({ name }) => name);
const crossing = (total: number | null, groups: readonly NodeGroup[], size: number) =>
  total && total * crossingShare(groups, size);
const chanceOf = async (context: Context, { view, groups }: Grouped) =>
  crossing(await totalUnderIndependence(context, view), groups, view.graph.size);

const GroupType = builder
  .objectRef<{ name: string; symbols: string[]; within: number; toOthers: number; fromOthers: number }>("NetworkGroup")
  .implement({
    description: "One group of markets.",
    fields: (t) => ({
      name: t.exposeString("name", { description: "As given, or the value of the tag." }),
      symbols: t.exposeStringList("symbols", { description: "Its markets." }),
      within: t.exposeFloat("within", {
        description: "The share of its average market's variance that is due to the group, that market included.",
      }),
      toOthers: t.exposeFloat("toOthers", {
        description: "The sum of its shares in the other groups' average markets. It grows with the group's size.",
      }),
      fromOthers: t.exposeFloat("fromOthers", {
        description: "The share of its average market's variance that is due to other groups.",
      }),
      net: t.float({
        description: "`toOthers` less `fromOthers`, in shares: positive for a net sender.",
        resolve: ({ toOthers, fromOthers }) => toOthers - fromOthers,
      }),
    }),
  });

const GroupsType = builder.objectRef<Grouped>("NetworkGroups").implement({
  description: "A table of shares, summed over groups of markets.",
  fields: (t) => ({
    nodes: t.field({
      type: [GroupType],
      description: "The groups, in the order in which they were given.",
      resolve({ view, groups, table }) {
        const { toOthers, fromOthers } = connectednessOf(table);
        return groups.map(({ name, places }, g) => ({
          name,
          symbols: places.map((place) => view.members[place].symbol),
          within: table.shares[g * table.size + g],
          toOthers: toOthers[g],
          fromOthers: fromOthers[g],
        }));
      },
    }),
    adjacency: t.field({
      type: t.listRef(t.listRef("Float")),
      description: "Row G, column H is the share of variance that the average market of G gets from all those of H.",
      resolve: ({ table }) => adjacencyOf(table, 1),
    }),
    netPairwise: t.field({
      type: t.listRef(t.listRef("Float")),
      description: "Row G, column H is the share that H gives to G, less the share that it gets back.",
      resolve: ({ table }) => netPairwiseOf(table),
    }),
    totalConnectedness: t.float({
      description: "From 0 to 1: the mean of the groups' `fromOthers`. What stays within a group does not count.",
      resolve: ({ table }) => connectednessOf(table).total,
    }),
    totalUnderIndependence: t.float({
      nullable: true,
      description:
        "From 0 to 1: the markets' own `totalUnderIndependence`, times the share of pairs that cross a border.",
      resolve: (grouped, _args, context) => chanceOf(context, grouped),
    }),
    csv: t.string({
      description: "A table as CSV, with the groups' names for symbols.",
      args: { table: t.arg({ type: NetworkTable, defaultValue: "EDGES", description: "Which table." }) },
      resolve: (grouped, { table }, context) =>
        wholeText(context, graphCsv(grouped.table, namesOf(grouped), table ?? "EDGES")),
    }),
    graphMl: t.string({
      description: "The graph of the groups as GraphML.",
      async resolve(grouped, _args, context) {
        const nodes = namesOf(grouped).map((symbol) => ({ symbol, name: null }));
        const totalUnderIndependence = await chanceOf(context, grouped);
        return wholeText(context, graphMl(grouped.table, nodes, { totalUnderIndependence }));
      },
    }),
  }),
});

builder.interfaceField(NetworkGraphType, "grouped", (t) =>
  t.field({
    type: GroupsType,
    description: `The table by sector, region or any other grouping. ${GROUPED}`,
    args: groupArguments,
    async resolve(source, args, context) {
      const view = viewOf(source);
      const shares = requireShares(view.graph, "table of groups");
      const groups = await groupsOf(context, view.members, args, view.result.request.holdings);
      return { view, groups, table: groupTable(shares, groups) };
    },
  }),
);

interface RollingGroups extends GraphColumns {
  readonly rolling: RollingNetwork;
  readonly groups: readonly NodeGroup[];
}

const RollingGroupType = builder
  .objectRef<{ name: string; toOthers: number[]; fromOthers: number[] }>("RollingNetworkGroup")
  .implement({
    description: "A `NetworkGroup` through time, with an entry for each of the spillover network's `dates`.",
    fields: (t) => ({
      name: t.exposeString("name", { description: "As given, or the value of the tag." }),
      toOthers: t.exposeFloatList("toOthers", { description: "The sum of its shares in the other groups." }),
      fromOthers: t.exposeFloatList("fromOthers", { description: "The share that it gets from the other groups." }),
      net: t.floatList({
        description: "`toOthers` less `fromOthers`, in shares: positive for a net sender.",
        resolve: ({ toOthers, fromOthers }) => toOthers.map((to, frame) => to - fromOthers[frame]),
      }),
    }),
  });

const RollingGroupsType = builder.objectRef<RollingGroups>("RollingNetworkGroups").implement({
  description: "`NetworkGroups` through time, with an entry for each of the spillover network's `dates`.",
  fields: (t) => ({
    nodes: t.field({
      type: [RollingGroupType],
      description: "The groups, in the order in which they were given.",
      resolve: ({ groups, toOthers, fromOthers }) =>
        groups.map(({ name }, g) => ({
          name,
          toOthers: Array.from(toOthers[g]),
          fromOthers: Array.from(fromOthers[g]),
        })),
    }),
    totalConnectedness: t.floatList({
      description: "From 0 to 1: the mean of the groups' `fromOthers`.",
      resolve: ({ totals }) => Array.from(totals),
    }),
    totalUnderIndependence: t.field({
      type: ["Float"],
      nullable: { list: false, items: true },
      description: "What independent markets would show, from 0 to 1.",
      async resolve({ rolling, groups }, _args, context) {
        const totals = await totalsUnderIndependence(context, rolling, lastDaysOf(rolling));
        return totals.map((total) => crossing(total, groups, rolling.request.members.length));
      },
    }),
  }),
});

builder.objectField(RollingNetworkType, "grouped", (t) =>
  t.field({
    ...COMPUTED,
    type: RollingGroupsType,
    description: `The columns by sector, region or any other grouping. ${GROUPED}`,
    args: groupArguments,
    async resolve(rolling, args, context) {
      const groups = await groupsOf(context, rolling.request.members, args);
      const tables = rolling.payload.frames.map(({ graph }) =>
        groupTable(requireShares(graph, "table of groups"), groups),
      );
      return { rolling, groups, ...graphColumns(tables) };
    },
  }),
);

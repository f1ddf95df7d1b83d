import { type Band, bandNotices } from "../../../domain/network/frequency.ts";
import { connectednessOf, type ShareTable } from "../../../domain/network/graph.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { type BandView, bandsOfView, bandsThroughTime, type RollingBand } from "../../services/network/bands.ts";
import { totalsUnderIndependence } from "../../services/network/independence.ts";
import type { Network } from "../../services/network/networks.ts";
import { type GraphView, lastDaysOf, viewOf } from "../../services/network/views.ts";
import { builder, COMPUTED, type ObjectType, reading } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { NetworkGraphType } from "./graph.ts";
import { NetworkType } from "./network.ts";
import { FrameType, RollingNetworkType, RollingNodeType, rollingNodesOf } from "./rolling.ts";

const Method = builder.enumType("BandMethod", {
  description: "How the responses to shocks are split by frequency. With either, the bands sum to the whole table.",
  values: {
    FOURIER_GRID: { description: "At the `horizon` Fourier frequencies, as in R's frequencyConnectedness." },
    INTEGRAL: { description: "By the exact integral over each band, which needs no fine grid." },
  } as const,
});

const bandArguments = builder.args((t) => ({
  cycles: t.floatList({
    required: true,
    description:
      "Ascending lengths of a whole cycle, in trading days above 2. R's packages call a cycle of 10 days '5 days'.",
  }),
  method: t.field({
    type: Method,
    description:
      "If left out, the grid where `horizon` is at least 100 and no band falls between its points; else the integral.",
  }),
}));

const BANDS =
  "Shares by length of cycle in days, fastest first: [10, 40] gives up to 10, 10 to 40, and longer. They sum to the " +
  "whole table. Not for NAR-GARCH.";

function addSpanFields<Shape extends { readonly band: Band }>(type: ObjectType<Shape>): void {
  builder.objectFields(type, (t) => ({
    shortestCycle: t.float({
      description:
        "Its cycles are longer than this many trading days. The first band begins at 2, the shortest there is.",
      resolve: ({ band }) => band.shortestCycle,
    }),
    longestCycle: t.float({
      nullable: true,
      description: "Its cycles last up to this many trading days. Null for the last band, which has no end.",
      resolve: ({ band }) => band.longestCycle,
    }),
    method: t.field({ type: Method, description: "How it was split off.", resolve: ({ band }) => band.method }),
    notices: t.field({
      type: [NoticeType],
      description: "Reasons to take it with care, beyond those of its spillover network.",
      resolve: ({ band }) => bandNotices(band),
    }),
  }));
}

const sizeOf = ({ graph }: BandView) => sum((graph as ShareTable).shares) / graph.size;

const FrequencyBandType = builder.objectRef<BandView>("FrequencyBand").implement({
  description:
    "The part of a table that is due to cycles of some lengths (Barunik and Krehlik 2018). Its shares are of a " +
    "market's whole variance, so a row sums to less than 1.",
  interfaces: [NetworkGraphType],
  fields: (t) => ({
    varianceShare: t.float({ description: "The mean share of a market's variance that lies in it.", resolve: sizeOf }),
    withinConnectedness: t.float({
      description: "From 0 to 1: the share of the band's own variance that is due to other markets.",
      resolve: (view) => connectednessOf(view.graph).total / sizeOf(view) || 0,
    }),
  }),
});
addSpanFields(FrequencyBandType);

export function addBandsField<Shape extends Network | GraphView>(type: ObjectType<Shape>): void {
  builder.objectField(type, "bands", (t) =>
    t.field({
      ...COMPUTED,
      type: [FrequencyBandType],
      description: BANDS,
      args: bandArguments,
      resolve: (source, args, context) => bandsOfView(context, viewOf(source), args),
    }),
  );
}
addBandsField(NetworkType);
addBandsField(FrameType);

const RollingBandType = builder.objectRef<RollingBand>("RollingFrequencyBand").implement({
  description: "A `FrequencyBand` through time. Each column has an entry for each of the spillover network's `dates`.",
  fields: (t) => ({
    totalConnectedness: t.floatList({
      description: "Its part of the total, from 0 to 1.",
      resolve: ({ totals }) => Array.from(totals),
    }),
    totalUnderIndependence: t.field({
      type: ["Float"],
      nullable: { list: false, items: true },
      description: "What independent markets would show in it, from 0 to 1.",
      resolve: ({ rolling, band }, _args, context) =>
        totalsUnderIndependence(context, rolling, lastDaysOf(rolling), band),
    }),
    varianceShare: t.floatList({
      description: "The mean share of a market's variance that lies in it.",
      resolve: ({ sizes }) => Array.from(sizes),
    }),
    withinConnectedness: t.floatList({
      description: "From 0 to 1: the share of the band's own variance that is due to other markets.",
      resolve: ({ totals, sizes }) => Array.from(totals, (total, frame) => total / sizes[frame] || 0),
    }),
    nodes: t.field({
      type: [RollingNodeType],
      description: "The markets, with their shares in this band alone.",
      resolve: (band) => rollingNodesOf(band.rolling, band),
    }),
  }),
});
addSpanFields(RollingBandType);

builder.objectField(RollingNetworkType, "bands", (t) =>
  t.field({
    extensions: {
      ...COMPUTED.extensions,
      ...reading(
        () =>
          ([part]) =>
            part === "bands" || part === "chances",
      ),
    },
    type: [RollingBandType],
    description: `${BANDS} The frames are fitted again, unless these \`cycles\` were given to \`buildRollingNetwork\`.`,
    args: bandArguments,
    resolve: (rolling, args, context) => bandsThroughTime(context, rolling, args),
  }),
);

import { keptEdges, strongestFirst, uncertaintyOf } from "../../../domain/network/graph.ts";
import { BOOTSTRAP, NETWORK_METHOD } from "../../../domain/network/spec.ts";
import type { Penalty, VectorAutoregression } from "../../../domain/network/vector-autoregression.ts";
import { type Network, networkJob, planNetwork } from "../../services/network/networks.ts";
import { edgeViewsOf, traceShock, viewOf } from "../../services/network/views.ts";
import { builder, COMPUTED, type ObjectType } from "../builder.ts";
import { addJobMutation } from "../job.ts";
import { inputOf } from "../model-spec.ts";
import { addResultFields } from "../result.ts";
import { NetworkEdgeType } from "./edge.ts";
import { addMethodFields, IntervalType, NEEDS_BOOTSTRAP } from "./fields.ts";
import { NetworkGraphType } from "./graph.ts";

const PenaltyType = builder.objectRef<Penalty>("VarPenalty").implement({
  description: "What the data chose for a penalised VAR.",
  fields: (t) => ({
    strength: t.exposeFloat("strength", {
      description: "The elastic net's lambda, on standardised variables and so without unit.",
    }),
    shrinkage: t.exposeFloat("shrinkage", {
      description: "From 0 to 1: the share by which the residuals' correlations were drawn towards zero.",
    }),
    validationRatio: t.exposeFloat("validationRatio", {
      description:
        "Up to 1: the mean squared error on the validation days, over that of each market's own lags alone. At 1 the " +
        "other markets did not help, and their coefficients are all zero.",
    }),
  }),
});

const AutoregressionType = builder.objectRef<VectorAutoregression>("VectorAutoregression").implement({
  description:
    "A VAR with a constant, by least squares or an elastic net, in the units of each node's `measure` and the order of `nodes`.",
  fields: (t) => ({
    observations: t.exposeInt("observations", {
      description: "The days that were regressed: all but the first `lags`.",
    }),
    intercept: t.exposeFloatList("intercept", {
      description: "Each equation's constant, in the units of its node's `measure`.",
    }),
    coefficients: t.expose("coefficients", {
      type: t.listRef(t.listRef(t.listRef("Float"))),
      description:
        "By lag from 1, then by equation, then by variable; in the equation's units for each of the variable's.",
    }),
    covariance: t.expose("covariance", {
      type: t.listRef(t.listRef("Float")),
      description: "Of the residuals, divided by their degrees of freedom. Shrunk, where there is a `penalty`.",
    }),
    penalty: t.expose("penalty", { type: PenaltyType, nullable: true, description: "Null for least squares." }),
  }),
});

const ShockResponseType = builder.objectRef<{ symbol: string; response: number[] }>("ShockResponse").implement({
  description:
    "What a shock does to one market, in the units of its `measure`: a log return, a log variance or a level.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "The market that responds." }),
    response: t.exposeFloatList("response", {
      description: "Entry k is the change in its expected value k trading days after the date of the shock.",
    }),
    cumulative: t.floatList({
      description: "The running sum of `response`: for returns, the change in the log price.",
      resolve({ response }) {
        let total = 0;
        return response.map((change) => {
          total += change;
          return total;
        });
      },
    }),
  }),
});

export const NetworkType = builder.objectRef<Network>("Network").implement({
  description: "Who moves whom among some markets, over a range of days.",
  interfaces: [NetworkGraphType],
  fields: (t) => ({
    shock: t.field({
      ...COMPUTED,
      type: [ShockResponseType],
      description: "A surprise in one market, traced through all of them, in the order of `nodes`.",
      args: {
        symbol: t.arg.string({ required: true, description: "The market that is surprised." }),
        size: t.arg.float({
          defaultValue: 1,
          description: "In standard deviations of its one-day surprise; negative for a fall.",
        }),
        days: t.arg.int({
          defaultValue: 10,
          description: "Trading days to trace, from 1 to 260, that of the shock included.",
        }),
      },
      async resolve(network, { symbol, size, days }, context) {
        const paths = await traceShock(context, network, { symbol, size: size ?? 1, days: days ?? 10 });
        return paths.map((response, i) => ({ symbol: network.request.members[i].symbol, response }));
      },
    }),
  }),
});

/** The fields of every spillover network that keeps its model. */
export function addModelFields<Shape extends Network>(type: ObjectType<Shape>): void {
  addMethodFields(type);
  builder.objectFields(type, (t) => ({
    autoregression: t.field({
      type: AutoregressionType,
      nullable: true,
      description: "The VAR behind a Diebold-Yilmaz table. Null for NAR-GARCH, whose equations are on each node.",
      resolve: ({ payload: { model } }) => (model.kind === "dieboldYilmaz" ? model.autoregression : null),
    }),
    bootstrap: t.field({
      type: "JSON",
      nullable: true,
      description: `The settings of its bootstrap, with every default filled in. ${NEEDS_BOOTSTRAP}`,
      resolve: ({ request }) => request.bootstrap,
    }),
    totalInterval: t.field({
      type: IntervalType,
      nullable: true,
      description: `For \`totalConnectedness\`. ${NEEDS_BOOTSTRAP}`,
      resolve: ({ payload }) => uncertaintyOf(payload.graph)?.total,
    }),
    significantEdges: t.field({
      type: [NetworkEdgeType],
      description: "The edges that stand out from noise, the strongest first. It needs a `bootstrap`.",
      args: {
        falseDiscoveryRate: t.arg.float({
          defaultValue: 0.05,
          description:
            "Above 0 and below 1: the share of them that may be expected to be false (Benjamini and Hochberg).",
        }),
      },
      resolve: (network, { falseDiscoveryRate }) =>
        strongestFirst(edgeViewsOf(viewOf(network), keptEdges(network.payload.graph, falseDiscoveryRate ?? 0.05))),
    }),
  }));
}

addModelFields(NetworkType);
addResultFields({ kind: networkJob, type: NetworkType, one: "network", many: "networks" });

export const NetworkSpecInput = inputOf(NETWORK_METHOD, { isOneOf: true });

const BuildNetworkInput = builder.inputType("BuildNetworkInput", {
  description: "Markets to connect, the days and the method.",
  fields: (t) => ({
    symbols: t.stringList({ required: true, description: "Two or more series." }),
    from: t.field({ type: "Date", description: "The first day; its return uses the close before it." }),
    to: t.field({ type: "Date", description: "The last day." }),
    window: t.int({
      description:
        "Use only this many days at the end of the range: each market's own for NAR-GARCH, else common ones.",
    }),
    method: t.field({ type: NetworkSpecInput, required: true, description: "How spillovers are found." }),
    bootstrap: t.field({
      type: inputOf(BOOTSTRAP),
      description: "Diebold-Yilmaz: give `{}` for intervals, p-values and `significantEdges`.",
    }),
  }),
});

addJobMutation({
  kind: networkJob,
  mutation: "buildNetwork",
  description: "Finds the spillovers among some markets.",
  input: BuildNetworkInput,
  plan: planNetwork,
  jobType: "NetworkJob",
  resultField: "network",
  resultType: NetworkType,
});

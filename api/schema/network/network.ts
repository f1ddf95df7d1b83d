import { NETWORK_METHOD } from "../../../domain/network/spec.ts";
import type { VectorAutoregression } from "../../../domain/network/vector-autoregression.ts";
import { type Network, networkJob, planNetwork } from "../../services/network/networks.ts";
import { traceShock } from "../../services/network/views.ts";
import { builder, COMPUTED } from "../builder.ts";
import { addJobMutation } from "../job.ts";
import { inputOf } from "../model-spec.ts";
import { addResultFields } from "../result.ts";
import { addMethodFields } from "./fields.ts";
import { NetworkGraphType } from "./graph.ts";

const AutoregressionType = builder.objectRef<VectorAutoregression>("VectorAutoregression").implement({
  description:
    "A VAR with a constant, by least squares, in the units of each node's `measure` and the order of `nodes`.",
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
      description: "Of the residuals, divided by their degrees of freedom.",
    }),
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
    autoregression: t.field({
      type: AutoregressionType,
      nullable: true,
      description: "The VAR behind a Diebold-Yilmaz table. Null for NAR-GARCH, whose equations are on each node.",
      resolve: ({ payload: { model } }) => (model.kind === "dieboldYilmaz" ? model.autoregression : null),
    }),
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

addMethodFields(NetworkType);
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

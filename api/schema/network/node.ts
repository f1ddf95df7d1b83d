import { definitionOf } from "../../../domain/catalog/catalog.ts";
import { intervalAt, uncertaintyOf } from "../../../domain/network/graph.ts";
import { type Marginal, namedParameters, specOf } from "../../../domain/network/marginal.ts";
import type { NetworkCoefficient } from "../../../domain/network/network-equation.ts";
import type { NodeView } from "../../services/network/views.ts";
import { builder } from "../builder.ts";
import { finiteOrNull } from "../common.ts";
import { ParameterType } from "../fitted-model.ts";
import { addMemberFields, IntervalType, NEEDS_BOOTSTRAP } from "./fields.ts";

const Measure = builder.enumType("NetworkMeasure", {
  description: "What a market is measured by in a spillover network.",
  values: {
    RETURN: { description: "Its log return." },
    YIELD_CHANGE: {
      description: "In a portfolio's: the change in a yield or other LEVEL, over 100. 0.0001 is a basis point.",
    },
    LEVEL: { description: "Its value or closing price." },
    REALIZED_VARIANCE: { description: "The log of its realized variance." },
    RANGE_VARIANCE: { description: "The log of Parkinson's variance from its high and low." },
    GARCH_VARIANCE: { description: "The log of a GARCH(1,1) variance, after the day's return." },
  } as const,
});

const CoefficientType = builder.objectRef<NetworkCoefficient>("NetworkCoefficient").implement({
  description: "The weight, in a market's standardised residual, of the signed mean of its sources' at one lag.",
  fields: (t) => ({
    lag: t.exposeInt("lag", { description: "From 1." }),
    estimate: t.exposeFloat("estimate", { description: "Without unit; positive where the links hold." }),
    standardError: t.float({
      nullable: true,
      description:
        "Of least squares, without unit. It does not allow for the links having been chosen on the same days.",
      resolve: ({ standardError }) => finiteOrNull(standardError),
    }),
    links: t.exposeInt("links", { description: "How many sources the mean is over." }),
  }),
});

const MarketModelType = builder
  .objectRef<Marginal & { readonly coefficients: readonly NetworkCoefficient[] }>("MarketModel")
  .implement({
    description: "One market's equations in a NAR-GARCH network: the ARMA-GARCH of least AIC, and its spillover terms.",
    fields: (t) => ({
      name: t.string({
        description: 'Such as "ARMA(1,0)-GARCH(1,1) skew-t".',
        resolve: (fit) => definitionOf(specOf(fit)).describe(specOf(fit)),
      }),
      arOrder: t.exposeInt("arOrder", { description: "Lags of the return in the mean: 0 or 1." }),
      maOrder: t.exposeInt("maOrder", { description: "Lags of the shock in the mean: 0 or 1." }),
      garchOrder: t.exposeInt("garchOrder", { description: "Lags of the variance itself: 0 or 1." }),
      parameters: t.field({
        type: [ParameterType],
        description: "The estimates. `fitModel` with these orders gives their standard errors.",
        resolve: (fit) =>
          namedParameters(fit).map(([name, estimate]) => ({
            name,
            estimate,
            standardError: null,
            robustStandardError: null,
          })),
      }),
      logLikelihood: t.exposeFloat("logLikelihood", {
        description: "Of the returns in natural units, every constant included.",
      }),
      converged: t.boolean({
        description: "Whether the optimum was checked.",
        resolve: ({ status }) => status === "CONVERGED",
      }),
      coefficients: t.expose("coefficients", {
        type: [CoefficientType],
        description: "One for each lag that has links.",
      }),
    }),
  });

export const NetworkNodeType = builder.objectRef<NodeView>("NetworkNode").implement({
  description: "A market in a spillover network.",
  fields: (t) => ({
    measure: t.field({
      type: Measure,
      description: "What it is measured by.",
      resolve: ({ view, place }) => view.measures[place],
    }),
    toOthers: t.exposeFloat("toOthers", {
      description:
        "NAR-GARCH: how many markets it has a link to. Diebold-Yilmaz: the sum of its shares in the others' " +
        "variances; 0.16 is 16%, and it can pass 1.",
    }),
    fromOthers: t.exposeFloat("fromOthers", {
      description:
        "NAR-GARCH: how many markets it has a link from. Diebold-Yilmaz: the share of its variance that is due to " +
        "the others, from 0 to 1.",
    }),
    net: t.float({
      description: "`toOthers` less `fromOthers`, in their units: positive for a net sender.",
      resolve: ({ toOthers, fromOthers }) => toOthers - fromOthers,
    }),
    observations: t.int({
      nullable: true,
      description:
        "How many of its days were used. Null in a frame of a rolling spillover network, where it is the window.",
      resolve: ({ view, place }) => view.network?.payload.observations[place],
    }),
    model: t.field({
      type: MarketModelType,
      nullable: true,
      description: "Its NAR-GARCH equations. Null for Diebold-Yilmaz, and in a frame of a rolling spillover network.",
      resolve: ({ view, place }) => {
        const model = view.network?.payload.model;
        return model?.kind === "narGarch"
          ? { ...model.marginals[place], coefficients: model.coefficients[place] }
          : null;
      },
    }),
  }),
});
addMemberFields(NetworkNodeType);

for (const figure of ["toOthers", "fromOthers", "net"] as const) {
  builder.objectField(NetworkNodeType, `${figure}Interval`, (t) =>
    t.field({
      type: IntervalType,
      nullable: true,
      description: `For \`${figure}\`. ${NEEDS_BOOTSTRAP}`,
      resolve({ view, place }) {
        const uncertainty = uncertaintyOf(view.graph);
        return uncertainty && intervalAt(uncertainty[figure], place);
      },
    }),
  );
}

import type { SpilloverModel } from "../../../domain/network/diebold-yilmaz.ts";
import { type Link, pairwiseIndex } from "../../../domain/network/graph.ts";
import type { EdgeView } from "../../services/network/views.ts";
import { builder } from "../builder.ts";
import { TestResultType } from "../common.ts";
import { IntervalType, NEEDS_BOOTSTRAP } from "./fields.ts";

function grangerOf({ view, source, target }: EdgeView, test: Exclude<keyof SpilloverModel, "kind" | "autoregression">) {
  const model = view.network?.payload.model;
  const tests = model?.kind === "dieboldYilmaz" && model[test];
  if (!tests) return null;
  const at = target * view.graph.size + source;
  return { statistic: tests.statistics[at], pValue: tests.pValues[at] };
}

export const NetworkEdgeType = builder.objectRef<EdgeView>("NetworkEdge").implement({
  description: "A spillover from one market to another. Fields of the other method are null.",
  fields: (t) => {
    const ofLink = (name: Exclude<keyof Link, "sameDay">, description: string) =>
      t.float({ nullable: true, description: `NAR-GARCH: ${description}`, resolve: ({ link }) => link?.[name] });
    return {
      source: t.string({
        description: "The market that moves.",
        resolve: ({ view, source }) => view.members[source].symbol,
      }),
      target: t.string({
        description: "The market that is moved.",
        resolve: ({ view, target }) => view.members[target].symbol,
      }),
      weight: t.exposeFloat("weight", {
        description:
          "NAR-GARCH: the tail correlation, from -1 to 1. Diebold-Yilmaz: the share of the target's forecast-error " +
          "variance that is due to the source, from 0 to 1.",
      }),
      pairwiseIndex: t.float({
        nullable: true,
        description:
          "Diebold-Yilmaz: the two markets' entry in `pairwiseIndex`, from 0 to 1 or just over, the same both ways.",
        resolve: ({ view: { graph }, source, target }) =>
          graph.kind === "dieboldYilmaz" ? pairwiseIndex(graph, source, target) : null,
      }),
      interval: t.field({
        type: IntervalType,
        nullable: true,
        description: `For \`weight\`. ${NEEDS_BOOTSTRAP}`,
        resolve: ({ bootstrap }) => bootstrap,
      }),
      pValue: t.float({
        nullable: true,
        description: `From 0 to 1: the chance of so large a share where the true one is zero. ${NEEDS_BOOTSTRAP}`,
        resolve: ({ bootstrap }) => bootstrap?.pValue,
      }),
      qValue: t.float({
        nullable: true,
        description: `From 0 to 1: the least false-discovery rate at which \`significantEdges\` has it. ${NEEDS_BOOTSTRAP}`,
        resolve: ({ bootstrap }) => bootstrap?.qValue,
      }),
      sign: t.int({
        nullable: true,
        description: "NAR-GARCH: 1 where the target follows the source, -1 where it moves against it.",
        resolve: ({ link }) => link && Math.sign(link.tailCorrelation),
      }),
      lag: t.int({
        nullable: true,
        description: "NAR-GARCH: 1 is the source's latest close before the target opens, 2 the one before that.",
        resolve: ({ link }) => link?.lag,
      }),
      sameDay: t.boolean({
        nullable: true,
        description:
          "NAR-GARCH: whether the source closes before the target opens on the same date. Where daylight saving " +
          "changes that, it is what held on most days; the tests align each day by itself.",
        resolve: ({ link }) => link?.sameDay,
      }),
      coefficient: ofLink(
        "coefficient",
        "the slope of the target's standardised residual on the source's at this lag, without unit.",
      ),
      coefficientPValue: ofLink("coefficientPValue", "the two-sided p-value of `coefficient`, from 0 to 1."),
      tailCorrelation: ofLink(
        "tailCorrelation",
        "the correlation of the two returns on the target's tail days, from -1 to 1.",
      ),
      tailPValue: ofLink("tailPValue", "the two-sided p-value of `tailCorrelation`, from 0 to 1."),
      granger: t.field({
        type: TestResultType,
        nullable: true,
        description:
          "Diebold-Yilmaz: the F test that the source's lags do not help to forecast the target, given all the other " +
          "markets. Null for a penalised VAR, in a frame and in a band.",
        resolve: (edge) => grangerOf(edge, "granger"),
      }),
      pairwiseGranger: t.field({
        type: TestResultType,
        nullable: true,
        description: "The same test in a regression on these two markets alone.",
        resolve: (edge) => grangerOf(edge, "pairwiseGranger"),
      }),
    };
  },
});

import { type Breakable, StepJournal } from "../breaks.ts";
import { countBefore, type Day } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { estimate } from "../garch/estimate.ts";
import { GarchModel } from "../garch/model.ts";
import { garchSpec } from "../garch/spec.ts";
import { isConstant } from "../numerics/statistics.ts";
import { valuesOn } from "../series/common-days.ts";
import { type Band, type BandedTable, decompose } from "./frequency.ts";
import { conditionalGranger, type GrangerTests, pairwiseGranger } from "./granger.ts";
import { fitPenalised } from "./penalised.ts";
import { fewDaysNotices } from "./sizes.ts";
import type { DieboldYilmazSpec } from "./spec.ts";
import { type SpilloverData, sliceSpilloverData, type Variable } from "./spillover-data.ts";
import { longRunDecay } from "./var-paths.ts";
import { fitVectorAutoregression, laggedProducts, type VectorAutoregression } from "./vector-autoregression.ts";

export interface SpilloverModel {
  readonly kind: "dieboldYilmaz";
  readonly autoregression: VectorAutoregression;
  /** A penalised VAR has neither: its zeros were chosen on the same days. */
  readonly granger?: GrangerTests;
  readonly pairwiseGranger?: GrangerTests;
}

const UNIT_ROOT = 0.999;
const LEAST_ALPHA = 0.005;

export function checkVaries({ variables }: SpilloverData): void {
  const constant = variables.find(({ values }) => isConstant(values));
  if (constant) {
    throw new DomainError("CONSTANT_SERIES", `${constant.symbol} is constant over these days. Leave it out.`);
  }
  variables.forEach(({ symbol, values }, i) => {
    const isCopy = (other: Variable) =>
      other.values.length === values.length && other.values.every((value, t) => value === values[t]);
    const original = variables.slice(0, i).find(isCopy);
    if (!original) return;
    throw new DomainError("COLLINEAR_SERIES", `${symbol} is a copy of ${original.symbol}. Leave one out.`);
  });
}

export function collinearError(): DomainError {
  return new DomainError(
    "COLLINEAR_SERIES",
    "The VAR has no unique fit: one series is a copy of the others, or is fixed by its own past. Leave it out.",
  );
}

/** A GARCH variance is taken after the day's own return, as a realized one is. Its model is fitted up to `fitTo`. */
function valuesOf({ measure, days, values }: Variable, wanted: Int32Array, fitTo: Day): Float64Array {
  if (measure !== "GARCH_VARIANCE") return values;
  const model = new GarchModel(garchSpec());
  const { params, level } = estimate(model, values.subarray(0, countBefore(days, fitTo + 1))).state;
  const [mu, , alpha] = params;
  // A variance that ignores the returns is a smooth curve, which no VAR can be fitted to.
  const reacting = alpha >= LEAST_ALPHA ? params : [mu, 0.02 * level, 0.05, 0.93];
  const { variances } = model.filter({ params: reacting, level }, values);
  return valuesOn(wanted, days, variances.subarray(1).map(Math.log));
}

/** What the VAR is fitted to: a column for each market, on the common days. */
export function spilloverColumns({ data, fitTo = Infinity }: { data: SpilloverData; fitTo?: Day }): Float64Array[] {
  return data.variables.map((variable) => valuesOf(variable, data.days, fitTo));
}

/** The same over all the days, with a step for each market that takes a fit. */
export function columnsInSteps({ variables, days }: SpilloverData, steps: StepJournal): Float64Array[] {
  return variables.map((variable) =>
    variable.measure === "GARCH_VARIANCE" ? steps.take(() => valuesOf(variable, days, Infinity)) : variable.values,
  );
}

/** Null where there is no fit. A penalised VAR chooses its penalty, unless `strength` gives it. */
export function fitVar(
  columns: readonly Float64Array[],
  { lags, penalised }: DieboldYilmazSpec,
  strength?: number,
): VectorAutoregression | null {
  return penalised ? fitPenalised(columns, lags, strength) : fitVectorAutoregression(laggedProducts(columns, lags));
}

function fitModel(columns: readonly Float64Array[], spec: DieboldYilmazSpec): SpilloverModel | null {
  const { kind } = spec;
  const sums = spec.penalised ? null : laggedProducts(columns, spec.lags);
  const autoregression = sums ? fitVectorAutoregression(sums) : fitPenalised(columns, spec.lags);
  if (!autoregression) return null;
  if (!sums) return { kind, autoregression };
  return {
    kind,
    autoregression,
    granger: conditionalGranger(sums, autoregression),
    pairwiseGranger: pairwiseGranger(sums),
  };
}

/** Diebold and Yilmaz (2012) over all of `data`. */
export function buildSpillovers(
  { data, spec }: { data: SpilloverData; spec: DieboldYilmazSpec },
  { breaks }: Breakable = {},
) {
  const steps = new StepJournal(breaks);
  const columns = columnsInSteps(data, steps);
  const model = steps.take(() => fitModel(columns, spec));
  const graph = model && steps.take(() => decompose(model.autoregression, spec));
  if (!model || !graph) throw collinearError();
  const { autoregression } = model;
  const notices: Notice[] = fewDaysNotices(graph.size, spec, data.days.length);
  if (longRunDecay(autoregression) >= UNIT_ROOT) {
    notices.push({
      code: "NOT_STATIONARY",
      message:
        "Shocks to this VAR hardly fade, as with prices, so the shares depend on the horizon and the Granger " +
        "p-values do not hold. Consider RETURNS.",
    });
  }
  return { graph, model, notices, columns };
}

/** The table of the `window` days before each row of `ends`, or null where the VAR has no fit. */
export function rollSpillovers(input: {
  data: SpilloverData;
  spec: DieboldYilmazSpec;
  window: number;
  ends: readonly number[];
  bands?: readonly Band[];
}): (BandedTable | null)[] {
  const { spec, window, ends, bands } = input;
  return ends.map((end) => {
    const data = sliceSpilloverData(input.data, end - window, end);
    if (data.variables.some(({ values }) => isConstant(values))) return null;
    const autoregression = fitVar(spilloverColumns({ data }), spec);
    return autoregression && decompose(autoregression, spec, bands);
  });
}

import { checkLimit } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { estimate } from "../garch/estimate.ts";
import { GarchModel } from "../garch/model.ts";
import { garchSpec } from "../garch/spec.ts";
import { isConstant } from "../numerics/statistics.ts";
import { valuesOn } from "../series/common-days.ts";
import { conditionalGranger, type GrangerTests, pairwiseGranger } from "./granger.ts";
import type { Graph } from "./graph.ts";
import { MIN_WINDOW } from "./marginal.ts";
import type { DieboldYilmazSpec } from "./spec.ts";
import { type SpilloverData, sliceSpilloverData, type Variable } from "./spillover-data.ts";
import { varianceShares } from "./variance-decomposition.ts";
import {
  fitVectorAutoregression,
  laggedProducts,
  longRunDecay,
  type VectorAutoregression,
} from "./vector-autoregression.ts";

export interface SpilloverModel {
  readonly kind: "dieboldYilmaz";
  readonly autoregression: VectorAutoregression;
  readonly granger: GrangerTests;
  readonly pairwiseGranger: GrangerTests;
}

/** Each equation's regressors; the normal equations take their cube in time. */
const MAX_REGRESSORS = 1_000;
const MIN_DEGREES = 30;
/** With fewer days for each regressor, chance alone adds much connectedness. */
const DAYS_PER_REGRESSOR = 5;
const UNIT_ROOT = 0.999;
const LEAST_ALPHA = 0.005;

/** Refuses a sample of `days` common days that is too short for the VAR. */
export function checkSpilloverSize({ variables }: SpilloverData, { lags }: DieboldYilmazSpec, days: number): void {
  const regressors = checkLimit("The number of symbols times lags", variables.length * lags, MAX_REGRESSORS);
  const fitsGarch = variables.some(({ measure }) => measure === "GARCH_VARIANCE");
  const needed = Math.max(regressors + lags + 1 + MIN_DEGREES, fitsGarch ? MIN_WINDOW : 0);
  if (days >= needed) return;
  throw new DomainError(
    "SERIES_TOO_SHORT",
    `A VAR of ${variables.length} markets with ${lags} lags needs at least ${needed} days that all of them have; ` +
      `there are ${days}. Choose a wider range or window, fewer lags or fewer markets.`,
  );
}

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

export function fewDaysNotices(size: number, { lags }: DieboldYilmazSpec, days: number): Notice[] {
  if (days >= DAYS_PER_REGRESSOR * size * lags) return [];
  const message =
    `Each equation has ${size * lags} regressors for ${days} days, so much of this connectedness is chance. ` +
    "Choose more days, fewer lags or fewer markets.";
  return [{ code: "FEW_DAYS", message }];
}

/** A GARCH variance is taken after the day's own return, as a realized one is. */
function valuesOf({ measure, days, values }: Variable, wanted: Int32Array): Float64Array {
  if (measure !== "GARCH_VARIANCE") return values;
  const model = new GarchModel(garchSpec());
  const { params, level } = estimate(model, values).state;
  const [mu, , alpha] = params;
  // A variance that ignores the returns is a smooth curve, which no VAR can be fitted to.
  const reacting = alpha >= LEAST_ALPHA ? params : [mu, 0.02 * level, 0.05, 0.93];
  const { variances } = model.filter({ params: reacting, level }, values);
  return valuesOn(wanted, days, variances.subarray(1).map(Math.log));
}

function decompose({ days, variables }: SpilloverData, spec: DieboldYilmazSpec) {
  if (variables.some(({ values }) => isConstant(values))) return null;
  const sums = laggedProducts(
    variables.map((variable) => valuesOf(variable, days)),
    spec.lags,
  );
  const autoregression = fitVectorAutoregression(sums);
  const shares = autoregression && varianceShares(autoregression, spec.horizon, spec.decomposition);
  if (!autoregression || !shares) return null;
  const graph: Graph = { kind: "dieboldYilmaz", size: variables.length, shares };
  return { sums, autoregression, graph };
}

/** Diebold and Yilmaz (2012) over all of `data`. */
export function buildSpillovers({ data, spec }: { data: SpilloverData; spec: DieboldYilmazSpec }) {
  const found = decompose(data, spec);
  if (!found) throw collinearError();
  const { sums, autoregression, graph } = found;
  const notices = fewDaysNotices(graph.size, spec, data.days.length);
  if (longRunDecay(autoregression) >= UNIT_ROOT) {
    notices.push({
      code: "NOT_STATIONARY",
      message:
        "Shocks to this VAR hardly fade, as with prices, so the shares depend on the horizon and the Granger " +
        "p-values do not hold. Consider RETURNS.",
    });
  }
  const model: SpilloverModel = {
    kind: "dieboldYilmaz",
    autoregression,
    granger: conditionalGranger(sums, autoregression),
    pairwiseGranger: pairwiseGranger(sums),
  };
  return { graph, model, notices };
}

/** The graph of the `window` days before each row of `ends`, or null where the VAR has no fit. */
export function rollSpillovers(input: {
  data: SpilloverData;
  spec: DieboldYilmazSpec;
  window: number;
  ends: readonly number[];
}): (Graph | null)[] {
  const { data, spec, window, ends } = input;
  return ends.map((end) => decompose(sliceSpilloverData(data, end - window, end), spec)?.graph ?? null);
}

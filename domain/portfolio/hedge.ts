import { DomainError } from "../errors.ts";
import type { SeriesKind } from "../series/series.ts";
import type { Assessment } from "./assess.ts";
import { modelBook, outlookOn } from "./book-model.ts";
import type { PositionInput } from "./check-position.ts";
import { rowsKnownOn } from "./factor-history.ts";
import { futuresOf, measureUnder } from "./futures.ts";
import { type Layout, sizeOf, valueAlone, valueBook } from "./layout.ts";
import { hasRisk, isSimulated } from "./methods.ts";
import type { Holding } from "./positions.ts";

// How a book goes with a series that it need not hold. The series enters as a last, tiny position: one of zero
// would have no exchange rate.

export type RiskMeasure = "volatility" | "valueAtRisk" | "expectedShortfall";

const PROBE = 1e-12;

/** A position in the units that suit a series: a quantity of a price, a DV01 of a yield, or else a value. Without a size, a probe. */
export function positionIn(symbol: string, kind: SeriesKind, { size = PROBE, multiplier = 1 } = {}): PositionInput {
  const unit = kind === "PRICE" ? "quantity" : kind === "LEVEL" ? "dv01" : "value";
  return { symbol, multiplier, [unit]: size };
}

export const probeByValue = (symbol: string): PositionInput => ({ symbol, value: PROBE });

export interface Sensitivity {
  /** The amount of the last holding that the book behaves like: their covariance over the variance of a unit of it. */
  readonly equivalent: number;
  /** Null for a book without risk. */
  readonly correlation: number | null;
  /** Of a unit of amount in the last holding. */
  readonly unitVolatility: number;
  /** What is left of the book's volatility without `equivalent`. */
  readonly residualVolatility: number;
}

/** Of an assessment whose last holding is a probe. */
export function sensitivityOf({ futures, model, outlook }: Assessment): Sensitivity {
  const { layout } = model;
  const row = layout.holdings.length - 1;
  const probe = layout.holdings[row];
  const unit = valueAlone(layout, probe, 1);
  // Volatility depends on no confidence.
  const unitVolatility = hasRisk(model) ? measureUnder(futures, layout, unit, 0.99).volatility : 0;
  if (!(unitVolatility > 0)) {
    const { symbol } = model.factors[probe.factor as number];
    throw new DomainError("CONSTANT_SERIES", `${symbol} does not move, so no book goes with it. Name another series.`);
  }
  const closes = closesOf({ model, outlook });
  const book = valueBook(resized(layout, 0), closes);
  const { volatility, marginals } = measureUnder(futures, layout, book, 0.99);
  const correlation = Math.max(-1, Math.min(marginals[row].volatilityContribution / unitVolatility, 1));
  return {
    equivalent: (correlation * volatility) / unitVolatility,
    correlation: volatility > 0 ? correlation : null,
    unitVolatility,
    residualVolatility: volatility * Math.sqrt(1 - correlation ** 2),
  };
}

const closesOf = ({ model, outlook }: Pick<Assessment, "model" | "outlook">) =>
  model.factors.map((factor) => factor.closes[rowsKnownOn(factor, outlook.bookDay)]);

/** With another size of its last holding. */
function resized(layout: Layout, size: number): Layout {
  const last = layout.holdings[layout.holdings.length - 1];
  const unit = last.holding.kind === "DV01" ? "dv01" : last.holding.kind === "VALUE" ? "value" : "quantity";
  const holding: Holding = { ...last.holding, [unit]: size };
  return { ...layout, holdings: layout.holdings.with(-1, { ...last, holding }) };
}

/**
 * The scenarios follow the positions, through the days' weights and today's correlations, so they are made again for
 * each size, as `risk(trades:)` would. Simulated paths take too long for that, and are kept.
 */
async function riskWith(assessment: Assessment, size: number, confidence: number) {
  const { settings, dcc, futures } = assessment;
  const layout = resized(assessment.model.layout, size);
  if (isSimulated(settings)) return measureUnder(futures, layout, valueBook(layout, closesOf(assessment)), confidence);
  const { originDay } = assessment.outlook;
  const model = modelBook({ ...assessment.model, layout }, originDay);
  const outlook = outlookOn(model, originDay);
  return measureUnder(await futuresOf(model, outlook, settings, dcc, () => []), layout, outlook.valuation, confidence);
}

export interface Hedge {
  /** In the probe's units: a quantity, a value or a DV01. */
  readonly size: number;
  /** The money that moves with the series. */
  readonly amount: number;
  readonly correlation: number | null;
}

/** Each halves the step of the search. */
const HALVINGS = 7;

/**
 * The size of the probe at which a measure is least. The search starts from the hedge of least variance, with steps
 * that would double what that leaves. `pause` is awaited between sizes, each of which takes as long as a what-if.
 */
export async function bestHedge(
  assessment: Assessment,
  { measure, confidence }: { readonly measure: RiskMeasure; readonly confidence: number },
  pause: () => Promise<unknown> = async () => {},
): Promise<Hedge> {
  const { equivalent, correlation, unitVolatility, residualVolatility } = sensitivityOf(assessment);
  if (correlation === null) return { size: 0, amount: 0, correlation };
  const { holdings } = assessment.model.layout;
  const amountPerUnit =
    assessment.outlook.valuation.amounts[holdings.length - 1] / sizeOf(holdings[holdings.length - 1].holding);
  let best = { amount: 0, risk: Infinity };
  const consider = async (amount: number) => {
    await pause();
    const risk = (await riskWith(assessment, amount / amountPerUnit, confidence))[measure];
    if (risk < best.risk) best = { amount, risk };
  };
  await consider(-equivalent);
  for (let halving = 1; halving <= HALVINGS; halving++) {
    const [centre, step] = [best.amount, residualVolatility / unitVolatility / 2 ** halving];
    await consider(centre - step);
    await consider(centre + step);
  }
  await consider(0);
  return { size: best.amount / amountPerUnit + 0, amount: best.amount + 0, correlation };
}

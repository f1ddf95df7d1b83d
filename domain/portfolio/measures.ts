import { momentsAt, sumOfProducts } from "../numerics/columns.ts";
import { kernels, loaded, scratch } from "../numerics/kernels.ts";
import { dot, sum } from "../numerics/statistics.ts";
import { shareOfResiduals } from "../risk/blended.ts";
import { type TailLoss, tailLosses } from "../risk/tail-loss.ts";
import { weightedTail } from "../risk/weighted-tail.ts";
import { type LawPoints, lawPoints } from "./laws.ts";
import type { BookLayout, Exposures } from "./layout.ts";
import { bookProfits, driverProfits, type Scenarios, scenariosAlong, scenariosAt } from "./scenarios.ts";

// All figures are money in the book's currency, and losses are positive.

/** Euler's shares: over the holdings, each kind sums to the book's figure. */
export interface Contributions {
  readonly volatilityContribution: number;
  readonly valueAtRiskContribution: number;
  readonly expectedShortfallContribution: number;
}

export interface BookMeasures extends TailLoss {
  /** Of the exposures times the factors' moves. That of the profit itself need not exist at long horizons. */
  readonly volatility: number;
  /** For each holding, those of a unit of its amount: its marginal risk. */
  readonly marginals: readonly Contributions[];
}

/** Of profits with the chances of a set of scenarios, at each confidence. */
export function lossesOf(profits: Float64Array, weights: Float64Array | null, confidences: readonly number[]) {
  if (!weights) return tailLosses(profits.slice(), confidences);
  const tail = weightedTail(profits, weights, 1 - Math.min(...confidences));
  return confidences.map(
    (confidence): TailLoss => ({
      valueAtRisk: -tail.quantile(1 - confidence),
      expectedShortfall: -tail.tailMean(1 - confidence),
    }),
  );
}

export const chancesOf = ({ weights, count }: Scenarios): Float64Array =>
  weights ?? new Float64Array(count).fill(1 / count);

/** The book's volatility, and its slope by the exposure to each factor. */
interface Spread {
  readonly volatility: number;
  readonly slopes: ArrayLike<number>;
}

function spreadOf(scenarios: Scenarios, chances: Float64Array, { byFactor }: Exposures): Spread {
  const { count, factors, scales, spreads } = scenarios;
  const sizes = factors.map(({ size }, f) => size / (spreads?.[f] || 1));
  const [totals, column, scaling] = scratch(3, count);
  totals.fill(0);
  if (scales) loaded(scaling, scales);
  else scaling.fill(1);
  factors.forEach(({ shocks }, f) => {
    kernels.addMoves(totals.byteOffset, loaded(column, shocks), scaling.byteOffset, count, byFactor[f], 0, sizes[f]);
  });
  const { centre, spread } = momentsAt(totals.byteOffset, loaded(column, chances), count);
  for (let t = 0; t < count; t++) totals[t] = (totals[t] - centre) * chances[t] * scaling[t];
  const covarianceWith = (shocks: Float64Array) =>
    kernels.sumOfProducts(totals.byteOffset, loaded(column, shocks), count);
  const slopes = factors.map(({ shocks }, f) => (spread > 0 ? (sizes[f] * covarianceWith(shocks)) / spread : 0));
  return { volatility: spread, slopes };
}

/** The scenarios that a VaR and an ES are the mean loss of, each with shares that sum to 1. */
interface TailScenarios {
  readonly scenarios: Scenarios;
  readonly nearQuantile: Float64Array;
  readonly inTail: Float64Array;
}

/** One scenario says little about who caused the VaR, so those around it are averaged, with triangular weights. */
function tailOf(scenarios: Scenarios, chances: Float64Array, profits: Float64Array, probability: number) {
  const reach = Math.max(probability / 2, 2 * sumOfProducts(chances, chances));
  const { worstFirst } = weightedTail(profits, chances, probability + reach);
  const [near, inTail] = [new Float64Array(worstFirst.length), new Float64Array(worstFirst.length)];
  let below = 0;
  worstFirst.forEach((t, i) => {
    const distance = Math.max(below - probability, probability - below - chances[t], 0);
    near[i] = chances[t] * Math.max(1 - distance / reach, 0);
    inTail[i] = Math.min(Math.max(probability - below, 0), chances[t]) / probability;
    below += chances[t];
  });
  const total = sum(near);
  return { scenarios: scenariosAt(scenarios, worstFirst), nearQuantile: near.map((each) => each / total), inTail };
}

/** What the means over the tail miss of the book's figures is shared out by beta, which keeps the sums exact. */
function shareOut(layout: BookLayout, exposures: Exposures, loss: TailLoss, spread: Spread, tail: TailScenarios) {
  const { scenarios, nearQuantile, inTail } = tail;
  const { volatility, slopes } = spread;
  const profits = bookProfits(scenarios, layout, exposures);
  const gapOf = (figure: number, shares: Float64Array) =>
    volatility > 0 ? (figure + dot(profits, shares)) / volatility : 0;
  const gaps = [gapOf(loss.valueAtRisk, nearQuantile), gapOf(loss.expectedShortfall, inTail)];
  const byDriver = layout.drivers.map((driver) => {
    const earned = driverProfits(scenarios, [driver], [1]);
    const slope = driver.legs.reduce((total, { factor, exponent }) => total + exponent * slopes[factor], 0);
    return [slope, gaps[0] * slope - dot(earned, nearQuantile), gaps[1] * slope - dot(earned, inTail)];
  });
  const marginals = layout.holdings.map(({ terms }): Contributions => {
    const part = (i: number) => terms.reduce((total, { driver, sign }) => total + sign * byDriver[driver][i], 0);
    return {
      volatilityContribution: part(0),
      valueAtRiskContribution: part(1),
      expectedShortfallContribution: part(2),
    };
  });
  // Adding zero turns -0 into 0.
  return { volatility, valueAtRisk: loss.valueAtRisk + 0, expectedShortfall: loss.expectedShortfall + 0, marginals };
}

/**
 * Factors that move together as a law says: a weighted sum of the moves has that law, and each move's expectation given
 * the sum is a straight line. Positions are revalued exactly at points on that line, so nothing is simulated.
 */
export interface Line extends Spread {
  readonly means: readonly number[];
}

export function lossAlong(line: Line, law: LawPoints, layout: BookLayout, exposures: Exposures): TailLoss {
  const profits = bookProfits(scenariosAlong(line.means, line.slopes, law.shocks), layout, exposures);
  return { valueAtRisk: -profits[0], expectedShortfall: -dot(profits, law.inTail) };
}

export function measureAlong(line: Line, law: LawPoints, layout: BookLayout, exposures: Exposures): BookMeasures {
  const tail = { ...law, scenarios: scenariosAlong(line.means, line.slopes, law.shocks) };
  return shareOut(layout, exposures, lossAlong(line, law, layout, exposures), line, tail);
}

function lineOf(scenarios: Scenarios, chances: Float64Array, exposures: Exposures): Line {
  return { ...spreadOf(scenarios, chances, exposures), means: scenarios.factors.map(({ mean }) => mean) };
}

const shareOfScenarios = (chances: Float64Array) => shareOfResiduals(1 / sumOfProducts(chances, chances));

/** Each figure of the scenarios, drawn towards the same figure of the law. */
function blend<Name extends string>(own: Record<Name, number>, ofLaw: Record<Name, number>, share: number) {
  const figures = { ...own };
  for (const name in own) figures[name] = share * own[name] + (1 - share) * ofLaw[name];
  return figures;
}

/** The book's VaR and ES at each confidence. */
export function bookLosses(
  scenarios: Scenarios,
  layout: BookLayout,
  exposures: Exposures,
  confidences: readonly number[],
) {
  const { law, weights } = scenarios;
  const losses = lossesOf(bookProfits(scenarios, layout, exposures), weights, confidences);
  if (!law) return losses;
  const chances = chancesOf(scenarios);
  const line = lineOf(scenarios, chances, exposures);
  const share = shareOfScenarios(chances);
  return losses.map(
    (loss, i): TailLoss => blend(loss, lossAlong(line, lawPoints(law, confidences[i]), layout, exposures), share),
  );
}

/** The same at one confidence, with each holding's part. */
export function measureScenarios(
  scenarios: Scenarios,
  layout: BookLayout,
  exposures: Exposures,
  confidence: number,
): BookMeasures {
  const profits = bookProfits(scenarios, layout, exposures);
  const chances = chancesOf(scenarios);
  const line = lineOf(scenarios, chances, exposures);
  const [loss] = lossesOf(profits, scenarios.weights, [confidence]);
  const measures = shareOut(layout, exposures, loss, line, tailOf(scenarios, chances, profits, 1 - confidence));
  if (!scenarios.law) return measures;
  const ofLaw = measureAlong(line, lawPoints(scenarios.law, confidence), layout, exposures);
  const share = shareOfScenarios(chances);
  const marginals = measures.marginals.map((own, i) => blend<keyof Contributions>(own, ofLaw.marginals[i], share));
  return { volatility: line.volatility, ...blend<keyof TailLoss>(loss, ofLaw, share), marginals };
}

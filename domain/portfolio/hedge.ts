import { formatDay } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import { withPauses } from "../numerics/steps.ts";
import { counted } from "../series/findings.ts";
import type { SeriesKind } from "../series/series.ts";
import type { Assessment } from "./assess.ts";
import { modelBookInSteps, outlookOn } from "./book-model.ts";
import type { PositionInput } from "./check-position.ts";
import { rowsKnownOn } from "./factor-history.ts";
import { futuresOf, measureUnder } from "./futures.ts";
import { type BookLayout, sizeOf, valueAlone, valueBook } from "./layout.ts";
import { hasRisk } from "./methods.ts";
import type { Holding } from "./positions.ts";
import type { Scenarios } from "./scenarios.ts";
import { LEAST_MOVES } from "./stand-ins.ts";
import type { Pause } from "./work.ts";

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

/** The place among the factors of the series of an assessment's last holding. */
export const probedFactor = ({ model }: Assessment): number => model.layout.holdings.at(-1)?.factor as number;

/** Where a search starts: the hedge of least variance in the book's own scenarios, and how far off that can be. */
function firstGuess({ futures, model, outlook }: Assessment, factor: number): { amount: number; reach: number } {
  const { layout } = model;
  const row = layout.holdings.length - 1;
  const { symbol, history } = model.factors[factor];
  const unit = valueAlone(layout, layout.holdings[row], 1);
  // Volatility depends on no confidence.
  const unitVolatility = hasRisk(model) ? measureUnder(futures, layout, unit, 0.99).volatility : 0;
  if (!(unitVolatility > 0)) {
    throw new DomainError("CONSTANT_SERIES", `${symbol} does not move, so no book goes with it. Name another series.`);
  }
  if (history.days.length < LEAST_MOVES) {
    const message = `${symbol} has ${counted(history.days.length, "move")} up to ${formatDay(outlook.originDay)}`;
    throw new DomainError("SERIES_TOO_SHORT", `${message}. To tell how a book goes with it takes ${LEAST_MOVES}.`);
  }
  const book = valueBook(resized(layout, 0), closesOf({ model, outlook }));
  const { volatility, marginals } = measureUnder(futures, layout, book, 0.99);
  const correlation = Math.max(-1, Math.min(marginals[row].volatilityContribution / unitVolatility, 1));
  const scale = volatility / unitVolatility;
  return { amount: -correlation * scale, reach: Math.sqrt(1 - correlation ** 2) * scale };
}

const closesOf = ({ model, outlook }: Pick<Assessment, "model" | "outlook">) =>
  model.factors.map((factor) => factor.closes[rowsKnownOn(factor, outlook.bookDay)]);

/** With another size of its last holding. */
function resized(layout: BookLayout, size: number): BookLayout {
  const last = layout.holdings[layout.holdings.length - 1];
  const unit = last.holding.kind === "DV01" ? "dv01" : last.holding.kind === "VALUE" ? "value" : "quantity";
  const holding: Holding = { ...last.holding, [unit]: size };
  return { ...layout, holdings: layout.holdings.with(-1, { ...last, holding }) };
}

/**
 * The scenarios follow the positions, through the days' weights and today's correlations, so they are made again for
 * each size, as `risk(trades:)` would. Only the simulated paths are kept, which take too long.
 */
async function riskWith(assessment: Assessment, size: number, confidence: number, pause: Pause) {
  const { settings, dcc, futures: first } = assessment;
  const layout = resized(assessment.model.layout, size);
  const { originDay } = assessment.outlook;
  const model = await withPauses(modelBookInSteps({ ...assessment.model, layout }, originDay), pause);
  const outlook = outlookOn(model, originDay);
  const paths = () => (first as Scenarios).factors.map(({ mean, shocks }) => shocks.map((shock) => mean + shock));
  const futures = await futuresOf(model, outlook, settings, dcc, paths);
  await pause();
  return measureUnder(futures, layout, outlook.valuation, confidence);
}

export interface Hedge {
  /** In the probe's units: a quantity, a value or a DV01. */
  readonly size: number;
  /** The money that moves with the series. */
  readonly amount: number;
  /** From the share of the variance that the best hedge of volatility removes. Null for a book without risk. */
  readonly correlation: number | null;
}

type Trial = Record<RiskMeasure | "amount", number>;
type Try = (amount: number) => Promise<Trial>;

const byRisk = (trials: readonly Trial[], measure: RiskMeasure) => trials.toSorted((a, b) => a[measure] - b[measure]);

/** The amount at the bottom of the parabola through three variances. NaN if it has none. */
function vertexOf([a, b, c]: readonly Trial[]): number {
  const slope = (p: Trial, q: Trial) => (q.volatility ** 2 - p.volatility ** 2) / (q.amount - p.amount);
  const curvature = (slope(b, c) - slope(a, b)) / (c.amount - a.amount);
  return curvature > 0 ? (a.amount + b.amount) / 2 - slope(a, b) / (2 * curvature) : NaN;
}

/** The variance is nearly a parabola in the amount, so two of them settle it. */
async function leastVolatility({ amount, reach }: ReturnType<typeof firstGuess>, tried: Try): Promise<Trial> {
  const trials: Trial[] = [];
  for (const step of [0, -reach / 4, reach / 4]) trials.push(await tried(amount + step));
  for (let round = 0; round < 2; round++) {
    const vertex = vertexOf(byRisk(trials, "volatility"));
    if (Number.isFinite(vertex)) trials.push(await tried(Math.min(Math.max(vertex, amount - reach), amount + reach)));
  }
  return byRisk(trials, "volatility")[0];
}

const HALVINGS = 7;

/** A tail has kinks, so it is searched by steps to either side, which halve. */
async function leastTail(start: Trial, reach: number, measure: RiskMeasure, tried: Try): Promise<Trial> {
  let best = start;
  for (let halving = 1; halving <= HALVINGS; halving++) {
    const step = reach / 2 ** halving;
    [best] = byRisk([best, await tried(best.amount - step), await tried(best.amount + step)], measure);
  }
  return best;
}

/**
 * The size of the probe, an assessment's last holding, at which a measure is least. The book's own scenarios have
 * today's correlations among its holdings, but the long run's with the probe, so even volatility takes a search.
 * Each size that is tried takes as long as a what-if.
 */
export async function bestHedge(
  assessment: Assessment,
  { measure, confidence }: { readonly measure: RiskMeasure; readonly confidence: number },
  pause: Pause,
): Promise<Hedge> {
  const guess = firstGuess(assessment, probedFactor(assessment));
  if (guess.amount === 0 && guess.reach === 0) return { size: 0, amount: 0, correlation: null };
  const { holdings } = assessment.model.layout;
  const row = holdings.length - 1;
  const amountPerUnit = assessment.outlook.valuation.amounts[row] / sizeOf(holdings[row].holding);
  const tried = async (amount: number) => ({
    amount,
    ...(await riskWith(assessment, amount / amountPerUnit, confidence, pause)),
  });
  const unhedged = await tried(0);
  const [calmest] = byRisk([unhedged, await leastVolatility(guess, tried)], "volatility");
  const best = measure === "volatility" ? calmest : await leastTail(calmest, guess.reach, measure, tried);
  const [{ amount }] = byRisk([unhedged, best], measure);
  const correlation = Math.sign(-calmest.amount) * Math.sqrt(1 - (calmest.volatility / unhedged.volatility) ** 2);
  return { size: amount / amountPerUnit + 0, amount: amount + 0, correlation: correlation + 0 };
}

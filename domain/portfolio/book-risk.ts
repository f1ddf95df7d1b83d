import type { Day } from "../calendar/day.ts";
import type { Notice } from "../errors.ts";
import { inBatches } from "../numerics/batches.ts";
import type { Matrix } from "../numerics/small-matrix.ts";
import type { TailLoss } from "../risk/tail-loss.ts";
import type { Assessment } from "./assess.ts";
import { correlationOf, type Dcc } from "./dcc.ts";
import type { Distress, DistressRequest } from "./distress.ts";
import { ellipticalDistress } from "./elliptical.ts";
import { isElliptical, measureUnder } from "./futures.ts";
import { BASIS_POINTS, factorsOf, keyOf, layoutOf } from "./layout.ts";
import type { Contributions } from "./measures.ts";
import { hasRisk } from "./methods.ts";
import { type Exchanges, riskNotices } from "./notices.ts";
import { bookProfits } from "./scenarios.ts";
import type { Workshop } from "./workshop.ts";

// What users see of an assessment. All is money in the book's currency, and losses are positive.

export interface HoldingRisk extends Contributions {
  /** Its place among the book's holdings. */
  readonly row: number;
  /** The series that it is in; for cash, the first exchange rate of its route. */
  readonly symbol: string;
  /** The money that moves with that series; for a DV01, the DV01. */
  readonly exposure: number;
  readonly value: number;
  /** Of that series on the next day. */
  readonly nextVolatility: number;
  /** What one more unit of `exposure` adds to the VaR. Results of the first release have none. */
  readonly marginalValueAtRisk?: number;
}

export interface BookRisk extends TailLoss {
  readonly originDay: Day;
  readonly value: number;
  readonly volatility: number;
  /** The past days that were learned from. */
  readonly observations: number;
  /** All but cash in the book's own currency, which reads no series and has no risk. */
  readonly holdings: readonly HoldingRisk[];
  readonly dcc: Omit<Dcc, "target" | "next"> | null;
  readonly notices: readonly Notice[];
}

/** The holdings that read a series, each with the place of that among the factors. */
function listed({ model }: Assessment) {
  return model.layout.holdings.flatMap((placed, row) => {
    const [factor] = factorsOf(placed);
    return factor === undefined ? [] : [{ placed, row, factor }];
  });
}

export function bookRisk(assessment: Assessment, confidence: number, exchanges: Exchanges): BookRisk {
  const { model, outlook, futures, dcc } = assessment;
  const { originDay, valuation, volatilities, rows } = outlook;
  const { marginals, ...measures } = measureUnder(futures, model.layout, valuation, confidence);
  const holdings = listed(assessment).map(({ placed, row, factor }): HoldingRisk => {
    const amount = valuation.amounts[row];
    // Adding zero turns -0 into 0.
    const part = (name: keyof Contributions) => amount * marginals[row][name] + 0;
    return {
      row,
      symbol: model.factors[factor].symbol,
      exposure: placed.holding.kind === "DV01" ? amount / BASIS_POINTS : amount,
      value: valuation.values[row],
      nextVolatility: volatilities[factor],
      marginalValueAtRisk: marginals[row].valueAtRiskContribution * (placed.holding.kind === "DV01" ? BASIS_POINTS : 1),
      volatilityContribution: part("volatilityContribution"),
      valueAtRiskContribution: part("valueAtRiskContribution"),
      expectedShortfallContribution: part("expectedShortfallContribution"),
    };
  });
  return {
    ...measures,
    originDay,
    value: valuation.value,
    observations: rows,
    holdings,
    dcc: dcc && { a: dcc.a, b: dcc.b, shape: dcc.shape, converged: dcc.converged, logLikelihood: dcc.logLikelihood },
    notices: riskNotices(assessment, confidence, exchanges),
  };
}

/** Scenarios times holdings that one call regresses, in about half a second. */
const REGRESSED_PER_CALL = 500_000;

/** For each of `BookRisk.holdings`. */
export async function distressOf(
  assessment: Assessment,
  { confidence, valueAtRisk }: { confidence: number; valueAtRisk: number },
  workshop: Workshop,
): Promise<Distress[]> {
  const { model, outlook, futures } = assessment;
  const { valuation } = outlook;
  const holdings = listed(assessment);
  if (isElliptical(futures)) {
    const all = ellipticalDistress(futures, model.layout, valuation, confidence);
    return holdings.map(({ row }) => all[row]);
  }
  const profits = bookProfits(futures, model.layout, valuation);
  const places = new Map(model.factors.map((factor, f) => [keyOf(factor), f]));
  const requests = inBatches(holdings, REGRESSED_PER_CALL / futures.count).map((batch) => (): DistressRequest => {
    const layout = layoutOf(batch.map(({ placed }) => placed.holding));
    const own = layout.factors.map((id) => places.get(keyOf(id)) as number);
    return {
      layout,
      amounts: batch.map(({ row }) => valuation.amounts[row]),
      scenarios: {
        ...futures,
        factors: own.map((f) => futures.factors[f]),
        spreads: own.map((f) => futures.spreads?.[f] ?? 1),
      },
      factors: own.map((f) => ({ law: model.factors[f].law })),
      profits,
      valueAtRisk,
      confidence,
    };
  });
  return workshop.distress(requests);
}

/** Between the series of `BookRisk.holdings`: a DCC's for the next day, or else that of their shocks. */
export async function holdingCorrelation(assessment: Assessment, workshop: Workshop): Promise<Matrix> {
  const { model, outlook, dcc } = assessment;
  const own = listed(assessment).map(({ factor }) => factor);
  const shocks = model.panel.shocks.map((column) => column.subarray(0, outlook.rows));
  const ofFactors = dcc ? correlationOf(dcc.next) : hasRisk(model) ? await workshop.correlation(shocks) : null;
  const moves = (f: number) => outlook.volatilities[f] > 0;
  return own.map((i) => own.map((j) => (i === j ? 1 : (moves(i) && moves(j) && ofFactors?.[i][j]) || 0)));
}

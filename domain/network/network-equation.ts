import { classicCovariance, leastSquares } from "../numerics/regression.ts";
import { type FoundLink, findLinks, type SourceMarket, type TargetWindow } from "./links.ts";
import type { Residuals } from "./residuals.ts";
import type { NarGarchSpec } from "./spec.ts";

/** The weight of a market's network term at one lag: gamma in equation 9 of Huang, Chiang and Lin (2021). */
export interface NetworkCoefficient {
  readonly lag: number;
  readonly estimate: number;
  readonly standardError: number;
  /** How many markets the term averages. */
  readonly links: number;
}

/** What one standard deviation of a source's residual at a lag adds to the target's. */
export interface Effect {
  readonly market: number;
  readonly lag: number;
  readonly size: number;
}

export interface NetworkEquation {
  readonly links: FoundLink[];
  /** A lag without links has no term. */
  readonly coefficients: NetworkCoefficient[];
  /** The fitted standardised residual on each day of the window. */
  readonly fitted: Float64Array;
}

/** The source's residual at `lag`, given its row of lag 1. One that is not known counts as its mean, zero. */
export function laggedResidual(residuals: Residuals | null, latest: number, lag: number): number {
  if (!residuals || latest < 0) return 0;
  const at = latest - lag + 1 - residuals.first;
  return at >= 0 && at < residuals.z.length ? residuals.z[at] : 0;
}

export function effectsOf(
  links: readonly Pick<FoundLink, "market" | "lag" | "tailCorrelation">[],
  coefficients: readonly NetworkCoefficient[],
): Effect[] {
  return coefficients.flatMap(({ lag, estimate, links: count }) =>
    links
      .filter((link) => link.lag === lag)
      .map(({ market, tailCorrelation }) => ({ market, lag, size: (Math.sign(tailCorrelation) * estimate) / count })),
  );
}

/** Finds a market's links, and regresses its residuals on their signed mean at each lag. */
export function fitNetworkEquation(
  target: TargetWindow,
  sources: readonly SourceMarket[],
  spec: NarGarchSpec,
): NetworkEquation {
  const links = findLinks(target, sources, spec);
  const days = target.z.length;
  const terms = [];
  for (let lag = 1; lag <= spec.lags; lag++) {
    const atLag = links.filter((link) => link.lag === lag);
    if (atLag.length === 0) continue;
    const values = new Float64Array(days);
    for (const { market, tailCorrelation } of atLag) {
      const { residuals, latest } = sources.find((source) => source.market === market) as SourceMarket;
      const weight = Math.sign(tailCorrelation) / atLag.length;
      for (let t = 0; t < days; t++) values[t] += weight * laggedResidual(residuals, latest[t], lag);
    }
    terms.push({ lag, values, links: atLag.length });
  }
  const columns = terms.map(({ values }) => values);
  const regression = terms.length > 0 ? leastSquares(target.z, columns) : null;
  if (!regression) return { links, coefficients: [], fitted: new Float64Array(days) };
  const covariance = classicCovariance(regression);
  return {
    links,
    coefficients: terms.map(({ lag, links: count }, i) => ({
      lag,
      estimate: regression.coefficients[i],
      standardError: Math.sqrt(covariance[i][i]),
      links: count,
    })),
    fitted: target.z.map((z, t) => z - regression.residuals[t]),
  };
}

import { DomainError } from "../errors.ts";
import { inner, invertPositive, multiply, zeros } from "../numerics/small-matrix.ts";
import { normalQuantile, studentCdf } from "../numerics/special.ts";
import { sortedQuantile } from "../numerics/statistics.ts";
import { adjustedPValues } from "./false-discoveries.ts";
import type { Link } from "./graph.ts";
import type { Residuals } from "./residuals.ts";
import type { NarGarchSpec } from "./spec.ts";

/** The window of the market whose links are sought. */
export interface TargetWindow {
  readonly z: Float64Array;
  readonly returns: Float64Array;
}

/** Another market, as the target saw it. */
export interface SourceMarket {
  /** Its place in the network. */
  readonly market: number;
  readonly residuals: Residuals;
  /** For each day of the target's window, its row of lag 1; lag k is k - 1 rows earlier. */
  readonly latest: Int32Array;
}

/** A link into the target from the source `market`. */
export type FoundLink = Omit<Link, "source" | "target" | "sameDay"> & { readonly market: number };

/** Two markets with fewer days in common are not tested. */
export const MIN_OVERLAP = 30;
export const MIN_TAIL_DAYS = 6;

/** Refuses tails too thin for any link to be tested, which would look like markets that are not linked. */
export function checkTailDays({ tailFraction }: NarGarchSpec, days: number): void {
  const least = MIN_TAIL_DAYS / 2 / days;
  if (tailFraction >= least) return;
  throw new DomainError(
    "OUT_OF_RANGE",
    `A tailFraction of ${tailFraction} leaves fewer than ${MIN_TAIL_DAYS} of ${days} days to test links on. ` +
      `Give at least ${Math.ceil(1e4 * least) / 1e4}, or more days.`,
  );
}

const twoSided = (t: number, degrees: number) => (Number.isFinite(t) ? 2 * studentCdf(-Math.abs(t), degrees) : 0);

/** The days on which a return lies outside the window's own quantiles at `fraction` and `1 - fraction`. */
export function tailDays(returns: Float64Array, sorted: Float64Array, fraction: number): number[] {
  const [low, high] = [sortedQuantile(sorted, fraction), sortedQuantile(sorted, 1 - fraction)];
  const days: number[] = [];
  for (let t = 0; t < returns.length; t++) if (returns[t] < low || returns[t] > high) days.push(t);
  return days;
}

/** Regresses the target's residuals on the source's lags, without a constant, over the days that have every lag. */
function regressOnLags(z: Float64Array, { residuals, latest }: SourceMarket, lags: number) {
  const { first, z: source } = residuals;
  const earliest = first + lags - 1;
  const gram = zeros(lags).map(() => zeros(lags));
  const cross = zeros(lags);
  let days = 0;
  let squares = 0;
  for (let k = 0; k < lags; k++) {
    for (let l = 0; l <= k; l++) {
      let product = 0;
      let withTarget = 0;
      days = 0;
      squares = 0;
      for (let t = 0; t < z.length; t++) {
        if (latest[t] < earliest) continue;
        const at = latest[t] - first;
        product += source[at - k] * source[at - l];
        withTarget += source[at - k] * z[t];
        squares += z[t] * z[t];
        days++;
      }
      gram[k][l] = gram[l][k] = product;
      cross[k] = withTarget;
    }
  }
  const inverse = days >= MIN_OVERLAP ? invertPositive(gram) : null;
  if (!inverse) return null;
  const coefficients = multiply(inverse, cross);
  const variance = Math.max(squares - inner(coefficients, cross), 0) / (days - lags);
  const tValues = coefficients.map((value, k) => value / Math.sqrt(variance * inverse[k][k]));
  return { coefficients, tValues, degrees: days - lags };
}

/** Pearson's test of the two returns over the target's tail days, the source's at `lag`. */
function correlateTails(
  returns: Float64Array,
  tail: readonly number[],
  { residuals, latest }: SourceMarket,
  lag: number,
) {
  let [n, x, y, xx, yy, xy] = [0, 0, 0, 0, 0, 0];
  for (const t of tail) {
    const at = latest[t] - residuals.first - lag + 1;
    if (latest[t] < 0 || at < 0) continue;
    const other = residuals.returns[at];
    n++;
    x += other;
    y += returns[t];
    xx += other * other;
    yy += returns[t] * returns[t];
    xy += other * returns[t];
  }
  const raw = (n * xy - x * y) / Math.sqrt((n * xx - x * x) * (n * yy - y * y));
  if (n < MIN_TAIL_DAYS || !Number.isFinite(raw)) return null;
  const tailCorrelation = Math.max(-1, Math.min(1, raw));
  return {
    tailCorrelation,
    tailPValue: twoSided(tailCorrelation * Math.sqrt((n - 2) / (1 - tailCorrelation ** 2)), n - 2),
  };
}

/** Benjamini and Hochberg's step-up rule over `tests` hypotheses. A link needs both tests, so its p is the larger. */
function controlFalseDiscoveries(links: FoundLink[], tests: number, rate: number): FoundLink[] {
  const pValues = Float64Array.from(links, (link) => Math.max(link.coefficientPValue, link.tailPValue));
  const adjusted = adjustedPValues(pValues, tests);
  return links.filter((_, i) => adjusted[i] <= rate);
}

/** One row of the adjacency matrices: equations 10 and 11 of Huang, Chiang and Lin (2021). */
export function findLinks(target: TargetWindow, sources: readonly SourceMarket[], spec: NarGarchSpec): FoundLink[] {
  const { lags, tailFraction, significance } = spec;
  const tail = tailDays(target.returns, target.returns.slice().sort(), tailFraction);
  // What fails the normal test fails Student's, whose p-value costs as much as the regression.
  const surelyChance = -normalQuantile(significance / 2);
  const links: FoundLink[] = [];
  for (const source of sources) {
    const regression = regressOnLags(target.z, source, lags);
    regression?.tValues.forEach((t, k) => {
      if (!(Math.abs(t) > surelyChance)) return;
      const coefficientPValue = twoSided(t, regression.degrees);
      const tails = coefficientPValue < significance && correlateTails(target.returns, tail, source, k + 1);
      if (!tails || !(tails.tailPValue < significance)) return;
      const coefficient = regression.coefficients[k];
      links.push({ market: source.market, lag: k + 1, coefficient, coefficientPValue, ...tails });
    });
  }
  return spec.falseDiscoveryControl ? controlFalseDiscoveries(links, sources.length * lags, significance) : links;
}

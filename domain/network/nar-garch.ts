import { type Breakable, StepJournal } from "../breaks.ts";
import { countBefore, type Day } from "../calendar/day.ts";
import { closesFirst, latestCloses, type Market, type Sessions, sessionsOf } from "./alignment.ts";
import { type FitTable, fitAt, lastDaysOf } from "./fit-table.ts";
import { type Graph, type Link, packLinks, unpackLinks } from "./graph.ts";
import type { Marginal } from "./marginal.ts";
import { type Effect, effectsOf, fitNetworkEquation, type NetworkCoefficient } from "./network-equation.ts";
import { residualsOf } from "./residuals.ts";
import type { NarGarchSpec } from "./spec.ts";

/** All by market. */
export interface NarGarchModel {
  readonly kind: "narGarch";
  readonly marginals: readonly Marginal[];
  readonly coefficients: readonly (readonly NetworkCoefficient[])[];
  /** The volatility of the day after the sample. */
  readonly nextVolatilities: readonly number[];
}

export interface FittedMarket extends Market {
  readonly fits: FitTable;
}

/** The network of each market's latest window that ends by `day`. */
function connect(
  markets: readonly FittedMarket[],
  sessions: readonly Sessions[],
  day: Day,
  spec: NarGarchSpec,
  steps: StepJournal,
) {
  const marginals = markets.map(({ fits }) => fitAt(fits, countBefore(lastDaysOf(fits), day + 1) - 1));
  const ends = markets.map(({ days }, i) => countBefore(days, marginals[i].lastDay + 1));
  const residuals = markets.map((market, i) => residualsOf(market, marginals[i], ends[i]));
  const fitEquation = (target: number) => {
    const rows = [residuals[target].first, ends[target]];
    const opens = sessions[target].opens.subarray(...rows);
    const all = markets.map((_, market) => ({
      market,
      residuals: residuals[market],
      latest: latestCloses(opens, sessions[market].closes.subarray(0, ends[market])),
    }));
    const equation = fitNetworkEquation(residuals[target], all.toSpliced(target, 1), spec);
    const days = markets[target].days.subarray(...rows);
    const links = equation.links.map(({ market: source, ...tests }): Link => {
      const sourceDays = markets[source].days.subarray(0, ends[source]);
      return { source, target, sameDay: closesFirst(days, sourceDays, all[source].latest), ...tests };
    });
    return { links, coefficients: equation.coefficients };
  };
  const equations = markets.map((_, target) => steps.take(() => fitEquation(target)));
  const links = equations.flatMap((equation) => equation.links);
  const coefficients = equations.map((equation) => equation.coefficients);
  const graph: Graph = { kind: "narGarch", size: markets.length, lags: spec.lags, links: packLinks(links) };
  const nextVolatilities = residuals.map(({ volatilities }) => volatilities[volatilities.length - 1]);
  const model: NarGarchModel = { kind: "narGarch", marginals, coefficients, nextVolatilities };
  return { graph, model };
}

/** NAR-GARCH (Huang, Chiang and Lin 2021) over markets that each come with one fit. */
export function buildNarGarch(
  { markets, spec }: { markets: readonly FittedMarket[]; spec: NarGarchSpec },
  { breaks }: Breakable = {},
) {
  return connect(markets, markets.map(sessionsOf), Infinity, spec, new StepJournal(breaks));
}

/** The graph as it stood at the end of each of `days`. */
export function rollNarGarch(
  input: {
    markets: readonly FittedMarket[];
    spec: NarGarchSpec;
    days: readonly Day[];
  },
  { breaks }: Breakable = {},
): Graph[] {
  const sessions = input.markets.map(sessionsOf);
  const steps = new StepJournal(breaks);
  return input.days.map((day) => connect(input.markets, sessions, day, input.spec, steps).graph);
}

/** For each target, what moves it. */
export function networkEffects(
  packedLinks: Float64Array,
  { coefficients }: NarGarchModel,
): (Effect & { readonly sameDay: boolean })[][] {
  const links = unpackLinks(packedLinks);
  return coefficients.map((terms, target) =>
    links
      .filter((link) => link.target === target)
      .flatMap(({ source, lag, tailCorrelation, sameDay }) =>
        effectsOf([{ market: source, lag, tailCorrelation }], terms).map((effect) => ({ ...effect, sameDay })),
      ),
  );
}

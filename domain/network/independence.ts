import { type Breakable, type Breaks, StepJournal } from "../breaks.ts";
import { Random } from "../numerics/random.ts";
import { normalCdf, normalQuantile } from "../numerics/special.ts";
import { columnsInSteps, fitVar } from "./diebold-yilmaz.ts";
import { responseProducts } from "./frequency.ts";
import type { NarGarchSpec, TableSpec } from "./spec.ts";
import type { SpilloverData } from "./spillover-data.ts";
import { dynamicsOf, filterDay, type TrainedFilter, trainFilter } from "./time-varying.ts";
import { residualsOf, samplerOf } from "./var-paths.ts";
import { scaledResponses } from "./variance-decomposition.ts";
import { fitVectorAutoregression, laggedProducts, type VarDynamics } from "./vector-autoregression.ts";

// The total that a method would report if the markets had nothing to do with each other. A share is a sum of squares,
// so every error of estimation adds to it.

/**
 * The mean over markets of the `responseProducts` that come from the others. Entry 0 is the total, and a band's
 * weights turn it into that band's. Null where the independent markets have no fit.
 */
export type ChanceProfile = Float64Array | null;

/** The figure is a property of the data, and takes no seed. */
const SEED = 1;
/** Samples are drawn until pairs times days reach this, which leaves an error of a few percent of the figure. */
const PAIR_DAYS = 400_000;
const LEAST_PAIRS = 100;
/** A filter runs this long, and is read at this interval after the first quarter, when its prior has faded. */
const FILTERED_DAYS = 1_000;
const READ_EVERY = 50;
const FILTERED_PAIRS = 40;

/** Draws samples in which each market keeps its own autoregression and its own residuals, taken on days of its own. */
function independentSampler(columns: readonly Float64Array[], lags: number) {
  const random = new Random(SEED);
  const markets = columns.flatMap((values) => {
    const own = fitVectorAutoregression(laggedProducts([values], lags));
    return own ? [{ sample: samplerOf(own, [values]), residuals: residualsOf(own, [values])[0] }] : [];
  });
  if (markets.length < columns.length) return null;
  return (days: number) =>
    markets.map(({ sample, residuals }) => sample(days - lags, () => residuals[random.integer(residuals.length)])[0]);
}

/** How far the samples have got, and the sum of their tables so far. */
interface ChanceProgress {
  samples: number;
  /** Of a time-varying VAR's sample that is under way. */
  filter: TrainedFilter | null;
  day: number;
  tables: number;
  readonly profile: Float64Array;
}

function* chanceModels(
  columns: readonly Float64Array[],
  spec: TableSpec,
  at: ChanceProgress,
  breaks?: Breaks,
): Generator<VarDynamics | null> {
  const draw = independentSampler(columns, spec.lags);
  const days = columns[0].length;
  const isFiltered = spec.kind === "timeVarying";
  const wanted = isFiltered ? FILTERED_PAIRS : Math.max(PAIR_DAYS / days, LEAST_PAIRS);
  for (let samples = 0; draw && samples * columns.length * (columns.length - 1) < wanted; samples++) {
    // The samples share a random stream, so those that are done are drawn all the same.
    const sample = draw(isFiltered ? days + FILTERED_DAYS : days);
    if (samples < at.samples) continue;
    if (isFiltered) {
      at.filter ??= trainFilter({ columns: sample.map((values) => values.subarray(0, days)), lags: spec.lags });
      while (at.filter && at.day < FILTERED_DAYS) {
        breaks?.offer(at);
        filterDay(at.filter, sample, days + at.day++, spec);
        if (at.day >= FILTERED_DAYS / 4 && at.day % READ_EVERY === 0) yield dynamicsOf(at.filter);
      }
    } else {
      breaks?.offer(at);
      yield fitVar(sample, spec);
    }
    Object.assign(at, { samples: samples + 1, filter: null, day: 0 });
  }
}

/** `columns` are the sample, or a time-varying VAR's training days. The whole method is run, validation included. */
export function chanceProfile(
  { columns, spec }: { columns: readonly Float64Array[]; spec: TableSpec },
  { breaks }: Breakable = {},
): ChanceProfile {
  const size = columns.length;
  const start: ChanceProgress = {
    samples: 0,
    filter: null,
    day: 0,
    tables: 0,
    profile: new Float64Array(spec.horizon),
  };
  const at = (breaks?.resumeFrom as ChanceProgress | undefined) ?? start;
  const { profile } = at;
  const products = new Float64Array(spec.horizon);
  for (const model of chanceModels(columns, spec, at, breaks)) {
    const responses = model && scaledResponses(model, spec);
    if (!responses) continue;
    at.tables++;
    for (let cell = 0; cell < size * size; cell++) {
      if (cell % (size + 1) === 0) continue;
      responseProducts(responses, cell, products);
      for (let distance = 0; distance < products.length; distance++) profile[distance] += products[distance];
    }
  }
  return at.tables > 0 ? profile.map((total) => total / (at.tables * size)) : null;
}

export function chanceOfWindow(
  { data, spec }: { data: SpilloverData; spec: TableSpec },
  { breaks }: Breakable = {},
): ChanceProfile {
  const steps = new StepJournal(breaks);
  const columns = columnsInSteps(data, steps);
  return steps.take((within) => chanceProfile({ columns, spec }, { breaks: within }));
}

const normalDensity = (z: number) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/**
 * The share of ordered pairs that NAR-GARCH links by chance. For normal returns its two test statistics are normal,
 * and their squared correlation is the share of the target's variance that lies in its tails. Under false-discovery
 * control a target's first false link must pass at the level divided by the number of its tests.
 */
export function chanceOfLinks({ lags, tailFraction, significance, falseDiscoveryControl }: NarGarchSpec, size: number) {
  const tailEdge = -normalQuantile(tailFraction);
  const inTails = 2 * (tailFraction + tailEdge * normalDensity(tailEdge));
  const level = falseDiscoveryControl ? significance / ((size - 1) * lags) : significance;
  const critical = -normalQuantile(level / 2);
  const secondPasses = (first: number) => {
    const [centre, deviation] = [Math.sqrt(inTails) * first, Math.sqrt(Math.max(1 - inTails, 1e-12))];
    return normalCdf((centre - critical) / deviation) + normalCdf((-centre - critical) / deviation);
  };
  // The mean over the first statistic's quantiles beyond the critical value.
  const points = 200;
  let bothPass = 0;
  for (let i = 0.5; i < points; i++)
    bothPass += (level * secondPasses(-normalQuantile((level * i) / points / 2))) / points;
  return 1 - (1 - bothPass) ** lags;
}

import { expect, test } from "vitest";
import { spilloverColumns } from "../../../domain/network/diebold-yilmaz.ts";
import { decompose } from "../../../domain/network/frequency.ts";
import { connectednessOf } from "../../../domain/network/graph.ts";
import { timeVaryingSpec } from "../../../domain/network/spec.ts";
import {
  dynamicsOf,
  errorsOf,
  filterDay,
  kronecker,
  runFilter,
  trainFilter,
  updateCoefficients,
  updateCovariance,
} from "../../../domain/network/time-varying.ts";
import { isExplosive } from "../../../domain/network/var-paths.ts";
import {
  fitVectorAutoregression,
  laggedProducts,
  regressorProducts,
} from "../../../domain/network/vector-autoregression.ts";
import { invertPositive, unitVector, zeros } from "../../../domain/numerics/small-matrix.ts";
import { dot, mean } from "../../../domain/numerics/statistics.ts";
import { plantedSample, plantedVar } from "../../../studies/planted-networks.ts";
import { expectClose } from "../../support/close.ts";
import { weekdays } from "../../support/data.ts";
import { csvColumns, noShared, oracle, readShared } from "../../support/shared.ts";

/** The three priors of R's ConnectednessApproach. */
function publishedPrior(columns, centred, { lags, prior, trainingRows, gamma }) {
  const size = columns.length;
  if (prior === "BayesPrior") {
    const sums = laggedProducts(
      columns.map((values) => values.subarray(0, trainingRows)),
      lags,
    );
    const { coefficients, covariance, observations } = fitVectorAutoregression(sums);
    return {
      start: columns.map((_, i) => coefficients.flatMap((matrix) => matrix[i])),
      within: invertPositive(regressorProducts(sums)),
      covariance: covariance.map((row) =>
        row.map((value) => (value * (observations - size * lags - 1)) / observations),
      ),
    };
  }
  const varianceAt = (r) => (prior === "MinnesotaPrior" ? gamma / (Math.floor(r / size) + 1) ** 2 : 4);
  return {
    start: columns.map(() => zeros(size * lags)),
    within: zeros(size * lags).map((_, r) => unitVector(size * lags, r, varianceAt(r))),
    covariance: centred.map((a) => centred.map((b) => dot(a, b) / (a.length - 1))),
  };
}

/** The published form, which looks ahead and depends on units: its start, around the recursion that is served. */
function publishedTables(columns, settings) {
  const { lags, kappa1, kappa2, maTerms } = settings;
  const centred = columns.map((values) => values.map((value) => value - mean(values)));
  const { start, within, covariance } = publishedPrior(columns, centred, settings);
  const spread = kronecker(
    columns.map((_, i) => unitVector(columns.length, i)),
    within,
  );
  const filter = { lags, mean: start, candidate: start, accepted: start, spread, covariance };
  const valuesAt = (t) => centred.map((values) => values[t]);
  return Array.from(columns[0], (_, t) => {
    const observed = valuesAt(t);
    const regressors = zeros(lags).flatMap((_, lag) => valuesAt(t - lag - 1));
    const errors =
      t > lags ? errorsOf(filter.candidate, regressors, observed) : observed.map((x) => Math.sqrt(0.1) * x);
    if (t > 0) updateCovariance(filter, errors, kappa2);
    if (t >= lags) updateCoefficients(filter, regressors, observed, t === lags ? 1 : kappa1);
    return decompose(dynamicsOf(filter), { horizon: maTerms, decomposition: "GENERALIZED" });
  });
}

test.skipIf(noShared).each(oracle("tvp-var").cases)("$id agrees with ConnectednessApproach", (peer) => {
  const file = csvColumns(readShared(`data/connectedness/${peer.data}`));
  const tables = publishedTables(
    peer.series.map((name) => file[name]),
    peer.settings,
  );
  expectClose(
    tables.map((table) => 100 * connectednessOf(table).total),
    peer.totalPercent,
    { absolute: 1e-8 },
  );
  for (const { row, shares } of peer.checkpoints)
    expectClose(tables[row - 1].shares, shares.flat(), { absolute: 1e-9 });
});

const TRAINING = 200;

function tablesOf(columns, spec = timeVaryingSpec({ lags: 2 })) {
  const filter = trainFilter({ columns: columns.map((values) => values.subarray(0, TRAINING)), lags: spec.lags });
  const rest = columns.map((values) => values.subarray(TRAINING - spec.lags));
  const ends = zeros(columns[0].length - TRAINING).map((_, day) => spec.lags + day + 1);
  return runFilter({ filter, columns: rest, spec, ends }).tables;
}

test("no table changes with later days, GARCH variances included", () => {
  const returns = plantedSample(plantedVar(3), 400, 1, true);
  const upTo = (length) => {
    const days = weekdays(length);
    const variables = returns.map((values) => ({ measure: "GARCH_VARIANCE", days, values: values.slice(0, length) }));
    return tablesOf(spilloverColumns({ data: { days, variables }, fitTo: days[TRAINING - 1] }));
  };
  expect(upTo(400).slice(0, 50)).toEqual(upTo(250));
});

test("no table changes with a market's unit, level or place", () => {
  const [a, b, c] = plantedSample(plantedVar(3), 400, 2);
  const sharesOf = (columns) => tablesOf(columns).map(({ shares }) => [...shares]);
  const other = sharesOf([c.map((value) => value / 1e4), b.map((value) => 100 * value + 7_000), a]);
  expectClose(
    other.flatMap((shares) => shares.reverse()),
    sharesOf([a, b, c]).flat(),
    { absolute: 1e-9 },
  );
});

test("without forgetting, the filter is least squares on all the days so far", () => {
  const columns = plantedSample(plantedVar(3), 400, 3);
  const filter = trainFilter({ columns: columns.map((values) => values.subarray(0, TRAINING)), lags: 2 });
  const spec = { lags: 2, coefficientForgetting: 1, covarianceForgetting: 1 };
  for (let row = TRAINING; row < 400; row++) filterDay(filter, columns, row, spec);
  const scaled = columns.map((values, i) => values.map((value) => value / filter.scales[i]));
  const { coefficients } = fitVectorAutoregression(laggedProducts(scaled, 2));
  expectClose(dynamicsOf(filter).coefficients.flat(2), coefficients.flat(2), { absolute: 1e-10 });
});

test("it finds a link that appears, and takes a common change of level for none", () => {
  const apart = plantedSample(plantedVar(2, { lead: 0 }), 1_400, 4);
  const linked = plantedSample(plantedVar(2, { lead: 0.6 }), 1_400, 4);
  const spec = timeVaryingSpec();
  const edge = tablesOf(
    apart.map((values, i) => values.map((value, t) => (t < 700 ? value : linked[i][t]))),
    spec,
  ).map(({ shares }) => shares[2]);
  const truth = decompose(plantedVar(2, { lead: 0.6 }), spec).shares[2];
  expect(mean(edge.slice(0, 500))).toBeLessThan(0.03);
  expect(Math.abs(mean(edge.slice(-400)) - truth)).toBeLessThan(0.05);
  const shifted = tablesOf(
    apart.map((values) => values.map((value, t) => (t < 300 ? value : value + 3))),
    spec,
  );
  expect(connectednessOf(shifted.at(-1)).total).toBeLessThan(0.03);
});

test("a VAR is explosive where a root lies beyond the unit circle, real or not", () => {
  // x[t] = 2 r cos(w) x[t-1] - r^2 x[t-2] has the roots r exp(+-i w).
  for (const angle of [0, 0.3, Math.PI / 2, 2]) {
    const withModulus = (r) => isExplosive([[[2 * r * Math.cos(angle)]], [[-r * r]]]);
    expect([0.5, 0.999, 1.001, 3].map(withModulus)).toEqual([false, false, true, true]);
  }
});

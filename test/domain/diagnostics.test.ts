import { expect, test } from "vitest";
import {
  archLm,
  autocorrelations,
  ljungBox,
  partialAutocorrelations,
} from "../../domain/diagnostics/autocorrelation.ts";
import { diagnosticsOf, dynamicsOfFit, newsImpactOf } from "../../domain/diagnostics/fit-report.ts";
import { nyblomCritical, qqPlot } from "../../domain/diagnostics/residual-tests.ts";
import { momentsOf } from "../../domain/diagnostics/series-statistics.ts";
import { augmentedDickeyFuller } from "../../domain/diagnostics/unit-root.ts";
import { standardNormal } from "../../domain/distributions/normal.ts";
import { GarchLikelihood } from "../../domain/garch/likelihood.ts";
import { GarchModel, standardise } from "../../domain/garch/model.ts";
import { garchSpec } from "../../domain/garch/spec.ts";
import { normalCdf } from "../../domain/numerics/special.ts";
import { expectClose } from "../support/close.ts";
import { historyWith, simulatedReturns } from "../support/data.ts";
import { isMissing, peerColumns, peerReturns } from "../support/peer-series.ts";
import { oracle } from "../support/shared.ts";

const tight = { relative: 1e-6, absolute: 1e-14 };
const ours = (tests) => tests.flatMap(({ statistic, pValue }) => [statistic, pValue]);
const theirs = (tests) => tests.flatMap(({ statistic, p }) => [statistic, p]);

/** A GARCH model at given parameters, as if they had been fitted. */
function at(settings, params, returns = simulatedReturns(200).map((value) => 100 * value)) {
  const spec = garchSpec(settings);
  const model = new GarchModel(spec);
  const state = { params, level: new GarchLikelihood(model, returns).level(params) };
  const law = { name: spec.distribution, shape: model.shape(params) };
  const fit = { state, law, observations: returns.length, residuals: standardise(model.filter(state, returns)) };
  return { spec, fit, history: historyWith({ returns }) };
}

for (const peer of oracle("diagnostics").fits) {
  test.skipIf(isMissing(peer.series))(`the report of a fit is rugarch's: ${peer.series.file}`, () => {
    const settings = {
      distribution: "SKEW_T",
      arOrder: peer.arma[0],
      maOrder: peer.arma[1],
      startUp: "FIRST_VARIANCES",
    };
    const fitted = at(settings, Object.values(peer.params), peerReturns(peer.series));
    const report = diagnosticsOf(fitted);
    for (const name in peer.infoCriteria)
      expectClose(report.informationCriteria[name], peer.infoCriteria[name], { relative: 1e-8 });
    for (const name of ["weightedLjungBox", "weightedLjungBoxSquared", "weightedArchLm"]) {
      expect(report[name].map(({ lag }) => lag)).toEqual(peer[name].map(({ lag }) => lag));
      expectClose(ours(report[name]), theirs(peer[name]), tight, name);
    }
    expectClose(ours(Object.values(report.signBias)), theirs(Object.values(peer.signBias)), tight);
    expectClose(ours(report.adjustedPearson), theirs(peer.pearson), tight);
    const { joint, individual, jointCritical } = report.nyblom;
    expect(individual.map(({ name }) => name)).toEqual(Object.keys(peer.nyblom.individual));
    expectClose(
      [joint, ...individual.map(({ statistic }) => statistic)],
      [peer.nyblom.joint, ...Object.values(peer.nyblom.individual)],
      { relative: 1e-4 },
    );
    expect(Object.values(jointCritical)).toEqual(Object.values(peer.nyblom.jointCritical));
    expectClose(
      Object.values(dynamicsOfFit(fitted)),
      [peer.persistence, peer.halfLife, peer.unconditionalVariance],
      tight,
    );
  });
}

test("Nyblom's critical values are the tabulated ones", () => {
  const table = oracle("diagnostics").nyblomCritical.byParameterCount;
  expect(table.map((_, i) => Object.values(nyblomCritical(i + 1)))).toEqual(table);
});

for (const peer of oracle("diagnostics").seriesTests) {
  test.skipIf(isMissing(peer.series))(
    `the statistics of a series are those of statsmodels: ${peer.series.file}`,
    () => {
      const { firstReturn, lastReturn } = peer.series;
      const { date, close } = peerColumns(peer.series);
      const returns = peerReturns(peer.series);
      const logClose = close.filter((_, t) => date[t] >= firstReturn && date[t] <= lastReturn).map(Math.log);
      for (const adf of peer.adf) {
        const found = augmentedDickeyFuller({ returns, logClose }[adf.on], {
          deterministic: { n: "NONE", c: "CONSTANT", ct: "TREND" }[adf.regression],
          lags: adf.lagSelection === "fixed" ? adf.lags : adf.lagSelection,
        });
        expect([found.lags, found.observations]).toEqual([adf.lags, adf.n]);
        expectClose(
          [...ours([found]), ...Object.values(found.critical)],
          [...theirs([adf]), ...Object.values(adf.critical)],
          tight,
        );
      }
      const squares = returns.map((value) => value * value);
      expectClose(ours(peer.archLm.map(({ lags }) => archLm(returns, lags))), theirs(peer.archLm), tight);
      expectClose(ours(peer.ljungBox.map(({ lag }) => ljungBox(returns, lag))), theirs(peer.ljungBox), tight);
      expectClose(
        ours(peer.ljungBoxSquared.map(({ lag }) => ljungBox(squares, lag))),
        theirs(peer.ljungBoxSquared),
        tight,
      );
      const { jarqueBera, skewness, kurtosis } = momentsOf(returns);
      expectClose([...ours([jarqueBera]), skewness, kurtosis], Object.values(peer.jarqueBera), tight);
      expectClose(autocorrelations(returns, 10), peer.acf, tight);
      expectClose(partialAutocorrelations(autocorrelations(returns, 10)), peer.pacf, tight);
    },
  );
}

test("the test of a zero mean gives Student's result on his sleep data", () => {
  // As R's t.test prints it: t = 4.0621, df = 9, p-value = 0.002833.
  const { zeroMean, median } = momentsOf(Float64Array.of(1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4));
  expectClose([zeroMean.statistic, zeroMean.pValue, median], [4.0621, 0.002833, 1.3], { relative: 1e-4 });
});

test("the partial autocorrelations of an AR(1) end at lag 1", () => {
  expectClose(partialAutocorrelations([0.6, 0.36, 0.216, 0.1296]), [0.6, 0, 0, 0], { absolute: 1e-15 });
});

test("a thinned QQ plot keeps the extremes, and an exact sample lies on the diagonal", () => {
  const z = Float64Array.from({ length: 1000 }, (_, i) => standardNormal.quantile((999.5 - i) / 1000));
  const { theoretical, sample } = qqPlot(z, standardNormal, 50);
  expect(sample).toEqual(theoretical);
  expect(new Set(sample).size).toBe(50);
  expect([sample[0], sample[1], sample[49]]).toEqual([z[999], z[998], z[0]]);
});

test("long-run variances that have no formula in the code agree with the closed forms for normal errors", () => {
  // Nelson (1991), theorem A1.1: a product of E exp(a z + b (|z| - E|z|)) over all lags.
  const [omega, sign, beta, size] = [0.01, -0.15, 0.95, 0.2];
  let expected = Math.exp(omega / (1 - beta));
  for (let k = 0; k < 2000; k++) {
    const [a, b] = [sign * beta ** k, size * beta ** k];
    const half = (c) => Math.exp((c * c) / 2) * normalCdf(c);
    expected *= (half(b + a) + half(b - a)) * Math.exp(-b * Math.sqrt(2 / Math.PI));
  }
  expectClose(dynamicsOfFit(at({ process: "EGARCH" }, [0, omega, sign, beta, size])).longRunVariance, expected, {
    relative: 1e-4,
  });
  const squared = dynamicsOfFit(at({ process: "APARCH" }, [0, 0.03, 0.16, 0.88, 0.02, 2]));
  expectClose(Object.values(squared), [0.97, Math.log(0.5) / Math.log(0.97), 1], { relative: 1e-4 });
});

test("at a persistence of 1 there is no half-life or long-run variance", () => {
  for (const fitted of [
    at({ process: "IGARCH" }, [0, 0.02, 0.1]),
    at({ process: "APARCH" }, [0, 0.02, 0.15, 0.9, 0.05, 2]),
    at({ process: "FIGARCH" }, [0, 0.02, 0.1, 0.4, 0.5]),
  ]) {
    expect(dynamicsOfFit(fitted)).toMatchObject({ halfLife: null, longRunVariance: null });
    expect(newsImpactOf({ ...fitted, points: 3 }).startingVariance).toBeCloseTo(fitted.fit.state.level, 12);
  }
});

test("the news-impact curve of GJR is its two half parabolas", () => {
  const { shocks, variance, startingVariance } = newsImpactOf({
    ...at({ process: "GJR" }, [0, 0.04, 0.02, 0.9, 0.14]),
    points: 11,
  });
  expectClose([startingVariance, shocks[0], shocks[10]], [4, -10, 10], { relative: 1e-9 });
  expectClose(
    variance,
    shocks.map((e) => 0.04 + 0.9 * 4 + (e < 0 ? 0.16 : 0.02) * e * e),
    { relative: 1e-9 },
  );
});

import { describe, expect, test } from "vitest";
import { fitGarch } from "../../../domain/garch/fit.ts";
import { forecastGarch } from "../../../domain/garch/forecast.ts";
import { GarchLikelihood } from "../../../domain/garch/likelihood.ts";
import { GarchModel } from "../../../domain/garch/model.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { expectClose } from "../../support/close.ts";
import { sp500 } from "../../support/data.ts";
import { isMissing, peerReturns } from "../../support/peer-series.ts";
import { oracle, percentReturns } from "../../support/shared.ts";

const PROCESSES = { sGARCH: "GARCH", gjrGARCH: "GJR", eGARCH: "EGARCH" };
const DISTRIBUTIONS = { norm: "NORMAL", std: "STUDENT_T", sstd: "SKEW_T", ged: "GED" };

const estimates = (fit) => fit.parameters.map(({ estimate }) => estimate);
const inOrder = ({ parameters }, byName) => parameters.map(({ name }) => byName[name]);

test("the S&P 500 of 2010-2019 gives rugarch 1.5-4's GARCH(1,1)", () => {
  const fit = fitGarch(garchSpec({ startUp: "FIRST_VARIANCES" }), percentReturns(sp500(), "2010-01-04", "2019-12-31"));
  expect(fit).toMatchObject({ converged: true, observations: 2516, notices: [] });
  expectClose(fit.logLikelihood, -3007.450954, { absolute: 1e-5 });
  expectClose(estimates(fit), [0.079352, 0.036737, 0.170524, 0.790417], { absolute: 1e-5 });
  expectClose(
    fit.parameters.map((p) => p.standardError),
    [0.0135915, 0.0053963, 0.0182278, 0.0185729],
    { relative: 1e-4 },
  );
});

describe("against the peers", () => {
  const SERIES = oracle("garch").series;
  const returnsOf = (name) => peerReturns(SERIES[name]);

  function casesOf(series) {
    const cases = oracle("garch").cases.filter((peer) => peer.series === series && PROCESSES[peer.model]);
    expect(cases.length).toBeGreaterThanOrEqual(14);
    return cases.map((peer) => ({
      ...peer,
      spec: garchSpec({
        process: PROCESSES[peer.model],
        distribution: DISTRIBUTIONS[peer.distribution],
        archOrder: peer.order[0],
        garchOrder: peer.order[1],
        arOrder: peer.arma[0],
        maOrder: peer.arma[1],
        startUp: "FIRST_VARIANCES",
      }),
    }));
  }

  test.skipIf(isMissing(SERIES.dem2gbp))("the published DEM/GBP benchmark is met to 1e-4", () => {
    const [{ params, se, recomputed }] = oracle("garch").published;
    const fit = fitGarch(garchSpec(), returnsOf("dem2gbp"));
    expectClose(estimates(fit), inOrder(fit, params), { relative: 1e-4 });
    expectClose(
      fit.parameters.map((p) => p.standardError),
      inOrder(fit, se),
      { relative: 1e-4 },
    );
    expectClose(
      fit.parameters.map((p) => p.robustStandardError),
      inOrder(fit, recomputed.sandwichSe),
      { relative: 1e-4 },
    );
    expectClose(fit.logLikelihood, recomputed.logLik, { absolute: 1e-6 });
  });

  describe.each([
    ["spx", 0.3],
    ["ixic", 0.3],
    ["corn", 1.2],
    ["dem2gbp", 3],
  ])("%s", (series, startUpGap) => {
    const withData = test.skipIf(isMissing(SERIES[series]));

    withData("at rugarch's parameters, the likelihood, sigmas and forecasts are rugarch's", () => {
      const returns = returnsOf(series);
      for (const { id, spec, rugarch } of casesOf(series)) {
        const model = new GarchModel(spec);
        const params = inOrder(model, rugarch.params);
        const likelihood = new GarchLikelihood(model, returns);
        // rugarch integrates E|z| numerically for these.
        const rough = spec.process === "EGARCH" && ["SKEW_T", "GED"].includes(spec.distribution);
        const tolerance = { relative: rough ? 1e-5 : 1e-8 };
        expectClose(likelihood.evaluate(params), rugarch.logLik, { absolute: rough ? 1e-5 : 1e-6 }, id);
        const state = { params, level: likelihood.level(params) };
        const sigmas = model.filter(state, returns).variances.map(Math.sqrt);
        expectClose(
          [...sigmas.slice(0, 3), ...sigmas.slice(-4, -1)],
          [...rugarch.sigmaFirst, ...rugarch.sigmaLast],
          tolerance,
          id,
        );
        // Beyond one day rugarch's forecast is not the expected variance for EGARCH, nor for GJR under skew.
        const days = spec.process === "EGARCH" || (spec.process === "GJR" && spec.distribution === "SKEW_T") ? 1 : 10;
        const { variance } = forecastGarch(model, state, returns, days);
        expectClose(variance.map(Math.sqrt), rugarch.sigmaForecast.slice(0, days), tolerance, id);
      }
    });

    withData("with rugarch's start-up, our optimum is no lower, and has the same estimates and standard errors", () => {
      const returns = returnsOf(series);
      for (const { id, spec, rugarch, refined } of casesOf(series)) {
        const model = new GarchModel(spec);
        const fit = fitGarch(spec, returns);
        expect(fit.converged, id).toBe(true);
        const peerPersistence = model.persistence(inOrder(model, rugarch.params));
        if (peerPersistence > 1) {
          // rugarch weights gamma by P(z < 0), and so admits this one explosive fit. We stop at the true bound.
          expect(id).toBe("dem2gbp/gjrGARCH11/sstd");
          expectClose(model.persistence(fit.state.params), 1, { absolute: 1e-9 });
          continue;
        }
        expect(fit.logLikelihood, id).toBeGreaterThan(rugarch.logLik - 1e-3);
        // Where rugarch's cap of 0.999 binds, our wider bound gives a higher optimum elsewhere.
        if (spec.process !== "EGARCH" && rugarch.persistence > 0.9989) continue;
        for (const { name, estimate, standardError, robustStandardError } of fit.parameters) {
          const absolute = name === "shape" ? 0.05 : /^(ar|ma)/.test(name) ? 0.01 : 1e-3;
          expectClose(estimate, rugarch.params[name], { absolute }, `${id} ${name}`);
          if (!refined.se) continue;
          expectClose(
            [standardError, robustStandardError],
            [refined.se[name], refined.sandwichSe[name]],
            { relative: 0.02 },
            `${id} ${name}`,
          );
        }
      }
    });

    withData("with the default start-up, our optimum is within the gap between the peers", () => {
      const returns = returnsOf(series);
      for (const { id, spec, rugarch } of casesOf(series)) {
        const fit = fitGarch({ ...spec, startUp: "PRESAMPLE" }, returns, { inference: false });
        expect(fit.converged, id).toBe(true);
        expect(fit.logLikelihood, id).toBeGreaterThan(rugarch.logLik - startUpGap);
      }
    });
  });
});

import { expect, test } from "vitest";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { leastSquares } from "../../../domain/numerics/regression.ts";
import { mean } from "../../../domain/numerics/statistics.ts";
import { sliceHistory } from "../../../domain/series/history.ts";
import { expectClose } from "../../support/close.ts";
import { noShared, oracle } from "../../support/shared.ts";
import { fitted, oracleHistory, simulatedMarket } from "./support.ts";

const SETTINGS = {
  HAR: {},
  "logHAR-logOfMeans": { log: true, averaging: "LOG_OF_MEANS" },
  "logHAR-meanOfLogs": { log: true },
  CHAR: { variant: "CHAR" },
  "HAR-J": { variant: "JUMPS" },
};
const tight = { relative: 1e-6 };

test.skipIf(noShared)("the one-day regressions are those of statsmodels", () => {
  const history = oracleHistory();
  for (const peer of oracle("realized").har.cases.filter(({ horizon }) => horizon === 1)) {
    for (const hacLags of [5, 22]) {
      const ours = fitted({ har: { ...SETTINGS[peer.model], hacLags } }, history);
      const { summary } = ours.fit.state;
      expect(Object.keys(ours.estimates)).toEqual(Object.keys(peer.params));
      expect(ours.fit.observations).toBe(peer.n);
      expectClose(Object.values(ours.estimates), Object.values(peer.params), tight, peer.model);
      expectClose(Object.values(ours.errors), Object.values(peer.se), tight);
      expectClose(Object.values(ours.robustErrors), Object.values(peer.hacSe[hacLags]), tight);
      expectClose(
        [summary.rSquared, summary.adjustedRSquared, summary.residualVariance, summary.logLikelihood],
        [peer.rSquared, peer.adjustedRSquared, peer.residualVariance, peer.logLik],
        tight,
      );
      const factor = summary.retransformation;
      expectClose(ours.forecast(1).target, [factor ? factor * Math.exp(peer.forecast) : peer.forecast], tight);
      // Near the factor for normal errors.
      if (factor) expectClose(factor, Math.exp(peer.residualVariance / 2), { relative: 0.02 });
    }
  }
});

test.skipIf(noShared)("the single days ahead average to statsmodels' regression of the 5- and 22-day mean", () => {
  const history = oracleHistory();
  for (const peer of oracle("realized").har.cases.filter(({ horizon }) => horizon > 1)) {
    // On the peer's origins, which all have the whole horizon after them.
    const leads = Array.from({ length: peer.horizon }, (_, k) => {
      const sample = sliceHistory(history, 0, history.days.length - peer.horizon + k + 1);
      return fitted({ har: {} }, sample, { inference: false }).forecast(k + 1, history).target[k];
    });
    expectClose(mean(leads), peer.forecast, tight);
  }
});

test("HARQ and the leverage HAR are the regressions that a plain loop builds", () => {
  const history = simulatedMarket(400);
  const { realizedVariance: v, realizedQuarticity: q, returns: r } = history.inputs;
  const last = (x, t, days) => mean(x.subarray(t + 1 - days, t + 1));
  const plain = (t) => [1, v[t], last(v, t, 5), last(v, t, 22)];
  const falls = (t) => [1, 5, 22].map((days) => Math.min(last(r, t, days), 0));
  for (const [variant, first, row] of [
    ["HARQ", 21, (t) => [...plain(t), Math.sqrt(q[t]) * v[t]]],
    ["LEVERAGE", 65, (t) => [...plain(t), last(v, t, 66), r[t], ...falls(t)]],
  ]) {
    const rows = Array.from({ length: 399 - first }, (_, i) => row(first + i));
    const columns = rows[0].map((_, j) => Float64Array.from(rows, (each) => each[j]));
    const { coefficients } = leastSquares(v.subarray(first + 1), columns);
    expectClose(Object.values(fitted({ har: { variant } }, history).estimates), coefficients, tight, variant);
  }
});

test("a forecast outside all that was seen is bounded, with a notice", () => {
  const history = simulatedMarket(600);
  const { returns, realizedVariance } = history.inputs;
  const after = (lastReturn) => ({ ...history, inputs: { ...history.inputs, returns: returns.with(-1, lastReturn) } });
  const inLogs = fitted({ har: { variant: "LEVERAGE", log: true } }, history);
  expect(inLogs.forecast(1).notices).toEqual([]);
  const crash = inLogs.forecast(1, after(-0.6));
  expect(crash.target[0]).toBe(Math.max(...realizedVariance));
  expect(crash.notices.map(({ code }) => code)).toEqual(["FORECAST_BOUNDED"]);
  const rally = inLogs.forecast(1, after(2));
  expect(rally.target[0]).toBe(Math.min(...realizedVariance.subarray(-22)));
  expect(rally.notices.map(({ code }) => code)).toEqual(["FORECAST_BOUNDED"]);

  const extended = fitted({ extendedHar: {} }, history);
  expect(extended.forecast(1, after(-0.6))).toEqual(extended.forecast(1, after(-0.3)));
});

test("a term that never varies is left out, with a notice", () => {
  const history = simulatedMarket(300);
  history.inputs.bipowerVariation = history.inputs.realizedVariance;
  const { fit, estimates } = fitted({ har: { variant: "JUMPS" } }, history);
  expect(estimates).toEqual(fitted({ har: {} }, history).estimates);
  expect(fit.notices).toEqual([{ code: "TERMS_LEFT_OUT", message: expect.stringContaining("jump") }]);
});

test("the extended HAR takes only the terms that its sample can carry", () => {
  const count = (days) => fitted({ extendedHar: {} }, simulatedMarket(days)).fit.parameters.length;
  expect([60, 250, 500].map(count)).toEqual([5, 10, 15]);
});

test("averaging without logs is refused", () => {
  expect(() => resolveModel({ har: { averaging: "LOG_OF_MEANS" } })).toThrow(/log: true/);
});

import { expect, test } from "vitest";
import { confidenceSet } from "../../../domain/backtest/confidence-set.ts";
import { scoreCoverage } from "../../../domain/backtest/coverage/coverage.ts";
import { breachSentence } from "../../../domain/backtest/coverage/summary.ts";
import {
  dieboldMariano,
  dieboldMarianoNeweyWest,
  giacominiWhite,
  giacominiWhiteUnconditional,
} from "../../../domain/backtest/equal-accuracy.ts";
import { expectClose } from "../../support/close.ts";
import { oracle } from "../../support/shared.ts";

function expectTest(ours, { statistic, p }, label = "") {
  expectClose([ours.statistic, ours.pValue], [statistic, p], { relative: 1e-6 }, label);
}

const losses = (values) => Float64Array.from(values, (value) => -value);
const minus = (a, b) => Float64Array.from(a, (value, t) => value - b[t]);

test("the tests of VaR and ES agree with rugarch and NumPy", () => {
  const { returns, models } = oracle("backtests");
  const sentences = Object.values(models).flatMap(({ levels }) =>
    levels.map((level) => {
      const record = { confidence: 1 - level.tailProbability, horizon: 1, riskBasis: "SUMMED" };
      const scores = scoreCoverage({
        ...record,
        returns: Float64Array.from(returns),
        valueAtRisk: losses(level.VaR),
        expectedShortfall: losses(level.ES),
      });
      expect(scores.violations).toBe(level.violations);
      expectTest(scores.kupiec, level.kupiec, "Kupiec");
      expectTest(scores.independence, level.christoffersenIndependence, "independence");
      expectTest(scores.conditionalCoverage, level.christoffersenConditional, "conditional coverage");
      expectTest(scores.dynamicQuantile, level.dq, "DQ");
      expectTest(scores.mcNeilFrey, level.esTest, "McNeil-Frey");
      const { weibullShape, unrestrictedLogLik, restrictedLogLik, p } = level.duration;
      expectClose(
        [scores.duration.shape, scores.duration.statistic, scores.duration.pValue],
        [weibullShape, 2 * (unrestrictedLogLik - restrictedLogLik), p],
        { relative: 1e-4 },
      );
      expectClose(scores.quantileLoss, level.meanQuantileLoss, { relative: 1e-6 });
      return breachSentence({ ...record, scores });
    }),
  );
  expect(sentences[0]).toBe("99% VaR was breached 43 times in 1,500 days; 15 were expected");
});

test("Diebold-Mariano and Giacomini-White agree with R's forecast and sandwich, and statsmodels", () => {
  const peer = oracle("backtests");
  const differences = (loss) =>
    minus(...Object.values(peer.models).map(({ sigma }) => sigma.map((s, t) => loss(s * s, peer.returns[t] ** 2))));
  for (const each of peer.dieboldMariano.cases) {
    const d = differences((f, a) => Math.abs(a - f) ** each.power);
    expectTest(dieboldMariano(d, each.h, each.varianceEstimator === "bartlett"), each);
  }
  const qlike = differences((f, a) => Math.log(f) + a / f);
  for (const each of peer.dieboldMarianoNeweyWest.cases) expectTest(dieboldMarianoNeweyWest(qlike, each.lag), each);
  expectTest(giacominiWhite(qlike, 1), peer.giacominiWhite.conditional);
  expectTest(giacominiWhiteUnconditional(qlike, 1), peer.giacominiWhite.unconditional);
  for (const pair of peer.lossPairs.cases) {
    const d = minus(peer.mcs.losses[pair.first], peer.mcs.losses[pair.second]);
    for (const each of pair.dieboldMarianoNeweyWest) expectTest(dieboldMarianoNeweyWest(d, each.lag), each);
    expectTest(giacominiWhite(d, 1), pair.giacominiWhite);
  }
});

test.each([
  ["RANGE", "R"],
  ["MAX", "max"],
])("the %s confidence set agrees with arch", (statistic, name) => {
  const { mcs } = oracle("backtests");
  const labels = Object.keys(mcs.losses);
  const { pValues, eliminated } = confidenceSet({
    losses: labels.map((label) => Float64Array.from(mcs.losses[label])),
    statistic,
    draws: mcs.replications,
    blockLength: mcs.meanBlockLength,
    seed: 1,
  });
  const peer = mcs.results[name];
  expectClose(
    pValues,
    labels.map((label) => peer.meanOfFiveSeeds[label]),
    { absolute: mcs.pValueTolerance },
  );
  expect(eliminated.slice(-5).map((i) => labels[i])).toEqual(peer.eliminationOrder.slice(-5));
});

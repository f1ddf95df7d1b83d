import { expect, test } from "vitest";
import { fitVar } from "../../../domain/network/diebold-yilmaz.ts";
import { decompose } from "../../../domain/network/frequency.ts";
import { connectednessOf } from "../../../domain/network/graph.ts";
import { fitPenalised } from "../../../domain/network/penalised.ts";
import { dieboldYilmazSpec } from "../../../domain/network/spec.ts";
import { residualsOf } from "../../../domain/network/var-paths.ts";
import { leastSquares } from "../../../domain/numerics/regression.ts";
import { cholesky } from "../../../domain/numerics/small-matrix.ts";
import { dot, mean, sum, variance } from "../../../domain/numerics/statistics.ts";
import { plantedSample, plantedVar } from "../../../studies/planted-networks.ts";
import { expectClose } from "../../support/close.ts";

const [plain, penalised] = [false, true].map((choice) => dieboldYilmazSpec({ lags: 2, penalised: choice }));
const tableOf = (columns, spec) => decompose(fitVar(columns, spec), spec);
const totalOf = (columns, spec) => connectednessOf(tableOf(columns, spec)).total;

test("with no penalty the slopes are those of least squares", () => {
  const columns = plantedSample(plantedVar(4), 200, 1);
  const slopes = ({ intercept, coefficients }) => [...intercept, ...coefficients.flat(2)];
  expectClose(slopes(fitPenalised(columns, 2, 0)), slopes(fitVar(columns, plain)), { absolute: 1e-5 });
});

test("the slopes meet the elastic net's conditions for an optimum, with more regressors than days", () => {
  const columns = plantedSample(plantedVar(45), 80, 2);
  const strength = 0.3;
  const fitted = fitPenalised(columns, 2, strength);
  const lagged = (variable, lag) => columns[variable].subarray(2 - lag, 80 - lag);
  let entered = 0;
  residualsOf(fitted, columns).forEach((errors, i) => {
    const own = leastSquares(lagged(i, 0), [lagged(i, 1), lagged(i, 2), errors.map(() => 1)]);
    const unit = Math.sqrt(own.residualSumOfSquares / 78);
    for (const lag of [1, 2]) {
      fitted.coefficients[lag - 1][i].forEach((coefficient, j) => {
        const deviation = Math.sqrt(variance(columns[j], 0));
        const pull = dot(errors, lagged(j, lag)) / (78 * deviation * unit);
        const slope = (coefficient * deviation) / unit;
        if (i === j) expect(pull).toBeCloseTo(0, 9);
        else if (slope === 0) expect(Math.abs(pull)).toBeLessThan(strength / 2 + 1e-5);
        else expect(pull).toBeCloseTo((strength * (Math.sign(slope) + slope)) / 2, 4);
        if (i !== j && slope !== 0) entered++;
      });
    }
  });
  expect(entered).toBeGreaterThan(100);
});

test("the shrinkage is Schafer and Strimmer's, summed pair by pair", () => {
  const columns = plantedSample(plantedVar(6), 150, 3, true);
  const fitted = fitPenalised(columns, 1);
  const z = residualsOf(fitted, columns).map((errors) => errors.map((error) => error / Math.sqrt(variance(errors, 0))));
  const products = z.flatMap((a, i) => z.slice(0, i).map((b) => a.map((value, t) => value * b[t])));
  const expected =
    sum(products.map((each) => variance(each) / each.length)) / sum(products.map((each) => mean(each) ** 2));
  expect(fitted.penalty.shrinkage).toBeCloseTo(expected, 10);
});

test("it finds next to nothing in noise, where least squares finds strong links", () => {
  const noise = plantedSample(plantedVar(40, { lead: 0, correlation: 0 }), 150, 4);
  expect(totalOf(noise, plain)).toBeGreaterThan(0.5);
  expect(totalOf(noise, penalised)).toBeLessThan(0.02);
});

test("with more markets than days, the largest slopes are the planted ones", () => {
  const model = plantedVar(120, { lead: 0.7 });
  const fitted = fitVar(plantedSample(model, 100, 5), penalised);
  const truth = model.coefficients[0].flat();
  const slopes = fitted.coefficients[0].flat();
  const largest = [...slopes.keys()].filter((at) => at % 121 !== 0).sort((a, b) => slopes[b] - slopes[a]);
  expect(largest.slice(0, 40).filter((at) => truth[at] > 0).length).toBeGreaterThanOrEqual(38);
  expect(fitted.penalty.validationRatio).toBeLessThan(0.97);
  expect(cholesky(fitted.covariance)).not.toBeNull();
});

test("neither units, levels nor the order of the markets change a share", () => {
  const columns = plantedSample(plantedVar(9), 200, 6);
  const other = columns.map((values, i) => values.map((value) => 10 ** (i - 4) * (value + 30))).reverse();
  expectClose(tableOf(other, penalised).shares.reverse(), tableOf(columns, penalised).shares, { absolute: 1e-6 });
});

test("a series that is still in the early folds does no harm, and one that is still throughout has no fit", () => {
  const columns = plantedSample(plantedVar(6), 200, 7);
  columns[5].fill(0, 0, 150);
  expect(fitVar(columns, penalised).coefficients[0][1][0]).toBeGreaterThan(0.1);
  columns[5].fill(0);
  expect(fitVar(columns, penalised)).toBeNull();
});

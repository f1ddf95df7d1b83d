import { expect, test } from "vitest";
import { scratch } from "../../../domain/numerics/kernels.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { dccLogLikelihood, pairLogLikelihood } from "../../../domain/portfolio/dcc.ts";
import { expectClose } from "../../support/close.ts";

const random = new Random(6);

function columnsOf(days) {
  const common = Float64Array.from({ length: days }, () => random.normal());
  return [0.3, 1, -2].map((loading) => common.map((shock) => loading * shock + random.normal()));
}

test.each([5, 901])("three columns of %i days give the sum of their neighbouring pairs' joint likelihoods", (days) => {
  const [x, y, z] = columnsOf(days);
  for (const shape of [[], [2.1], [40]]) {
    const params = [0.04, 0.9, ...shape];
    const [wanted, found] = [0, 0].map(() => [0, 0, 0]);
    const total = dccLogLikelihood([x, y], params, wanted) + dccLogLikelihood([y, z], params, wanted);
    scratch(1, 5_000)[0].fill(NaN);
    expectClose([pairLogLikelihood([x, y, z], params, found), ...found], [total, ...wanted], { relative: 1e-9 });
  }
});

test("a correlation beyond 1 in either pair has no likelihood", () => {
  const columns = columnsOf(20);
  const likelihood = (xy, yz) =>
    pairLogLikelihood(columns, [0.04, 0.9], [0, 0, 0], Float64Array.of(1, xy, 0, xy, 1, yz, 0, yz, 1));
  expect([likelihood(1.1, 0), likelihood(0, 1.1)]).toEqual([NaN, NaN]);
});

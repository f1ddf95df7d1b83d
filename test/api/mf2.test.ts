import { expect, test } from "vitest";
import { api, cli, fitModel } from "../support/api.ts";
import { runBacktest } from "../support/backtest.ts";

const model = { mf2: {} };

test("MF2-GARCH has diagnostics, risk and paths", async () => {
  const fit = await fitModel(
    { symbol: "SPX", to: "2019-12-31", model },
    `id name converged longRunVariance inSample { volatility } newsImpact { variance }
     diagnostics { nyblom { __typename } notices { code } }
     forecast(horizon: 10) { risk { volatility valueAtRisk } }`,
  );
  expect(fit).toMatchObject({ name: "MF2-GARCH(63)", converged: true, diagnostics: { notices: [] } });
  expect(fit.longRunVariance).toBeGreaterThan(0);
  expect(fit.inSample.volatility.findIndex((value) => value !== null)).toBe(504);
  expect(fit.newsImpact.variance[0]).toBeGreaterThan(2 * fit.newsImpact.variance.at(-1));
  const { volatility, valueAtRisk } = fit.forecast.risk;
  expect(valueAtRisk / volatility).toBeGreaterThan(2.33);
  expect(valueAtRisk / volatility).toBeLessThan(4);
  const { simulate } = await api.request(
    `mutation { simulate(input: { fittedModel: "${fit.id}", horizon: 70, paths: 500 }, wait: 60) { status } }`,
  );
  expect(simulate.status).toBe("SUCCEEDED");
});

test("it is backtested, and fitted from the command line", async () => {
  const input = { symbol: "SPX", models: [{ label: "MF2", model }], testFrom: "2020-01-02", horizons: [1, 5] };
  expect(await runBacktest(input, "labels")).toEqual({ labels: ["MF2"] });
  const { stdout } = await cli(["fit", "SPX", "--model", "mf2:window=22"]);
  expect(stdout).toMatch(/MF2-GARCH\(22\).*lambda1/s);
});

import { parseDay } from "../../../domain/calendar/day.ts";
import { resolveModel } from "../../../domain/catalog/catalog.ts";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { Random } from "../../../domain/numerics/random.ts";
import { historyWith } from "../../support/data.ts";
import { csvColumns, readShared } from "../../support/shared.ts";

/** A market with stochastic volatility and leverage, whose session holds 70% of the day's variance. */
export function simulatedMarket(n, seed = 1) {
  const random = new Random(seed);
  const [returns, realizedVariance, bipowerVariation, realizedQuarticity] = [0, 1, 2, 3].map(() => new Float64Array(n));
  for (let t = 0, log = 0; t < n; t++) {
    const variance = 1e-4 * Math.exp(log);
    const z = random.normal();
    returns[t] = Math.sqrt(variance) * z;
    realizedVariance[t] = 0.7 * variance * Math.exp(0.3 * random.normal() - 0.045);
    bipowerVariation[t] = realizedVariance[t] * (0.7 + 0.4 * random.uniform());
    realizedQuarticity[t] = realizedVariance[t] ** 2 * (1 + random.uniform());
    log = 0.96 * log - 0.12 * z + 0.12 * random.normal();
  }
  return historyWith({ returns, realizedVariance, bipowerVariation, realizedQuarticity });
}

/** The S&P 500 in the peers' percent units. The first day has no return. */
export function oracleHistory() {
  const { date, close, rv, bv } = csvColumns(readShared("data/realized/spx.csv"));
  return {
    symbol: "SPX",
    days: Int32Array.from(date, parseDay),
    inputs: {
      returns: close.map((price, t) => 100 * Math.log(price / close[t - 1])),
      realizedVariance: rv.map((value) => 1e4 * value),
      bipowerVariation: bv.map((value) => 1e4 * value),
    },
  };
}

export function fitted(model, history, options = {}) {
  const spec = resolveModel(model);
  const forecaster = createRegistry()(spec);
  const fit = forecaster.fit(spec, history, { target: "REALIZED_VARIANCE", horizon: 1, seed: 1, ...options });
  const by = (field) => Object.fromEntries(fit.parameters.map((parameter) => [parameter.name, parameter[field]]));
  return {
    spec,
    forecaster,
    fit,
    estimates: by("estimate"),
    errors: by("standardError"),
    robustErrors: by("robustStandardError"),
    forecast: (horizon, upTo = history) => forecaster.forecast(spec, fit.state, upTo, horizon),
  };
}

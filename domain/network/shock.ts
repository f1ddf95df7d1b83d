import { zeros } from "../numerics/small-matrix.ts";
import { FULL_MODEL } from "./marginal.ts";
import { type NarGarchModel, networkEffects } from "./nar-garch.ts";
import { lagTermsOf, propagate } from "./var-paths.ts";
import { type Decomposition, impacts } from "./variance-decomposition.ts";
import type { VarDynamics } from "./vector-autoregression.ts";

export interface MarketShock {
  readonly market: number;
  /** In standard deviations of the market's own one-day surprise. */
  readonly size: number;
  /** How many days to trace, the day of the shock included. */
  readonly days: number;
}

/** The impulse response of a VAR: [market][day]. */
export function traceVarShock(input: MarketShock & { autoregression: VarDynamics; decomposition: Decomposition }) {
  const { coefficients, covariance } = input.autoregression;
  const impact = (impacts(covariance, input.decomposition) as number[][])[input.market];
  const path = propagate(
    lagTermsOf(coefficients),
    impact.map((value) => value * input.size),
    input.days,
  );
  return impact.map((_, market) => zeros(input.days).map((_, day) => path[day * impact.length + market]));
}

/** The change in every market's expected return, at the volatilities that end the sample: [market][day]. */
export function traceNarShock(input: MarketShock & { links: Float64Array; model: NarGarchModel }): number[][] {
  const { model, days } = input;
  const effects = networkEffects(input.links, model);
  const z = effects.map(() => zeros(days));
  for (let day = 0; day < days; day++) {
    // Within a date a shock travels west. Each pass carries it at least one link further, until nothing changes.
    for (let pass = 0, changed = true; changed && pass <= effects.length; pass++) {
      changed = false;
      effects.forEach((moves, target) => {
        let total = day === 0 && target === input.market ? input.size : 0;
        for (const { market, lag, size, sameDay } of moves) {
          const from = day - lag + Number(sameDay);
          if (from >= 0) total += size * z[market][from];
        }
        changed ||= total !== z[target][day];
        z[target][day] = total;
      });
    }
  }
  return z.map((shocks, market) => {
    const echo = FULL_MODEL.mean.shockResponse(model.marginals[market].params, days) as Float64Array;
    return shocks.map((_, day) => {
      let total = 0;
      for (let earlier = 0; earlier <= day; earlier++) total += shocks[earlier] * echo[day - earlier];
      return total * model.nextVolatilities[market];
    });
  });
}

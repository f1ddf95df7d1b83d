import { DomainError, type Notice } from "../errors.ts";
import type { ModelSpec } from "../forecasting/forecaster.ts";
import { classicCovariance, hacCovariance, leastSquares, type Regression } from "../numerics/regression.ts";
import { mean, variance } from "../numerics/statistics.ts";
import { column, type History } from "../series/history.ts";
import { affordable, type ExtendedHarSpec, extendedTerms } from "./extended-terms.ts";
import { type HarSpec, harTerms, longestWindow, MONTH, type Terms } from "./har-terms.ts";
import { flooredLogs, leastPositive, type MeasureModel, smearing, summarise, zeroNotices } from "./measure.ts";

/** The regression for one day ahead of the origin. */
interface Lead {
  readonly coefficients: readonly number[];
  /** The retransformation from logs; 1 in levels. */
  readonly factor: number;
}

export interface HarState<Spec> {
  /** The spec as the sample could carry it. */
  readonly used: Spec;
  readonly names: readonly string[];
  readonly days: number;
  readonly floor: number;
  readonly mean: number;
  /** As far as the fit's horizon. Any later ones are estimated when asked for, on the same training days. */
  readonly leads: readonly Lead[];
}

interface Design<Spec> {
  readonly kind: string;
  terms(spec: Spec, history: History, floor: number): Terms;
  log(spec: Spec): boolean;
  window(spec: Spec): number;
  /** The spec as a sample can carry it. */
  settle(spec: Spec, history: History): { used: Spec; notices: Notice[] };
}

/** Beyond this lead, a forecast's distance from the training mean halves in as many days again. */
const LONGEST_LEAD = 66;

function harModel<Spec extends ModelSpec & { readonly hacLags: number }>(
  design: Design<Spec>,
): MeasureModel<Spec, HarState<Spec>> {
  /** The sample of a spec's regressions. */
  function regressions(spec: Spec, history: History, floor: number, days: number) {
    const realized = column(history, "realizedVariance");
    const log = design.log(spec);
    const first = design.window(spec) - 1;
    const training = realized.subarray(0, days);
    const modelled = log ? flooredLogs(training, floor) : training;
    const terms: Terms = { const: new Float64Array(realized.length).fill(1), ...design.terms(spec, history, floor) };
    const regressors = (names: readonly string[], lead: number) =>
      names.map((name) => terms[name].subarray(first, training.length - lead));
    const regress = (names: readonly string[], lead: number) =>
      leastSquares(modelled.subarray(first + lead), regressors(names, lead));
    const leadOf = ({ coefficients, residuals }: Regression): Lead => ({
      coefficients,
      factor: log ? smearing(residuals) : 1,
    });
    /** `known`, and further leads up to `horizon` for as long as the sample bears them. */
    const leadsUpTo = (names: readonly string[], known: readonly Lead[], horizon: number) => {
      const leads = [...known];
      while (leads.length < Math.min(horizon, LONGEST_LEAD, (training.length - first) / 4)) {
        const regression = regress(names, leads.length + 1);
        if (!regression) break;
        leads.push(leadOf(regression));
      }
      return leads;
    };
    return { log, first, modelled, terms, regressors, regress, leadOf, leadsUpTo };
  }

  function prepare({ used, names, days, floor, leads: known }: HarState<Spec>, history: History, horizon: number) {
    const { log, first, terms, leadsUpTo } = regressions(used, history, floor, days);
    const columns = names.map((name) => terms[name]);
    const valueAt = ({ coefficients, factor }: Lead, origin: number) => {
      let total = 0;
      for (let i = 0; i < columns.length; i++) total += coefficients[i] * columns[i][origin];
      return log ? factor * Math.exp(total) : total;
    };
    return { first, valueAt, leads: leadsUpTo(names, known, horizon) };
  }

  return {
    kind: design.kind,
    estimate(spec, history, { horizon, inference }) {
      const { used, notices } = design.settle(spec, history);
      const realized = column(history, "realizedVariance");
      const [days, floor] = [realized.length, leastPositive(realized)];
      const sample = regressions(used, history, floor, days);
      const all = Object.keys(sample.terms);
      let names = all;
      let regression = sample.regress(names, 1);
      if (!regression) {
        names = [];
        for (const name of all) if (sample.regress([...names, name], 1)) names.push(name);
        regression = sample.regress(names, 1);
        const dropped = all.filter((name) => !names.includes(name)).join(", ");
        notices.push({ code: "TERMS_LEFT_OUT", message: `Left out, as constant or implied by the rest: ${dropped}.` });
      }
      if (!regression) throw new DomainError("FIT_FAILED", `${history.symbol} has too few days for this regression.`);

      const classic = inference === false ? null : classicCovariance(regression);
      const robust = classic && hacCovariance(regression, sample.regressors(names, 1), spec.hacLags);
      const parameters = regression.coefficients.map((estimate, i) => ({
        name: names[i],
        estimate,
        standardError: classic && Math.sqrt(classic[i][i]),
        robustStandardError: robust && Math.sqrt(robust[i][i]),
      }));
      const lead = sample.leadOf(regression);
      const explained = sample.modelled.subarray(sample.first + 1);
      const sums = {
        days: explained.length,
        squares: regression.residualSumOfSquares,
        totalSquares: variance(explained, 0) * explained.length,
      };
      return {
        own: { used, names, days, floor, mean: mean(realized), leads: sample.leadsUpTo(names, [lead], horizon) },
        summary: summarise(sums, names.length, sample.log ? lead.factor : null),
        observations: explained.length,
        converged: true,
        parameters,
        notices: sample.log ? [...notices, ...zeroNotices(realized)] : notices,
      };
    },

    fitted(_spec, own, history) {
      const { first, valueAt, leads } = prepare(own, history, 1);
      const fitted = new Float64Array(history.days.length).fill(NaN);
      for (let t = first + 1; t < fitted.length; t++) fitted[t] = valueAt(leads[0], t - 1);
      return fitted;
    },

    // Each day ahead has its own regression: jumps, returns and quarticity have no dynamics to iterate.
    predictor(_spec, own, history, horizon) {
      const { valueAt, leads } = prepare(own, history, horizon);
      const keep = 0.5 ** (1 / LONGEST_LEAD);
      return (origin) => {
        const forecasts = new Float64Array(horizon);
        for (let k = 0; k < horizon; k++) {
          forecasts[k] = k < leads.length ? valueAt(leads[k], origin) : own.mean + keep * (forecasts[k - 1] - own.mean);
        }
        return forecasts;
      };
    },
  };
}

export const har = harModel<HarSpec>({
  kind: "har",
  terms: harTerms,
  log: ({ log }) => log,
  window: longestWindow,
  settle: (spec) => ({ used: spec, notices: [] }),
});

export const extendedHar = harModel<ExtendedHarSpec>({
  kind: "extendedHar",
  terms: extendedTerms,
  log: () => true,
  window: () => MONTH,
  settle(spec, history) {
    const used = affordable(spec, history);
    const notices = (["leverage", "calendar"] as const)
      .filter((group) => spec[group] && !used[group])
      .map((group) => ({
        code: "TERMS_LEFT_OUT" as const,
        message: `The sample has too few ${group === "leverage" ? "returns" : "days"} for the ${group} terms, so they are left out.`,
      }));
    return { used, notices };
  },
});

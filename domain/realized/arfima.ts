import type { SpecOf } from "../forecasting/definition.ts";
import { fittedParameters } from "../forecasting/fit-notices.ts";
import { choose, orderPairs } from "../forecasting/selection.ts";
import { INT, setting } from "../forecasting/settings.ts";
import { ArmaMean } from "../garch/arma.ts";
import { convolve, fractionalWeights } from "../numerics/convolution.ts";
import { maximise, type ScaledLikelihood } from "../numerics/likelihood.ts";
import type { Vector } from "../numerics/small-matrix.ts";
import { dot, mean, variance } from "../numerics/statistics.ts";
import { column, type History } from "../series/history.ts";
import { log } from "./har-terms.ts";
import { flooredLogs, leastPositive, type MeasureModel, smearing, summarise, zeroNotices } from "./measure.ts";

export const arfimaSettings = {
  arOrder: setting(INT, "Autoregressive lags, from 0 to 5.", { range: [0, 5] }),
  maOrder: setting(INT, "Moving-average lags, from 0 to 5.", { range: [0, 5] }),
  log,
};
/** An order that is null is left to AIC. */
export type ArfimaSpec = SpecOf<"arfima", typeof arfimaSettings>;

export interface ArfimaState {
  readonly arOrder: number;
  readonly maOrder: number;
  /** mu, the AR and MA weights, d and sigma. */
  readonly params: Vector;
  readonly floor: number;
  /** The retransformation from logs; 1 in levels. */
  readonly factor: number;
}

const ORDER_CHOICES = [0, 1];

export function describeArfima({ arOrder, maOrder, log }: ArfimaSpec): string {
  return `${log ? "log-" : ""}ARFIMA(${arOrder ?? "p"},d,${maOrder ?? "q"})`;
}

/** The ARMA part's own parameters: it filters a series whose mean is already taken out. */
const armaPart = (params: Vector) => params.slice(0, -2).with(0, 0);

/**
 * `(1 - sum ar_i L^i)(1 - L)^d (x - mu) = (1 + sum ma_j L^j) e`, with normal errors (Granger and Joyeux 1980;
 * Hosking 1981). As in rugarch, every lag back to the first day counts, and x is at mu before it.
 */
function arfimaLikelihood(values: Float64Array, arOrder: number, maOrder: number): ScaledLikelihood {
  const n = values.length;
  const [centre, scale] = [mean(values), Math.sqrt(variance(values, 0))];
  const x = values.map((value) => (value - centre) / scale);
  const arma = new ArmaMean(arOrder, maOrder);
  const [dAt, sigmaAt] = [arma.parameters.length, arma.parameters.length + 1];
  const [differenced, residuals, byResidual] = [0, 1, 2].map(() => new Float64Array(n));

  /** `(1 - L)^d` of x and of a constant 1, with their derivatives by d. */
  const differences = (d: number) => {
    const { weights, slopes } = fractionalWeights(d, n);
    const [ofX, ofXByD] = [convolve(x, weights, n), convolve(x, slopes, n)];
    for (let t = 1; t < n; t++) {
      weights[t] += weights[t - 1];
      slopes[t] += slopes[t - 1];
    }
    return { d, ofX, ofXByD, ofOne: weights, ofOneByD: slopes };
  };
  // They are most of the cost, and a Hessian moves d in one column only.
  const recent: ReturnType<typeof differences>[] = [];
  const filter = (params: Vector) => {
    let parts = recent.find(({ d }) => d === params[dAt]);
    if (!parts) {
      parts = differences(params[dAt]);
      recent.splice(0, recent.length - 1);
      recent.push(parts);
    }
    const { ofX, ofOne } = parts;
    for (let t = 0; t < n; t++) differenced[t] = ofX[t] - params[0] * ofOne[t];
    return { ...parts, meanSquare: arma.filter(armaPart(params), differenced, residuals) };
  };

  return {
    scalingGain: n * Math.log(scale),
    ranges: [...arma.parameters, { name: "d", lower: 0, upper: 0.4999 }, { name: "sigma", lower: 1e-4, upper: 10 }],
    constraints: arma.constraints,
    starts: arma.starts(0).map((start) => [...start, 0.4, 0.65]),
    natural: (params) => params.with(0, centre + scale * params[0]).with(sigmaAt, scale * params[sigmaAt]),
    evaluate(params, gradient) {
      const { ofOne, ofXByD, ofOneByD, meanSquare } = filter(params);
      const sigma = params[sigmaAt];
      if (gradient) {
        const by = byResidual.fill(0);
        arma.backpropagate(armaPart(params), differenced, { residuals, byResidual }, -n / (2 * sigma ** 2), gradient);
        // On through the AR terms, to the differenced series.
        for (let t = 0; t < n; t++) {
          for (let lag = 1; lag <= arOrder && t + lag < n; lag++) by[t] -= params[lag] * by[t + lag];
        }
        gradient[0] = -dot(by, ofOne);
        gradient[dAt] = dot(by, ofXByD) - params[0] * dot(by, ofOneByD);
        gradient[sigmaAt] = (n * (meanSquare / sigma ** 2 - 1)) / sigma;
      }
      return -0.5 * n * (Math.log(2 * Math.PI * sigma ** 2) + meanSquare / sigma ** 2);
    },
    daily(params) {
      filter(params);
      const square = params[sigmaAt] ** 2;
      const constant = Math.log(2 * Math.PI * square);
      return residuals.map((e) => -0.5 * (constant + (e * e) / square));
    },
  };
}

function modelled({ log }: ArfimaSpec, history: History, floor: number): Float64Array {
  const realized = column(history, "realizedVariance");
  return log ? flooredLogs(realized, floor) : realized;
}

/** The model as a pure autoregression: `e[t] = sum_k weights[k] (x[t-k] - mu)`. */
function autoregression({ arOrder, maOrder, params }: Omit<ArfimaState, "factor">, length: number): Float64Array {
  const weights = new Float64Array(length);
  const difference = fractionalWeights(params[params.length - 2], length).weights;
  new ArmaMean(arOrder, maOrder).filter(armaPart(params), difference, weights);
  return weights;
}

function residualsOf(own: Omit<ArfimaState, "factor">, values: Float64Array): Float64Array {
  const deviations = values.map((value) => value - own.params[0]);
  return convolve(deviations, autoregression(own, values.length), values.length);
}

/** Continues `known` by `count` values on which the autoregression has no residual. */
function extend(weights: Float64Array, known: Float64Array, count: number): Float64Array {
  const ahead = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    let total = 0;
    for (let t = 0, lag = known.length + k; t < known.length; t++, lag--) total -= weights[lag] * known[t];
    for (let t = 0; t < k; t++) total -= weights[k - t] * ahead[t];
    ahead[k] = total;
  }
  return ahead;
}

export const arfima: MeasureModel<ArfimaSpec, ArfimaState> = {
  kind: "arfima",
  estimate(spec, history, { inference }) {
    const realized = column(history, "realizedVariance");
    const floor = leastPositive(realized);
    const values = modelled(spec, history, floor);
    const n = values.length;
    const tried = orderPairs(spec.arOrder, spec.maOrder, ORDER_CHOICES).map(([arOrder, maOrder]) => {
      const candidate = { ...spec, arOrder, maOrder };
      return {
        ...maximise(arfimaLikelihood(values, arOrder, maOrder)),
        name: describeArfima(candidate),
        spec: candidate,
      };
    });
    const { best, selection } = choose("AIC", n, tried);
    const { converged, parameters, notices } = fittedParameters(best, inference);
    const params = parameters.map(({ estimate }) => estimate);
    const own = { arOrder: best.spec.arOrder, maOrder: best.spec.maOrder, params, floor };
    const residuals = residualsOf(own, values);
    const factor = spec.log ? smearing(residuals) : 1;
    const sums = { days: n, squares: dot(residuals, residuals), totalSquares: n * variance(values, 0) };
    return {
      own: { ...own, factor },
      selection: tried.length > 1 ? selection : undefined,
      summary: summarise(sums, params.length - 1, spec.log ? factor : null),
      observations: n,
      converged,
      parameters,
      notices: spec.log ? [...notices, ...zeroNotices(realized)] : notices,
    };
  },

  fitted(spec, own, history) {
    const values = modelled(spec, history, own.floor);
    return residualsOf(own, values)
      .map((e, t) => (spec.log ? own.factor * Math.exp(values[t] - e) : values[t] - e))
      .fill(NaN, 0, 1);
  },

  predictor(spec, own, history, horizon) {
    const mu = own.params[0];
    const deviations = modelled(spec, history, own.floor).map((value) => value - mu);
    const weights = autoregression(own, deviations.length + horizon);
    // The day's own error is smeared. Each earlier one enters with a small weight, where only its variance counts.
    const halfVariance = own.params[own.params.length - 1] ** 2 / 2;
    const response = extend(weights, Float64Array.of(1), horizon - 1);
    const logFactors = new Float64Array(horizon).fill(Math.log(own.factor));
    for (let k = 1; k < horizon; k++) logFactors[k] = logFactors[k - 1] + halfVariance * response[k - 1] ** 2;
    return (origin) =>
      extend(weights, deviations.subarray(0, origin + 1), horizon).map((deviation, k) =>
        spec.log ? Math.exp(mu + deviation + logFactors[k]) : mu + deviation,
      );
  },
};

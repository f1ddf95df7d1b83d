import type { InformerForm, InformerSpec } from "../../domain/neural/informer.ts";
import { concat, type Tensor, where, zeros } from "../graph/tensor.ts";
import type { NeuralNetwork, Scope } from "../training/network.ts";
import { Informer, type InformerConfig } from "./architecture.ts";

/** The window's inputs. An implied volatility of 0 is a missing one. */
export const CHANNELS = ["returns", "variances", "impliedVolatility"] as const;
export const CALENDAR_FEATURES = 3;

/** In deviations. Implied-volatility series have bad prints, and a crash must not leave the range that was learnt. */
const LARGEST_INPUT = 3;
/** The log of the most by which the correction may raise or lower a forecast. */
const LARGEST_CORRECTION = 2;
/** Adam moves every weight at about the same pace, so this is how much faster the direct path learns. */
const DIRECT_GAIN = 5;

/** One number for each day ahead, 0 before training, from values [batch, window, channel]. */
export function informerOutput(scope: Scope, spec: InformerSpec, values: Tensor, horizon: number): Tensor {
  const { window } = spec;
  const known = Math.ceil(window / 2);
  const calendarShape = [window + horizon, CALENDAR_FEATURES];
  const calendar = spec.calendar ? scope.input("calendar", calendarShape) : zeros([1, ...calendarShape]);
  const start = concat(1, [values.slice(1, -known), zeros([scope.batch, horizon, values.length(2)])]);

  const informer = new Informer(configOf(spec), scope);
  const encoded = informer.encode({ values, calendar: calendar.slice(1, 0, window) });
  const decoded = informer.decode({ values: start, calendar: calendar.slice(1, window - known) }, encoded, horizon);
  return informer.project(decoded);
}

export function configOf(spec: InformerSpec): InformerConfig {
  const { hiddenSize: width, heads, encoderLayers, decoderLayers, factor, dropout } = spec;
  return { width, heads, feedForwardWidth: 2 * width, encoderLayers, decoderLayers, factor, dropout, mix: true };
}

/** The channels before scaling: [..., 3]. The correction is a ratio, so it is learnt from logs and ratios. */
export function channelsOf(form: InformerForm, [returns, variances, implied]: readonly Tensor[]): Tensor {
  if (form === "PUBLISHED") return concat(-1, [returns, variances, implied]);
  const logVariances = variances.log();
  const premium = implied.maximum(1e-6).log().mul(2).sub(logVariances);
  return concat(-1, [returns.div(variances.sqrt()), logVariances, premium]);
}

/** [batch, window, 3], as z-scores by the statistics of the training days. */
function scaledInputs({ form, window }: InformerSpec, scope: Scope): Tensor {
  const raw = CHANNELS.map((name) => scope.input(name, [window, 1]));
  const shape = [CHANNELS.length];
  const scores = channelsOf(form, raw)
    .sub(scope.buffer("scaler.mean", shape, 0))
    .div(scope.buffer("scaler.deviation", shape, 1));
  const known = concat(-1, [scores.slice(-1, 0, 2), where(raw[2], scores.slice(-1, 2), 0)]);
  return form === "PUBLISHED" ? known : known.maximum(-LARGEST_INPUT).minimum(LARGEST_INPUT);
}

/**
 * Gives [batch, horizon] positive factors, all 1 before training, on a base forecast. The feature `outcome` is
 * what came to pass over that same base.
 */
export function informerNetwork(spec: InformerSpec, horizon: number): NeuralNetwork {
  const { form, window, calendar: readsCalendar } = spec;
  return {
    key: JSON.stringify(["informer", form, window, horizon, readsCalendar, configOf(spec)]),
    forward(scope) {
      const values = scaledInputs(spec, scope);
      const output = informerOutput(scope, spec, values, horizon);
      if (form === "CORRECTION") {
        // Attention overfits before it learns the plain effect of the latest day, so that has a path of its own.
        const latest = values.slice(1, -1).reshape([scope.batch, CHANNELS.length]);
        const direct = latest.matmul(scope.weight("direct.weight", [CHANNELS.length, horizon], 0)).mul(DIRECT_GAIN);
        return output.add(direct).div(LARGEST_CORRECTION).tanh().mul(LARGEST_CORRECTION).exp();
      }
      // Softplus, shifted to be 1 at 0, with a floor so that no volatility is 0.
      return output
        .add(Math.log(Math.E - 1))
        .softplus()
        .maximum(1e-3);
    },
    loss(factors, scope) {
      const outcome = scope.input("outcome", [horizon]);
      const losses = form === "CORRECTION" ? outcome.div(factors).add(factors.log()) : factors.sub(outcome).square();
      return losses.mean(1).reshape([scope.batch]);
    },
  };
}

import { DomainError } from "../../domain/errors.ts";
import { mean, variance } from "../../domain/numerics/statistics.ts";
import type { Scaler } from "../training/scaler.ts";
import { channelsOf, checkContext, medianChannelOf, type TimesFmConfig } from "./config.ts";
import { BLOCKS, FREQUENCIES } from "./layout.ts";
import { encodeSeries, project, type TimesFm } from "./pass.ts";

/** Upstream's forecast options. Each is off if left out. */
export interface DecodeOptions {
  readonly context: number;
  readonly horizon: number;
  /** Standardises each series first, and undoes that on the forecasts. */
  readonly normalize?: boolean;
  /** 2.0 only: 0 for daily data or finer, 1 for weekly or monthly, 2 for quarterly or yearly. */
  readonly frequency?: number;
  /** 2.5 only, like the rest: averages with the forecast of the negated series, negated. */
  readonly flipInvariance?: boolean;
  /** Takes the quantiles' distances from the median from the quantile block. */
  readonly continuousQuantiles?: boolean;
  readonly fixQuantileCrossing?: boolean;
  /** Keeps the forecast of a series without negative values from going below zero. */
  readonly inferPositive?: boolean;
}

const ONLY_25 = ["flipInvariance", "continuousQuantiles", "fixQuantileCrossing", "inferPositive"] as const;

function checkOptions(config: TimesFmConfig, options: DecodeOptions): void {
  const { architecture, quantileLength } = config;
  const { frequency = 0 } = options;
  checkContext(config, options.context);
  const unsupported =
    architecture === "timesfm-2.0" ? ONLY_25.find((name) => options[name]) : frequency !== 0 && "frequency";
  if (unsupported) {
    throw new DomainError("UNSUPPORTED_OPTION", `A ${architecture} checkpoint has no ${unsupported}. Leave it out.`);
  }
  if (!Number.isInteger(frequency) || frequency < 0 || frequency >= FREQUENCIES) {
    throw new DomainError("OUT_OF_RANGE", `frequency must be 0, 1 or 2; got ${frequency}.`);
  }
  if (options.continuousQuantiles && options.horizon > quantileLength) {
    throw new DomainError(
      "OUT_OF_RANGE",
      `The quantile block reaches ${quantileLength} steps, not ${options.horizon}.`,
    );
  }
}

/** Pass after pass, each reading the one before as if it were data. Both results are [series][step, channel]. */
async function runPasses(model: TimesFm, contexts: readonly Float64Array[], options: DecodeOptions) {
  const { config } = model.checkpoint;
  const { context, horizon } = options;
  const channels = channelsOf(config);
  const steps = model.tuned?.steps ?? config.outputLength;
  const passes = Math.ceil(horizon / steps);
  // 2.0 drops the oldest values to make room; 2.5 keeps them all.
  const longest = config.architecture === "timesfm-2.0" ? context : context + (passes - 1) * steps;
  const forecasts = contexts.map(() => new Float64Array(horizon * channels));
  let quantiles: Float64Array[] = [];
  let series = contexts;
  for (let done = 0; done < horizon; done += steps) {
    const encoded = await encodeSeries(model, series, longest / config.patchLength, options.frequency);
    const outputs = await project(model, encoded, horizon - done);
    for (const [i, output] of outputs.entries()) forecasts[i].set(output, done * channels);
    if (done === 0 && options.continuousQuantiles) {
      quantiles = await project(model, encoded, horizon, BLOCKS["timesfm-2.5"].quantiles);
    }
    if (done + steps >= horizon) break;
    series = series.map((values, i) =>
      Float64Array.from([...values, ...channelOf(config, outputs[i], config.decodeChannel)]).subarray(-longest),
    );
  }
  return { forecasts, quantiles };
}

/** One channel of a [step, channel] forecast. */
export function channelOf(config: TimesFmConfig, forecast: Float64Array, channel: number): Float64Array {
  const channels = channelsOf(config);
  const values = new Float64Array(forecast.length / channels);
  for (let step = 0; step < values.length; step++) values[step] = forecast[step * channels + channel];
  return values;
}

/** 2.0 standardises by the whole series. 2.5 does so by the context, counting its padding as zeros. */
function normalisation({ architecture }: TimesFmConfig, series: Float64Array, context: number) {
  const is20 = architecture === "timesfm-2.0";
  const values = is20 ? series : new Float64Array(context);
  if (!is20) values.set(series.subarray(-context));
  const deviation = Math.sqrt(variance(values, is20 ? 0 : 1));
  const divisor = deviation > 1e-6 ? deviation : 1;
  return { mean: mean(values), divisor, deviation: is20 ? divisor : deviation };
}

const AS_IT_IS: Scaler & { divisor: number } = { mean: 0, divisor: 1, deviation: 1 };

/** The forecast of each series, which has no gaps: [step, channel], with the mean in channel 0 and then the quantiles. */
export async function decode(
  model: TimesFm,
  series: readonly Float64Array[],
  options: DecodeOptions,
): Promise<Float64Array[]> {
  const { config } = model.checkpoint;
  checkOptions(config, options);
  const [channels, median] = [channelsOf(config), medianChannelOf(config)];
  const scales = series.map((values) =>
    options.normalize ? normalisation(config, values, options.context) : AS_IT_IS,
  );
  const contexts = series.map((values, i) => {
    const context = values.subarray(-options.context);
    return options.normalize ? context.map((value) => (value - scales[i].mean) / scales[i].divisor) : context;
  });
  const negated = options.flipInvariance ? contexts.map((values) => values.map((value) => -value)) : [];
  const { forecasts, quantiles } = await runPasses(model, [...contexts, ...negated], options);

  /** Negating a series turns its quantile q into 1 - q. */
  const unflipped = (all: Float64Array[], i: number) => {
    const mirror = (k: number) => (k % channels === 0 ? k : k + channels - 2 * (k % channels));
    return options.flipInvariance ? all[i].map((value, k) => (value - all[series.length + i][mirror(k)]) / 2) : all[i];
  };
  return series.map((values, i) => {
    const forecast = unflipped(forecasts, i);
    const spread = options.continuousQuantiles ? unflipped(quantiles, i) : null;
    for (let start = 0; start < forecast.length; start += channels) {
      const middle = start + median;
      for (let k = start + 1; spread && k < start + channels; k++) {
        if (k !== middle) forecast[k] = forecast[middle] + spread[k] - spread[middle];
      }
      if (!options.fixQuantileCrossing) continue;
      for (let k = middle - 1; k > start; k--) forecast[k] = Math.min(forecast[k], forecast[k + 1]);
      for (let k = middle + 1; k < start + channels; k++) forecast[k] = Math.max(forecast[k], forecast[k - 1]);
    }
    const isPositive = options.inferPositive && values.subarray(-options.context).every((value) => value >= 0);
    return forecast.map((value) => Math.max(value * scales[i].deviation + scales[i].mean, isPositive ? 0 : -Infinity));
  });
}

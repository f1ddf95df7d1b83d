import { formatDay } from "../../domain/calendar/day.ts";
import type { Notice } from "../../domain/errors.ts";
import { fromEachEnd } from "../../domain/forecasting/batch.ts";
import type { Prediction } from "../../domain/forecasting/forecaster.ts";
import { predictAll } from "../../domain/forecasting/predict-all.ts";
import { BASE_SPEC, type Corrector, type CorrectorState, seenBy } from "../../domain/neural/corrector.ts";
import { CorrectorSample, marketsIn } from "../../domain/neural/corrector-inputs.ts";
import { pooledForecaster } from "../../domain/pooled/model.ts";
import { type History, lastDay, TIMING } from "../../domain/series/history.ts";
import type { Engine } from "../graph/engine.ts";
import { evaluator } from "../training/predict.ts";
import type { Portion } from "../training/train.ts";
import { correctorFeatures, correctorNetwork } from "./network.ts";

/** For each example, the mean of the members' factors. */
export async function factorsOf(engine: Engine, corrector: Corrector, portion: Portion, batchSize?: number) {
  const { members, horizon, seed } = corrector;
  const means = portion.examples.map(() => new Float64Array(horizon));
  const evaluate = evaluator(engine, correctorNetwork(corrector), "output", batchSize);
  for (const weights of members) {
    for (const [example, factors] of (await evaluate({ ...portion, weights, seed })).entries()) {
      for (let k = 0; k < horizon; k++) means[example][k] += factors[k] / members.length;
    }
  }
  return means;
}

function marketNotices({ spec }: Corrector, history: History): Notice[] {
  const markets = marketsIn(spec, history);
  const named = (timing: number) =>
    markets.flatMap((market) => (market.timing.at(-1) === timing ? market.symbol : [])).join(", ");
  const [later, awaited, unknown] = [TIMING.later, TIMING.awaited, TIMING.unknown].map(named);
  const { symbol } = history;
  const notices: (Notice | "")[] = [
    later && {
      code: "LATER_CLOSES_READ",
      message: `The forecast reads closes of ${later} that came after that of ${symbol}, so it is known only at its next open.`,
    },
    awaited && {
      code: "CLOSE_AWAITED",
      message:
        `Closes of ${awaited} that come before the open of ${symbol} after ${formatDay(lastDay(history))} ` +
        "are not in the data yet, and count as no news.",
    },
    unknown && {
      code: "MARKETS_NOT_READ",
      message: `${symbol} has no exchange, so the closes of ${unknown} cannot be placed in time, and count as no news.`,
    },
  ];
  return notices.filter((notice) => notice !== "");
}

/** A variance is said to be far from the base's beyond this factor, or its inverse. */
const LARGE_CORRECTION = 2;

/** A figure that leaps on a quiet day needs its reason. */
function correctionNotices({ symbol }: History, corrections: Float64Array): Notice[] {
  const sizes = corrections.map((factor) => Math.max(factor, 1 / factor));
  const day = sizes.indexOf(Math.max(...sizes));
  if (sizes[day] < LARGE_CORRECTION) return [];
  const cause =
    corrections[day] > 1
      ? "Most often the series jumped whole quarters before that day, as at a company's reports. If that was a bad tick or a one-off, the figure is too high."
      : "Most often the day is one on which the series has been quiet, such as a weekend or the end of the year.";
  const message = `The network puts the variance of ${symbol} on day ${day + 1} ahead at ${corrections[day].toFixed(1)} times the pooled model's. ${cause}`;
  return [{ code: "LARGE_CORRECTION", message }];
}

export async function forecastCorrected(
  engine: Engine,
  { base, corrector }: CorrectorState,
  histories: readonly History[],
  horizon: number,
): Promise<Prediction[]> {
  const seen = histories.map((history) => seenBy(corrector.spec, history));
  const predictions = await predictAll(pooledForecaster, BASE_SPEC, base, seen, horizon);
  if (corrector.members.length === 0) return predictions;
  const samples = fromEachEnd(histories, (history) => {
    const sample = new CorrectorSample(corrector.spec, base, history);
    return () => sample;
  });
  const features = correctorFeatures(
    (k) => samples[k],
    (k) => histories[k].days.length - 1,
    corrector.horizon,
  );
  const factors = await factorsOf(engine, corrector, { features, examples: [...histories.keys()] });
  return predictions.map(({ mean, variance, notices = [] }, k) => {
    const corrections = factors[k].slice(0, horizon);
    return {
      mean,
      variance: variance.map((value, day) => value * (corrections[day] ?? 1)),
      corrections,
      notices: [...notices, ...correctionNotices(histories[k], corrections), ...marketNotices(corrector, histories[k])],
    };
  });
}

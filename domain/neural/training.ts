import { countBefore, formatDay, parseDay } from "../calendar/day.ts";
import { checkBetween } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { DATE, FLOAT, fill, group, INT, setting, type ValueOf } from "../forecasting/settings.ts";
import type { History } from "../series/history.ts";

const settings = {
  epochs: setting(INT, "The most passes over the training days, up to 1,000.", { size: [1, 1000] }),
  patience: setting(
    INT,
    "Training stops after this many epochs without a lower validation loss; the best weights are kept.",
    { size: [1, 1000] },
  ),
  batchSize: setting(INT, "Examples in each step, up to 8,192.", { size: [1, 8192] }),
  learningRate: setting(FLOAT, "Adam's step size, above 0."),
  clipNorm: setting(FLOAT, "Above 0. A gradient whose norm is greater is scaled down to it."),
  validateFrom: setting(DATE, "Start of the validation part; the last fifth of the sample if left out."),
};

export const TRAINING = group(
  "TrainingInput",
  "How a neural model is trained, by Adam. A setting that is left out has the model's own default.",
  settings,
);

export const USUAL_TRAINING = { epochs: 100, patience: 10, batchSize: 64, learningRate: 0.001, clipNorm: 1 };

/** `validateFrom` is YYYY-MM-DD, or null for the last fifth of the sample. */
export type TrainingSettings = Readonly<typeof USUAL_TRAINING & { validateFrom: string | null }>;

const VALIDATION_SHARE = 0.2;

export function isTrainingGiven(given: ValueOf<typeof TRAINING> | null): boolean {
  return Object.values(given ?? {}).some((value) => value != null);
}

/** Fills in a model's own defaults, then the usual ones, and checks the bounds. */
export function resolveTraining(
  given?: ValueOf<typeof TRAINING> | null,
  own: Partial<typeof USUAL_TRAINING> = {},
): TrainingSettings {
  const { validateFrom, ...chosen } = fill(settings, given ?? {});
  const pick = (name: keyof typeof USUAL_TRAINING) => chosen[name] ?? own[name] ?? USUAL_TRAINING[name];
  return {
    epochs: pick("epochs"),
    patience: pick("patience"),
    batchSize: pick("batchSize"),
    learningRate: checkBetween("learningRate", pick("learningRate"), 0, Infinity),
    clipNorm: checkBetween("clipNorm", pick("clipNorm"), 0, Infinity),
    validateFrom: typeof validateFrom === "number" ? formatDay(validateFrom) : validateFrom,
  };
}

/** An example is named by its origin: the row of the last day that it may see. */
export interface Split {
  /** Rows before this one are the training days, which alone may inform a scaler. */
  readonly trainingDays: number;
  /** Every target of these lies on a training day. */
  readonly training: readonly number[];
  /** Every target of these lies on a validation day. */
  readonly validation: readonly number[];
}

export interface SplitOptions {
  /** How many days an example sees, its origin included. */
  readonly window: number;
  readonly horizon: number;
  readonly validateFrom: string | null;
}

/** The whole numbers from `first` to `last`. */
export function originsFrom(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, k) => first + k);
}

/** Splits a sample in time, so that no day is a target on both sides. */
export function splitOrigins({ symbol, days }: History, { window, horizon, validateFrom }: SplitOptions): Split {
  const trainingDays =
    validateFrom === null
      ? Math.round(days.length * (1 - VALIDATION_SHARE))
      : countBefore(days, parseDay(validateFrom));
  const training = originsFrom(window - 1, trainingDays - 1 - horizon);
  const validation = originsFrom(trainingDays - 1, days.length - 1 - horizon);
  if (training.length >= 20 && validation.length >= 5) return { trainingDays, training, validation };
  throw new DomainError(
    "SERIES_TOO_SHORT",
    `${symbol} has ${trainingDays} days to train on and ${days.length - trainingDays} to validate on` +
      `${validateFrom === null ? "" : `, from ${validateFrom}`}. With a window of ${window} and a horizon of ` +
      `${horizon} it needs at least ${window + horizon + 19} and ${horizon + 4}. ` +
      "Choose a wider range, another validateFrom, or a shorter window or horizon.",
  );
}

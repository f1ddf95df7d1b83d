import { countBefore, type Day, formatDay, parseDay } from "../calendar/day.ts";
import { checkBetween, checkInteger, checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import type { History } from "../series/history.ts";

/** How a network is trained, as far as users choose it. */
export interface TrainingSettings {
  /** At most; early stopping may end training sooner. */
  readonly epochs: number;
  /** How many epochs in a row may fail to lower the validation loss. */
  readonly patience: number;
  readonly batchSize: number;
  readonly learningRate: number;
  /** A gradient longer than this is scaled down to it. */
  readonly clipNorm: number;
  /** The first day of the validation part, as YYYY-MM-DD. Null means the last fifth of the sample. */
  readonly validateFrom: string | null;
}

/** Settings as users give them: any may be left out, or null. */
export type Given<Settings> = { readonly [Name in keyof Settings]?: Settings[Name] | null };

export type TrainingInput = Given<Omit<TrainingSettings, "validateFrom"> & { validateFrom: Day | string }>;

const DEFAULTS = { epochs: 100, patience: 10, batchSize: 64, learningRate: 0.001, clipNorm: 1 };
const MAX_EPOCHS = 1000;
const MAX_BATCH_SIZE = 1024;
const VALIDATION_SHARE = 0.2;

/** A whole number from `minimum` up; one above `limit` is refused as too large. */
export function checkSize(name: string, value: number, minimum: number, limit: number): number {
  return checkLimit(name, checkInteger(name, value, minimum), limit);
}

/** Fills in a model's own defaults, then the common ones, and checks the bounds. */
export function resolveTraining(given?: TrainingInput | null, own: Partial<typeof DEFAULTS> = {}): TrainingSettings {
  const pick = (name: keyof typeof DEFAULTS) => given?.[name] ?? own[name] ?? DEFAULTS[name];
  const validateFrom = given?.validateFrom ?? null;
  return {
    epochs: checkSize("epochs", pick("epochs"), 1, MAX_EPOCHS),
    patience: checkSize("patience", pick("patience"), 1, MAX_EPOCHS),
    batchSize: checkSize("batchSize", pick("batchSize"), 1, MAX_BATCH_SIZE),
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

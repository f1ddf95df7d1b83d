import { type Day, formatDay, parseDay } from "../calendar/day.ts";
import { DomainError, type Notice } from "../errors.ts";
import { oneOf, type ValueOf } from "../forecasting/settings.ts";

export const ARCHITECTURES = ["timesfm-2.0", "timesfm-2.5"] as const;
export type Architecture = (typeof ARCHITECTURES)[number];

export const LONGEST_CONTEXT: Record<Architecture, number> = { "timesfm-2.0": 2_048, "timesfm-2.5": 16_384 };

export const CHECKPOINT_ORIGINS = ["PUBLISHED", "LOCALLY_TRAINED", "UNKNOWN"] as const;

export const VARIANCE_SERIES = oneOf(
  "VarianceSeries",
  "The daily measure of variance that a model reads and continues.",
  {
    REALIZED_VARIANCE: "The series' realized variance.",
    SQUARED_RETURN: "Its squared log returns, smoothed with a decay of 0.94. Prices are enough.",
    DAILY_RANGE:
      "Its squared high-low range, with the gap overnight, on the scale of the close-to-close variance. " +
      "The closes stand in on days without a sound range.",
  },
);
export type VarianceSeries = ValueOf<typeof VARIANCE_SERIES>;

/** What is known of an installed TimesFM checkpoint. Plain data. */
export interface CheckpointInfo {
  readonly name: string;
  readonly architecture: Architecture;
  readonly parameters: number;
  /** The size and SHA-256 of its weights file. */
  readonly bytes: number;
  readonly sha256: string;
  /** A hash of the weights and the configuration: all that a forecast depends on. */
  readonly identity: string;
  readonly origin: (typeof CHECKPOINT_ORIGINS)[number];
  /** Where the weights come from, in a few words for people. */
  readonly label: string;
  /** No later day was trained on. Null if that is not known. */
  readonly cutOff: Day | null;
  /** What most of the days that it was trained on were measured by. Left out if that is not known. */
  readonly series?: VarianceSeries;
}

/** Google's checkpoints. What they were trained on is not dated, so the day of release stands for the cut-off. */
export const PUBLISHED_CHECKPOINTS = [
  {
    name: "timesfm-2.0-500m",
    repository: "google/timesfm-2.0-500m-pytorch",
    parameters: 498_828_960,
    released: parseDay("2024-12-30"),
  },
  {
    name: "timesfm-2.5-200m",
    repository: "google/timesfm-2.5-200m-pytorch",
    parameters: 231_289_280,
    released: parseDay("2025-09-15"),
  },
] as const;

/** The settings of `volgraph checkpoint pretrain`. */
export const PRETRAINING_DEFAULTS = {
  width: 32,
  layers: 2,
  context: 512,
  epochs: 10,
  patience: 5,
  batchSize: 32,
  learningRate: 0.003,
  seed: 1,
};

export function isCheckpointName(name: string): boolean {
  return /^[A-Za-z0-9][\w.-]{0,63}$/.test(name) && !name.includes("..") && !name.endsWith(".");
}

/** A name becomes a folder on the runner, so it must never be able to name another place. */
export function checkCheckpointName(name: string): string {
  if (isCheckpointName(name)) return name;
  throw new DomainError(
    "BAD_CHECKPOINT_NAME",
    `${JSON.stringify(name.slice(0, 80))} is not a checkpoint name. A name is never a path: it has up to 64 letters, ` +
      "digits, dots, hyphens and underscores, and starts with a letter or digit. `volgraph checkpoint list` shows them.",
  );
}

export function missingCheckpoint(name: string, installed: readonly string[]): DomainError {
  const remedy = PUBLISHED_CHECKPOINTS.some((published) => published.name === name)
    ? `download it with \`volgraph checkpoint pull ${name}\``
    : `install it from a folder with \`volgraph checkpoint add DIR --name ${name}\`, train it with ` +
      `\`volgraph checkpoint pretrain ${name}\`, or download one of Google's with ` +
      `\`volgraph checkpoint pull ${PUBLISHED_CHECKPOINTS[0].name}\``;
  return new DomainError(
    "NO_SUCH_CHECKPOINT",
    `No checkpoint named ${name} is installed. On the runner's machine, ${remedy}. ` +
      `Installed: ${installed.join(", ") || "none"}.`,
  );
}

/** What to know about any forecast that a checkpoint makes from the close of `originDay`. */
export function checkpointNotices({ name, origin, label, cutOff }: CheckpointInfo, originDay: Day): Notice[] {
  const notices: Notice[] = [];
  if (origin === "LOCALLY_TRAINED") {
    const message = `The checkpoint ${name} is ${label}. It is a small model, not Google's pretrained TimesFM.`;
    notices.push({ code: "LOCALLY_TRAINED", message });
  } else if (origin === "UNKNOWN") {
    const dating = cutOff === null ? " Its cut-off date is unknown too, so look-ahead cannot be ruled out." : "";
    const message = `The checkpoint ${name} is not known to be pretrained: ${label}.${dating}`;
    notices.push({ code: "UNVERIFIED_CHECKPOINT", message });
  }
  return [...notices, ...lookAheadNotices(name, cutOff, originDay)];
}

export function lookAheadNotices(name: string, cutOff: Day | null, originDay: Day): Notice[] {
  if (cutOff === null || originDay >= cutOff) return [];
  const date = formatDay(cutOff);
  const message =
    `Look-ahead: the checkpoint ${name} may have been trained on days up to its cut-off, ${date}, so forecasts from ` +
    `an earlier origin are not out of sample and may look better than they are. Start after ${date}.`;
  return [{ code: "LOOK_AHEAD", message }];
}

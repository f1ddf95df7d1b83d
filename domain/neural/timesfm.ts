import { DomainError } from "../errors.ts";
import type { ModelDefinition, Target } from "../forecasting/forecaster.ts";
import type { InputName } from "../series/history.ts";
import { type CheckpointInfo, checkCheckpointName, LONGEST_CONTEXT } from "./checkpoint.ts";
import { checkSize, resolveTraining, type TrainingInput, type TrainingSettings } from "./training.ts";

export type FineTuning = "NONE" | "LINEAR_PROBE" | "HEAD_ONLY";
export type VarianceSeries = "REALIZED_VARIANCE" | "SQUARED_RETURN";
export type PointForecast = "CALIBRATED" | "MEDIAN" | "MEAN";

export interface TimesFmSpec {
  readonly kind: "timesFm";
  readonly checkpoint: string;
  /** The most days that a forecast reads. */
  readonly context: number;
  readonly log: boolean;
  readonly fineTuning: FineTuning;
  /** Null without fine-tuning. */
  readonly training: TrainingSettings | null;
  /** What the network reads and continues. Null means that the target decides. */
  readonly series: VarianceSeries | null;
  readonly point: PointForecast;
}

/** The patch length of every published checkpoint. */
const PATCH = 32;

/** No forecast is made, or trained on, from fewer days than this. */
export const LEAST_CONTEXT = 64;

/** Google's linear-probing notebook, as Goel and others (2025) use it. */
const PUBLISHED_TRAINING = { epochs: 100, patience: 5, batchSize: 8, learningRate: 1e-5, clipNorm: 100 };

export function seriesOf({ series }: TimesFmSpec, target: Target): VarianceSeries {
  return series ?? (target === "REALIZED_VARIANCE" ? target : "SQUARED_RETURN");
}

/** Refuses what a checkpoint's architecture cannot do. */
export function checkSupported({ context, fineTuning }: TimesFmSpec, { name, architecture }: CheckpointInfo): void {
  const what = `${name} is ${architecture}`;
  if (context > LONGEST_CONTEXT[architecture]) {
    const message = `${what}, which reads a context of up to ${LONGEST_CONTEXT[architecture]} days; got ${context}.`;
    throw new DomainError("OUT_OF_RANGE", message);
  }
  if (fineTuning !== "NONE" && architecture !== "timesfm-2.0") {
    throw new DomainError("UNSUPPORTED_OPTION", `Fine-tuning is for TimesFM 2.0, and ${what}. Set fineTuning: NONE.`);
  }
}

export const timesFmDefinition: ModelDefinition<TimesFmSpec> = {
  kind: "timesFm",
  resolve({ checkpoint = "", context = 512, log = true, fineTuning = "NONE", training, series, point }) {
    if (checkSize("context", context, PATCH, LONGEST_CONTEXT["timesfm-2.5"]) % PATCH !== 0) {
      throw new DomainError(
        "OUT_OF_RANGE",
        `context must be a multiple of ${PATCH}, such as 64 or 512; got ${context}.`,
      );
    }
    if (fineTuning === "NONE" && Object.values(training ?? {}).some((setting) => setting != null)) {
      const message = "training has no effect on a zero-shot model. Set fineTuning to LINEAR_PROBE or HEAD_ONLY.";
      throw new DomainError("UNSUPPORTED_OPTION", message);
    }
    return {
      kind: "timesFm",
      checkpoint: checkCheckpointName(checkpoint),
      context,
      log,
      fineTuning,
      training: fineTuning === "NONE" ? null : resolveTraining(training as TrainingInput, PUBLISHED_TRAINING),
      series: series ?? null,
      point: point ?? "CALIBRATED",
    };
  },
  describe({ checkpoint, context, log, fineTuning }) {
    const tuning = { NONE: "zero-shot", LINEAR_PROBE: "linear probe", HEAD_ONLY: "head only" }[fineTuning];
    return `${log ? "log-" : ""}TimesFM(${checkpoint}, ${context}) ${tuning}`;
  },
  targets: ({ series }) => [
    ...(series === "SQUARED_RETURN" ? [] : (["REALIZED_VARIANCE"] as const)),
    "SQUARED_RETURN",
    "ABSOLUTE_RETURN",
    "ROLLING_VOLATILITY",
  ],
  needs(spec, target) {
    const needs: InputName[] = seriesOf(spec, target) === "REALIZED_VARIANCE" ? ["realizedVariance"] : [];
    return target === "REALIZED_VARIANCE" ? needs : [...needs, "returns"];
  },
  minimumDays: ({ fineTuning }) => LEAST_CONTEXT + (fineTuning === "NONE" ? 36 : 56),
  runsOn: () => "runner",
  trainsForHorizon: ({ fineTuning }) => fineTuning !== "NONE",
};

export const timesFmDefinitions: ModelDefinition[] = [timesFmDefinition];

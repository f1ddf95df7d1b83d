import { DomainError } from "../errors.ts";
import type { ModelDefinition, SpecOf } from "../forecasting/definition.ts";
import type { Target } from "../forecasting/forecaster.ts";
import { BOOLEAN, fill, INT, oneOf, STRING, setting } from "../forecasting/settings.ts";
import type { InputName } from "../series/history.ts";
import {
  type CheckpointInfo,
  checkCheckpointName,
  LONGEST_CONTEXT,
  VARIANCE_SERIES,
  type VarianceSeries,
} from "./checkpoint.ts";
import { isTrainingGiven, resolveTraining, TRAINING, type TrainingSettings } from "./training.ts";

/** The patch length of every published checkpoint. */
const PATCH = 32;

/** No forecast is made, or trained on, from fewer days than this. */
export const LEAST_CONTEXT = 64;

/** Google's linear-probing notebook, as Goel and others (2025) use it. */
const PUBLISHED = { epochs: 100, patience: 5, batchSize: 8, learningRate: 1e-5, clipNorm: 100 };

const FINE_TUNING = oneOf(
  "FineTuning",
  "What is trained on the series. In a backtest, each refit goes on from the one before, on the new days.",
  {
    NONE: "Zero-shot: the checkpoint's weights as they are.",
    LINEAR_PROBE: "As published: the input and output blocks, through the frozen transformer.",
    HEAD_ONLY: "The output block alone, on states that are computed once. Far cheaper.",
  },
);

const POINT = oneOf("PointForecast", "How the outputs of TimesFM become one forecast of the variance.", {
  CALIBRATED: "The median, times the mean ratio of outcome to median in the fitted sample.",
  MEDIAN: "The median as it is, which is Google's default. It understates the expected variance.",
  MEAN: "The mean output as it is. In logs it too understates the expected variance.",
});

const settings = {
  checkpoint: setting(
    STRING,
    "The name of a checkpoint installed on the runner, never a path. `checkpoints` lists them.",
    { required: true },
  ),
  context: setting(
    INT,
    "The most days that a forecast reads: a multiple of 32, up to 2,048 for 2.0 and 16,384 for 2.5.",
    { default: 512, size: [PATCH, LONGEST_CONTEXT["timesfm-2.5"]] },
  ),
  log: setting(BOOLEAN, "Whether the model reads the logarithm of the variance.", { default: true }),
  fineTuning: setting(FINE_TUNING, "What is trained; for 2.0 only.", { default: "NONE" }),
  training: setting(
    TRAINING,
    `For fine-tuning only. The defaults are the published ones: ${PUBLISHED.epochs} epochs, ` +
      `patience ${PUBLISHED.patience}, batches of ${PUBLISHED.batchSize}, ` +
      `a learning rate of ${PUBLISHED.learningRate} and a clipNorm of ${PUBLISHED.clipNorm}.`,
  ),
  series: setting(
    VARIANCE_SERIES,
    "If left out, realized variance for the target REALIZED_VARIANCE. For any other it is the checkpoint's `series` " +
      "where the data have that, and otherwise squared returns.",
  ),
  point: setting(POINT, "Which output is the forecast.", { default: "CALIBRATED" }),
};

export interface TimesFmSpec extends SpecOf<"timesFm", typeof settings> {
  /** Null without fine-tuning. */
  readonly training: TrainingSettings | null;
}

/** What a model is to read. `learned` is what its checkpoint was trained on. */
export function seriesOf({ series }: TimesFmSpec, target: Target, learned?: VarianceSeries): VarianceSeries {
  return series ?? (target === "REALIZED_VARIANCE" ? target : (learned ?? "SQUARED_RETURN"));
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
  summary: "A time-series foundation model, zero-shot or fine-tuned. It needs a checkpoint.",
  description: "Google's TimesFM 2.0 or 2.5, or a small model of the same architecture, forecasting a daily variance.",
  settings,
  example: { checkpoint: "timesfm-2.0" },
  resolve(given) {
    const values = fill(settings, given);
    const { checkpoint, context, fineTuning, training } = values;
    if (context % PATCH !== 0) {
      throw new DomainError(
        "OUT_OF_RANGE",
        `context must be a multiple of ${PATCH}, such as 64 or 512; got ${context}.`,
      );
    }
    if (fineTuning === "NONE" && isTrainingGiven(training)) {
      const message = "training has no effect on a zero-shot model. Set fineTuning to LINEAR_PROBE or HEAD_ONLY.";
      throw new DomainError("UNSUPPORTED_OPTION", message);
    }
    return {
      kind: "timesFm",
      ...values,
      checkpoint: checkCheckpointName(checkpoint ?? ""),
      training: fineTuning === "NONE" ? null : resolveTraining(training, PUBLISHED),
    };
  },
  describe({ checkpoint, context, log, fineTuning, series }) {
    const tuning = { NONE: "zero-shot", LINEAR_PROBE: "linear probe", HEAD_ONLY: "head only" }[fineTuning];
    return `${log ? "log-" : ""}TimesFM(${checkpoint}, ${context}${series === "DAILY_RANGE" ? ", range" : ""}) ${tuning}`;
  },
  targets: ({ series }) => [
    ...(series === "SQUARED_RETURN" || series === "DAILY_RANGE" ? [] : (["REALIZED_VARIANCE"] as const)),
    "SQUARED_RETURN",
    "ABSOLUTE_RETURN",
    "ROLLING_VOLATILITY",
  ],
  needs(spec, target) {
    const needs: InputName[] = seriesOf(spec, target) === "REALIZED_VARIANCE" ? ["realizedVariance"] : [];
    return target === "REALIZED_VARIANCE" ? needs : [...needs, "returns"];
  },
  wants: ({ series }) => (series === null ? ["range", "realizedVariance"] : series === "DAILY_RANGE" ? ["range"] : []),
  minimumDays: ({ fineTuning }) => LEAST_CONTEXT + (fineTuning === "NONE" ? 36 : 56),
  runsOn: () => "runner",
  trainsForHorizon: ({ fineTuning }) => fineTuning !== "NONE",
};

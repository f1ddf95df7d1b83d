import { checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { garchDefinition } from "../garch/forecaster.ts";
import type { GarchSpec } from "../garch/spec.ts";
import type { History } from "../series/history.ts";
import type { OnnxDefinition } from "./onnx.ts";
import {
  checkSize,
  type Given,
  resolveTraining,
  type Split,
  splitOrigins,
  type TrainingInput,
  type TrainingSettings,
} from "./training.ts";

/**
 * CORRECTION learns a factor on the volatility model's forecast, under QLIKE. PUBLISHED forecasts the target
 * itself, under mean squared error (Lee 2025).
 */
export type InformerForm = "CORRECTION" | "PUBLISHED";

export interface InformerSpec {
  readonly kind: "informer";
  readonly volatilityModel: GarchSpec;
  readonly form: InformerForm;
  /** Whether the network reads the index's implied volatility, where it has one. */
  readonly impliedVolatility: boolean;
  /** Whether it reads the weekday, the day of the month and the day of the year. */
  readonly calendar: boolean;
  readonly window: number;
  readonly hiddenSize: number;
  readonly heads: number;
  readonly encoderLayers: number;
  readonly decoderLayers: number;
  readonly factor: number;
  readonly dropout: number;
  readonly training: TrainingSettings;
}

type InformerInput = Given<Omit<InformerSpec, "volatilityModel" | "training">> & {
  readonly volatilityModel?: Partial<GarchSpec> | null;
  readonly training?: TrainingInput | null;
};

const MAX_HORIZON = 66;

/** Refuses a network whose training step would take a runner past 1 GB. */
function checkInformerSize(spec: InformerSpec, horizon: number): void {
  checkLimit("The horizon of an Informer", horizon, MAX_HORIZON);
  const days = spec.window + horizon;
  const rows = spec.training.batchSize * (spec.encoderLayers + spec.decoderLayers) * days;
  checkLimit("batchSize x layers x (window + horizon) x hiddenSize", rows * spec.hiddenSize, 2_500_000);
  checkLimit("batchSize x layers x (window + horizon)^2 x heads", rows * days * spec.heads, 30_000_000);
}

function resolve(input: InformerInput): InformerSpec {
  const spec: InformerSpec = {
    kind: "informer",
    volatilityModel: garchDefinition.resolve(input.volatilityModel ?? { process: "EGARCH" }),
    form: input.form ?? "CORRECTION",
    impliedVolatility: input.impliedVolatility ?? true,
    calendar: input.calendar ?? input.form === "PUBLISHED",
    window: checkSize("window", input.window ?? 20, 4, 252),
    hiddenSize: checkSize("hiddenSize", input.hiddenSize ?? 16, 2, 256),
    heads: checkSize("heads", input.heads ?? 2, 1, 16),
    encoderLayers: checkSize("encoderLayers", input.encoderLayers ?? 2, 1, 4),
    decoderLayers: checkSize("decoderLayers", input.decoderLayers ?? 1, 1, 4),
    factor: checkSize("factor", input.factor ?? 2, 1, 100),
    dropout: input.dropout ?? 0.05,
    training: resolveTraining(input.training, { epochs: 40, patience: 6, batchSize: 64, learningRate: 0.003 }),
  };
  const { window, hiddenSize, heads, encoderLayers, dropout } = spec;
  if (!(dropout >= 0 && dropout < 1)) {
    throw new DomainError("OUT_OF_RANGE", `dropout must be at least 0 and below 1; got ${dropout}.`);
  }
  if (hiddenSize % heads !== 0) {
    throw new DomainError("OUT_OF_RANGE", `hiddenSize must be a multiple of heads; got ${hiddenSize} and ${heads}.`);
  }
  if (window <= 2 ** (encoderLayers - 1)) {
    const message = `Each encoder layer after the first halves the window, so ${encoderLayers} need more than ${window} days.`;
    throw new DomainError("OUT_OF_RANGE", message);
  }
  checkInformerSize(spec, 1);
  return spec;
}

/** Splits a sample for training, and refuses one that is too short on either side. */
export function splitForInformer(spec: InformerSpec, history: History, horizon: number): Split {
  checkInformerSize(spec, horizon);
  const { volatilityModel, window, training } = spec;
  const split = splitOrigins(history, { window, horizon, validateFrom: training.validateFrom });
  const minimum = garchDefinition.minimumDays(volatilityModel);
  if (split.trainingDays >= minimum) return split;
  throw new DomainError(
    "SERIES_TOO_SHORT",
    `${history.symbol} has ${split.trainingDays} days to train on, and the volatility model needs ${minimum}. ` +
      "Choose an earlier start or a later validateFrom.",
  );
}

export const informerDefinition: OnnxDefinition<InformerSpec> & { resolve: typeof resolve } = {
  kind: "informer",
  resolve,
  describe: ({ volatilityModel, form }) =>
    `${volatilityModel.select ? "GARCH" : volatilityModel.process}-Informer${form === "PUBLISHED" ? " (published form)" : ""}`,
  targets: () => ["SQUARED_RETURN", "ABSOLUTE_RETURN"],
  needs: ({ volatilityModel }) => garchDefinition.needs(volatilityModel, "SQUARED_RETURN"),
  wants: ({ impliedVolatility }) => (impliedVolatility ? ["impliedVolatility"] : []),
  minimumDays: ({ volatilityModel, window }) => 2 * garchDefinition.minimumDays(volatilityModel) + 2 * window,
  runsOn: () => "runner",
  checkFit: splitForInformer,
  trainsForHorizon: () => true,
  exportsOnnx: true,
};

export const informerDefinitions = [informerDefinition];

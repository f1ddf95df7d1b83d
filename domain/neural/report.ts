import type { Day } from "../calendar/day.ts";
import type { Fit } from "../forecasting/forecaster.ts";

export interface EpochLosses {
  readonly trainingLoss: number;
  readonly validationLoss: number;
}

/** The settings that a search chooses. */
export interface Hyperparameters {
  readonly hiddenSize: number;
  readonly layers: number;
  readonly dropout: number;
  readonly learningRate: number;
}

export interface Trial extends Hyperparameters {
  /** Null where training diverged. */
  readonly validationLoss: number | null;
}

export interface SeedRun {
  readonly seed: number;
  readonly bestEpoch: number;
  readonly validationLoss: number;
}

/** How a network came to be. Losses are those of its scaled data. */
export interface TrainingReport {
  /** Such as "onnxruntime-node on cpu". */
  readonly engine: string;
  readonly validateFrom: Day;
  readonly weightCount: number;
  /** Of the first seed. */
  readonly epochs: readonly EpochLosses[];
  readonly seeds: readonly SeedRun[];
  readonly trials?: readonly Trial[];
}

/** The fit of a trained network. `FittedModel.training` serves the report. */
export interface NeuralFit<State = unknown> extends Fit<State> {
  readonly training?: TrainingReport;
}

import type { Day } from "../calendar/day.ts";
import type { Fit } from "../forecasting/forecaster.ts";
import { oneOf, type ValueOf } from "../forecasting/settings.ts";
import { mean, variance } from "../numerics/statistics.ts";

export const TRAINING_LOSS = oneOf(
  "TrainingLoss",
  "What training minimises, for a forecast f of the value a, averaged over the days ahead.",
  {
    MSE: "(f - a)^2.",
    QLIKE: "ln f + a/f. Calm days count as much as wild ones, which suits risk.",
  },
);
export type TrainingLoss = ValueOf<typeof TRAINING_LOSS>;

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
  /** This seed's own value of each of the fit's parameters. */
  readonly estimates?: Readonly<Record<string, number>>;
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
  readonly loss?: TrainingLoss;
  readonly hyperparameters?: Hyperparameters;
  readonly trials?: readonly Trial[];
}

/** The fit of a trained network. `FittedModel.training` serves the report. */
export interface NeuralFit<State = unknown> extends Fit<State> {
  readonly training?: TrainingReport;
}

/** A figure over the seeds of a fit. */
export interface Spread {
  readonly name: string;
  readonly mean: number;
  /** With divisor n - 1, so null for one seed. */
  readonly deviation: number | null;
}

export function spreadOf(name: string, values: readonly number[]): Spread {
  return { name, mean: mean(values), deviation: values.length > 1 ? Math.sqrt(variance(values)) : null };
}

export function parameterSpreads(seeds: readonly Pick<SeedRun, "estimates">[]): Spread[] {
  const names = Object.keys(seeds[0].estimates ?? {});
  return names.map((name) =>
    spreadOf(
      name,
      seeds.flatMap(({ estimates }) => estimates?.[name] ?? []),
    ),
  );
}

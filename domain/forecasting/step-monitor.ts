import type { TrainingMonitor } from "./forecaster.ts";

/** A checkpoint within one of several fits: which it is, and that fit's own checkpoint. */
export interface StepCheckpoint {
  readonly step: number;
  readonly training: unknown;
}

/** The monitor of fit `place.step` out of `steps`. Their epochs are numbered as one run, and `place` is kept with each. */
export function stepMonitor(
  monitor: TrainingMonitor | undefined,
  place: { readonly step: number },
  steps: number,
): TrainingMonitor | undefined {
  if (!monitor) return undefined;
  const resumed = monitor.resumeFrom as StepCheckpoint | undefined;
  return {
    resumeFrom: resumed?.step === place.step ? resumed.training : undefined,
    onEpoch: (epoch, training) =>
      monitor.onEpoch(
        { ...epoch, epoch: place.step * epoch.epochs + epoch.epoch, epochs: steps * epoch.epochs },
        { ...place, training },
      ),
  };
}

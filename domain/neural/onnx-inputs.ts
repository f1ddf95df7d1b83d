import type { History } from "../series/history.ts";
import type { CorrectorState } from "./corrector.ts";
import { correctorInputs } from "./corrector-inputs.ts";

export interface OnnxInput {
  readonly name: string;
  readonly shape: readonly number[];
  /** Row after row. */
  readonly values: Float32Array;
}

/** All that a corrector's ONNX file takes at the end of a history. One that fell back takes its base's variances alone. */
export function onnxInputs({ state, history }: { state: CorrectorState; history: History }): OnnxInput[] {
  const { spec, horizon, members } = state.corrector;
  const { past, ahead, variancesAhead } = correctorInputs(state, history);
  const table = (name: string, rows: number, values: Float32Array) => ({
    name,
    shape: [rows, values.length / rows],
    values,
  });
  return [
    ...(members.length > 0 ? [table("past", spec.window, past), table("ahead", horizon, ahead)] : []),
    { name: "variancesAhead", shape: [horizon], values: variancesAhead },
  ];
}

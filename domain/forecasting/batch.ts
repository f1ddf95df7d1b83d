import type { History, InputName } from "../series/history.ts";
import type { Forecaster, ModelSpec, Prediction } from "./forecaster.ts";

/** Whether `part` is the first rows of `whole`, in the same memory. */
function isViewOf(whole: History, part: History): boolean {
  const sameStart = (a?: ArrayBufferView, b?: ArrayBufferView) =>
    a?.buffer === b?.buffer && a?.byteOffset === b?.byteOffset;
  const names = Object.keys({ ...whole.inputs, ...part.inputs }) as InputName[];
  return sameStart(whole.days, part.days) && names.every((name) => sameStart(whole.inputs[name], part.inputs[name]));
}

/**
 * A value from the end of each history, by a function that serves every origin of one and reads no row after it. The
 * origins of a walk-forward run are views of one history, which is then prepared once and not once a day.
 */
export function fromEachEnd<Value>(
  histories: readonly History[],
  prepare: (history: History) => (origin: number) => Value,
): Value[] {
  if (histories.length === 0) return [];
  const longest = histories.reduce((a, b) => (b.days.length > a.days.length ? b : a));
  const from = prepare(longest);
  return histories.map((history) => (isViewOf(longest, history) ? from : prepare(history))(history.days.length - 1));
}

/** Both ways to forecast, from one such function. */
export function forecastsFrom<Spec extends ModelSpec, State>(
  prepare: (spec: Spec, state: State, history: History, horizon: number) => (origin: number) => Prediction,
): Pick<Forecaster<Spec, State>, "forecast" | "forecastBatch"> {
  return {
    forecast: (spec, state, history, horizon) => prepare(spec, state, history, horizon)(history.days.length - 1),
    forecastBatch: async (spec, state, histories, horizon) =>
      fromEachEnd(histories, (history) => prepare(spec, state, history, horizon)),
  };
}

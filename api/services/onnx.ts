import type { Day } from "../../domain/calendar/day.ts";
import { checkExportsOnnx, exportsOnnx } from "../../domain/catalog/onnx-export.ts";
import { DomainError } from "../../domain/errors.ts";
import { type CorrectorState, isCorrector } from "../../domain/neural/corrector.ts";
import type { OnnxInput } from "../../domain/neural/onnx-inputs.ts";
import { isPretrained } from "../../domain/neural/pretrained.ts";
import { lastDay } from "../../domain/series/history.ts";
import type { Context } from "../context.ts";
import { type FittedModel, fitJob } from "./fits.ts";
import { originOf } from "./forecasts.ts";
import { callOnce } from "./once.ts";
import { panelJob } from "./panels/job.ts";
import { findResult } from "./results.ts";

export const onnxPathOf = ({ id }: { readonly id: string }): string => `/models/${id}.onnx`;

export function onnxPath(model: FittedModel): string | null {
  return exportsOnnx(model.request.spec) ? onnxPathOf(model) : null;
}

/** Of a fitted model or a panel's checkpoint. */
async function networkOf(context: Context, id: string) {
  const model = await findResult(context, fitJob, id);
  if (model) return { spec: model.request.spec, state: model.payload.state };
  const checkpoint = await findResult(context, panelJob, id);
  if (!checkpoint) throw new DomainError("UNKNOWN_RESULT", "There is no fitted model or checkpoint with this id.");
  const { spec, horizon, seed, members } = checkpoint.payload;
  return { spec, state: { corrector: { spec, horizon, seed, members } } };
}

/** A runner writes the file, since the API knows nothing of networks. */
export async function onnxFile(context: Context, id: string): Promise<Uint8Array<ArrayBuffer>> {
  const input = await networkOf(context, id);
  checkExportsOnnx(input.spec);
  return new Uint8Array(await context.runners.call("exportOnnx", input, { slot: "inference", signal: context.signal }));
}

/** Null for a model that corrects no base: its file takes plain data. */
export async function onnxInputsOf(
  context: Context,
  model: FittedModel,
  asOf?: Day | null,
): Promise<OnnxInput[] | null> {
  const { spec } = model.request;
  if (!isCorrector(spec) && !isPretrained(spec)) return null;
  const { source, history } = await originOf(context, model, asOf);
  const state = model.payload.state as CorrectorState;
  return callOnce(context, "onnxInputs", [model.id, source, lastDay(history)], () => ({ state, history }));
}

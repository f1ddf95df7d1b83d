import { checkExportsOnnx, exportsOnnx } from "../../domain/catalog/onnx-export.ts";
import { DomainError } from "../../domain/errors.ts";
import type { Context } from "../context.ts";
import { type FittedModel, fitJob } from "./fits.ts";
import { findResult } from "./results.ts";

export function onnxPath({ id, request }: FittedModel): string | null {
  return exportsOnnx(request.spec) ? `/models/${id}.onnx` : null;
}

/** A runner writes the file, since the API knows nothing of networks. */
export async function onnxFile(context: Context, id: string): Promise<Uint8Array<ArrayBuffer>> {
  const model = await findResult(context, fitJob, id);
  if (!model) throw new DomainError("UNKNOWN_RESULT", "There is no fitted model with this id.");
  const { spec } = model.request;
  checkExportsOnnx(spec);
  const input = { spec, state: model.payload.state };
  return new Uint8Array(await context.runners.call("exportOnnx", input, { slot: "inference", signal: context.signal }));
}

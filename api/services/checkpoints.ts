import type { CheckpointInfo } from "../../domain/neural/checkpoint.ts";
import type { Context } from "../context.ts";
import type { FittedModel } from "./fits.ts";
import { type Page, type PageArguments, pageOf } from "./paging.ts";

/** The checkpoints of the connected runners, by name. */
export async function pageOfCheckpoints(context: Context, page: PageArguments): Promise<Page<CheckpointInfo>> {
  const all = (await context.runners.connected()).flatMap(({ checkpoints }) => checkpoints);
  const byName = new Map(all.map((info) => [info.name, info]));
  return pageOf(context, page, [...byName.values()], ({ name }) => name);
}

/** The checkpoint as it was when the model was fitted. */
export function checkpointOf({ request, payload }: FittedModel): CheckpointInfo | null {
  return request.spec.kind === "timesFm" ? (payload.state as { checkpoint: CheckpointInfo }).checkpoint : null;
}

import type { CheckpointInfo } from "../../domain/neural/checkpoint.ts";
import type { Context } from "../context.ts";
import type { FittedModel } from "./fits.ts";
import { type Page, type PageArguments, readPage } from "./paging.ts";

/** The checkpoints of the connected runners, by name. */
export function pageOfCheckpoints(context: Context, page: PageArguments): Promise<Page<CheckpointInfo>> {
  async function read(after: string | undefined, limit: number) {
    const all = (await context.runners.connected()).flatMap(({ checkpoints }) => checkpoints);
    return [...new Map(all.map((info) => [info.name, info])).values()]
      .filter(({ name }) => name > (after ?? ""))
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .slice(0, limit);
  }
  return readPage(context, page, read, ({ name }) => name);
}

/** The checkpoint as it was when the model was fitted. */
export function checkpointOf({ request, payload }: FittedModel): CheckpointInfo | null {
  return request.spec.kind === "timesFm" ? (payload.state as { checkpoint: CheckpointInfo }).checkpoint : null;
}

import { queueOfTry, workOfTry } from "../../../db/queries/runners.ts";
import { decode, encode } from "../../../domain/codec.ts";
import { DomainError, isLasting, toFailure } from "../../../domain/errors.ts";
import type { AnswerOf, Lease, MessageOf, TaskPart } from "../../../gpu-runner/protocol.ts";
import type { Context } from "../../context.ts";
import { checkpointIn } from "../panels/checkpoints.ts";
import { loadPanelMember, type PanelTask } from "../panels/members.ts";
import { panelsNamedIn } from "./checkpoints.ts";

/** What a task may ask for. It follows from the task's row alone, so any API can answer. */
interface Named {
  readonly checkpoints: readonly string[];
  readonly panel: PanelTask | null;
}

/** Null unless the lease holds. */
async function namedBy({ store: { db }, cache }: Context, lease: Lease): Promise<Named | null> {
  const key = `task ${lease.id}`;
  const known = cache.get<Named>(key);
  if (known) return (await queueOfTry(db, lease)) === undefined ? null : known;
  const work = await workOfTry(db, lease);
  if (!work) return null;
  const input = decode(work.input);
  const named = { checkpoints: panelsNamedIn(input), panel: work.name === "trainPanel" ? (input as PanelTask) : null };
  cache.set(key, named);
  return named;
}

function load(context: Context, { checkpoints, panel }: Named, part: TaskPart): Promise<object> {
  if ("checkpoint" in part && checkpoints.includes(part.checkpoint)) return checkpointIn(context, part.checkpoint);
  if ("member" in part && panel?.members[part.member])
    return loadPanelMember(context, panel, panel.members[part.member]);
  throw new DomainError("BAD_MESSAGE", "The runner asked for data that its task does not name.");
}

/** What may succeed another time is thrown, so that the runner asks again. */
export async function partOfTask(context: Context, { lease, part }: MessageOf<"part">): Promise<AnswerOf<"part">> {
  const named = await namedBy(context, lease);
  try {
    return named && { output: encode(await load(context, named, part)) };
  } catch (error) {
    if (isLasting(error)) return { failure: toFailure(error) };
    throw error;
  }
}

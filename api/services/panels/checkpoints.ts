import { idsByTitle, latestTitles } from "../../../db/queries/result-lists.ts";
import { type ModelInput, resolveModel } from "../../../domain/catalog/catalog.ts";
import { choices } from "../../../domain/choices.ts";
import { DomainError } from "../../../domain/errors.ts";
import type { PanelCheckpoint } from "../../../domain/neural/panel.ts";
import { factsOf } from "../../../domain/neural/pretrained.ts";
import { firstFew } from "../../../domain/series/findings.ts";
import type { Context } from "../../context.ts";
import { findKept } from "../result-library.ts";
import { findResult, requireResult } from "../results.ts";
import { panelJob } from "./job.ts";

/** Even if it was deleted: work that was asked for before still reads it. */
export async function checkpointIn(context: Context, id: string): Promise<PanelCheckpoint> {
  const { spec, horizon, seed, members, cutOff, seriesCount, examples, training, baseLoss, notices } = (
    await requireResult(context, panelJob, id)
  ).payload;
  return { spec, horizon, seed, members, cutOff, seriesCount, examples, training, baseLoss, notices };
}

/** The id of the checkpoint that has this id or this title. */
export async function findCheckpointId(context: Context, name: string): Promise<string | null> {
  if (await findKept(context, [panelJob.name], name)) return name;
  const ids = await idsByTitle(context.store.db, panelJob.name, name);
  if (ids.length <= 1) return ids[0] ?? null;
  throw new DomainError(
    "AMBIGUOUS_TITLE",
    `${ids.length} checkpoints have the title ${JSON.stringify(name)}. Give one's id, or change the others' titles ` +
      `with \`nameResult\`. Newest first: ${firstFew(ids, String)}.`,
  );
}

async function attached(context: Context, name: string) {
  const id = await findCheckpointId(context, name);
  const found = await findResult(context, panelJob, id, () => () => false);
  if (found) return { checkpoint: found.id, facts: factsOf(found.payload) };
  const titles = await latestTitles(context.store.db, panelJob.name);
  throw new DomainError(
    "UNKNOWN_CHECKPOINT",
    `There is no checkpoint with the id or title ${JSON.stringify(name.slice(0, 80))}. \`trainPanel\` makes one, and ` +
      `\`panelCheckpoints\` lists them (volgraph panel).${titles.length > 0 ? ` ${choices(titles, name)}` : ""}`,
  );
}

interface Naming {
  readonly pretrained?: { readonly checkpoint: string } | null;
  readonly combination?: { readonly members: readonly Naming[] } | null;
}

async function attach(context: Context, { pretrained, combination, ...others }: Naming): Promise<ModelInput> {
  if (pretrained) return { pretrained: { ...pretrained, ...(await attached(context, pretrained.checkpoint)) } };
  if (!combination) return others;
  const members = await Promise.all(combination.members.map((member) => attach(context, member)));
  return { combination: { ...combination, members } };
}

/** A model as users write it, ready for `planModel`: each checkpoint in it is named by its id, and has its facts. */
export async function withCheckpoints(context: Context, model?: ModelInput | null): Promise<ModelInput | undefined> {
  if (!model) return undefined;
  // So that a combination of too many is refused before any is looked up.
  resolveModel(model);
  return attach(context, model);
}

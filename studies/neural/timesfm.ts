// The local TimesFM as the study of many series scores it. Its settings are those of `volgraph checkpoint pretrain`:
// on 2012 to 2015 of the training series, other contexts and longer training changed QLIKE by about 0.001.
import type { Day } from "../../domain/calendar/day.ts";
import type { ModelInput } from "../../domain/catalog/catalog.ts";
import type { History } from "../../domain/series/history.ts";
import { installPretrained } from "../../gpu-runner/checkpoints/local.ts";
import { CheckpointStore } from "../../gpu-runner/checkpoints/store.ts";
import type { Engine } from "../../models/graph/engine.ts";
import { datedVariances } from "../../models/timesfm/corpus.ts";
import { pretrain } from "../../models/timesfm/pretrain.ts";

export interface PanelOptions {
  /** The first day that is not read. */
  readonly cutOff: Day;
  readonly seed: number;
  /** Must not hold another checkpoint of this seed. */
  readonly checkpointDir: string;
  readonly quick?: boolean;
}

/** Pretrains on the daily ranges of `histories`, and gives the zero-shot model that reads the checkpoint. */
export async function pretrainOnPanel(
  engine: Engine,
  histories: readonly History[],
  { cutOff, seed, checkpointDir, quick }: PanelOptions,
): Promise<ModelInput> {
  const lastDay = cutOff - 1;
  const series = histories.map((history) => datedVariances(history, lastDay, "DAILY_RANGE"));
  const trained = await pretrain(engine, series, { cutOff: lastDay, seed, epochs: quick ? 1 : null });
  const { name } = await installPretrained(new CheckpointStore(checkpointDir), `panel-${seed}`, trained);
  return { timesFm: { checkpoint: name, series: "DAILY_RANGE" } };
}

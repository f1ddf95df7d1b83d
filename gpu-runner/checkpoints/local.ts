import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { formatDay } from "../../domain/calendar/day.ts";
import type { CheckpointInfo } from "../../domain/neural/checkpoint.ts";
import { writeSafetensors } from "../../models/safetensors.ts";
import { writeConfig } from "../../models/timesfm/config.ts";
import { mainMeasure, namesOf } from "../../models/timesfm/corpus.ts";
import type { Pretrained } from "../../models/timesfm/pretrain.ts";
import { CONFIG_FILE, WEIGHTS_FILE } from "./folder.ts";
import { type CheckpointStore, provenanceOf } from "./store.ts";

/** Installs a locally trained network. Its label, cut-off and series go into the weights file, so that a copy keeps them. */
export function installPretrained(store: CheckpointStore, name: string, trained: Pretrained): Promise<CheckpointInfo> {
  const { series, lastDay } = trained;
  const simulated = series.some((each) => each.simulated) ? ", with simulated data" : "";
  const cutOff = formatDay(lastDay);
  const label = `locally trained on ${namesOf(series)} up to ${cutOff}${simulated}`;
  const measure = mainMeasure(series);
  const fill = async (draft: string) => {
    const metadata = { format: "pt", origin: "LOCALLY_TRAINED", label, cutOff, ...(measure && { series: measure }) };
    await writeFile(join(draft, CONFIG_FILE), `${JSON.stringify(writeConfig(trained.config), null, 2)}\n`);
    await writeFile(join(draft, WEIGHTS_FILE), writeSafetensors(trained.tensors, metadata));
  };
  return store.install(name, fill, (folder) => provenanceOf(folder, label));
}
